"""A blog, a deck and a book, rendered by plain Quarto and opened from disk."""

import json
import re
import shutil
from pathlib import Path

import pytest
from articles import need_quarto, serving
from figure_checks import (
    PATIENCE,
    assert_interacts,
    assert_legible,
    assert_moves,
    assert_turns,
)
from filelock import FileLock
from own_projects import BLOG, BOOK, cell, render, write
from playwright.sync_api import expect

from explorable.site._finish._player import install

pytestmark = pytest.mark.build
SLIDE = "section.slide.present"
LIGHT_INK, DARK_INK = "rgb(227, 230, 236)", "rgb(32, 36, 46)"


@pytest.fixture(scope="module")
def projects(tmp_path_factory, worker_id):
    """Rendered once for all workers. The blog is then rendered again from `_freeze` alone."""
    need_quarto()
    shared = tmp_path_factory.getbasetemp()
    root = (shared if worker_id == "master" else shared.parent) / "own-projects"
    with FileLock(root.with_suffix(".lock")):
        if not root.exists():
            for name, files in (("book", BOOK), ("executed", BLOG)):
                write(root / name, files)
                render(root / name)
            write(root / "blog", BLOG)
            shutil.copytree(root / "executed/_freeze", root / "blog/_freeze")
            # With this, any Python that Quarto started would fail at once.
            render(root / "blog", PYTHONHOME=str(root / "nowhere"))
    return root


@pytest.fixture
def open_page(projects, visit):
    def opened(path, **options):
        return visit((projects / path).as_uri(), home=projects.as_uri(), **options)

    return opened


@pytest.mark.parametrize(
    ("path", "ink"), [("blog/_site/posts/one.html", DARK_INK), ("book/_book/one.html", LIGHT_INK)]
)
def test_every_kind_of_figure_moves_and_is_legible(path, ink, open_page):
    page = open_page(path)
    assert_moves(page.locator("#explore .explorer"))
    assert_turns(page.locator("#space .explorer"))
    assert_interacts(page.locator("#interact .explorer"))
    expect(page.locator("#show svg").get_by_text("still")).to_have_css("fill", ink)
    assert page.locator(".cell-output-stderr").all_inner_texts() == []


def test_figures_follow_the_blogs_switch_of_theme(open_page):
    page = open_page("blog/_site/posts/one.html")
    label = page.locator("#show svg").get_by_text("still")
    for ink in (LIGHT_INK, DARK_INK):
        page.evaluate("quartoToggleColorScheme()")
        expect(label).to_have_css("fill", ink, **PATIENCE)
        assert_legible(label)


def test_a_figure_shown_inside_interact_does_not_repeat_the_player(open_page):
    explorer = open_page("blog/_site/posts/one.html").locator("#nested .explorer")
    explorer.locator("input:enabled").press("End")
    expect(explorer).to_contain_text("y is 2", **PATIENCE)
    assert explorer.locator(".outputs :is(script, style)").count() == 0


def test_a_table_moves_though_quarto_rewrites_tables(open_page):
    explorer = open_page("blog/_site/posts/one.html").locator("#table .explorer")
    explorer.locator("input:enabled").press("End")
    expect(explorer.locator("td")).to_have_text("row 3", **PATIENCE)


@pytest.mark.parametrize("name", ["index.xml", "search.json", "index.html"])
def test_feeds_indexes_and_listings_hold_no_recording_and_no_player(name, projects):
    text = (projects / "blog/_site" / name).read_text(encoding="utf-8")
    assert "posts/one.html" in text
    assert not re.search(r"data-recording|data-code=|DecompressionStream|--fig-ink:", text)
    assert ("x is -1, n is 1" in text) or name == "index.html"


def test_our_finishing_step_removes_the_players_that_quarto_has_rewritten(projects, tmp_path):
    pages = [
        Path(shutil.copy(projects / "blog/_site" / name, tmp_path))
        for name in ("posts/one.html", "deck.html")
    ]
    install(tmp_path, pages)
    post, deck = (page.read_text(encoding="utf-8") for page in pages)
    assert not re.search(r"carried-player|data-code=|data-recording=|--fig-ink:", post)
    assert post.count('class="explorer"') == post.count("/recording-") > 4
    assert "carried-player" in deck and "player.js" not in deck


@pytest.fixture
def deck(open_page):
    """Scaled by about a half, as on a small screen."""
    page = open_page("blog/_site/deck.html", viewport={"width": 800, "height": 450})
    page.wait_for_function("Reveal.isReady()")
    page.evaluate("Reveal.configure({transition: 'none', backgroundTransition: 'none'})")
    return page


def turn_to(deck, name):
    deck.evaluate(f"Reveal.slide(Reveal.getIndices(document.getElementById({json.dumps(name)})).h)")
    return deck.locator(f"{SLIDE} :is(.explorer, .plot-box)").first


@pytest.mark.parametrize("name", ["explore", "pale", "columns"])
def test_a_figure_moves_on_a_slide(name, deck):
    explorer = turn_to(deck, name)
    assert_moves(explorer)
    assert_legible(explorer.locator("svg").get_by_text("power"))
    assert_legible(explorer.locator(".explorer-readout"))


def test_figures_and_their_controls_fit_their_slides(deck):
    frame = deck.locator(".slides").bounding_box()
    for name in ("explore", "show", "space", "interact", "raster", "pale", "sound", "columns"):
        picture = turn_to(deck, name).page.locator(f"{SLIDE} :is(svg.plot, .outputs img)")
        deck.wait_for_function(f"document.querySelector('{SLIDE}').style.cssText.includes('--fig')")
        assert picture.bounding_box()["height"] > 0.4 * frame["height"], name
        for part in deck.locator(f"{SLIDE} :is(.explorer, .plot-box, figcaption)").all():
            box = part.bounding_box()
            assert box["y"] + box["height"] <= frame["y"] + frame["height"], name
            assert box["x"] + box["width"] <= frame["x"] + frame["width"] + 1, name


def test_keys_on_a_control_do_not_turn_the_slide(deck):
    assert_turns(turn_to(deck, "space"))
    expect(deck.locator(SLIDE)).to_have_id("space")
    assert_interacts(turn_to(deck, "interact"))
    deck.locator(f"{SLIDE} select").press("ArrowUp")
    expect(deck.locator(SLIDE)).to_contain_text("k is 3, up")
    explorer = turn_to(deck, "explore")
    explorer.locator("button.play").press("Space")
    expect(explorer).to_contain_text("x is 1,", **PATIENCE)
    for control in (".handle", "input"):
        for key in ("ArrowRight", "ArrowDown", "PageDown", "End", "Home"):
            explorer.locator(control).first.press(key)
    expect(deck.locator(SLIDE)).to_have_id("explore")
    deck.keyboard.press("Escape")
    deck.keyboard.press("ArrowRight")
    expect(deck.locator(SLIDE)).to_have_id("show")


def test_a_figure_moves_in_the_scroll_view_and_after_it(deck):
    explorer = turn_to(deck, "explore").page.locator("#explore .explorer")
    for key, readout in (("End", "n is 3"), ("Home", "n is 1")):
        deck.evaluate("Reveal.toggleScrollView()")
        explorer.locator("input:enabled").last.press(key)
        expect(explorer).to_contain_text(readout, **PATIENCE)


def test_explorers_and_their_controls_fit_the_cards_of_a_dashboard(tmp_path, visit):
    cards = f"## Row\n\n{cell('explore')}\n{cell('explore')}\n## Row\n\n{cell('show')}"
    head = "---\ntitle: Cards\nformat: dashboard\n---\n\n"
    write(tmp_path, {"_quarto.yml": "project: {type: default}", "cards.qmd": head + cards})
    render(tmp_path)
    with serving(tmp_path) as address:
        page = visit(f"{address}cards.html", viewport={"width": 1300, "height": 900})
        card = page.locator(".card").first
        assert_moves(card.locator(".explorer"))
    frame, picture, first, last = (
        part.bounding_box()
        for part in (card, card.locator("svg.plot"), *card.locator("input[type=range]").all())
    )
    assert frame["y"] <= picture["y"] and picture["y"] + picture["height"] <= first["y"] + 1
    assert picture["height"] > 150 and last["y"] + last["height"] <= frame["y"] + frame["height"]
