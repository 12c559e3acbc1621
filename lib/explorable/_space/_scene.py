"""A figure with views of space, as a function of named values. The camera is not among them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .._drawing.plane import as_complex
from .._drawing.style import themed
from .._explorer.explorer import Frame
from .._explorer.scene import PlotScene
from .._svg.lettering import scaled
from ._artist import ViewArtist
from ._painting import LETTER, TEXT, Mark, Shape, camera, paint

_GRAIN = 2000  # Coordinates are stored as whole numbers: this many to the reach.


class OrbitScene:
    """A frame's parts are first those of the flat figure, as strings, and then shapes, as lists."""

    kind = "orbit"

    def __init__(
        self,
        figure: Figure,
        alt: str,
        draw: Callable[..., str],
        start: dict[str, Any],
        handles: bool = False,
    ) -> None:
        self._figure, self._artists = figure, figure.findobj(ViewArtist)
        with self._collecting():
            self._flat = PlotScene(figure, alt, draw, start, handles=handles)
        self._flat.picture.set_view(figure.bbox)  # The player measures from the figure's corner.
        self._still = [
            _packed(k, shape) for k, artist in enumerate(self._artists) for shape in artist.shapes
        ]
        self._size = figure.bbox.width, figure.bbox.height
        self._views = [self._view(artist) for artist in self._artists]

    def frame(self, values: dict[str, Any]) -> Frame:
        with self._collecting() as shapes:
            frame = self._flat.frame(values)
        return frame | {"parts": frame["parts"] + shapes}

    def spec(self) -> dict[str, Any]:
        return {"views": self._views, "still": self._still, "size": self._size, "grain": _GRAIN}

    def poster(self, frame: Frame) -> str:
        flat = [part for part in frame["parts"] if isinstance(part, str)]
        packed = self._still + frame["parts"][len(flat) :]
        layers = []
        for k, view in enumerate(self._views):
            shapes = [_unpacked(part) for part in packed if part[0] == k]
            layers.append(self._layer(paint(shapes, camera(*view["angles"])), view))
        before, end, after = self._flat.poster(frame | {"parts": flat}).rpartition("</svg>")
        return before + "".join(layers) + end + after

    def locate(self, point: Any, on: Any) -> list[float]:
        """For a flat panel, a place in the picture. For a view, its number and a point in it."""
        panel = on._artist.panel if hasattr(on, "_artist") else on or self._figure.axes[0]
        for k, artist in enumerate(self._artists):
            if artist.panel is panel:
                if np.size(point) != 3:  # A point of the plane lies on the floor.
                    z = complex(as_complex(tuple(point) if np.size(point) == 2 else point))
                    point = z.real, z.imag, 0
                return [k, *artist.scaled(point).ravel().round(4).tolist()]
        return self._flat.locate(point, on)

    @contextmanager
    def _collecting(self) -> Iterator[list[Any]]:
        """Leaves the views out of the flat picture, and collects the shapes added to them."""
        counts = [len(artist.shapes) for artist in self._artists]
        added: list[Any] = []
        for artist in self._artists:
            artist.left_out = True
        try:
            yield added
        finally:
            for k, (artist, count) in enumerate(zip(self._artists, counts, strict=True)):
                added += [_packed(k, shape) for shape in artist.shapes[count:]]
                del artist.shapes[count:]
                artist.left_out = False

    def _view(self, artist: ViewArtist) -> dict[str, Any]:
        box = self._flat.boxes[artist.panel]
        place = box.x0, self._size[1] - box.y1, box.width, box.height
        return {"box": [round(float(x), 2) for x in place], "angles": artist.angles}

    def _layer(self, marks: list[Mark], view: dict[str, Any]) -> str:
        left, top, width, height = view["box"]
        unit, middle = min(width, height) / 2, np.array([left + width / 2, top + height / 2])
        paths, words = [], []
        for mark in marks:
            points = mark.points[:, :2] * [unit, -unit] + middle
            if not mark.text:
                paths.append(_path(mark, points))
            elif (abs(points[0] - middle) <= [width / 2, height / 2]).all():
                words.append(self._text(mark, *points[0]))
        name = f"view{self._flat.picture.name}-{left:.0f}-{top:.0f}"
        frame = f'<rect x="{left}" y="{top}" width="{width}" height="{height}"/>'
        return (
            f'<clipPath id="{name}">{frame}</clipPath>'
            f'<g class="solids" clip-path="url(#{name})" fill="none" stroke-linecap="round">'
            f'{"".join(paths)}</g><g class="words" text-anchor="middle" '
            f'style="font-size:{scaled(TEXT)}">{"".join(words)}</g>'
        )

    def _text(self, mark: Mark, x: float, y: float) -> str:
        dx, dy = mark.shift
        half = LETTER * len(mark.text) / 2
        x = np.clip(x, (half - dx) * TEXT, self._size[0] - (half + dx) * TEXT)
        y = np.clip(y, (0.6 + dy) * TEXT, self._size[1] - (0.6 - dy) * TEXT)
        return (
            f'<text x="{x:.1f}" y="{y:.1f}" dx="{dx:.2f}em" dy="{0.32 - dy:.2f}em" '
            f'style="fill:{themed(mark.color)};opacity:{mark.opacity:.2f}">{escape(mark.text)}</text>'
        )


def _packed(view: int, shape: Shape) -> list[Any]:
    numbers = np.rint(shape.points * _GRAIN).astype(int).ravel().tolist()
    style = float(shape.width), float(shape.fill), bool(shape.dashed), shape.text
    return [view, shape.kind, numbers, themed(shape.color), *style]


def _unpacked(part: list[Any]) -> Shape:
    _, kind, numbers, color, *style = part
    code = color.removesuffix(")")[-7:]  # Without the theme's variable round it.
    return Shape(kind, np.reshape(numbers, (-1, 3)) / _GRAIN, code, *style)


def _path(mark: Mark, points: Any) -> str:
    steps = " ".join(f"{x:.2f} {y:.2f}" for x, y in points.tolist())
    if mark.fill:
        style = f"fill:{themed(mark.color)};fill-opacity:{mark.opacity:.3f}"
        return f'<path d="M{steps}" style="{style}"/>'
    style = f"stroke:{themed(mark.color)};stroke-width:{scaled(mark.width)}"
    style += f";stroke-opacity:{mark.opacity}" * (mark.opacity < 1)
    style += ";stroke-linecap:butt" * mark.butt
    style += f";stroke-dasharray:{scaled(3 * max(mark.width, 1))}" * mark.dashed
    return f'<path d="M{steps}" style="{style}"/>'
