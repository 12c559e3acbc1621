"""Drawing helpers for space. They draw on a `plane(guides=False)`, seen from one fixed side."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._drawing.plane import trace
from .._drawing.style import BLUE, GREEN, INK, ORANGE, PAPER

# Its rows are the screen's right, the screen's up, and the way to the viewer.
_CAMERA = np.array([[-15, 20, 0], [-5.6, -4.2, 24], [19.2, 14.4, 7]]) / 25


def project(points: Any) -> tuple[Any, Any]:
    """Points of shape (..., 3) as complex numbers on the page, and how near each is to the eye."""
    right, up, near = np.moveaxis(np.asarray(points, float) @ _CAMERA.T, -1, 0)
    return right + 1j * up, near


def cube(axes: Axes, rotation: Any, half_side: float = 0.55) -> None:
    """Draw a turned cube, each face named for the axis that it faced at rest.

    The rotation is anything with `as_matrix()`, such as SciPy's or stereorot's `Rotation`.
    """
    frame = np.asarray(rotation.as_matrix(), float).T * half_side
    for k, sign in itertools.product(range(3), (1, -1)):
        centre, near = project(sign * frame[k])
        if near > 1e-9:
            u, v = project(frame[k - 1])[0], project(frame[k - 2])[0]
            corners = centre + np.array([u + v, u - v, -u - v, v - u])
            trace(axes, corners, (ORANGE, GREEN, BLUE)[k], fill=0.4 if sign > 0 else 0.15, zorder=2)
        if near > 0.2 * half_side:
            name = "+−"[sign < 0] + "xyz"[k]
            axes.text(centre.real, centre.imag, name, ha="center", va="center", color=INK)


def on_sphere(axes: Axes, curve: Any, color: str = INK) -> None:
    """Draw a curve of shape (n, 3) on the unit sphere, paler where it runs behind."""
    z, near = project(curve)
    trace(axes, z, color, linewidth=0.7, alpha=0.3)
    trace(axes, np.where(near >= 0, z, np.nan), color, linewidth=1.3)


def wires(axes: Axes, curves: Sequence[Any], colors: Sequence[str]) -> None:
    """Draw closed curves of shape (n, 3), each passing over or under the others."""
    pieces: list[tuple[float, Any, str]] = []
    for curve, color in zip(curves, colors, strict=True):
        z, near = project(curve)
        for start in range(0, len(z) - 1, 4):
            piece = z[:-1].take(range(start - 1, start + 6), mode="wrap")
            pieces.append((near[start], piece, color))
    for _, z, color in sorted(pieces, key=lambda piece: piece[0]):
        trace(axes, z[1:-1], PAPER, linewidth=5, solid_capstyle="butt")
        trace(axes, z, color, solid_capstyle="butt")
