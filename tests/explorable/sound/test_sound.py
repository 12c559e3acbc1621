"""Explorers that sound, on a built site."""

import shutil

import numpy as np
import pytest
from articles import Article, notebook
from hearing import SOUNDING, TAP, TONE, assert_plays_the_tone, heard
from live_pages import Host, Reader, need_pyodide
from playwright.sync_api import expect

from explorable import sound

AUDIO = """
from IPython.display import Audio
Audio(np.sin(np.arange(80_000) / 10), rate=8000)
"""
SILENT_AT_FIRST = """
fig, ax = plane()

@explore(fig, alt="Nothing", n=Slider(0, 1))
def loud(n):
    if n:
        sound(np.int16(30_000 * np.sin(turn)))
"""


@pytest.mark.parametrize(
    ("samples", "rate", "cause"),
    [
        ([], 8000, "one row"),
        ([[0, 1], [1, 0]], 8000, "one row"),
        ([0, np.nan], 8000, "finite"),
        ([1j], 8000, "real"),
        ([0], 440, "rate must be"),
        ([0], "fast", "rate must be"),
        (np.zeros(80_001), 8000, "may last 10 s"),
    ],
)
def test_bad_samples_are_refused(samples, rate, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        sound(samples, rate)


def test_a_sound_that_no_figure_can_play_says_so():
    with pytest.warns(UserWarning, match="silent outside"):
        sound([0, 1])


def built(folder, *arguments):
    article = Article(folder / "article")
    shutil.rmtree(article.root / "posts")
    article.write("index.qmd", "# Home\n")
    article.write("reference.qmd", "# Reference\n")
    room = "# Far below\n\n<div style='height: 3000px'></div>"
    article.write("posts/a/index.ipynb", notebook("# A", TONE, SILENT_AT_FIRST, AUDIO, room))
    assert not article.build("pandoc", *arguments).stderr
    return article.site


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    site = built(tmp_path_factory.mktemp("sound"))
    return (site / "posts/a/index.html").as_uri(), site.as_uri()


@pytest.fixture
def page(address, visit):
    page = visit(*address, viewport={"width": 900, "height": 1800})
    page.evaluate(TAP)
    expect(page.locator(".loading")).to_have_count(0)
    return page


def test_it_sounds_only_when_asked_and_follows_the_slider(page):
    slider, button = page.locator("input[type=range]").first, page.locator("button.listen")
    slider.press("ArrowRight")
    assert page.evaluate("taps.length") == 0
    button.click()
    assert_plays_the_tone(page, 0.02)
    slider.press("End")
    assert_plays_the_tone(page, 0.4)
    button.click()
    expect(button).to_have_attribute("aria-pressed", "false")
    page.wait_for_function(f"{SOUNDING} === 0")


def test_a_change_before_the_first_loop_starts_is_heard(page):
    page.locator(".explorer").first.evaluate("""(explorer) => {
      explorer.querySelector("button.listen").click();
      explorer.player.rest({ 0: 20 });
    }""")
    assert_plays_the_tone(page, 0.4)


def test_a_change_makes_no_click_and_no_gap(page):
    page.locator("button.listen").click()
    level = abs(heard(page)).max()
    page.locator("input[type=range]").first.evaluate("""async (slider) => {
      for (const value of [20, 0, 20, 0, 20]) {
        slider.value = value;
        slider.dispatchEvent(new Event("input"));
        await new Promise((resolve) => setTimeout(resolve, 37));
      }
    }""")
    samples = heard(page, 0.05)
    # A jump would bend the curve far more sharply than the strongest third harmonic does.
    sharpest = level * (1 + 0.8 * 9) * (2 * np.pi / 192) ** 2
    assert abs(np.diff(samples, 2)).max() < 1.5 * sharpest
    assert abs(samples[:-128].reshape(-1, 192)).max(axis=1).min() > 0.85 * level


def test_one_thing_sounds_at_a_time_and_nothing_out_of_sight(page):
    page.locator("input[type=range]").last.press("End")
    first, second = page.locator("button.listen").first, page.locator("button.listen").nth(1)
    audio = page.locator("audio")
    first.click()
    second.click()
    assert 0.1 < abs(heard(page)).max() < 0.2  # Samples of 30,000 are scaled down.
    expect(first).to_have_attribute("aria-pressed", "false")
    assert page.evaluate(SOUNDING) == 1

    assert audio.evaluate("audio => [audio.paused, audio.duration]") == [True, 10]
    audio.evaluate("audio => audio.play()")
    page.wait_for_function(f"{SOUNDING} === 0")
    first.click()
    assert audio.evaluate("audio => audio.paused") and page.evaluate("taps.length") == 3
    page.evaluate("scrollTo(0, 1e6)")
    expect(first).to_have_attribute("aria-pressed", "false")
    page.wait_for_function(f"{SOUNDING} === 0")


def test_an_edit_in_the_live_page_is_heard(tmp_path, browser):
    site = built(tmp_path, "--pyodide", need_pyodide())
    with Host(site) as host, Reader(browser, host, "posts/a/index.html") as reader:
        page = reader.page
        page.evaluate(TAP)
        reader.go_live()
        reader.wait()
        cell = reader.cell("def tone")
        cell.locator("button.listen").click()
        reader.run(cell, TONE.replace("+ third *", "+ (third + 0.1) *"))
        page.wait_for_function(f"{SOUNDING} === 0")
        cell.locator("button.listen").click()
        assert_plays_the_tone(page, 0.1)
        cell.locator("input[type=range]").press("End")
        expect(cell.locator(".explorer-readout")).to_have_text("third 0.40")
        assert_plays_the_tone(page, 0.5)
