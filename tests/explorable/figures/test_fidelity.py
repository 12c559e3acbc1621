"""An author's figures, data and widgets stay as the author made them."""

import io
import re
import threading
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pytest
from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from PIL import Image

from explorable import BLUE, Slider, Space, _player, explore, graph, show, space
from explorable._explorer import explore as explore_module
from explorable._explorer._jupyter import Live
from explorable._explorer.widget_text import reading, typeset
from explorable._interact._pieces import drawn
from explorable._svg.picture import still_svg


@pytest.fixture
def shown(monkeypatch):
    found = []
    monkeypatch.setattr(explore_module, "present", lambda explorer, alt: found.append(explorer))
    monkeypatch.setattr(explore_module, "present_still", lambda svg, alt: found.append(svg))
    monkeypatch.delenv("STEREOROT_BUILD", raising=False)
    return found


def lesson(figure=None):
    figure = figure or Figure((12, 3))
    ax = figure.axes[0] if figure.axes else figure.subplots()
    ax.set_xticks(range(0, 2001, 100))
    ax.set_xlabel("year", fontsize=7)
    ax.set_title("A title that is far too long for the width of a phone, and so wraps there")
    ax.imshow([[0, 1]], extent=(0, 900, 0, 1), aspect="auto")
    ax.plot([[0, 1, 2], [1, 1, 0]], label=["rabbits and hares", "foxes and wolves", "grass"])
    ax.legend(ncols=3, loc="upper left", bbox_to_anchor=(1, 1))
    return figure, ax


def saved(figure, **options):
    figure.savefig(png := io.BytesIO(), **options)
    return np.asarray(Image.open(png))


@pytest.mark.parametrize("make", [lambda: None, lambda: graph()[0]], ids=["own", "fitted"])
def test_a_figure_is_left_as_it_was_found(make, shown):
    (figure, ax), (untouched, same_ax) = lesson(make()), lesson(make())
    show(figure, alt="")
    explore(figure, alt="", n=Slider(1, 2))(lambda n: ax.plot([0, 1 / n]))
    shown[-1].frame([1])
    for axes in (ax, same_ax):
        axes.plot([0, 50])
    assert np.array_equal(saved(figure), saved(untouched))


def test_an_authors_figure_keeps_its_shape_and_type_sizes_in_a_page(browser, shown):
    figure, _ = lesson()
    inline = saved(figure, bbox_inches="tight").shape  # As Jupyter draws it.
    small = Figure((3, 2))
    dots = small.subplots()
    explore(small, alt="", n=Slider(1, 2, along=lambda n: (n, 1)))(lambda n: dots.plot(n, 1, "o"))
    pictures = ["".join(drawn(figure, "i").content), still_svg(figure, "")]
    page = browser.new_page(viewport={"width": 2000, "height": 900})
    page.set_content(f"<style>{_player.style()}</style>{''.join(pictures)}{shown[0].html()}")
    recorded, still, _ = (svg.bounding_box() for svg in page.locator("svg").all())
    assert (recorded["height"], recorded["width"]) == pytest.approx(inline[:2], rel=0.02)
    legend = page.get_by_text("grass").last.bounding_box()
    assert legend["x"] + legend["width"] < still["x"] + still["width"] + 10
    for label in page.get_by_text("year").all():
        size = label.evaluate("t => parseFloat(getComputedStyle(t).fontSize) * t.getCTM().a")
        assert size == pytest.approx(7 * 100 / 72, rel=0.01)
    assert page.locator(".explorer-stage").bounding_box()["width"] == pytest.approx(300, abs=15)
    page.set_viewport_size({"width": 280, "height": 900})
    assert page.evaluate("document.documentElement.scrollWidth") == 280
    page.close()


def test_a_fitted_figures_legend_loses_columns_until_it_fits():
    figure, ax = graph()
    ax.plot(np.eye(4), label=[f"a long name, number {k}" for k in range(4)])
    ax.legend(ncols=4)
    places = re.findall(r"translate\((\S+) [^>]*>a long", still_svg(figure, ""))
    assert len(places) == 4 and len(set(places)) < 3


def test_a_handle_fixes_the_limits_and_sits_on_its_point(shown):
    figure, ax = graph()
    ax.plot([0, 2], [0, 2])
    slider = Slider(1, 3, along=lambda n: (n, n))
    explore(figure, alt="", n=slider)(lambda n: ax.plot(n, n, "o"))
    explorer = shown[0]
    for k, place in enumerate(next(explorer._handles())["points"]):
        dot = re.search(r'x="(.*?)" y="(.*?)"', explorer.frame([k])["parts"][-1]).groups()
        size = explorer.scene.picture.view[2:]
        assert np.multiply(place, size) == pytest.approx([float(x) for x in dot], abs=0.1)


def test_a_fitted_figure_makes_room_in_each_frame_whatever_came_before(shown):
    figure, ax = graph()

    @explore(figure, alt="", n=Slider(1, 3))
    def bars(n):
        ax.barh([n * "wide ", "b"], [n, 1], label=f"n = {n}")
        ax.legend()

    frames = ["".join(shown[0].frame([k])["parts"]) for k in (2, 0, 1, 2, 0)]
    assert frames[:2] == frames[3:] and re.findall("n = .", frames[0]) == ["n = 3"]
    ends = [float(re.search(r"translate\(([\d.]+)[^>]*>wide", frame)[1]) for frame in frames[:2]]
    assert ends[0] > ends[1] + 40  # The names end at the axis.


def test_our_own_helpers_make_fast_frames(shown):
    figure, view = space()
    explore(figure, alt="", n=Slider(1, 2))(lambda n: (view.dot([0, 0, n]), view.title(n)))
    assert "whole" not in shown[0].frame([1])


NOTEBOOK = """
import functools
from explorable import Slider, explore, graph
g, settings, calls = 10, {"mass": 1}, 0
fig, ax = graph(ylim=(0, 200))

def drop(t):
    return g * t * t / 2

def pure(t):
    return t

NAMES = {pure: "pure"}

def fall(t, extra=0):
    global calls
    calls += 1
    ax.plot([0, 1], [0, drop(t)])
    return f"{g} {[drop(t) for _ in 'a']} {settings} {NAMES[pure]}"

class Planet:
    def fall(self, t):
        return fall(t)
"""
LATER = """
g, calls = 10.0 + 2, 100
ax.set_title("later")
ax.plot([1, 0])
fig, ax = graph()
def drop(t):
    return 0
"""


@pytest.mark.parametrize("draw", ["fall", "Planet().fall", "functools.partial(fall, extra=1)"])
def test_a_live_explorer_finds_the_names_of_its_own_cell(draw, shown):
    names = {"__name__": "notebook"}
    exec(f"{NOTEBOOK}\nexplore(fig, alt='', t=Slider(1, 3))({draw})", names)
    first_axes, expected = names["ax"], [shown[0].frame([k]) for k in range(3)]
    assert expected[2]["readout"] == "10 [45.0] {'mass': 1} pure"
    exec(LATER, names)
    assert [shown[0].frame([k]) for k in range(3)] == expected
    assert (names["g"], names["calls"], len(names["ax"].lines)) == (12, 103, 0)
    assert (first_axes.get_title(), len(first_axes.lines)) == ("later", 1)
    names["settings"]["mass"] = 2  # A change in place shows, as in any Python.
    assert "{'mass': 2}" in shown[0].frame([0])["readout"]


def test_explorers_made_in_a_loop_keep_their_own_values(shown):
    calls = 0
    for factor in (2, 3):
        figure, ax = graph(ylim=(0, 9))

        @explore(figure, alt="", n=Slider(1, 2))
        def line(n):
            nonlocal calls
            calls += 1
            ax.plot([0, factor * n])  # noqa: B023
            return factor * n  # noqa: B023

    before = calls
    assert [explorer.frame([1])["readout"] for explorer in shown] == ["4", "6"]
    assert calls == before + 2 and not ax.lines


def test_a_frame_leaves_a_running_cell_its_names_data_and_prints(shown, capsys):
    names = {"__name__": "notebook", "explore": explore, "graph": graph, "Slider": Slider}
    exec("log, table, pause = [], __import__('numpy').zeros(2), [lambda: None]", names)
    exec("explore(graph()[0], alt='', n=Slider(1, 2))(lambda n: (log, table, pause[0]()))", names)
    exec("log.append(1)\ntable += 1\nnew = 1", names)
    cell = "log.append(2)\ntable += 1\nnewer = new + 1\nprint('from the cell')"
    thread = threading.Thread(target=exec, args=(cell, names))
    names["pause"][0] = lambda: (thread.start(), thread.join())
    assert shown[0].frame([1])["readout"] == ""
    assert (names["log"], names["table"].tolist(), names["newer"]) == ([1, 2], [2, 2], 2)
    assert capsys.readouterr().out == "from the cell\n"


def test_a_later_change_to_an_array_that_an_artist_shares_is_kept(shown):
    figure, ax = graph(xlim=(0, 9), ylim=(0, 9))
    corners = np.array([[0.0, 0], [1, 0], [0, 1], [0, 0]])
    assert np.shares_memory(ax.add_patch(Polygon(corners)).get_xy(), corners)
    explore(figure, alt="", n=Slider(1, 2))(lambda n: ax.plot([0, n]))
    corners *= 5
    shown[0].frame([1])
    assert corners.max() == 5


def test_an_argument_may_have_any_name(shown):
    sliders = {name: ipywidgets.IntSlider(3) for name in ("position", "self")}
    explore(graph()[0], alt="", **sliders)(lambda position, self: position + self)
    assert Live(shown[0]).readout.value.endswith(">6</div>")


def stones(figure, ax):
    ax.scatter([0, 1], [0, 0], c=["black", "white"], edgecolors="grey", s=900)
    return figure


def note(figure, ax):
    ax.text(0.2, 0.5, "A note", bbox={"facecolor": "wheat"})
    return figure


def heat_map(figure, ax):
    ax.imshow([[0, 1]], cmap="Blues")
    ax.text(1, 0, "9", color="white")
    return figure


def grey_mesh(figure, ax):
    ax.pcolormesh([[0, 1, 2]], cmap="gray")
    return figure


def line(figure, ax):
    ax.plot([0, 1], "o-", color=BLUE, label="A line")
    ax.legend()
    return figure


def in_space(figure, ax):
    Space(ax).box()
    return figure


def own():
    return (figure := Figure((4, 3))), figure.subplots()


@pytest.mark.parametrize(
    ("make", "draw", "look", "follows_theme"),
    [
        *((own, draw, "default", False) for draw in (stones, note, grey_mesh, line, in_space)),
        *((graph, draw, "default", False) for draw in (stones, note, grey_mesh, heat_map)),
        *((make, line, "ggplot", False) for make in (own, graph)),
        (own, line, "dark_background", False),
        (graph, line, "default", True),
    ],
)
def test_only_our_palette_follows_the_theme(make, draw, look, follows_theme, browser, shown):
    with style.context(look):
        show(draw(*make()), alt="")
        picture = shown[0] if isinstance(shown[0], str) else shown[0].spec()["html"]
    page, shots = browser.new_page(), []
    for theme in ("quarto-light", "quarto-dark"):
        body = f'<body class="{theme}" style="background: var(--fig-paper)">{picture}'
        page.set_content(f"<style>{_player.style()}</style>{body}")
        shot = Image.open(io.BytesIO(page.locator("svg").screenshot())).convert("RGB")
        shots.append(np.asarray(shot, int)[2:-2, 2:-2])
    page.close()
    light, dark = shots
    assert light.std() > 5 and (abs(light - dark).max() > 10) == follows_theme


def test_a_grid_too_large_to_record_runs_in_jupyter_with_a_warning(shown, caplog):
    explore(graph()[0], alt="", t=Slider(0, 3000), n=Slider(1, 2))(lambda t, n: t * n)
    assert "a build will refuse it" in caplog.text
    assert shown[0].frame([3000, 1])["readout"] == "6000"


def test_a_sliders_values_are_told_apart():
    assert Slider(1420.401, 1420.402, 0.001)._texts == ["1420.401", "1420.402"]


# The right-hand sides are those of d3-format, which ipywidgets uses.
@pytest.mark.parametrize(
    ("form", "value", "expected"),
    [
        (".0%", 0.1, "10%"),
        (".3f", 1420.401, "1420.401"),
        (".2f", 0.125, "0.13"),
        (".2f", -0.001, "0.00"),
        ("+.1f", -2, "−2.0"),
        (",d", 1234567, "1,234,567"),
        ("03d", 7, "007"),
        ("$.2f", 3, "$3.00"),
        (".3g", 10, "10.0"),
        (".3g", 1000, "1.00e+3"),
        (".1e", 0.00025, "2.5e-4"),
        (".2s", 4700, "4.7k"),
        (".2r", 1234, "1200"),
        (".3", 0.5, "0.5"),
        ("#x", 255, "0xff"),
    ],
)
def test_a_value_reads_as_in_jupyter(form, value, expected):
    assert reading(ipywidgets.FloatSlider(readout_format=form), value) == expected


def test_tex_is_typeset_in_a_widgets_label_but_not_in_ours(shown):
    widget = ipywidgets.FloatSlider(0.5, max=1, description=r"<i> $\omega_0$", readout_format=".0%")
    explore(graph()[0], alt="", w=widget, k=Slider(1, 2, label="$k$"))(lambda w, k: None)
    html = shown[0].spec()["html"]
    assert 'aria-label="&lt;i&gt; ω₀"' in html and ">$k$<" in html and ">50%<" in html
    formula = ElementTree.fromstring(re.search("<math.*</math>", html)[0])
    assert [part.text for part in formula.find(".//{*}msub")] == ["ω", "0"]
    assert "<b>" not in typeset(r"$\text{<b>}$")[1]
    assert typeset(r"Heat $^\circ$C")[0] == "Heat °C"
    assert typeset("cost in $") == ("cost in $", "cost in $")
