"""Saves the state of a figure, and later puts it back into the same objects.

A copy of a figure would not do: the author's function refers to the original's axes and lines.

PRIVATE: matplotlib keeps a figure's state in its objects' `__dict__`. test_gallery.py checks that.
"""

import itertools
import operator
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import FigureCanvasBase, RendererBase
from matplotlib.colors import Colormap
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

Saved = tuple[Any, Any]  # A container, and a copy of what it held.

_LISTENERS = {"_parents", "_callbacks"}  # Weak references, which remove themselves.


class Snapshot:
    """Shallow copies of some dicts, lists, sets and arrays."""

    def __init__(self, containers: Iterable[Any]) -> None:
        containers = list(containers)
        self._arrays = [c for c in containers if isinstance(c, np.ndarray)]
        self._others = [c for c in containers if not isinstance(c, np.ndarray)]
        self._copies = list(map(_copy, self._others + self._arrays))

    def changes(self) -> list[Saved]:
        """This runs for every frame, so its loops are left to `map`."""
        differ: list[bool] = []
        comparisons = map(operator.ne, self._others, self._copies)
        while len(differ) < len(self._others):
            try:
                differ.extend(comparisons)
            except Exception:  # It holds another array now, and arrays have no truth value.
                differ.append(True)
        contents = map(np.ndarray.tobytes, self._arrays)
        differ += map(operator.ne, contents, self._copies[len(differ) :])
        saved = zip(self._others + self._arrays, self._copies, strict=True)
        return list(itertools.compress(saved, differ))

    def restore(self) -> None:
        _put_back(self.changes())

    @contextmanager
    def revisited(self) -> Iterator[None]:
        """Undoes the changes made since the snapshot, and afterwards makes them again."""
        changes = self.changes()
        later = [(container, _copy(container)) for container, _ in changes]
        _put_back(changes)
        try:
            yield
        finally:
            _put_back(later)


def _copy(container: Any) -> Any:
    return container.tobytes() if isinstance(container, np.ndarray) else container.copy()


def _put_back(changes: Iterable[Saved]) -> None:
    for container, copy in changes:
        if isinstance(container, dict | set):
            container.clear()
            container.update(copy)
        elif isinstance(container, list):
            container[:] = copy
        else:
            container.flat = np.frombuffer(copy, container.dtype)


def state_of(figure: Figure) -> Iterator[tuple[Any, Any, str]]:
    """Each container of a figure's state, its matplotlib object, and the attribute of an artist
    under which it was found. Artists' data arrays are left out, since the author may share them.
    """
    seen: set[int] = set()
    waiting: list[tuple[Any, Any, str]] = [(figure, figure, "")]
    while waiting:
        value, owner, attribute = waiting.pop()
        if id(value) in seen:
            continue
        seen.add(id(value))
        if isinstance(value, dict | list | set | tuple):
            items = value.values() if isinstance(value, dict) else value
            waiting += [(i, owner, attribute) for i in items if _may_hold_state(i.__class__)]
            if not isinstance(value, tuple):
                yield value, owner, attribute
        if not (_is_matplotlibs(value.__class__) and hasattr(value, "__dict__")):
            continue
        is_artist = isinstance(value, Artist)
        yield vars(value), value, "" if is_artist else attribute
        for name, item in vars(value).items():
            if _may_hold_state(item.__class__) and name not in _LISTENERS:
                waiting.append((item, value, name if is_artist else attribute))
            elif isinstance(item, np.ndarray) and isinstance(value, Bbox | Affine2D):
                yield item, value, attribute  # Matplotlib itself changes these in place.


def data_in(container: Any) -> Iterator[Any]:
    """What a snapshot needs of the arrays in a container, such as offsets, pixels and vertices."""
    for item in container.values() if isinstance(container, dict) else container:
        array = item.vertices if isinstance(item, Path) else item
        if isinstance(array, np.ma.MaskedArray):  # Its mask is an attribute, and may be replaced.
            yield from [vars(array), *data_in([array.data, np.ma.getmask(array)])]
        elif isinstance(array, np.ndarray) and array.flags.writeable and not array.dtype.hasobject:
            yield array


@cache
def _is_matplotlibs(kind: Any) -> bool:
    if issubclass(kind, FigureCanvasBase | RendererBase | Path | Colormap):  # Shared or constant.
        return False
    return any(k.__module__.startswith(("matplotlib.", "mpl_toolkits.")) for k in kind.__mro__)


@cache
def _may_hold_state(kind: Any) -> bool:
    return issubclass(kind, dict | list | set | tuple) or _is_matplotlibs(kind)


def snapshot_of(figure: Figure) -> Snapshot:
    return Snapshot(container for container, _, _ in state_of(figure))
