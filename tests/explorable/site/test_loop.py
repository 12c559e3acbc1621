"""The author's loop under Quarto: what a save runs and renders, and what the preview says."""

import json
import os
import random
import re
import shutil
from types import SimpleNamespace

import pytest
from articles import Article, executed, need_quarto, notebook, snapshot
from playwright.sync_api import expect

from explorable.site import _preview
from explorable.site._quarto import _program

POST = "posts/a/index.ipynb"
SLOW = {"timeout": 120_000}
EXPLORER = """#| label: fig-a
#| fig-cap: {caption}
from explorable import Slider, dot, explore, plane
fig, ax = plane()
@explore(fig, alt="A dot.", t=Slider(0, 2))
def draw(t):
    dot(ax, t / 2)
    return f"{{t}} gives {{{factor} * t}}"
"""


@pytest.fixture
def rendered(monkeypatch):
    """The pages that Quarto is asked for, where "" is all of them."""
    need_quarto()
    asked, render = [], _program.Program.render

    def noted(program, watcher, flags, page=""):
        asked.append(page)
        return render(program, watcher, flags, page)

    monkeypatch.setattr(_program.Program, "render", noted)
    return asked


@pytest.mark.core
def test_a_post_is_built_edited_rebuilt_and_slid(article, rendered, visit):
    def save(words="First", caption="One", factor=10, **saved):
        rendered.clear()
        cell = {"cell_type": "code", "source": EXPLORER.format(caption=caption, factor=factor)}
        article.write(POST, notebook(f"# A\n\n{words}", cell | saved, "# B\n\n`{python} 6 * 7`"))
        done = article.build("quarto")
        assert not done.stderr
        return executed(done), rendered

    def slid():
        page = visit((article.site / "posts/a/index.html").as_uri(), article.site.as_uri())
        before = page.locator(".moving use").bounding_box()
        page.locator(".explorer input").press("End")
        expect(page.locator(".explorer-readout")).to_contain_text("2 gives")
        assert page.locator(".moving use").bounding_box()["x"] > before["x"] + 50
        return set(page.inner_text("main").split())

    assert save() == ([POST], [""])
    assert save("Second", "Two") == ([], [POST])
    assert {"Second", "Two", "20", "42"} <= slid()
    assert "Second" in article.html("index.html")  # The listing quotes the first paragraph.
    assert save("Second", "Two", 11) == ([POST], [POST])
    assert "22" in slid()
    output = {"output_type": "stream", "name": "stdout", "text": "From Jupyter"}
    autosaved = {"outputs": [output], "execution_count": 7, "id": "x", "metadata": {"scrolled": 1}}
    assert save("Second", "Two", 11, **autosaved) == ([], [])


class Edited:
    """A small article, and the things that an author does to it."""

    def __init__(self, article):
        self.article, self.head = article, {"title": "A", "order": 2}
        self.cells = [
            "# Start\n\nWords, and [a table](a.csv).\n\n## Part\n\nIt is `{python} 6 * 7`.",
            "#| label: fig-a\n#| fig-cap: A dot\nfrom IPython.display import SVG\n"
            'SVG(\'<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>\')',
        ]
        article.configure(website={"search": True})
        article.write("posts/a/a.csv", "1")
        article.write("posts/b/index.qmd", "---\ntitle: B\norder: 3\n---\nSee @fig-none.")
        article.write("posts/old/index.ipynb", notebook("# Old"))
        self.save()

    def save(self):
        head = "".join(f"{key}: {value}\n" for key, value in self.head.items())
        self.article.write(POST, notebook(f"---\n{head}---", *self.cells))

    def replace(self, old, new):
        self.cells = [cell.replace(old, new) for cell in self.cells]

    def prose(self):
        self.replace("## Part", "## Renamed $x^2$")
        self.cells.insert(0, "# Before\n\nA new first paragraph.")
        self.article.write("reference.qmd", "# Reference\n\nSome.\n")

    def link(self):
        self.replace("[a table](a.csv)", "none")

    def code(self):
        self.replace('r="1"', 'r="2"')
        self.replace("6 * 7", "6 * 8")

    def file_from_a_cell(self):
        self.cells.append("open('a.csv', 'w').write('2')")

    def title_and_order(self):
        self.head |= {"title": "Another", "order": 4}

    def setting(self):
        self.article.configure(**{"number-sections": True})

    def posts(self):
        self.article.write("posts/new/index.ipynb", notebook("# New"))
        shutil.rmtree(self.article.root / "posts/old")

    def interrupt(self):
        """The page runs and renders, the build stops, and the author takes the edit back."""
        self.cells.append("print('Taken back')")
        self.save()
        with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr("explorable.site._builder.finish_project", interrupt)
            self.article.build("quarto")
        self.cells.pop()


def interrupt(*_):
    raise KeyboardInterrupt


def test_each_rebuild_equals_a_build_from_nothing(article, rendered, tmp_path):
    edited = Edited(article)
    article.build("quarto")
    edits = ["prose", "link", "code", "file_from_a_cell", "title_and_order", "setting"]
    edits += ["posts", "interrupt"]
    random.Random(os.environ.get("STEREOROT_SEED", "0")).shuffle(edits)
    for edit in edits:
        getattr(edited, edit)()
        edited.save()
        rendered.clear()
        warnings = article.build("quarto").stderr
        assert edit != "prose" or rendered == [POST, "reference.qmd"]
        fresh = Article(tmp_path / edit, article.root)
        for folder in ("_site", ".stereorot"):
            shutil.rmtree(fresh.root / folder)
        assert "@fig-none" in warnings and fresh.build("quarto").stderr == warnings
        ours, theirs = snapshot(article.site), snapshot(fresh.site)
        assert [path for path in ours | theirs if ours.get(path) != theirs.get(path)] == [], edit


def test_what_a_page_includes_is_followed_and_its_cells_are_cached(article, rendered):
    article.write("posts/a/index.qmd", "# A\n\n{{< include _part.qmd >}}\n")
    article.write("reference.qmd", "# Reference\n\n{{< include posts/b.qmd >}}\n")
    article.write("posts/a/_part.qmd", "```{python}\n42 * 1000\n```\n")
    article.write("posts/b.qmd", "EARLY")
    first = article.build("quarto")
    assert "1 of 4 pages must run" in first.stdout and executed(first) == ["posts/a/index.qmd"]
    article.write("posts/b.qmd", "LATE")
    assert executed(article.build("quarto")) == []
    assert "LATE" in article.html("reference.html") and "42000" in article.html(
        "posts/a/index.html"
    )


def test_a_pdf_beside_the_page_keeps_its_own_outputs_or_warns(article, rendered):
    head = "---\ntitle: A\nformat:\n  html: default\n  typst: default\n---"
    for words in ("Early", "Late"):
        cells = head, f"# Part\n\n{words}", EXPLORER.format(caption="A dot", factor=1)
        article.write(POST, notebook(*cells))
        warnings = article.build("quarto").stderr
    assert 'class="explorer"' in article.html("posts/a/index.html")
    assert (article.site / "posts/a/index.pdf").exists()
    assert ("need Quarto 1.8" in warnings) == (_program.find(print).version < (1, 8))


def test_a_frame_that_is_a_png_and_a_hash_in_a_path(article, rendered, visit):
    article.configure(website={"site-url": "https://a.test", "open-graph": True})
    polar = "import matplotlib.pyplot as plt, ipywidgets\n"
    polar += "ipywidgets.interact(lambda n: plt.polar([0, n]) and None, n=(2, 3));"
    article.write(POST, notebook("# Rose", polar))
    article.write("posts/C# notes/index.ipynb", notebook("# Sharp"))
    warnings = article.build("quarto").stderr
    assert "C# notes/index.ipynb: Quarto's links to it break at the #" in warnings
    assert "data:" not in warnings and "/data:" not in article.published()
    home = visit((article.site / "index.html").as_uri(), article.site.as_uri())
    home.get_by_role("link", name="Rose").last.click()
    before = home.locator(".outputs img").get_attribute("src")
    home.locator(".explorer input").press("End")
    expect(home.locator(".outputs img")).not_to_have_attribute("src", before)


@pytest.mark.skipif(os.name != "posix", reason="the stand-ins are shell scripts")
@pytest.mark.parametrize(
    ("script", "cause"),
    [("", "activate its environment"), ("echo 1.6.43", "is Quarto 1.6.43, and a build needs 1.7")],
)
def test_a_quarto_that_cannot_serve_is_passed_over(article, tmp_path, monkeypatch, script, cause):
    (unfit := tmp_path / "quarto").write_text(f"#!/bin/sh\n{script}")
    unfit.chmod(0o755)
    which = shutil.which
    monkeypatch.setattr(
        shutil, "which", lambda name, **k: str(unfit) if name == "quarto" else which(name, **k)
    )
    done = article.run("build")
    assert done.returncode == 0 and cause in done.stderr and "with Pandoc" in done.stdout
    done = article.run("build", "--renderer", "quarto")
    assert done.returncode == 1 and cause in done.stderr


def test_the_preview_says_what_it_is_doing(article, browser, tmp_path):
    gate = tmp_path / "gate"
    wait = f"import os, time\nwhile not os.path.exists({json.dumps(str(gate))}): time.sleep(0.05)"
    article.write(POST, notebook(wait, "'FIRST'.lower()"))
    with (
        article.start("preview", "--renderer", "pandoc", "--port", "0") as preview,
        browser.new_page() as page,
    ):
        try:
            home = re.search(r"http://127\.0\.0\.1:\d+/", preview.stdout.readline())[0]
            page.goto(f"{home}posts/a/")
            status, output = page.get_by_role("status"), page.locator(".cell-output")
            expect(status).to_contain_text(re.compile("Building….*1 of 3 pages must run"), **SLOW)
            gate.touch()
            expect(output).to_have_text("'first'", **SLOW)
            expect(page.locator("#build-status")).to_be_hidden()

            status = page.locator("#build-status")
            article.write(POST, notebook("raise KeyError('<img src=x>')"))
            expect(status).to_contain_text("cell 1: KeyError: '<img src=x>'", **SLOW)
            assert status.is_visible() and output.inner_text().strip() == "'first'"
            gate.unlink()
            article.write(POST, notebook("# Mended\n\n[Next](../new/index.html)", wait))
            expect(status).to_contain_text("Building…", **SLOW)
            expect(status).not_to_contain_text("failed")
            gate.touch()
            expect(page.locator("h1")).to_have_text("Mended", **SLOW)
            expect(status).to_contain_text("broken link to posts/new/index.html")
            assert status.is_visible()

            page.get_by_role("link", name="Next", exact=True).click()
            expect(page.locator("body")).to_contain_text("no page here yet")
            article.write("posts/new/index.ipynb", notebook("# Arrived"))
            expect(page.locator("h1")).to_have_text("Arrived", **SLOW)
        finally:
            preview.terminate()
        assert "KeyError" in preview.stderr.read()


def test_the_home_page_quotes_prose_and_never_a_figure(article, visit):
    need_quarto()
    figure = EXPLORER.format(caption="One", factor=1).split("\n", 2)[2]
    article.write("posts/a.ipynb", notebook("# A", figure))
    article.write("posts/b.ipynb", notebook("# B\n\n## Part", figure))
    article.write("posts/c.ipynb", notebook("# C\n\nSome words.", figure))
    article.write("posts/d.ipynb", notebook("---\ndescription: Described.\n---", "# D", figure))
    article.build("quarto")
    listing = visit((article.site / "index.html").as_uri()).locator("#listing-posts")
    assert listing.inner_text().split() == ["A", "B", "C", "Some", "words.", "D", "Described."]
    expect(listing.locator("svg:visible, input:visible")).to_have_count(0)


@pytest.mark.parametrize(("name", "state"), [("Untitled.ipynb", "building"), ("kept", "failed")])
def test_a_file_renamed_during_a_build_is_no_failure(name, state, tmp_path, capsys):
    def build():
        return (tmp_path / "Untitled.ipynb").read_text()

    (tmp_path / "kept").touch()
    server = SimpleNamespace(site=tmp_path)
    _preview._rebuild(server, [tmp_path / name], build)
    assert server.state == state and bool(capsys.readouterr().err) == (state == "failed")
