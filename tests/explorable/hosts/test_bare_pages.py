"""Outputs as plain Quarto and notebooks get them, in pages that link nothing of ours."""

import re

import pytest
from figure_checks import assert_legible, assert_moves, assert_turns
from own_projects import CELLS
from playwright.sync_api import expect

from explorable._explorer import present
from explorable.site._finish._player import install


def outputs(*names, **variables):
    shown, namespace = [], {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(present, "display", lambda output, **_: shown.append(output))
        for name, value in variables.items():
            patch.setenv(name, value)
        for name in names:
            exec(CELLS[name], namespace)
    return shown


def html_of(blocks):
    return [re.match(r"```\{=html\}\n(.*)\n```", block.data)[1] for block in blocks]


def page(body, style=""):
    head = f'<meta charset="utf-8"><link rel="icon" href="data:,"><style>{style}</style>'
    return f"<!doctype html><html><head>{head}</head>{body}</html>"


@pytest.fixture(scope="module")
def figures():
    return html_of(outputs("explore", "show", "space", QUARTO_DOCUMENT_PATH="."))


@pytest.fixture
def open_page(visit, tmp_path):
    def write_and_open(*parts, **options):
        (tmp_path / "page.html").write_text(page(*parts), encoding="utf-8")
        return visit((tmp_path / "page.html").as_uri(), **options)

    return write_and_open


def test_figures_move_in_a_file_that_loads_nothing_else(figures, open_page):
    loaded = set()
    opened = open_page("".join(figures), loaded=loaded)
    assert_moves(opened.locator(".explorer").first)
    assert_turns(opened.locator(".explorer").last)
    assert opened.locator(".handle").count() == opened.locator(".orbit").count() == 1
    assert loaded == {opened.url}


def test_a_later_figure_needs_none_before_it(figures, open_page):
    assert_turns(open_page(figures[2]).locator(".explorer"))


def test_a_still_figure_is_styled_without_scripts(figures, open_page):
    opened = open_page(f'<div style="width: 500px">{figures[1]}</div>', java_script_enabled=False)
    assert opened.locator("svg").bounding_box()["width"] == 500
    assert_legible(opened.get_by_text("still"))


def test_figures_follow_a_theme_that_no_class_names(figures, open_page):
    style = ".night { background: oklch(25% 0.1 260); color: #6c757d }"
    opened = open_page(f'<body class="night">{"".join(figures)}</body>', style)
    opened.locator(".plot-box.on-dark").wait_for()
    for theme in ("night", "day", "quarto-dark"):  # The last names a theme that is not there.
        opened.evaluate("theme => document.body.className = theme", theme)
        ink = "rgb(227, 230, 236)" if theme == "night" else "rgb(32, 36, 46)"
        expect(opened.get_by_text("still")).to_have_css("fill", ink)
        assert_legible(opened.locator("svg").get_by_text("power"))


def test_our_finishing_step_leaves_the_page_that_our_build_makes(figures, tmp_path):
    ours = html_of(outputs("explore", "show", "space", STEREOROT_BUILD="1"))
    assert not any("<style" in figure or "data-code=" in figure for figure in ours)
    file = tmp_path / "page.html"
    file.write_text(page("".join(figures)), encoding="utf-8")
    install(tmp_path, [file])
    finished = file.read_text(encoding="utf-8")
    assert finished.count("player.js") == 1 and "carried" not in finished
    assert len(finished) < len(page("".join(ours)))


# What vscode-jupyter's issues 7161 and 11423 describe. It is a model: VS Code itself is not run.
VS_CODE = """
:root { --jp-layout-color0: white; --vscode-editor-background: #1e1e1e }
body { background: #1e1e1e; color: #ccc }
.cell-output-ipywidget-background { background: white }
"""


@pytest.mark.parametrize("theme", ["vscode-dark", "vscode-high-contrast", "unknown"])
@pytest.mark.parametrize("around", ["output", "cell-output-ipywidget-background"])
def test_text_is_legible_in_a_dark_notebook(theme, around, open_page):
    (bundle,) = outputs("show")
    body = f'<body class="{theme}"><div class="{around}">{bundle["text/html"]}</div></body>'
    opened = open_page(body, VS_CODE)
    assert_legible(opened.get_by_text("still"))
    is_white = around != "output" or theme == "unknown"
    paper = opened.locator(".in-notebook").evaluate("e => getComputedStyle(e).backgroundColor")
    assert paper == ("rgb(255, 255, 255)" if is_white else "rgb(30, 30, 30)")
