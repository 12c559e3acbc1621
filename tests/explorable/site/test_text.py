"""An author's text is neither run as a script nor dropped."""

import json
import re
from pathlib import PurePosixPath

import pypandoc
import pytest
from articles import REPOSITORY, notebook

from explorable._text import as_in_terminal
from explorable.site._markdown.metadata import without_scripts
from explorable.site._markdown.translate import translate, translate_output
from explorable.site._project.sources import BuildError, read_page

SCRIPTS = [
    "The <script>ran('{}')</script> club",
    "<img src=x onerror=\"ran('{}')\">",
    "a\" onload=\"ran('{0}')\" onmouseover=\"ran('{0}')",
    "[a]{{onclick=\"ran('{}')\"}}",
    "[a](javascript:ran('{}'))",
    "<a href='java&#115;cript:ran(`{}`)'>a</a>",
    "`<script>ran('{}')</script>`",
    "`<script>ran('{}')</script>`{{=html}}",
    "$<script>ran('{}')</script>$",
]
HARMLESS = [
    "H<sub>2</sub>O&nbsp;{{< var a >}} <https://a.test> <ann@a.test><br>",
    '<a href="https://a.test/?online=1">a</a> <i class="bi bi-github"></i>',
    "JavaScript: the `<div>` tag, $a<b$ and one = 1",
    "It's x < y & z",
]
FIND_SCRIPTS = """() => [...document.querySelectorAll("*")].flatMap((element) =>
  [...element.attributes].filter(({ name, value }) =>
    (name.startsWith("on") && /ran\\(/.test(value)) || /^javascript:ran/.test(value)
  ).map(() => element.outerHTML))"""


def scripts(name):
    return " ".join(script.format(name) for script in SCRIPTS)


def test_no_script_in_front_matter_or_settings_runs(article, renderer, visit):
    keys = "title subtitle description author abstract pagetitle image-alt toc-title doi"
    allowed = "<script>function ran(name) { (window.names ??= []).push(name) } ran('wish')</script>"
    template = (REPOSITORY / "lib/explorable/site/_pandoc/frame/page.html").read_text("utf-8")
    article.write("assets/page.html", template.replace("<head>", f"<head>{allowed}"))
    website = {key: scripts(key) for key in ("title", "page-footer", "body-header")}
    website["navbar"] = {"left": [{"text": scripts("navbar"), "href": "javascript:ran('href')"}]}
    html = {"html-math-method": "mathml", "include-in-header": {"text": allowed}}
    article.configure(website=website, format={"html": html})
    article.write("posts/_metadata.yml", "metadata-files: [_more.yml]")
    article.write("posts/_more.yml", json.dumps({"author": [{"name": scripts("folder")}]}))
    article.write("posts/dot.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>")
    listing = {"contents": "posts", "categories": True}
    article.write("index.qmd", f"---\ntitle: Home\nlisting: {json.dumps(listing)}\n---\n")
    for name, chosen in {"all": SCRIPTS, "quote": SCRIPTS[2:3], "code": SCRIPTS[6::2]}.items():
        meta = {key: " ".join(s.format(key) for s in chosen) for key in keys.split()}
        meta |= {"categories": [scripts("categories")], "image": "dot.svg"}
        head = "".join(f"{key}: {json.dumps(value)}\n" for key, value in meta.items())
        article.write(f"posts/{name}.ipynb", notebook(f"---\n{head}---"))
    late = f"---\nauthor: {json.dumps(scripts('late'))}\n---"
    article.write("posts/late.qmd", f"# A <script>ran('heading')</script>\n\nText.\n\n{late}\n")
    article.write("posts/head.ipynb", notebook("# A <script>ran('heading')</script>"))
    warnings = article.build(renderer).stderr
    for place in ("posts/all.ipynb: `author`", "posts/_more.yml: `name`", "_quarto.yml: `title`"):
        assert f"{place} could run a script" in warnings
    for file in sorted(article.site.rglob("*.html"), reverse=True):
        page = visit(file.as_uri(), article.site.as_uri())
        assert page.evaluate("window.names") == ["wish"], file
        assert page.evaluate(FIND_SCRIPTS) == [], file
        if file.name == "all.html":
            assert re.search("The <script>ran.{9}</script> club", page.inner_text("main"))


@pytest.mark.parametrize("text", HARMLESS)
def test_harmless_markup_is_left_alone(text):
    assert without_scripts({"title": text}, "", pytest.fail) == {"title": text}


@pytest.mark.parametrize("script", SCRIPTS)
def test_each_script_is_noticed_and_escaped_once(script):
    warnings = []
    safe = without_scripts({"author": [script.format("a")]}, "a.qmd", warnings.append)
    assert not re.search(r"<(?!/?code>)|[=\"\[]", safe["author"][0])
    assert len(warnings) == (script[-1] not in "`$")  # As code or a formula, it is meant as text.
    assert without_scripts(safe, "", pytest.fail) == safe


@pytest.mark.parametrize(
    ("printed", "shown"),
    [
        ("1 of 3\r3 of 3\r", "3 of 3"),
        ("a\r\nb\r\r\n", "a\nb\n"),
        ("abcd\rXY", "XYcd"),
        ("abc\b\bXY", "aXY"),
        ("a\n\b\bb", "a\nb"),
        ("10%\b\b\b\r9%", "9%"),
    ],
)
def test_carriage_returns_and_backspaces_act_as_in_jupyter(printed, shown):
    assert as_in_terminal(printed) == shown


def test_a_progress_line_shows_its_last_state(article, renderer):
    loop = "for k in range(3):\n    print(f'{k + 1} of 3', end='\\r', flush=%s)"
    forked = "import os\nif hasattr(os, 'fork'):\n    import multiprocessing as m\n"
    forked += "    p = m.get_context('fork').Process(target=print, args=['kid'.upper()])\n"
    forked += (
        "    p.start(); p.join(); import time; time.sleep(0.5)\nelse:\n    print('kid'.upper())"
    )
    ordered = "print('a1'.upper()); display('a2'.upper()); print('a3'.upper()); 'a4'.upper()"
    cells = [loop % False, loop % True, forked, ordered, "#| echo: no\nSECRET = 1"]
    article.write("posts/a.ipynb", notebook(*cells))
    article.build(renderer)
    shown = re.findall(r"\d of 3|KID|\bA\d\b|SECRET", article.html("posts/a.html"))
    assert shown == ["3 of 3", "3 of 3", "KID", "A1", "A2", "A3", "A4"]


def nested(kind, levels):
    lead = {"list": lambda k: "  " * k + "- ", "quotation": lambda k: "> " * (k + 1)}[kind]
    return "".join(f"{lead(k)}level{k}\n" for k in range(levels)) + "\nAfter."


def translated(folder, source):
    cell = {"cell_type": "markdown", "source": source}
    (folder / "a.ipynb").write_text(notebook(cell), encoding="utf-8")
    return translate(read_page(folder, PurePosixPath("a.ipynb")), pytest.fail).cells[0].source


@pytest.mark.parametrize("kind", ["list", "quotation"])
def test_nesting_is_whole_up_to_its_limit_and_refused_past_it(kind, tmp_path, caplog):
    html = pypandoc.convert_text(translated(tmp_path, nested(kind, 50)), "html", "md")
    assert re.findall(r"level\d+|After", html) == [*(f"level{k}" for k in range(50)), "After"]
    assert html.count("<ul>" if kind == "list" else "<blockquote>") == 50
    for levels in (51, 500):
        with pytest.raises(BuildError, match=r"a\.ipynb, cell 1: .* limit of 50 levels"):
            translated(tmp_path, nested(kind, levels))
    assert "level59" in translate_output({"text/markdown": nested(kind, 60)})["text/markdown"]
    assert "limit of 50" in caplog.text


def test_deep_emphasis_is_refused(tmp_path):
    with pytest.raises(BuildError, match="limit of 50 levels"):
        translated(tmp_path, "*a " * 2000 + "b* " * 2000)


def test_a_huge_cell_is_refused_but_not_a_huge_picture(tmp_path):
    with pytest.raises(BuildError, match=r"a\.ipynb, cell 1: .* limit of 1 MB"):
        translated(tmp_path, "Some words.\n\n" * 100_000)
    picture = f"![](data:image/png;base64,{'A' * 2_000_000})"
    assert translated(tmp_path, picture) == picture


def test_an_ordinary_word_is_not_taken_for_an_event_handler():
    caption = {"fig-cap": "The wave's onset = 0.2 s, see [this](a.html)"}
    assert without_scripts(caption, "", pytest.fail) == caption
