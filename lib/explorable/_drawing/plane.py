"""Small drawing helpers. A point of the plane is a complex number or a (cos, sin) pair."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import PlaceHolderLayoutEngine
from matplotlib.patches import Circle, Polygon
from matplotlib.transforms import offset_copy

from .style import FAINT, GREY, INK, WIDTH


def is_fitted(figure: Figure) -> bool:
    """Whether the figure is one of ours, to be laid out for a phone. Any other stays as it is."""
    return getattr(figure, "_fits_phone", False)


def has_layout_engine(figure: Figure) -> bool:
    """An earlier `tight_layout()` does not count: it will not run again."""
    return not isinstance(figure.get_layout_engine(), PlaceHolderLayoutEngine | None)


def _fitted_figure(height: float, **options: Any) -> Figure:
    figure: Any = Figure((WIDTH, height), **options)
    figure._fits_phone = True
    return figure


def graph(
    rows: int = 1, height: float = 3.2, *, columns: int = 1, sharex: bool = True, **settings: Any
) -> tuple[Figure, Any]:
    """A figure and its axes, or an array of axes if it has several panels.

    Args:
        rows: The number of panels, one above another.
        height: In inches.
        columns: The number of panels, side by side.
        sharex: Whether the panels share their horizontal scale.
        settings: For `Axes.set`, such as `xlim` and `xlabel`. They go to the last panel.
    """
    figure = _fitted_figure(height, layout="constrained")
    axes = figure.subplots(rows, columns, sharex=sharex)
    figure.axes[-1].set(**settings)
    return figure, axes


def plane(
    reach: float = 1.3, columns: int = 1, guides: bool = True, *, aspect: float | None = None
) -> tuple[Figure, Any]:
    """A figure and its axes for the complex plane, or an array of `columns` square ones.

    Args:
        reach: How far the view goes up and down from 0.
        columns: The number of panels, side by side.
        guides: Draw the two axes and the unit circle.
        aspect: A panel's width over its height: by default 1.5, or 1 if there are several. With 1,
            a round picture fills a phone's width, and a wide page sets its controls beside it.
    """
    ratio = (1.5 if columns == 1 else 1) if aspect is None else aspect
    if not 0 < ratio < np.inf:
        raise ValueError(f"aspect is a panel's width over its height, and cannot be {aspect}")
    figure = _fitted_figure(WIDTH / columns / ratio)
    axes = figure.subplots(1, columns)
    figure.subplots_adjust(0, 0, 1, 1, wspace=0)
    for panel in figure.axes:
        panel.set(xlim=(-reach * ratio, reach * ratio), ylim=(-reach, reach), aspect="equal")
        panel.set_axis_off()
        if guides:
            panel.axhline(0, color=FAINT, linewidth=1, zorder=0)
            panel.axvline(0, color=FAINT, linewidth=1, zorder=0)
            panel.add_patch(Circle((0, 0), 1, fill=False, color=GREY, linewidth=1))
    return figure, axes


def as_complex(point: Any) -> Any:
    if isinstance(point, tuple):
        return np.asarray(point[0], float) + 1j * np.asarray(point[1], float)
    return np.asarray(point, complex)


def trace(axes: Axes, points: Any, color: str = INK, fill: float = 0, **style: Any) -> None:
    """Join a list of complex numbers. With `fill`, an opacity, close the shape and shade it."""
    z = as_complex(points)
    if fill:
        corners = np.column_stack([z.real, z.imag])
        axes.add_artist(Polygon(corners, facecolor=(color, fill), edgecolor=color, **style))
    else:
        axes.plot(z.real, z.imag, color=color, **style)


def label(axes: Axes, point: Any, text: str, color: str = INK, away: complex | None = None) -> None:
    """Write beside a point: on the side towards `away`, or else away from 0."""
    z = complex(as_complex(point))
    side = complex(away or z or -1 - 1j)
    side /= abs(side)
    figure: Any = axes.figure
    axes.text(
        z.real,
        z.imag,
        text,
        color=color,
        ha="left" if side.real > 0.4 else "right" if side.real < -0.4 else "center",
        va="bottom" if side.imag > 0.4 else "top" if side.imag < -0.4 else "center",
        transform=offset_copy(axes.transData, figure, 6 * side.real, 6 * side.imag, "points"),
        fontsize=11,
        parse_math=False,
    )


def dot(axes: Axes, point: Any, text: str = "", color: str = INK, **style: Any) -> None:
    """Mark a point, or an array of points. `style` goes to `Axes.plot`."""
    z = as_complex(point)
    style = {"marker": "o", "linestyle": "", "zorder": 3, **style}
    axes.plot(z.real, z.imag, color=color, **style)
    if text:
        label(axes, z, text, color)


def arrow(axes: Axes, point: Any, text: str = "", color: str = INK) -> None:
    """Draw an arrow from 0 to a point."""
    z = complex(as_complex(point))
    if z:
        head = z / abs(z) * min(0.04 * float(np.ptp(axes.get_ylim())), abs(z))
        trace(axes, [0, z - head], color)
        trace(axes, z - head * np.array([0, 1 + 0.35j, 1 - 0.35j]), color, fill=1, linewidth=0)
    if text:
        label(axes, z, text, color)
