"""A figure as a function of its sliders."""

from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ._slider import Slider
from ._svg import Picture


class Frame(NamedTuple):
    parts: list[str]
    readout: str


class Scene:
    """Whatever the function adds to the figure moves, and is taken off again after each frame.

    The rest is drawn once, as `still`. If the function alters that rest, say a title or a limit,
    `still` is emptied and every frame from then on holds the whole figure.
    """

    def __init__(
        self, figure: Figure, alt: str, draw: Callable[..., Any], sliders: dict[str, Slider]
    ) -> None:
        self.picture, self.sliders = Picture(figure, alt), sliders
        self.start = tuple(slider.start_index for slider in sliders.values())
        self._figure, self._draw = figure, _with_names_as_now(draw)
        self._fixed = set(self._artists())
        figure.set_dpi(72)
        # The first frame settles the limits and the layout, so that neither jumps later.
        self._run(self.start)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        for axes in figure.axes:
            axes.set_autoscale_on(False)
        self._clear()
        flat = all(axes.name == "rectilinear" for axes in figure.axes)
        self.still = self.picture.whole() if flat else []
        for artist in figure.findobj():
            artist.stale = False

    def frame(self, position: Sequence[int]) -> Frame:
        """The picture with each slider at the given index."""
        try:
            readout = self._run(position)
            artists = self._artists()
            if not self._fixed <= set(artists) or any(artist.stale for artist in self._fixed):
                self.still = []
            if not self.still:
                return Frame(self.picture.whole(), readout)
            return Frame(self.picture.only(a for a in artists if a not in self._fixed), readout)
        finally:
            self._clear()

    def _run(self, position: Sequence[int]) -> str:
        pairs = zip(self.sliders.items(), position, strict=True)
        values = {name: slider.values[index] for (name, slider), index in pairs}
        for axes in self._figure.axes:
            axes.set_prop_cycle(None)
        try:
            readout = self._draw(**values)
        except Exception as error:
            error.add_note(f"with the sliders at {values}")
            raise
        return readout if isinstance(readout, str) else ""

    def _artists(self) -> list[Artist]:
        panels = self._figure.axes
        loose = [artist for artist in self._figure.get_children() if artist not in panels]
        return loose + [artist for axes in panels for artist in axes.get_children()]

    def _clear(self) -> None:
        for artist in self._artists():
            if artist not in self._fixed:
                try:
                    artist.remove()
                except NotImplementedError:  # `Axes.clear` makes new titles, which must stay.
                    continue


def _with_names_as_now(draw: Callable[..., Any]) -> Callable[..., Any]:
    """`draw` and its notebook's helpers, proof against later cells that reuse a name like `ax`."""
    if not isinstance(draw, FunctionType):
        return draw
    names = dict(draw.__globals__)

    def rebound(old: FunctionType) -> FunctionType:
        new = FunctionType(old.__code__, names, old.__name__, old.__defaults__, old.__closure__)
        new.__kwdefaults__ = old.__kwdefaults__
        return new

    for name, value in names.items():
        if isinstance(value, FunctionType) and value.__globals__ is draw.__globals__:
            names[name] = rebound(value)
    return rebound(draw)
