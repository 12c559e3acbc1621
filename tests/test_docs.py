"""The tutorial, followed as it is written, and the manual's links."""

import re
import shutil

import nbformat
import numpy as np
import pytest
from articles import CUBIC, REPOSITORY, Article, need_quarto, notebook
from playwright.sync_api import expect

from stereorot import fit

TUTORIAL = (REPOSITORY / "docs/tutorial.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)\n```", TUTORIAL, re.M | re.S)


def largest_error(line):
    """In degrees, for a line that sets `coefficients`."""
    names = {"np": np, "sqrt": np.sqrt}
    exec(line, names)
    (k1, k3), t = names["coefficients"], np.linspace(0, 1, 2001)
    return f"{np.degrees(abs(4 * np.arctan(k1 * t + k3 * t**3) - np.pi * t).max()):.2f}°"


@pytest.mark.build
def test_the_tutorial_changes_a_post_and_adds_one_that_slides(tmp_path, visit):
    need_quarto()
    (new_line, plot), (opening,) = blocks("python"), blocks("markdown")
    article = Article(tmp_path / "clone")
    for post in article.root.glob("posts/*/"):
        if post.name != CUBIC:
            shutil.rmtree(post)
    file = article.root / "posts" / CUBIC / "index.ipynb"
    post = nbformat.read(file, 4)
    (cell,) = (cell for cell in post.cells if "\ncoefficients = " in cell.source)
    old_line = re.search("coefficients = .*", cell.source)[0]
    cell.source = cell.source.replace(old_line, new_line)
    nbformat.write(post, file)
    article.write("posts/my-post/index.ipynb", notebook(opening, plot))
    assert "my-post" not in article.build("quarto").stderr

    def page_of(path):
        return visit((article.site / path).as_uri(), article.site.as_uri())

    assert re.findall(r"\d\.\d\d°", TUTORIAL) == [largest_error(old_line), largest_error(new_line)]
    changed = page_of(f"posts/{CUBIC}/index.html")
    expect(changed.get_by_text(f"At worst it is {largest_error(new_line)}")).to_be_visible()
    for heading in re.findall(r'[Uu]nder "(.*?)"', TUTORIAL):
        expect(changed.get_by_role("heading", name=heading)).to_be_visible()

    expect(page_of("index.html").locator(".quarto-post").last).to_have_text(opening[2:])
    added = page_of("posts/my-post/index.html")
    t, n = added.locator(".explorer input[type=range]").all()
    for slider, key, angle, power in ((t, "ArrowRight", 0.4, 2), (n, "End", 0.4, 5)):
        slider.press(key)
        error = fit(degree=1, power=power).angle_error(angle)
        expect(added.get_by_text(f"off by {error:.3f} rad")).to_be_visible()


def test_the_tutorial_names_only_targets_of_the_makefile():
    targets = re.findall(r"^([\w-]+):", (REPOSITORY / "Makefile").read_text("utf-8"), re.M)
    assert blocks("sh") and set(blocks("sh")) <= {f"make {target}" for target in targets}


def test_every_link_in_the_manual_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}

    links = [
        (page.parent / path if path else page, anchor)
        for page in (REPOSITORY / "README.md", *REPOSITORY.glob("docs/*.md"))
        for path, anchor in re.findall(
            r"(?<![`!])\[[^][]+\]\((?!https:)([^#)]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        )
    ]
    assert links and [file for file, _ in links if not file.exists()] == []
    assert [(file, name) for file, name in links if name and name not in anchors(file)] == []
