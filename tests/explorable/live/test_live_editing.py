"""What a reader can do to a live post, on a site that serves Pyodide itself."""

import json
import re

import nbformat
import pytest
from articles import Article, notebook
from axe_playwright_python.sync_playwright import Axe
from live_pages import PATIENCE, Host, Reader, need_pyodide
from playwright.sync_api import expect

POST = "posts/a b/index.html"
SET, USE, LAST = "#| code-fold: false\nside = 3", "side ** 2", "side = 'reused'\nprint('the end')"
HIDDEN = "#| include: false\npassword = 'hunter2'"
UNSEEN = "#| echo: false\nprint(side)"
TIMED = "from time import perf_counter\ntook = perf_counter()\nprint(took)"
HABITS = """
%matplotlib inline
import ipywidgets, math
from IPython.display import HTML, Video
print(open("data.txt").read(), math.e)
"""
FILL_STORAGE = """() => {
  for (let size = 2 ** 22, key = 0; size >= 1; ) {
    try { localStorage.setItem(key++, "x".repeat(size)) } catch { size >>= 1 }
  }
}"""
SCRIPTED = """HTML("<b id='made'></b><script>made.textContent = 'by a script'</script>")"""
DRAWN = """
from explorable import Slider, dot, explore, plane
fig, ax = plane()
@explore(fig, alt="A dot", n=Slider(1, 50))
def draw(n):
    frames.append(n)
    dot(ax, 1 / n)
    return f"n = {n} after {len(frames)} frames"
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Its post imports no package, so Python starts in a moment. The second brings the wheels."""
    pyodide = need_pyodide()
    article = Article(tmp_path_factory.mktemp("live") / "article")
    for page in [*article.root.glob("posts/*/*"), *article.root.glob("*.qmd")]:
        page.unlink()
    article.write("index.qmd", "# Home\n\n[Data](posts/data.txt)\n")
    cells = (
        "# Squares",
        HIDDEN,
        SET,
        USE,
        TIMED,
        "print(took)",
        "print(len(password))",
        UNSEEN,
        LAST,
    )
    article.write("posts/a b/index.ipynb", notebook(*cells))
    article.write("posts/data.txt", "beside the post")
    article.write("posts/drawn.ipynb", notebook("# Drawn", HABITS, SCRIPTED, "frames = []", DRAWN))
    article.write("posts/off.ipynb", notebook("---\ntitle: Still\nlive: false\n---", "1"))
    article.build("pandoc", "--pyodide", str(pyodide))
    return article


@pytest.fixture(scope="module")
def started(browser, built):
    with Host(built.site) as host, Reader(browser, host, POST) as reader:
        yield reader


@pytest.fixture
def reader(started):
    """At the post, live and as published."""
    if "a%20b" in started.page.url and started.bar.is_visible():
        reset_post(started.page)
    else:
        started.open(POST)
        started.go_live()
    assert started.wait() == "Python is ready"
    return started


@pytest.fixture
def cells(reader):
    return [reader.cell(code) for code in ("side = 3", USE, "the end")]


def reset_post(page, agree=True):
    """Gives the questions that the page asked."""
    asked = []

    def answer(dialog):
        asked.append(dialog.message)
        dialog.accept() if agree else dialog.dismiss()

    page.on("dialog", answer)
    page.get_by_role("button", name="Reset post").click()
    page.remove_listener("dialog", answer)
    return asked


def downloaded(page):
    """The cells of the notebook that the link under the title gives."""
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this notebook").click()
    assert download.value.suggested_filename == "a b.ipynb"
    return {cell.source.strip() for cell in nbformat.read(download.value.path(), 4).cells}


def shown(cell):
    return cell.locator(".live-outputs")


def test_later_cells_follow_and_each_starts_from_the_cells_above(reader, cells):
    first, second, _ = cells
    reader.run(first, "side = 12")
    expect(shown(second)).to_have_text("144")
    reader.run(second, "side * 2")  # The last cell has since made `side` a string.
    expect(shown(second)).to_have_text("24")
    first.locator("textarea").fill("side = 5")
    second.get_by_role("button", name="Run").click()
    expect(shown(second)).to_have_text("10")


def test_timings_and_hidden_code_keep_the_built_results(reader, built):
    notes = reader.page.locator(".cell:has(.live-note)")
    expect(notes).to_contain_text(["measures time", "timings", "not published", "not published"])
    for printed in notes.locator(".cell-output").all_inner_texts():
        assert f"<code>{printed.strip()}</code>" in built.html(POST)
    expect(notes.locator(".editor")).to_have_count(0)
    assert not [f for f in built.site.rglob("*.*") if f.is_file() and b"hunter2" in f.read_bytes()]


def test_an_error_shows_in_place_and_holds_up_the_rest(reader, cells):
    first, second, last = cells
    assert reader.run(first, "def side():\n    return 1 / 0\nside()") == "A cell has an error"
    error = first.get_by_role("alert")
    expect(error).to_contain_text(re.compile(r"line 3.*line 2, in side.*ZeroDivisionError", re.S))
    expect(error).not_to_contain_text("session.py")
    expect(shown(second)).to_have_css("opacity", "0.45")
    reader.run(last, "print('goes on')")
    expect(second.get_by_role("alert")).to_contain_text("TypeError")
    for code, words in {
        "side = (": "SyntaxError",
        "raise SystemExit": "SystemExit",
        "input()": "cannot ask for input",
        "def f(): f()\nf()": "RecursionError",
        "import nowhere": "No module named 'nowhere'",
        "import scipy": "This site does not offer scipy",
    }.items():
        reader.run(first, code)
        expect(error).to_contain_text(words)
    assert reader.run(first, "!pip install x\nimport mpmath\nside = 4") == "Python is ready"
    expect(reader.page.get_by_role("alert")).to_have_count(0)
    expect(shown(second)).to_have_text("16")
    expect(shown(second)).to_have_css("opacity", "1")


def test_stop_ends_an_endless_cell_and_edits_outlive_it_and_a_reload(reader, cells):
    first, second, _ = cells
    page, endless = reader.page, "while True:\n    print('again', side)"
    assert not page.evaluate("crossOriginIsolated")
    reader.run(first, "side = 7")
    reader.type(second, endless)
    expect(shown(second)).to_contain_text("characters are shown", timeout=PATIENCE)
    cells[2].locator("details").evaluate("details => details.open = true")
    cells[2].get_by_role("button", name="Run").click()
    expect(reader.bar).to_contain_text("press Stop first")
    page.get_by_role("button", name="Stop").dblclick(delay=60)
    assert reader.wait() == "A cell was stopped"
    expect(second.locator("textarea")).to_have_value(endless)
    assert reader.run(second, "side + 1") == "Python is ready"
    expect(shown(second)).to_have_text("8")

    page.reload()
    expect(page.locator("button.go-live")).to_contain_text("your edits")
    assert "side + 1" in downloaded(page) and not page.workers
    reader.go_live()
    reader.wait()
    expect(first.locator("textarea")).to_have_value("side = 7")
    expect(shown(second)).to_have_text("8")


def test_reset_and_download(reader, cells):
    first, second, _ = cells
    reader.run(first, "side = 7")
    reader.run(second, "-side")
    with reader.page.expect_download() as download:
        reader.page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "a b.ipynb"
    saved = nbformat.read(download.value.path(), 4)
    nbformat.validate(saved)
    assert {"#| code-fold: false\nside = 7", "-side", LAST} <= {c.source for c in saved.cells}

    first.get_by_role("button", name="Reset cell").click()
    expect(shown(second)).to_have_text("-3")
    first.get_by_role("button", name="Undo reset").click()
    expect(shown(second)).to_have_text("-7")
    first.get_by_role("button", name="Reset cell").dblclick()
    expect(shown(second)).to_have_text("-3")

    assert reset_post(reader.page, agree=False) == ["Drop all your edits to this post?"]
    assert "-side" in reader.page.evaluate("Object.values(localStorage)")[0]
    reset_post(reader.page)
    expect(shown(second)).to_have_text("9")
    assert reader.page.evaluate("Object.keys(localStorage)") == []
    assert reset_post(reader.page) == []


def test_a_full_storage_is_told_in_the_bar_and_loses_no_edit(reader, cells):
    page, warning = reader.page, reader.bar.get_by_role("alert")
    page.evaluate(FILL_STORAGE)
    reader.run(cells[0], "side = 70" + " " * 99)
    reader.run(cells[1], "side + 7")
    expect(warning).to_contain_text("download them")
    expect(warning).to_be_in_viewport(ratio=1)
    assert {"#| code-fold: false\nside = 70", "side + 7"} <= downloaded(page)
    page.evaluate("localStorage.clear()")
    reader.run(cells[1], "side + 8")
    expect(warning).to_be_hidden()
    assert "side = 70" in page.evaluate("Object.values(localStorage)")[0]


def test_nothing_that_is_typed_printed_or_displayed_runs_in_the_page(reader, cells):
    first, second, _ = cells
    markup = "<img src='data:,' onerror='window.ran = 1'><script>window.ran = 1</script>"
    reader.run(second, f"print({markup!r})\nraise ValueError({markup!r})")
    expect(shown(second)).to_have_text(markup)
    expect(second.get_by_role("alert")).to_contain_text(markup)
    expect(second.locator("img, script")).to_have_count(0)
    link = r"[link](javascript:window.ran=1) $\href{javascript:window.ran=1}{x}$"
    reader.run(
        first,
        "from IPython.display import HTML, Markdown\n"
        f"display(HTML({markup!r}), Markdown({link + markup!r}))",
    )
    shown(first).get_by_text("link").click()
    expect(first.locator("script, [onerror], [href]")).to_have_count(0)
    assert reader.page.evaluate("window.ran") is None


def test_markdown_and_mathematics_are_set(reader, cells):
    text = r"""It's **$\textcolor{blue}{z}_1 * z_2$** for \$5 or $6.

| a | $|z|$ |
|---|--:|
| b | 1 |

$$
a
- b
$$""".replace("|z|", r"\lvert z \rvert")
    reader.run(cells[1], f"from IPython.display import Markdown\nMarkdown({text!r})")
    output = shown(cells[1])
    expect(output.locator("p").first).to_have_text(re.compile(r"It’s z1.z2 for \$5 or \$6\."))
    expect(output.locator("strong mi").first).to_have_css("color", "rgb(0, 114, 178)")
    expect(output.locator("td").last).to_have_css("text-align", "right")
    expect(output.locator("math[display=block]")).to_have_text("a−b")


def test_editors_highlight_and_never_trap_the_keyboard(reader, cells):
    page, editor = reader.page, cells[0].locator("textarea")
    colours = cells[0].locator(".pce-line, .pce-line *")
    assert len(set(colours.evaluate_all("all => all.map(x => getComputedStyle(x).color)"))) > 1
    editor.focus()
    page.keyboard.press("Tab")
    expect(editor).not_to_be_focused()
    editor.click()
    page.keyboard.type("\nif side:\nside += 1\n")
    page.keyboard.press("Shift+Tab")
    page.keyboard.type("side")
    expect(editor).to_have_value("side = 3\nif side:\n    side += 1\nside")
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(editor).not_to_be_focused()
    found = Axe().run(page).response["violations"]
    assert not [v["id"] for v in found if v["impact"] in ("serious", "critical")]


def test_a_notebook_with_its_own_habits_and_a_slow_then_endless_explorer(started):
    page = started.page
    started.open("posts/drawn.html")
    started.go_live()
    assert started.wait() == "Python is ready"
    expect(shown(started.cell("data.txt"))).to_contain_text("beside the post 2.718")
    expect(page.locator("#made")).to_have_text("by a script")
    slider, readout = page.locator("input[type=range]"), page.locator(".explorer-readout")
    sweep = "s => { for (let k = 1; k < 49; k++) s.value = k, s.dispatchEvent(new Event('input')) }"
    slider.evaluate(sweep)
    expect(readout).to_contain_text("n = 49", timeout=PATIENCE)
    assert int(re.search(r"after (\d+)", readout.inner_text())[1]) <= 4

    cell = started.cell("explore")
    pyplot = "import matplotlib.pyplot as plt\nplt.plot([1, 2]);"
    started.run(cell, DRAWN.replace("frames.append(n)", "while n == 50: pass") + pyplot)
    assert cell.locator("img").evaluate("image => image.naturalWidth") > 500
    expect(readout).to_contain_text("n = 49", timeout=PATIENCE)  # The slider stayed put.
    slider.press("End")
    page.get_by_role("button", name="Stop").click()
    assert started.wait() == "Python is ready"
    expect(slider).to_have_value("48")  # The last place that could be drawn.
    slider.press("ArrowLeft")
    expect(readout).to_contain_text("n = 48", timeout=PATIENCE)


@pytest.mark.parametrize(
    ("file", "becomes", "why"),
    [
        ("live.js", None, "this site could not be reached"),
        ("worker.js", None, "this site could not be reached"),
        ("pyodide.asm.wasm", None, "this site could not be reached"),
        ("pyodide.asm.wasm", b"<html>Sign in to the wi-fi</html>", "damaged"),
        ("numpy-", b"not NumPy", "damaged"),
    ],
)
def test_a_runtime_that_fails_to_load_leaves_a_sentence_and_a_working_page(
    browser, built, file, becomes, why
):
    with Host(built.site) as host, Reader(browser, host, "posts/drawn.html") as reader:
        host.spoil = lambda path, data: becomes if file in path else data
        assert_cannot_start(reader.page, why)


def test_a_page_from_disk_says_why_it_cannot_start(browser, built):
    page = (built.site / "posts/drawn.html").as_uri()
    with Host(built.site) as host, Reader(browser, host, page) as reader:
        assert_cannot_start(reader.page, "opened from disk")


def assert_cannot_start(page, why):
    page.click("button.go-live")
    sentence = re.compile(rf"^Python cannot start, because [^.]*{why}[^.]*\.$")
    expect(page.locator(".live-offer").get_by_role("status")).to_have_text(
        sentence, timeout=PATIENCE
    )
    expect(page.locator(".editor, .live-bar")).to_have_count(0)
    expect(page.locator("button.go-live")).to_be_enabled()
    page.locator("input[type=range]").press("End")
    expect(page.locator(".explorer-readout")).to_contain_text("n = 50")


def test_a_second_try_works_and_no_address_brings_code_or_starts_python(browser, built):
    address = f"{POST}?live=1&code=side=5&pyodide=/elsewhere/#code=side=5"
    with Host(built.site) as host, Reader(browser, host, address) as reader:
        page = reader.page
        assert not page.workers and not [name for name, _ in host.sent if "live" in name]
        host.spoil = lambda path, data: None if "pyodide" in path else data
        page.click("button.go-live")
        expect(page.locator(".live-offer")).to_contain_text("cannot start", timeout=PATIENCE)
        host.spoil = lambda path, data: data
        # An edit to a cell that the author has rewritten since.
        key = "stereorot:/_site/posts/a%20b/index.live.json"
        page.evaluate("([k, v]) => localStorage.setItem(k, v)", [key, '{"1:old": "side = 5"}'])
        reader.go_live()
        reader.wait()
        expect(shown(reader.cell(USE))).to_have_text("9")
        with page.expect_download() as download:
            page.get_by_role("button", name="Download").click()
        assert (
            json.loads(download.value.path().read_bytes())["cells"][-1]["source"][-1] == "side = 5"
        )


def test_the_site_holds_only_the_wheels_in_use_and_a_post_can_opt_out(built):
    wheels = {file.name.split("-")[0] for file in built.site.glob("assets/live/pyodide/*.whl")}
    assert {"numpy", "matplotlib"} <= wheels and not {"scipy", "sympy", "pandas"} & wheels
    assert "from this site" in built.html(POST) and "go-live" not in built.html("posts/off.html")


def test_the_settings_serve_pyodide_from_the_site_or_switch_all_off(article, route):
    settings = (article.root / "_quarto.yml").read_text(encoding="utf-8")
    article.write("posts/one.ipynb", notebook("# One", "1"))
    article.write("_quarto.yml", f"{settings}\nstereorot:\n  pyodide: '{need_pyodide()}'\n")
    article.build(route)
    assert "from this site" in article.html("posts/one.html")
    assert (article.site / "assets/live/pyodide/pyodide.asm.wasm").exists()
    article.write("_quarto.yml", f"{settings}\nstereorot:\n  live: false\n")
    article.build(route)
    assert "go-live" not in article.html("posts/one.html")
    assert not (article.site / "assets/live").exists()
