"""Frames, in shuffled order, against matplotlib's own SVG of the same calls on a new figure."""

import base64
import io
import random
import re
import unicodedata
from datetime import date, timedelta
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D, Bbox, BboxTransformTo
from PIL import Image, ImageFilter

from explorable._explorer.scene import PlotScene
from explorable._svg.picture import standalone

x = np.linspace(0.5, 3.5, 7)
X, Y = np.meshgrid(x, x)
U, V = np.random.default_rng(0).uniform(0.5, 3.5, (2, 30))
DAYS = [date(2024, 2, 26) + timedelta(2 * k) for k in range(7)]


def wave(n, x=x):
    return 2 + np.sin(n * x)


def hill(n, x=X, y=Y):
    return np.sin(n * x / 2) * np.cos(y)


# Matplotlib's overview "Plot types", each drawn among a still line and some still points.
FLAT = {
    "plot": lambda ax, n: ax.plot(x, wave(n), "o--", label=f"n = {n}"),
    "scatter": lambda ax, n: ax.scatter(x, wave(n), 40 * x, label=f"n = {n}"),
    "bar": lambda ax, n: ax.bar(x, wave(n), 0.4, hatch="//", label=f"n = {n}"),
    "stem": lambda ax, n: ax.stem(x, wave(n), label=f"n = {n}"),
    "fill_between": lambda ax, n: ax.fill_between(x, wave(n), label=f"n = {n}"),
    "stackplot": lambda ax, n: ax.stackplot(x, wave(n) / 2, x / 3, labels=["a", f"b{n}"]),
    "stairs": lambda ax, n: ax.stairs(wave(n)[1:], x, label=f"n = {n}"),
    "hist": lambda ax, n: ax.hist(U[: 4 * n], 6, label=f"n = {n}"),
    "boxplot": lambda ax, n: ax.boxplot(wave(n), tick_labels=[f"n = {n}"]),
    "errorbar": lambda ax, n: ax.errorbar(x, wave(n), 0.3, capsize=3, label=f"n = {n}"),
    "violinplot": lambda ax, n: ax.violinplot(wave(n)),
    "eventplot": lambda ax, n: ax.eventplot(wave(n)),
    "hist2d": lambda ax, n: ax.hist2d(U, V, 2 + n),
    "hexbin": lambda ax, n: ax.hexbin(U, V, gridsize=2 + n),
    "pie": lambda ax, n: ax.pie([1, n, 2], labels=["a", f"b{n}", "c"], autopct="%d%%"),
    "ecdf": lambda ax, n: ax.ecdf(wave(n), label=f"n = {n}"),
    "imshow": lambda ax, n: ax.imshow(hill(n), extent=(0, 4, 0, 4)),
    "pcolormesh": lambda ax, n: ax.pcolormesh(X, Y, hill(n)),
    "contour": lambda ax, n: ax.clabel(ax.contour(X, Y, hill(n), 3)),
    "contourf": lambda ax, n: ax.contourf(X, Y, hill(n)),
    "barbs": lambda ax, n: ax.barbs(x, x, 20 * wave(n), 9 * x),
    "quiver": lambda ax, n: ax.quiver(X, Y, hill(n), hill(1)),
    "streamplot": lambda ax, n: ax.streamplot(X, Y, hill(n), Y, density=0.3),
    "tricontour": lambda ax, n: ax.tricontour(U, V, hill(n, U, V)),
    "tricontourf": lambda ax, n: ax.tricontourf(U, V, hill(n, U, V)),
    "tripcolor": lambda ax, n: ax.tripcolor(U, V, hill(n, U, V)),
    "triplot": lambda ax, n: ax.triplot(U[: 5 * n], V[: 5 * n]),
}
NEED_WHOLE_FRAMES = {"boxplot", "hist2d", "pie"}  # They set ticks or limits.
SOLID = {
    "bar3d": lambda ax, n: ax.bar3d(x, x, 0, 0.4, 0.4, wave(n)),
    "fill_between3d": lambda ax, n: ax.fill_between(x, x, 0, x, x, wave(n)),
    "plot3d": lambda ax, n: ax.plot(x, wave(n), x),
    "quiver3d": lambda ax, n: ax.quiver(x, x, x, 1, wave(n), 0, length=0.3),
    "scatter3d": lambda ax, n: ax.scatter(U, V, hill(n, U, V)),
    "stem3d": lambda ax, n: ax.stem(x, x, wave(n)),
    "plot_surface": lambda ax, n: ax.plot_surface(X, Y, hill(n)),
    "plot_trisurf": lambda ax, n: ax.plot_trisurf(U, V, hill(n, U, V)),
    "voxels": lambda ax, n: ax.voxels(np.indices((3, 3, 3)).sum(axis=0) < n),
    "plot_wireframe": lambda ax, n: ax.plot_wireframe(X, Y, hill(n)),
}
# Each draws what stays on a figure, and returns the function that draws a frame.
GALLERY, FAST = {}, set()


def case(make=None, *, name=None, fast=False):
    if make is None:
        return lambda make: case(make, name=name, fast=fast)
    GALLERY[name or make.__name__] = make
    FAST.update([name or make.__name__] * fast)


def panel(figure, **settings):
    ax = figure.subplots()
    ax.plot([0, 4], [1, 3], linewidth=4)
    ax.scatter([1, 3], [3.5, 0.5])
    ax.set(**settings)
    return ax


def fixed_panel(figure):
    return panel(figure, xlim=(0, 4), ylim=(0, 4), title="still")


for name, plot in FLAT.items():

    @case(name=name, fast=name not in NEED_WHOLE_FRAMES)
    def flat(figure, plot=plot):
        ax = fixed_panel(figure)
        return lambda n: (plot(ax, n), ax.get_legend_handles_labels()[0] and ax.legend())


for name, plot in SOLID.items():

    @case(name=name)
    def solid(figure, plot=plot):
        ax = figure.add_subplot(projection="3d")
        return lambda n: plot(ax, n)


@case
def limits_follow_the_data(figure):
    ax = panel(figure)
    return lambda n: ax.plot(x, x**n)


@case(fast=True)
def limits_come_out_the_same(figure):
    ax = figure.subplots()
    return lambda n: (ax.plot([0, n, 4], [0, 1, 4]), ax.axhline(n))


@case
def categories(figure):
    ax = figure.subplots()
    ax.bar(["always"], [2])
    return lambda n: ax.bar([f"under {n}", f"over {n}"], [n, 1])


@case
def dates(figure):
    ax = figure.subplots()
    return lambda n: (ax.plot(DAYS[: 2 * n], x[: 2 * n]), figure.autofmt_xdate())


@case
def logarithmic(figure):
    ax = panel(figure)
    return lambda n: (ax.semilogy if n > 1 else ax.plot)(x, 10 ** (n * x / 2))


@case(fast=True)
def mathematics(figure):
    ax = panel(figure, xticks=[], yticks=[])
    return lambda n: ax.text(0.2, 2, rf"$\sqrt{{x^{n}}}$", fontsize=20)


@case
def polar(figure):
    ax = figure.add_subplot(projection="polar")
    return lambda n: ax.plot(x, n * x)


@case
def new_twin(figure):
    ax = panel(figure)
    return lambda n: ax.twinx().plot(3 * n * x, n * x, "r")


@case(fast=True)
def still_twin(figure):
    ax = fixed_panel(figure)
    twin = ax.twinx()
    twin.plot([0, 4], [9, 0], "r", linewidth=6)
    return lambda n: ax.plot(x, wave(n), linewidth=6)


@case
def new_colour_bar(figure):
    ax = figure.subplots()
    return lambda n: figure.colorbar(ax.imshow(n * hill(n)), label=f"n = {n}")


@case(fast=True)
def still_colour_bar(figure):
    ax = figure.subplots()
    figure.colorbar(ax.pcolormesh(X, Y, hill(1), rasterized=True))
    return lambda n: ax.scatter(x[1:-1], wave(n)[1:-1], c="red")


@case
def changed_colour_limits(figure):
    image = figure.subplots().imshow(hill(1))
    figure.colorbar(image)
    return lambda n: n > 1 and image.set_clim(-n, n)


@case
def figure_titles(figure):
    ax = fixed_panel(figure)
    return lambda n: (ax.plot([0, n]), n != 2 and figure.suptitle(f"slope {n}", fontsize=16))


@case(fast=True)
def figure_text_and_legend(figure):
    ax = fixed_panel(figure)
    return lambda n: (ax.plot([0, n], label=n), figure.legend(), figure.text(0.02, 0.94, n * "ab"))


@case(fast=True)
def still_legend_that_gives_way(figure):
    ax = fixed_panel(figure)
    ax.legend(["a line"])
    return lambda n: ax.fill_between([0, n + 1], 2, 4)


@case(fast=True)
def own_cycle(figure):
    ax = figure.subplots()
    ax.set_prop_cycle(color=["red", "green", "purple"], linestyle=["-", "--", ":"])
    ax.plot([0, 4], [0, 4], "k")
    ax.plot([0, 4], [4, 0])
    return lambda n: [ax.plot([0, 4], [k, k], linewidth=4) for k in range(n)]


@case(fast=True)
def inset(figure):
    inner = fixed_panel(figure).inset_axes([0.4, 0.3, 0.5, 0.5], xlim=(0, 4), ylim=(0, 4))
    return lambda n: inner.plot(x, wave(n))


@case
def changes_in_one_frame_only(figure):
    ax = fixed_panel(figure)
    (line,) = ax.lines
    changes = {2: lambda: (line.set_ydata([3, 0]), ax.grid(), ax.set_title("two")), 3: line.remove}
    return lambda n: changes.get(n, list)()


@case
def changed_transform(figure):
    ax, turn = fixed_panel(figure), Affine2D()
    ax.add_patch(Rectangle((2, 0), 1, 1, transform=turn + ax.transData))
    return lambda n: n > 1 and turn.rotate_deg(15 * n)


@case
def changed_position(figure):
    ax, box = fixed_panel(figure), Bbox([[0, 0], [1, 1]])
    ax.add_patch(Rectangle((0, 0), 1, 1, transform=BboxTransformTo(box) + ax.transData))
    return lambda n: n > 1 and box.set_points(np.array([[0.0, 0], [n, n]]))


@case
def offsets_changed_in_place(figure):
    points = fixed_panel(figure).scatter(x / 3, x, 200)
    return lambda n: points.set_offsets(np.add(xy := points.get_offsets(), [n / 2, 0], out=xy))


@case
def pixels_changed_in_place(figure):
    image = figure.subplots().imshow(hill(1))

    def draw(n):
        image.get_array()[n] = 1
        image.get_array()[:, n] = np.ma.masked
        image.changed()

    return draw


@case
def corners_changed_in_place(figure):
    (shape,) = fixed_panel(figure).fill([0, 1, 1], [0, 0, 1])
    return lambda n: n > 1 and np.multiply(shape.get_xy(), n, out=shape.get_xy())


@case
def shared_axes_removed(figure):
    upper, lower = figure.subplots(2, sharex=True)
    upper.plot(x, x)
    return lambda n: lower.remove() if n == 1 else upper.set_xlim(0, 3 * n)


@case
def axes_shared_in_one_frame(figure):
    upper, lower = figure.subplots(2)
    return lambda n: (n == 1 and lower.sharex(upper), upper.set_xlim(0, 3 * n))


@case
def cleared_axes(figure):
    ax = fixed_panel(figure)
    return lambda n: (n > 1 and ax.clear(), ax.plot(x, wave(n)))


@case
def cleared_figure(figure):
    fixed_panel(figure)
    return lambda n: (figure.clear(), figure.subplots(n, sharex=True))


@case(fast=True)
def constrained_layout(figure):
    figure.set_layout_engine("constrained")
    ax = fixed_panel(figure)
    return lambda n: ax.plot(x, wave(n))


@case
def layout_makes_room(figure):
    figure.set_layout_engine("constrained")
    ax = fixed_panel(figure)
    return lambda n: n > 1 and ax.legend(["wide " * n], loc="upper left", bbox_to_anchor=(1, 1))


@case(fast=True)
def subfigures_and_small_type(figure):
    left, right = map(fixed_panel, figure.subfigures(1, 2))
    return lambda n: (left.plot(x, wave(n)), right.text(1, n, "small", fontsize=6))


RASTER = """async (svg) => {
  const image = Object.assign(new Image(), {src: `data:image/svg+xml,${encodeURIComponent(svg)}`});
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {width: 432, height: 324});
  const pen = Object.assign(canvas.getContext("2d"), {fillStyle: "white"});
  pen.fillRect(0, 0, 432, 324);
  pen.drawImage(image, 0, 0, 432, 324);
  return canvas.toDataURL().split(",")[1];
}"""


@pytest.fixture(scope="module")
def pixels(browser):
    """Slightly blurred, so that a shift of less than a pixel counts for little."""
    page = browser.new_page()

    def of(svg):
        image = Image.open(io.BytesIO(base64.b64decode(page.evaluate(RASTER, svg))))
        return np.asarray(image.convert("RGB").filter(ImageFilter.GaussianBlur(2)), float)

    yield of
    page.close()


def words(svg):
    texts = ElementTree.fromstring(svg).iterfind(".//{*}text")
    spelled = (re.sub(r"\s", "", "".join(text.itertext())) for text in texts)
    return sorted(unicodedata.normalize("NFKC", text) for text in spelled)


def by_matplotlib(make, n, outlines):
    make(figure := Figure((4, 3), dpi=72))(n)
    with rc_context({"svg.fonttype": "path" if outlines else "none"}):
        figure.savefig(svg := io.StringIO(), format="svg", dpi=288)
    return svg.getvalue()


@pytest.mark.parametrize("name", GALLERY)
def test_a_frame_is_what_matplotlib_draws_on_a_new_figure(name, pixels, monkeypatch):
    draw = GALLERY[name](figure := Figure((4, 3)))
    scene = PlotScene(figure, "", lambda n: (draw(n), "")[1], {"n": 1})
    scene.picture.set_view(figure.bbox)  # `savefig` cuts off what is past the edge.
    if name in FAST:
        monkeypatch.setattr(scene.picture, "whole", lambda *_: pytest.fail("a slow frame"))
    order = random.Random(name).sample([1, 2, 3], 3)
    frames = [standalone(scene.poster(scene.frame({"n": n}))) for n in [*order, order[0]]]
    assert frames[0] == frames[3] and len(set(frames)) == 3
    for n, ours in zip(order, frames, strict=False):
        theirs = by_matplotlib(GALLERY[name], n, outlines=name == "mathematics")
        assert name == "mathematics" or words(ours) == words(theirs)
        difference = abs(pixels(ours) - pixels(theirs))
        most = 60 if name == "logarithmic" else 40  # Our exponents are Unicode's raised digits.
        assert difference.max() < most and difference.mean() < 1, n
