"""Sliders and scenes, with matplotlib's own SVG as the oracle."""

import io
import re
from fractions import Fraction
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pytest
from matplotlib import pyplot, rc_context
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from PIL import Image

from explorable import BLUE, Point, Slider, arrow, dot, explore, graph, plane, trace
from explorable._explorer import present
from explorable._explorer._function import with_readout
from explorable._explorer._jupyter import Live
from explorable._explorer.explorer import Explorer
from explorable._explorer.scene import PlotScene
from explorable._explorer.thinning import thinned
from explorable._explorer.widget_controls import as_control


def explorer_of(figure, draw):
    return Explorer(PlotScene(figure, "", with_readout(draw), {"t": 1}), {"t": Slider(1, 3)})


def recorded(figure, draw):
    """The starting picture, and the markup of each frame."""
    explorer = explorer_of(figure, draw)
    poster = explorer.scene.poster(explorer.first)
    return poster, ["".join(explorer.frame([k])["parts"]) for k in range(3)]


def test_slider_values():
    assert Slider(-1, 1, 0.1).values[7:13] == (-0.3, -0.2, -0.1, 0, 0.1, 0.2)
    assert Slider(0, 1, Fraction(1, 3)).values[1] == Fraction(1, 3)
    assert len(Slider(0, np.pi, np.pi / 7).values) == 8
    assert [type(n) for n in Slider(1, 5, 2).values] == [int] * 3


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Slider(1, 0), "start < stop"),
        (lambda: Slider(0, 1, 0.5, value=2), "outside"),
        (lambda: Slider(0, 10**12), "limit of 2001"),
        (lambda: explore(Figure(), alt="", a=Slider(1, 50), b=Slider(1, 50)), r"50 \(a\) × 50"),
    ],
)
def test_bad_sliders_are_refused(make, cause, monkeypatch):
    monkeypatch.setenv("STEREOROT_BUILD", "1")
    with pytest.raises(ValueError, match=cause):
        make()


def test_a_fitted_frame_looks_like_matplotlibs_own_drawing(browser):
    figure, axes = plane(2)

    def draw(t):
        arrow(axes, t * (0.3 + 0.5j))
        dot(axes, [t / 2, -t * 0.4j], color="red")
        trace(axes, [0, -1, t * 1j], "green", fill=0.5)
        axes.scatter([-2, 2], [t / 2, -1], c=[0, 1])

    def pixels(svg):
        page.set_content(f"<style>svg {{width: 540px; height: 360px}}</style>{svg}")
        return np.asarray(Image.open(io.BytesIO(page.locator("svg").screenshot())), float)

    explorer, page, plain = explorer_of(figure, draw), browser.new_page(), io.StringIO()
    ours = pixels(explorer.scene.poster([explorer.frame([k]) for k in range(3)][-1]))
    draw(3)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(plain, format="svg")
    assert ours.std() > 10 and abs(ours - pixels(plain.getvalue())).mean() < 0.2
    page.close()


def test_what_is_sized_by_data_keeps_its_size_as_text_shrinks(browser):
    figure, axes = plane(2, guides=False)
    axes.fill_between([0, 1], 0, 1)
    axes.add_collection(PathCollection([Path.unit_rectangle()]))
    axes.broken_barh([(0, 1)], (0, 1))
    page = browser.new_page()
    style = "<style>svg {width: 600px; --k: 0.5}</style>"
    page.set_content(style + recorded(figure, lambda t: None)[0])
    script = "all => all.map(shape => shape.getBoundingClientRect().width)"
    widths = page.locator(".still > :not(defs)").evaluate_all(script)
    page.close()
    assert widths == pytest.approx([100] * 3, abs=0.5)


def test_what_stays_still_is_sent_once():
    figure, axes = graph(xlabel="STILL", ylim=(0, 1))
    html, frames = recorded(figure, lambda t: axes.plot([0, 1], [0, 1 / t]))
    assert html.count("STILL") == 1 and "STILL" not in "".join(frames) and len(set(frames)) == 3
    assert len({re.search("#[0-9a-f]{6}", frame)[0] for frame in frames}) == 1  # One colour.


@pytest.mark.parametrize("change", ["title", "data", "ticks", "clear", "late"])
def test_changes_to_the_still_part_are_recorded_too(change):
    figure, axes = graph(ylim=(0, 3))
    (line,) = axes.plot([0, 1], [0, 3])
    draw = {
        "title": lambda t: axes.set_title(f"t = {t}"),
        "data": lambda t: line.set_ydata([0, t]),
        "ticks": lambda t: axes.set_xticks([0, t]),
        "clear": lambda t: (axes.clear(), axes.plot([0, t], [0, t * t])),
        "late": lambda t: axes.set_title(f"t = {t}") if t == 3 else axes.plot([0, 1], [0, t]),
    }[change]
    _, frames = recorded(figure, draw)
    assert len(set(frames)) == 3 and "<text" in frames[2]
    assert all(("<text" in frame) == (change != "late") for frame in frames[:2])
    assert change != "late" or ["t = 3" in frame for frame in frames] == [False, False, True]


def test_drawing_through_pyplot_is_refused():
    with pytest.raises(RuntimeError, match=r"not plt\.plot"):
        explore(pyplot.subplots()[0], alt="", t=Slider(1, 3))(lambda t: pyplot.plot([0, t]))
    assert not pyplot.get_fignums()


def test_a_fault_under_a_live_slider_is_shown():
    _, slider, readout = Live(explorer_of(plane()[0], lambda t: 6 // (2 - t))).box.children
    slider.value = 1
    assert "ZeroDivisionError" in readout.value and "sliders at" in readout.value
    slider.value = 2
    assert ">−6<" in readout.value


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(present, "display", lambda output, raw=False: outputs.append(output))
    return outputs


def test_thousandths_fit_and_a_larger_grid_of_widgets_is_thinned_evenly(caplog):
    fine = as_control(ipywidgets.FloatSlider(0.123, min=-1, max=1, step=0.001))
    assert thinned({"t": fine})["t"].values == tuple(k / 1000 for k in range(-1000, 1001))
    assert not caplog.text
    t, n = thinned({"t": fine, "n": as_control(ipywidgets.IntSlider(min=1, max=8))}).values()
    assert "thinned to 201 (t) × 8 (n)" in caplog.text and n.values == tuple(range(1, 9))
    assert (t.values[0], t.values[t.start_index], t.values[-1]) == (-1, 0.123, 1)
    assert np.diff(t.values) == pytest.approx(0.01, abs=0.005)


@pytest.mark.parametrize(
    ("widget", "last"),
    [
        (ipywidgets.IntSlider(3, min=1, max=9, step=2), 9),
        (ipywidgets.FloatLogSlider(10, min=0, max=3, step=1), 1000),
        (ipywidgets.IntRangeSlider(value=(1, 2), max=3), (3, 3)),
        (ipywidgets.SelectionRangeSlider(options=["z", "y", "x"], index=(0, 1)), ("x", "x")),
        (ipywidgets.SelectionSlider(options=[("one", 1), ("two", 2)]), 2),
        (ipywidgets.RadioButtons(options=["a", "b"]), "b"),
        (ipywidgets.Dropdown(options=["only"]), "only"),
        (ipywidgets.Checkbox(), True),
    ],
    ids=lambda widget: type(widget).__name__,
)
def test_a_widget_gives_its_own_values_in_a_build_and_in_jupyter(widget, last, shown, monkeypatch):
    seen = []
    monkeypatch.setenv("STEREOROT_BUILD", "1")
    explore(plane()[0], alt="", x=widget)(lambda x: seen.append(x))
    assert (seen[0], seen[-1]) == (widget.value, last)
    monkeypatch.delenv("STEREOROT_BUILD")
    explore(plane()[0], alt="", x=widget)(lambda x: seen.append(x))
    widget.value = last
    assert seen[-1] == last


def test_a_saved_notebook_and_a_pdf_get_the_starting_frame(shown, monkeypatch, tmp_path):
    def output():
        figure, axes = plane()
        explore(figure, alt="", k=Slider(1, 3))(lambda k: dot(axes, k, "a<b", BLUE) or k * 2.5)
        return shown.pop()

    saved = output()
    assert "<img" in saved["text/html"] and any("widget-view" in kind for kind in shown.pop())
    monkeypatch.setenv("QUARTO_EXECUTE_INFO", str(tmp_path / "details.json"))
    (tmp_path / "details.json").write_text('{"format": {"pandoc": {"to": "typst"}}}')
    printed = output()
    assert set(printed) == {"text/plain", "image/svg+xml"}
    for svg in (saved["image/svg+xml"], printed["image/svg+xml"]):
        assert list(ElementTree.fromstring(svg).itertext()) == ["a<b", "k = 1", "2.5"]
        assert BLUE in svg and "var(" not in svg


@pytest.mark.parametrize(
    ("control", "error", "cause"),
    [
        (lambda: 3, TypeError, "not int"),
        (lambda: ipywidgets.Text(), TypeError, "not Text"),
        (lambda: Point(0, x=1, y=(0, 1)), TypeError, "start, stop, step"),
        (lambda: Point(5j, x=(0, 1), y=(0, 1)), ValueError, "outside"),
        (lambda: Point(0, x=(0, 1), y=(0, 1), on=plane()[1]), ValueError, "own figure"),
        (lambda: Slider(0, 1, along=1j), TypeError, "must be a function"),
        (lambda: Slider(0, 1, along=lambda t, m: t), TypeError, "needs m"),
    ],
)
def test_bad_controls_are_refused(control, error, cause, shown):
    with pytest.raises(error, match=cause):
        explore(plane()[0], alt="", t=control())(lambda t: None)


@pytest.mark.parametrize(("columns", "aspect", "whole"), [(1, None, 1.5), (1, 1, 1), (2, 0.8, 1.6)])
def test_a_plane_has_the_shape_that_was_asked_for(columns, aspect, whole):
    figure, _ = plane(2, columns, aspect=aspect)
    assert np.divide(*figure.get_size_inches()) == pytest.approx(whole)
    assert figure.axes[0].get_xlim() == pytest.approx(np.array([-2, 2]) * whole / columns)
    with pytest.raises(ValueError, match="aspect"):
        plane(aspect=0)
