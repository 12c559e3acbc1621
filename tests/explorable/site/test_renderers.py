"""Quarto's own features, the settings that both renderers follow, and other people's machines."""

import json
import os
import re
import shutil
import socket
import subprocess

import pytest
from articles import PLAIN, need_quarto, notebook, snapshot

from explorable.site._pandoc import renderer as pandoc

POST = "posts/a/index.ipynb"
DOT = "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><circle r='9'/></svg>"
FIGURE = """#| label: fig-a
#| fig-cap: The caption.
from explorable import Slider, explore, label, plane
fig, ax = plane()
@explore(fig, alt="A label.", t=Slider(1, 3, value=2))
def draw(t):
    label(ax, 0, f"FRAME{t}")
"""


def test_hosting_files_a_thumbnail_and_another_folder(article, route, visit):
    article.configure(project={"output-dir": "docs"}, format="html")
    article.configure(**{"html-math-method": "mathml"})  # Else Quarto loads MathJax from afar.
    article.site = article.root / "docs"
    title = "title: A" if route == PLAIN else "title:"  # Quarto by itself refuses an empty one.
    article.write("index.qmd", f"---\n{title}\nlisting:\n  contents: posts\n---\n")
    article.write(
        POST, notebook(f"---\n{title}\nimage: dot.svg\n---", f"open('dot.svg', 'w').write({DOT!r})")
    )
    article.write("CNAME", "example.org")
    article.write(".nojekyll", "")
    article.build(route)
    article.write("reference.qmd", "# Changed")
    article.build(route)
    assert article.html("CNAME") == "example.org" and article.html(".nojekyll") == ""
    assert not (article.root / "_site").exists() and not (article.site / "docs").exists()
    assert "Download this notebook" in article.html("posts/a/index.html")
    assert not re.search(
        r"\bNone\b", article.html("index.html") + article.html("posts/a/index.html")
    )
    page = visit((article.site / "index.html").as_uri())
    page.wait_for_function("document.querySelector('img.thumbnail-image').naturalWidth == 9")


def test_quarto_keeps_its_own_features(article):
    need_quarto()
    article.configure(project={"pre-render": "before.py"}, website={"site-url": "https://a.test"})
    article.write("before.py", "open('made.txt', 'w').write('FROM_A_SCRIPT')")
    article.write("_environment", "GREETING=FROM_THE_ENVIRONMENT")
    article.write("index.qmd", "---\ntitle: Home\nlisting:\n  contents: posts\n  feed: true\n---\n")
    panels = (
        "#| label: fig-two\n#| fig-cap: Both\n#| fig-subcap: [Left, Right]\n#| layout-ncol: 2\n"
        f"from IPython.display import SVG\ndisplay(SVG({DOT!r}), SVG({DOT!r}))"
    )
    code = "import os\nprint(os.environ['GREETING'], open('../../made.txt').read())"
    wrapped = "#| label: tbl-a\n#| tbl-cap: >-\n#|   Over two\n#|   lines.\n"
    wrapped += "from IPython.display import Markdown\nMarkdown('| a |\\n|---|\\n| 1 |')"

    def build(title):
        article.write(
            POST,
            notebook(f"# {title}", code, panels, wrapped, "# Part\n\nIt is `{python} 6 * 7000`."),
        )
        sources = snapshot(article.root / "posts")
        assert not article.build("quarto").stderr
        assert snapshot(article.root / "posts") == sources

    build("Early")
    html = article.html("posts/a/index.html")
    for part in ("FROM_THE_ENVIRONMENT FROM_A_SCRIPT", "It is 42000.", "(a) Left", "(b) Right"):
        assert part in html
    assert "1: Over two lines." in html
    assert "fig-subcap" in article.html("posts/a/notebook/a.ipynb")
    build("Late")
    for listing in (article.html("index.html"), article.html("index.xml")):
        assert "Late" in listing and "Early" not in listing

    article.write(POST, notebook("1", "# Part\n\nIt is `{python} 1 / 0`."))
    assert f"{POST}, cell 2: ZeroDivisionError" in article.run("build").stderr


@pytest.mark.parametrize("route", ["quarto", PLAIN])
def test_a_pdf_has_the_starting_frame(article, route):
    need_quarto()
    reader = shutil.which("pdftotext") or pytest.skip("pdftotext is not installed")
    article.write(POST, notebook("---\ntitle: A\nformat: typst\n---", FIGURE))
    article.build(route)
    text = subprocess.check_output([reader, article.site / "posts/a/index.pdf", "-"], text=True)
    assert re.findall(r"FRAME\d", text) == ["FRAME2"] and "The caption." in text


def test_outputs_need_no_other_host_or_else_name_it(article, renderer, visit):
    shown = "from IPython.display import HTML\nHTML('<table><tr><td>CELL</td></tr></table>')"
    latex = "%%latex\n\\begin{align} a &= b \\end{align}"
    article.write(POST, notebook(shown, latex, "import sympy\nsympy.Rational(1, 3)"))
    outside = """from IPython.display import HTML
HTML('<link rel="stylesheet"\\nhref="https://fonts.example/icons.css"><button>Play</button>')"""
    article.write("posts/b/index.ipynb", notebook("# B", outside))
    (warning,) = article.build(renderer).stderr.splitlines()
    assert "posts/b/index.ipynb, cell 2" in warning and "fonts.example" in warning
    page = visit((article.site / "posts/a/index.html").as_uri(), article.site.as_uri())
    assert page.locator("main td").inner_text() == "CELL"
    assert page.locator("main mtable").is_visible() and page.locator("main mfrac").is_visible()


def test_a_notebook_that_does_not_run_shows_its_saved_outputs(article, renderer):
    saved = {"output_type": "stream", "name": "stdout", "text": ["SAVED\n", "LINES"]}
    cell = {"cell_type": "code", "metadata": {}, "source": "1 / 0", "outputs": [saved]}
    article.write(POST, notebook("---\nexecute:\n  enabled: false\n---", cell))
    article.build(renderer)
    assert "SAVED\nLINES" in article.html("posts/a/index.html")


def test_cells_have_the_pythonpath_that_the_author_gave(article):
    need_quarto()
    code = "import os, rfc3987_syntax\nprint(f\"<{os.environ.get('PYTHONPATH', '')}>\".upper())"
    article.write(POST, notebook(code))
    article.build("quarto")
    assert f"&lt;{os.environ.get('PYTHONPATH', '').upper()}&gt;" in article.html(
        "posts/a/index.html"
    )


def test_a_narrow_console_and_a_long_temporary_folder(article, renderer, tmp_path):
    (long := tmp_path / ("long" * 40)).mkdir()
    article.write("posts/π-day/index.ipynb", notebook("42 * 1000"))
    machine = os.environ | {"PYTHONIOENCODING": "cp1252", "TMPDIR": str(long)}
    assert r"\u03c0-day" in article.build(renderer, env=machine).stdout
    assert "42000" in article.html("posts/π-day/index.html")


def test_preview_names_a_busy_port(article):
    with socket.create_server(("127.0.0.1", 0)) as other:
        done = article.run("preview", "--port", other.getsockname()[1])
    assert done.returncode == 1 and "choose another with --port" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="the stand-ins are shell scripts")
def test_a_pandoc_that_cannot_serve_is_passed_over(article, tmp_path, monkeypatch):
    foreign, old = tmp_path / "foreign", tmp_path / "old"
    foreign.write_bytes(b"\xcf\xfa\xed\xfe for another processor")
    old.write_text("#!/bin/sh\necho pandoc 2.17.1")
    unfit = [str(program) for program in (foreign, old) if not program.chmod(0o755)]
    real = list(pandoc._candidates())
    monkeypatch.setattr(pandoc, "_candidates", lambda: unfit + real)
    assert "with Pandoc 3" in article.build().stdout

    monkeypatch.setattr(pandoc, "_candidates", lambda: unfit)
    article.write(POST, notebook(f"open({json.dumps(str(tmp_path / 'ran'))}, 'w')"))
    said = article.run("build", "--renderer", "pandoc").stderr
    assert "brew install pandoc" in said and "does not run" in said and "is 2.17.1" in said
    assert not (tmp_path / "ran").exists()


def test_a_404_page_draws_no_warning_and_is_no_next_page(article, renderer):
    article.configure(website={"site-url": "https://site.example/under/a/path"})
    article.write(POST, notebook("# A"))
    article.write("404.qmd", "# Lost\n\nGo [home](index.qmd).")
    assert article.build(renderer).stderr == ""
    assert "Lost" in article.html("404.html") and "404.html" not in article.html("reference.html")


def test_references_to_labels_are_numbers_and_two_counts_draw_a_warning(article, renderer, visit):
    labelled = "$$\n\\begin{align}\np &= 7 \\label{p} \\\\\nq &= 8 \\label{q}\n\\end{align}\n$$"
    article.write(
        "posts/a.ipynb", notebook(f"# A\n\n{labelled}\n\nSee \\eqref{{q}} and \\ref{{p}}.")
    )
    article.write("posts/b.ipynb", notebook(f"# B\n\n{labelled}\n\n$$u$$ {{#eq-u}}\n\n\\ref{{p}}"))
    (warning,) = article.build(renderer).stderr.splitlines()
    assert "posts/b" in warning and "numbered apart" in warning
    page = visit((article.site / "posts/a.html").as_uri(), article.site.as_uri())
    assert "".join(page.locator("main p", has_text="See").inner_text().split()) == "See(2)and1."
