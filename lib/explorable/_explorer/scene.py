"""A matplotlib figure as a function of named values."""

from collections.abc import Callable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from .._drawing.plane import as_complex, has_layout_engine
from .._svg.picture import Picture
from ._baseline import Baseline, drawing_order
from .explorer import Frame, Scene


class PlotScene(Scene):
    """Each frame calls the function on the figure as it was at first.

    A frame is fast if the function only adds artists, and the limits come out as in the starting
    frame: then the rest of the figure is not drawn again. A fitted figure has that rest in `still`,
    beneath what was added. All other frames are "whole", and hold every part of the figure.

    With `handles`, the starting frame fixes the limits, since a handle's track cannot move.
    """

    kind = "plot"

    def __init__(
        self,
        figure: Figure,
        alt: str,
        draw: Callable[..., str],
        start: dict[str, Any],
        glides: bool = True,
        handles: bool = False,
    ) -> None:
        self.picture = Picture(figure, alt)
        self._figure, self._draw, self._glides = figure, draw, glides
        self._has_engine = has_layout_engine(figure)
        self.still: list[str] = []
        # Draw the starting frame once, to learn the layout that all frames will begin with.
        trial = Baseline(figure)
        with trial.restored():
            draw(**start)
            self._fast_geometry = self._lay_out(trial)
            self.transforms: dict[Any, Any] = {a: a.transData.frozen() for a in trial.panels}
            self.boxes = {axes: axes.bbox.frozen() for axes in trial.panels}
            self._height = float(figure.bbox.height)
            limits = {axes: (axes.get_xlim(), axes.get_ylim()) for axes in trial.panels if handles}
            can_pin = self._has_engine and set(figure.axes) <= set(trial.panels)
            self._pinned = {a: a.get_position(original=True) for a in trial.panels if can_pin}
        for axes, (x, y) in limits.items():
            axes.set(xlim=x, ylim=y)
        for axes, position in self._pinned.items():
            if axes.get_axes_locator() is None:
                axes.set(position=position, in_layout=axes.get_in_layout())
        self._baseline = Baseline(figure)

    def frame(self, values: dict[str, Any]) -> Frame:
        picture, baseline = self.picture, self._baseline
        with baseline.restored():
            readout = self._draw(**values)
            is_alike = self._fast_geometry and baseline.geometry() == self._fast_geometry
            added = baseline.added() if is_alike else None
            if added is None or self._moves_layout(added):
                if picture.fitted:
                    picture.lay_out(only_if_needed=set(self._figure.axes) <= self._pinned.keys())
                parts = picture.whole(self._glides)
            elif picture.fitted:
                added.sort(key=lambda artist: artist.get_zorder())
                return {"parts": picture.only(added, self._glides), "readout": readout}
            else:
                parts = picture.only(list(drawing_order(self._figure)), self._glides)
            return {"parts": parts, "readout": readout, "whole": 1}

    def poster(self, frame: Frame) -> str:
        svg = self.picture.svg(self.still, frame["parts"])
        # A later frame may need the still part, so it is there even when it does not show.
        hidden = '"still" style="display:none"'
        return svg.replace('"still"', hidden, 1) if "whole" in frame else svg

    def locate(self, point: Any, on: Axes | None) -> list[float]:
        """Where a point of the axes is, in fractions of the picture from its top left corner."""
        panel = on or next(iter(self.transforms), None)
        if panel not in self.transforms:
            raise ValueError("a handle needs axes of the explorer's own figure, as in on=ax")
        z = complex(as_complex(tuple(point) if isinstance(point, list) else point))
        x, y = self.transforms[panel].transform((z.real, z.imag)).tolist()
        left, top, width, height = self.picture.view
        return [round((x - left) / width, 4), round((self._height - y - top) / height, 4)]

    def _lay_out(self, trial: Baseline) -> list[Any] | None:
        """If the starting frame is fast, draws what stays, and gives a fast frame's geometry."""
        added = trial.added()
        self.picture.lay_out()
        self.picture.widen_view()
        if added is None or self._moves_layout(added):
            return None
        geometry = trial.geometry()
        if self.picture.fitted:
            for artist in added:
                artist.set_visible(False)
            self.still = self.picture.whole(layer="s")
        else:
            # A legend is drawn in every frame, since it may have to avoid what was added.
            rest = [a for a in drawing_order(self._figure) if a in trial.artists]
            self.picture.keep([a for a in rest if not isinstance(a, Legend)], self._glides)
        return geometry

    def _moves_layout(self, added: list[Artist]) -> bool:
        """A layout engine makes room for whatever reaches outside its panel."""
        for artist in added if self._has_engine and not self.picture.fitted else ():
            if not artist.axes:
                return True
            box, room = artist.get_tightbbox(), artist.axes.bbox.padded(0.01)
            if box and room.count_contains(box.get_points()) < 2:
                return True
        return False
