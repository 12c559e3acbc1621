"""The shapes of one view, as a matplotlib artist, so that `savefig` gives the starting view."""

from collections import UserList
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from ._hiding import Points
from ._painting import TEXT, Mark, Shape, camera, paint


class ViewArtist(Artist):
    """The shapes' unit is half of the panel's shorter side, and their origin is its middle."""

    zorder = 2

    def __init__(
        self, panel: Axes, reach: float, centre: Points, angles: tuple[float, float]
    ) -> None:
        super().__init__()
        self.panel, self.reach, self.centre, self.angles = panel, reach, centre, angles
        # Snapshots of the figure pass over a UserList, so adding a shape leaves a frame fast.
        self.shapes: UserList[Shape] = UserList()
        self.left_out = False
        self.set_in_layout(False)
        panel.add_artist(self)

    def scaled(self, points: Any) -> Points:
        return (np.asarray(points, float) - self.centre) / self.reach

    def draw(self, renderer: RendererBase) -> None:
        self.stale = False
        if self.left_out:
            return
        box = self.panel.bbox
        unit = min(box.width, box.height) / 2
        em = np.asarray(renderer.points_to_pixels(TEXT))
        for mark in paint(list(self.shapes), camera(*self.angles)):
            pixels = mark.points[:, :2] * unit + box.get_points().mean(axis=0)
            drawn = _drawn(mark, pixels + em * mark.shift)
            drawn.set(figure=self.figure, clip_box=box, snap=False)
            drawn.draw(renderer)


def _drawn(mark: Mark, pixels: Any) -> Artist:
    color = to_rgba(mark.color, mark.opacity)
    if mark.text:
        x, y = pixels[0]
        return Text(
            x, y, mark.text, color=color, size=TEXT, ha="center", va="center", parse_math=False
        )
    if mark.fill:
        return PathPatch(Path(pixels), facecolor=color, edgecolor="none")
    return PathPatch(
        Path(pixels),
        fill=False,
        edgecolor=color,
        linewidth=mark.width,
        linestyle=(0, (3, 3)) if mark.dashed else "solid",
        capstyle="butt" if mark.butt else "round",
        joinstyle="round",
    )
