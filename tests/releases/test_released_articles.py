"""Articles as each release's `init` wrote them, with some of their posts left out."""

import re
from pathlib import Path

import pytest
from articles import Article
from playwright.sync_api import expect

LINK_TO_A_POST = re.compile(
    r"warning: .*: (?:broken link to|Unable to resolve link target:) posts/([\w-]+)/index\.\w+"
)


@pytest.fixture(params=["_article-1", "_article-2", "_article-3"])
def article(request, tmp_path):
    return Article(tmp_path / "released", Path(__file__).with_name(request.param))


def test_it_builds_and_its_sliders_move(article, renderer, visit):
    for warning in article.build(renderer).stderr.splitlines():
        left_out = LINK_TO_A_POST.fullmatch(warning)
        assert left_out and not (article.root / "posts" / left_out[1]).exists(), warning
    post = article.html("posts/onto-the-circle/index.html")
    assert re.search(r"<figcaption[^>]*>\s*Figure(\xa0|&nbsp;)1: \w", post)
    assert "Download this notebook" in post
    assert "<code>explore</code>" in article.html("reference.html")
    page = visit((article.site / "index.html").as_uri())
    readout, boat = page.locator(".explorer-readout"), page.locator(".moving path").first
    before = boat.bounding_box()
    page.locator(".explorer input").first.press("End")
    expect(readout).to_contain_text(re.compile("Asked for 180°|off by 0.00000°"))
    assert boat.bounding_box()["y"] < before["y"] - 50  # The hull is uppermost.
    if renderer == "pandoc":  # The article's own frame is used, and not the package's.
        assert article.html("assets/pandoc.css") == (article.root / "assets/pandoc.css").read_text()
    column = page.locator(".explorer").bounding_box()["width"]
    assert page.locator("svg.plot").bounding_box()["width"] == column > 600
