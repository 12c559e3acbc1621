"""A figure as a function of its sliders."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from types import FunctionType
from typing import Any, NamedTuple

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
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
        self._panels: list[Axes] = figure.findobj(Axes)
        self._fixed = set(self._artists())
        # The first frame settles the limits and the layout, so that neither jumps later.
        with self._drawn(self.start):
            figure.draw_without_rendering()
            figure.set_layout_engine("none")
            for axes in self._panels:
                axes.set_autoscale_on(False)
        flat = all(axes.name == "rectilinear" for axes in self._panels)
        self.still = self.picture.whole() if flat else []
        for artist in figure.findobj():
            artist.stale = False

    def frame(self, position: Sequence[int]) -> Frame:
        """The picture with each slider at the given index."""
        with self._drawn(position) as readout:
            artists = self._artists()
            added = [artist for artist in artists if artist not in self._fixed]
            if (
                not self._fixed <= set(artists)
                or any(artist.stale for artist in self._fixed)
                or any(isinstance(artist, Axes) for artist in added)
            ):
                self.still = []
            return Frame(self.picture.only(added) if self.still else self.picture.whole(), readout)

    @contextmanager
    def _drawn(self, position: Sequence[int]) -> Iterator[str]:
        """Run the function, give its read-out, and afterwards take off what it added."""
        pairs = zip(self.sliders.items(), position, strict=True)
        values = {name: slider.values[index] for (name, slider), index in pairs}
        places = [(axes, axes.get_subplotspec(), axes.get_position(True)) for axes in self._panels]
        colors = rcParams["axes.prop_cycle"].by_key().get("color", ["black"])
        for axes in self._panels:  # Every frame takes up the colours where the still part left off.
            used = len(axes.lines) % len(colors)
            axes.set_prop_cycle(color=colors[used:] + colors[:used])
        open_figures = _pyplot_figures()
        try:
            readout = self._draw(**values)
            if stray := _pyplot_figures() - open_figures:
                for number in stray:
                    sys.modules["matplotlib.pyplot"].close(number)
                raise RuntimeError("an explorer must draw on its own axes: ax.plot, not plt.plot")
            yield readout if isinstance(readout, str) else ""
        except Exception as error:
            error.add_note(f"with the sliders at {values}")
            raise
        finally:
            for artist in self._artists():
                if artist not in self._fixed:
                    with suppress(NotImplementedError):  # `Axes.clear` makes titles that must stay.
                        artist.remove()
            for axes, cell, box in places:
                if cell and axes.get_subplotspec() is not cell:  # A colour bar took some room.
                    axes.set_subplotspec(cell)
                    axes.set_position(box)

    def _artists(self) -> list[Artist]:
        parents: list[Artist] = [self._figure, *self._panels]
        children = (artist for parent in parents for artist in parent.get_children())
        return [artist for artist in children if artist not in self._panels]


def _pyplot_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()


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
