"""A figure as small pieces of SVG that can sit in a page."""

import hashlib
import itertools
import re
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox, BboxBase

from .._drawing.plane import is_fitted
from .._drawing.style import INK
from . import _phone
from ._renderer import MAGNIFICATION, Renderer
from .lettering import SHRINKS
from .snapshot import snapshot_of

_serial = itertools.count()
_PRINTED = 0.65  # The value of --k for a fitted figure on paper.
_OWN_SIZE = "data-own-size"  # Marks a figure that is not fitted.
_MEASURE = Renderer(0, 0, fitted=False).get_text_width_height_descent
_FLUSH = Line2D([], [], visible=False)  # PRIVATE: a raster is written at the next artist.


class _UnhintedCanvas(FigureCanvasAgg):
    """Lays a figure out as for SVG. Agg would round the size of text to whole pixels."""

    def get_renderer(self) -> Any:
        renderer: Any = super().get_renderer()
        renderer.get_text_width_height_descent = _MEASURE
        return renderer


class Picture:
    """Draws one figure any number of times. Each list of parts brings its markers and clips.

    It alters the figure, so use it inside `as_it_was`. Pictures with the same `name` give equal
    parts for equal shapes. By default the name is unique, which keeps the ids on a page apart.
    """

    def __init__(self, figure: Figure, alt: str, name: str = "") -> None:
        self.figure, self.alt, self.fitted = figure, alt, is_fitted(figure)
        self.name = name or hashlib.sha256(f"{next(_serial)}{alt}".encode()).hexdigest()[:5]
        self._pixels_per_point = figure.dpi / 72  # As Jupyter would show it.
        (FigureCanvasAgg if self.fitted else _UnhintedCanvas)(figure)  # It measures text.
        figure.set_dpi(72)  # SVG's unit.
        if self.fitted:
            _phone.resize(figure)
        self.set_view(figure.bbox)
        self._renderer = Renderer(*self._size(), self.fitted)
        self._kept: dict[Artist, list[str]] = {}
        self._kept_definitions: dict[str, str] = {}

    def lay_out(self, only_if_needed: bool = False) -> None:
        if self.fitted:
            _phone.lay_out(self.figure, only_if_needed)
        else:
            self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")

    def set_view(self, box: BboxBase) -> None:
        """Show this box of the figure. `view` is its left, top, width and height, as in SVG."""
        view = box.x0, self.figure.bbox.height - box.y1, box.width, box.height
        self.view = tuple(round(float(number), 2) + 0 for number in view)

    def tight_box(self) -> BboxBase:
        """What Jupyter shows of a drawn figure: all its artists, even those past its edge."""
        box = self.figure.get_tightbbox().padded(0.1)
        return box.transformed(self.figure.dpi_scale_trans)

    def widen_view(self) -> None:
        """Take in what a drawn figure has past its edge, such as a legend at the side."""
        if not self.fitted:
            self.set_view(Bbox.union([self.figure.bbox, self.tight_box().padded(-7)]))

    def whole(self, glides: bool = False, layer: str = "m") -> list[str]:
        """With `glides`, curves keep all their points, so that two frames can be matched."""
        figure = self.figure
        artists = [artist for axes in figure.axes for artist in axes.get_children()]
        for patch in [figure.patch, *(axes.patch for axes in figure.axes)] if self.fitted else []:
            if patch.get_facecolor() == (1, 1, 1, 1):  # The page shows through.
                patch.set_visible(False)
        renderer = self._begin(artists, layer, glides)
        figure.draw(renderer)
        return self._renderer.end()

    def only(self, artists: Sequence[Artist], glides: bool = False) -> list[str]:
        """These artists alone, in this order. The figure must be laid out already."""
        renderer = self._begin(artists, "m", glides)
        self._renderer.definitions.update(self._kept_definitions)
        for artist in artists:
            if artist in self._kept:
                self._renderer.parts += self._kept[artist]
                continue
            artist.draw(renderer)
            if artist.get_rasterized():
                _FLUSH.draw(renderer)
        return self._renderer.end()

    def keep(self, artists: Sequence[Artist], glides: bool = False) -> None:
        """Draw these artists once. From now on `only` repeats their parts."""
        for artist in artists:
            self.only([artist], glides)
            self._kept[artist] = self._renderer.parts
            self._kept_definitions = self._renderer.definitions

    def svg(self, still: Iterable[str], moving: Iterable[str] = ()) -> str:
        pixels = self.view[2] * self._pixels_per_point
        # With its shape, a page can keep a fitted figure within the window's height.
        shape = f' style="--aspect:{self.view[2] / self.view[3]:.3f}"'
        size = shape if self.fitted else f' {_OWN_SIZE} style="width:{pixels:.0f}px"'
        paper: Any = self.figure.get_facecolor()
        colors = f' data-own-colors style="background:{to_hex(paper if paper[3] == 1 else "w")}"'
        follows_theme = self.fitted and not self._renderer.needs_own_colors
        return (
            f'<div class="plot-box"{size}>'
            f'<svg class="plot"{"" if follows_theme else colors} '
            f'role="img" aria-label="{escape(self.alt)}" '
            f'viewBox="{" ".join(f"{n:g}" for n in self.view)}" stroke-linejoin="round">'
            f'<g class="still">{"".join(still)}</g><g class="moving">{"".join(moving)}</g>'
            "</svg></div>"
        )

    def _size(self) -> tuple[float, float]:
        return round(self.figure.bbox.width, 2), round(self.figure.bbox.height, 2)

    def _begin(self, artists: Sequence[Artist], layer: str, glides: bool) -> Any:
        for image in artists:
            if isinstance(image, AxesImage) and image not in self._kept and _is_pixel_art(image):
                image.set_interpolation("none")  # The browser enlarges it, with sharp edges.
        if self._size() != (self._renderer.width, self._renderer.height):
            self._renderer = Renderer(*self._size(), self.fitted)
        self._renderer.begin(layer + self.name, glides)
        if any(artist.get_rasterized() and artist not in self._kept for artist in artists):
            width, height = self.figure.get_size_inches()
            renderer: Any = self._renderer
            return MixedModeRenderer(self.figure, width, height, 72 * MAGNIFICATION, renderer)
        return self._renderer


@contextmanager
def as_it_was(figure: Figure) -> Iterator[None]:
    """Afterwards the figure is as it was, so that its author can go on to change it or save it."""
    if not isinstance(figure, Figure):
        raise TypeError(f"expected a matplotlib Figure, not {type(figure).__name__}")
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Or it would show the figure a second time.
    snapshot = snapshot_of(figure)
    try:
        yield
    finally:
        snapshot.restore()


def still_svg(figure: Figure, alt: str) -> str:
    with as_it_was(figure):
        picture = Picture(figure, alt)
        picture.lay_out()
        picture.widen_view()
        return picture.svg(picture.whole(layer="s"))


def _is_pixel_art(image: AxesImage) -> bool:
    pixels, plain = image.get_array(), ("auto", "antialiased", "nearest")
    small = pixels is not None and max(pixels.shape) <= _phone.WIDTH
    return small and image.get_interpolation() in plain


def standalone(markup: str, below: str = "") -> str | None:
    """The one picture in `markup`, over some text, as an SVG file that needs no style sheet."""
    found = re.search(r'<svg [^>]*viewBox="([^"]+)"[^>]*>(.*)</svg>', markup, re.S)
    if not found or markup.count("<svg") > 1:
        return None
    width, height = map(float, found[1].split()[2:])
    scale = 1 if _OWN_SIZE in markup.partition("<svg")[0] else _PRINTED
    content = re.sub(
        r"calc\(([\d.]+)px ?\* ?var\(--k, ?1\)\)",
        lambda size: f"{float(size[1]) * scale:.3g}px",
        found[2].replace(SHRINKS, f'transform="scale({scale})"'),
    )
    content = re.sub(r"var\(--fig-\w+, ?([^)]*)\)", r"\1", content)
    svg = f'<svg viewBox="{found[1]}" width="{width}" height="{height}">{content}</svg>'
    letters = max(int(width / (5.66 * scale)), 1)
    for line in (line for text in below.splitlines() for line in textwrap.wrap(text, letters)):
        height += 10 * scale + 3.5
        place = f'x="{width / 2}" y="{height - 2}" text-anchor="middle"'
        svg += f'<text {place} font-size="{10 * scale}">{escape(line)}</text>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width / scale:.0f}pt" height="{height / scale:.0f}pt" fill="{INK}" '
        f'stroke-linejoin="round" font-family="DejaVu Sans, Helvetica, sans-serif">{svg}</svg>'
    )
