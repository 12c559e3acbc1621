"""What an author draws in space."""

import itertools
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from .._drawing.plane import plane
from .._drawing.style import BLUE, GREEN, GREY, INK, ORANGE
from ._artist import ViewArtist
from ._hiding import Points
from ._painting import Shape
from ._scene import OrbitScene

_HEAD = 0.085  # An arrowhead's length, as a share of the reach.
_FAR = 1000  # Times the reach. What lies beyond counts as infinite.


def space(
    reach: float = 1.3,
    columns: int = 1,
    azimuth: float = 37,
    elevation: float = 16,
    *,
    aspect: float | None = None,
) -> tuple[Figure, Any]:
    """A figure and its `Space`, or a list of `columns` of them, which turn together.

    Args:
        reach: How far the view goes up and down from 0.
        columns: The number of views, side by side.
        azimuth: Where the camera starts, in degrees from the x axis towards y.
        elevation: Its height above the xy plane, in degrees.
        aspect: A view's width over its height, as for `plane`.
    """
    figure, _ = plane(columns=columns, guides=False, aspect=aspect)
    views = [Space(axes, reach, azimuth=azimuth, elevation=elevation) for axes in figure.axes]
    return figure, views[0] if columns == 1 else views


class Space:
    """A panel that shows things in space, with z up. Under `show` or `explore` it can be turned.

    Points have the shape (..., 3). What lies behind a face, a ball or a box is drawn paler.

    Args:
        axes: The panel, such as one of those from `plane(columns=2, guides=False)`.
        reach: The radius of the ball round `centre` that is always in view.
        centre: The point that the camera looks at.
        azimuth: Where the camera starts, in degrees from the x axis towards y.
        elevation: Its height above the xy plane, in degrees.
    """

    def __init__(
        self,
        axes: Axes,
        reach: float = 1.3,
        *,
        centre: Any = (0, 0, 0),
        azimuth: float = 37,
        elevation: float = 16,
    ) -> None:
        if not isinstance(axes, Axes):
            raise TypeError(f"a Space needs matplotlib Axes, not {type(axes).__name__}")
        if not 0 < reach < np.inf:
            raise ValueError(f"the reach must be positive and finite, not {reach}")
        if not (np.isfinite(azimuth) and -90 <= elevation <= 90):
            raise ValueError("the camera needs a finite azimuth, and an elevation within ±90°")
        self._reach, self._centre = float(reach), _point(centre)
        angles = float(azimuth), float(elevation)
        self._artist = ViewArtist(axes, self._reach, self._centre, angles)
        axes.set_axis_off()
        figure: Any = axes.get_figure(root=True)
        figure._scene = partial(OrbitScene, figure)

    def curve(
        self, points: Any, color: str = INK, width: float = 1.4, dashed: bool = False
    ) -> None:
        """Join points of shape (n, 3), or each of many such lists. A NaN leaves a gap."""
        self._lines("curve", points, color, width=width, dashed=dashed)

    def wire(self, points: Any, color: str = INK, width: float = 3) -> None:
        """A thick `curve`, which visibly passes over and under others, and itself."""
        self._lines("wire", points, color, width=width)

    def dot(self, point: Any, text: str = "", color: str = INK) -> None:
        """Mark a point, or an array of points. A hidden dot is hollow."""
        for each in _points(point).reshape(-1, 3):
            self._add("dot", [each], color, width=6)
        if text:
            self.label(point, text, color)

    def arrow(self, tip: Any, text: str = "", color: str = INK, start: Any = (0, 0, 0)) -> None:
        """Draw an arrow from `start` to `tip`."""
        tip, start = _point(tip), _point(start)
        if 0 < (length := float(np.linalg.norm(tip - start))) < np.inf:
            base = tip + (start - tip) * min(1, _HEAD * self._reach / length)
            self.curve([start, base], color, 1.7)
            self._add("head", [tip, base], color)
        if text:
            self._add("label", [tip, start], color, text=str(text))

    def label(self, point: Any, text: str, color: str = INK) -> None:
        """Write beside a point, on the side away from the view's centre."""
        if str(text):
            self._add("label", [_point(point), self._centre], color, text=str(text))

    def title(self, text: str) -> None:
        """Write at the top of the panel. This text does not turn."""
        panel = self._artist.panel
        style: dict[str, Any] = {"ha": "center", "va": "top", "color": INK, "parse_math": False}
        panel.text(0.5, 0.98, text, transform=panel.transAxes, **style)

    def guides(self, length: float | None = None, names: Any = "xyz") -> None:
        """Draw the three axes from 0, by default almost to the edge of the view."""
        ends = np.eye(3) * (0.85 * self._reach if length is None else length)
        self.curve([[(0, 0, 0), end] for end in ends], GREY, 0.6)
        for end, name in zip(ends, names, strict=False):
            self._add("label", [end, (0, 0, 0)], GREY, text=str(name))

    def face(self, corners: Any, color: str = GREY, fill: float = 0.15, edge: bool = True) -> None:
        """Shade a flat convex polygon of shape (n, 3), or each of many. `fill` is an opacity."""
        polygons = _points(corners)
        if polygons.ndim < 2 or polygons.shape[-2] < 3:
            raise ValueError(f"a face needs three corners or more, not the shape {polygons.shape}")
        for polygon in polygons.reshape(-1, *polygons.shape[-2:]):
            if not np.isfinite(polygon).all():
                continue
            _check_flat_and_convex(polygon)
            if fill:
                self._add("face", polygon, color, fill=fill)
            if edge:
                self.curve([*polygon, polygon[0]], color, 0.7)

    def ball(
        self,
        radius: float = 1,
        color: str = GREY,
        centre: Any = (0, 0, 0),
        fill: float = 0.1,
        solid: bool = False,
    ) -> None:
        """Draw a sphere. A curve on it is strong in front and pale behind.

        What is inside is in plain sight, unless the ball is `solid`.
        """
        if radius < 0:
            raise ValueError(f"a ball's radius cannot be negative, as {radius} is")
        if radius > self._reach / 1000:
            points = _point(centre) + _points([(0, 0, 0), (radius, 0, 0)])
            self._add("ball" if solid else "shell", points, color, fill=fill)

    def box(
        self,
        rotation: Any = None,
        half_sides: Any = 0.55,
        centre: Any = (0, 0, 0),
        names: bool = True,
        color: str | None = None,
        fill: float = 0.45,
    ) -> None:
        """Draw a turned box, each face coloured and named for the axis that it faced at rest.

        Args:
            rotation: One `Rotation`, ours or SciPy's, or a 3 × 3 matrix.
            half_sides: One number for a cube, or three.
            centre: Where it is.
            names: Write +x, −x and so on, on the faces.
            color: One colour for all of it.
            fill: The faces' opacity. With 0 there are only dashed edges, which hide nothing.
        """
        matrix = rotation.as_matrix() if hasattr(rotation, "as_matrix") else rotation
        matrix = np.eye(3) if matrix is None else np.asarray(matrix, float)
        if matrix.shape != (3, 3):
            raise ValueError(f"a box needs one rotation, not matrices of shape {matrix.shape}")
        sizes = np.asarray(half_sides, float)
        if sizes.shape not in ((), (3,)) or (sizes <= 0).any():
            raise ValueError(f"half_sides is one positive number or three, not {half_sides}")
        frame, centre = (matrix * sizes).T, _point(centre)
        mirror = -1 if np.linalg.det(matrix) < 0 else 1
        for k, sign in itertools.product(range(3), (1, -1)):
            out, u, v = sign * frame[k], sign * mirror * frame[k - 2], frame[k - 1]
            edges = [[centre + out + side + v, centre + out + side - v] for side in (u, -u)]
            self.curve(edges, color or (INK if fill else GREY), 0.9, dashed=not fill)
            if fill:
                self._add(
                    "side",
                    centre + out + np.array([u + v, v - u, -u - v, u - v]),  # Anticlockwise.
                    color or (ORANGE, GREEN, BLUE)[k],
                    fill=fill if sign > 0 else 0.45 * fill,
                    text="+−"[sign < 0] + "xyz"[k] if names else "",
                )

    def _lines(self, kind: str, points: Any, color: str, **style: Any) -> None:
        curves = _points(points)
        if curves.ndim < 2:
            raise ValueError(f"a {kind} needs a list of points, of shape (n, 3)")
        for curve in curves.reshape(-1, *curves.shape[-2:]) if curves.size else ():
            gaps = np.flatnonzero(~(abs(curve - self._centre) < _FAR * self._reach).all(axis=1))
            for before, after in itertools.pairwise([-1, *gaps, len(curve)]):
                if after - before > 2:
                    self._add(kind, curve[before + 1 : after], color, **style)

    def _add(self, kind: str, points: Any, color: str, **style: Any) -> None:
        if not 0 <= style.get("fill", 0) <= 1:
            raise ValueError(f"fill is an opacity from 0 to 1, not {style['fill']}")
        scaled = self._artist.scaled(points)
        if (abs(scaled) < _FAR).all():
            self._artist.shapes.append(Shape(kind, scaled, to_hex(color), **style))


def _points(points: Any) -> Points:
    if np.iscomplexobj(points):
        raise TypeError("a point in space is (x, y, z), not a complex number")
    array = np.asarray(points, float)
    if array.shape == (0,):
        return array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise ValueError(f"points in space have the shape (..., 3), not {array.shape}")
    return array


def _point(point: Any) -> Points:
    array = _points(point)
    if array.size != 3:
        raise ValueError(f"expected one point (x, y, z), not the shape {array.shape}")
    return array.reshape(3)


def _check_flat_and_convex(corners: Points) -> None:
    spokes = corners - corners.mean(axis=0)
    sides = np.roll(spokes, -1, axis=0) - spokes
    normal = np.cross(spokes, sides).sum(axis=0)
    area, size = np.linalg.norm(normal), abs(spokes).max()
    bent = abs(spokes @ normal).max() > 0.01 * size * area
    dented = (np.cross(sides, np.roll(sides, -1, axis=0)) @ normal).min() < -1e-6 * area**2
    if area > 1e-9 * size**2 and (bent or dented):
        raise ValueError("a face must be flat and convex: cut this one into triangles")
