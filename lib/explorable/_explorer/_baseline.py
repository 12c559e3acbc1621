"""The state of a figure from which every frame starts, and what a frame has done to it."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import UnitData
from matplotlib.figure import Figure, FigureBase
from matplotlib.transforms import Affine2D, Bbox, TransformNode

from .._svg.snapshot import Saved, Snapshot, data_in, state_of

# PRIVATE: the attributes of figures, axes and their x and y axis that change when an artist is
# added. Any other change makes a frame whole, so a renamed one only slows frames (test_gallery.py).
_BOOKKEEPING = {
    *("_children", "containers", "legend_", "artists", "texts", "legends"),
    *("_stale", "_mouseover_set", "_current_image", "_axstack"),
    *("_get_lines", "_get_patches_for_fill"),  # The colour cycles.
    # These act only through the limits and the aspect, which are compared by `geometry`.
    *("dataLim", "ignore_existing_data_limits", "_stale_viewlims", "_autoscale_on", "_tight"),
    "_aspect",
}
_MISSING = object()


class Baseline:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self.panels = _panels(figure.axes)
        self.artists = set(self._children())
        self._settled: dict[Axes, Any] = {}
        for axes in self.panels:  # Work that every frame would repeat.
            is_fixed = not (axes.get_autoscalex_on() or axes.get_autoscaley_on())
            if is_fixed and axes.get_adjustable() == "box" and axes.get_axes_locator() is None:
                axes.apply_aspect()
                self._settled[axes] = _view(axes)
            axes.transData.transform((1, 1))
        for artist in self.artists:
            artist.stale = False
        state = list(state_of(figure))
        for units in (owner for _, owner, _ in state if isinstance(owner, UnitData)):
            # PRIVATE: the counter of categories cannot be set back, so it follows their table.
            vars(units)["_counter"] = map(len, itertools.repeat(vars(units)["_mapping"]))
        self._snapshot = Snapshot(container for container, _, _ in state)
        self._arrays = [a for c, owner, _ in state if isinstance(owner, Artist) for a in data_in(c)]
        shapes = {id(vars(axes)[box]) for axes in self.panels for box in ("_viewLim", "_position")}
        ignored = shapes | {id(axes.dataLim) for axes in self.panels}
        self._owners = {
            id(container): owner
            for container, owner, attribute in state
            if id(owner) not in ignored
            and (attribute not in _BOOKKEEPING or isinstance(owner, TransformNode))
        }

    @contextmanager
    def restored(self) -> Iterator[None]:
        """For one frame. Afterwards all that it did to the figure is undone."""
        self._data = Snapshot(self._arrays)  # Anew, since the author may change them meanwhile.
        sharing = _sharing(self.panels)
        try:
            yield
        finally:
            if _sharing(now := self.panels + _panels(self._figure.axes)).items() - sharing.items():
                _share_again(now, sharing)
            self._snapshot.restore()
            self._data.restore()

    def added(self) -> list[Artist] | None:
        """The frame's new artists, or None if anything else has changed but the geometry."""
        if any(axes.name != "rectilinear" for axes in self.panels) or self._data.changes():
            return None
        children = self._children()
        added = [artist for artist in children if artist not in self.artists]
        if len(children) - len(added) < len(self.artists):
            return None
        if any(isinstance(artist, Axes | FigureBase) for artist in added):
            return None
        return None if any(map(self._matters, self._snapshot.changes())) else added

    def geometry(self) -> list[Any]:
        """Settles the limits and boxes of the panels, as drawing would, and gives them."""
        for axes in self.panels:
            if _view(axes) != self._settled.get(axes):
                locator: Any = axes.get_axes_locator()
                axes.apply_aspect(locator(axes, None) if locator else None)
        return [
            (a.viewLim.get_points().tolist(), a.bbox.get_points().round(2).tolist())
            for a in self.panels
        ]

    def _children(self) -> list[Artist]:
        parents: list[Artist] = [*_figures(self._figure), *self.panels]
        return [artist for parent in parents for artist in parent.get_children()]

    def _matters(self, change: Saved) -> bool:
        now, before = change
        owner = self._owners.get(id(now))
        if owner is None:
            return False
        if now is not vars(owner):
            return True
        keys = {k for k in now | before if now.get(k, _MISSING) is not before.get(k, _MISSING)}
        if isinstance(owner, TransformNode):  # All others only cache what these two kinds hold.
            return isinstance(owner, Affine2D | Bbox) and bool(keys & {"_mtx", "_points"})
        return not (isinstance(owner, FigureBase | Axes | Axis) and keys <= _BOOKKEEPING)


def drawing_order(parent: Any) -> Iterator[Artist]:
    """A figure's artists and its panels'. PRIVATE: the order in which matplotlib draws them."""
    skipped, has_background = [parent.patch], True
    if isinstance(parent, Axes):
        has_background = parent.axison and parent.get_frame_on()
        skipped += [] if has_background else parent.spines.values()
        skipped += [] if parent.axison else [parent.xaxis, parent.yaxis]
    if has_background:
        yield parent.patch
    for artist in sorted(parent.get_children(), key=lambda artist: artist.get_zorder()):
        if artist.get_visible() and not artist.get_animated() and artist not in skipped:
            yield from drawing_order(artist) if isinstance(artist, Axes | FigureBase) else [artist]


def _sharing(panels: list[Axes]) -> dict[tuple[Any, Axes], tuple[Axes, ...]]:
    """PRIVATE: matplotlib notes shared and twinned axes in its classes, outside any snapshot."""
    groups = [*vars(Axes.__base__)["_shared_axes"].values(), vars(Axes.__base__)["_twinned_axes"]]
    return {(group, axes): tuple(group.get_siblings(axes)) for group in groups for axes in panels}


def _share_again(panels: list[Axes], sharing: dict[tuple[Any, Axes], tuple[Axes, ...]]) -> None:
    for group, axes in _sharing(panels):
        group.remove(axes)
    for (group, _), siblings in sharing.items():
        if len(siblings) > 1:
            group.join(*siblings)


def _view(axes: Axes) -> Any:
    return axes.viewLim.get_points().tolist(), axes.get_aspect()


def _figures(figure: Any) -> list[Any]:
    return [figure, *(inner for subfigure in figure.subfigs for inner in _figures(subfigure))]


def _panels(outer: list[Any]) -> list[Axes]:
    """These axes, and then their insets."""
    insets = [inset for axes in outer for inset in axes.child_axes]
    return outer + _panels(insets) if insets else outer
