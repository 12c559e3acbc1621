"""Finds the controls and outputs in a displayed widget, whatever boxes they are in."""

import logging
import os
import time
from collections.abc import Iterator
from typing import Any

import ipywidgets

from ._capture import Capture, all_drivers, arguments_of, capture_of, capture_outputs
from ._panel import BOXES_AROUND, SHOWN, Panel, is_hidden
from ._pieces import Piece
from ._recording import publish

_log = logging.getLogger("stereorot")


class Displays:
    """Takes over the display of widgets in a kernel."""

    def __init__(self, shell: Any) -> None:
        self._waiting: list[Any] = []
        self._start_cell()
        capture_outputs(ipywidgets.Output)
        shell.display_formatter.ipython_display_formatter.for_type(ipywidgets.DOMWidget, self._show)
        shell.events.register("pre_execute", self._start_cell)
        shell.events.register("post_execute", self._show_the_rest)

    def _start_cell(self) -> None:
        self._began = time.monotonic()

    def _show(self, widget: Any) -> None:
        """Record an `interact` now. Any other widget waits for the end of the cell, since its
        output or its controls may be yet to come.
        """
        is_built_in = widget._model_module.startswith("@jupyter-widgets/")  # PRIVATE.
        if Capture.active:
            Capture.active[-1].add(Piece("widget", list(_leaves(widget))))
        elif not (is_built_in or isinstance(widget, ipywidgets.Box)):
            raise NotImplementedError  # IPython then shows it as usual: it may have a picture.
        elif any(map(_drivers, leaves := list(_leaves(widget)))):
            _label(leaves)
            _label(self._waiting)
            for group in _groups(leaves):
                self._publish(group)
        else:
            self._waiting += leaves

    def _show_the_rest(self) -> None:
        _label(self._waiting)
        # The controls of an `interactive_output` appear with that output, wherever it is shown.
        drivers = all_drivers()
        leaves = [leaf for leaf in dict.fromkeys(self._waiting) if leaf not in drivers]
        self._waiting = []
        if leaves:
            self._publish(leaves)

    def _publish(self, leaves: list[Any]) -> None:
        timeout = float(os.environ.get("STEREOROT_TIMEOUT", 120))
        left = timeout - (time.monotonic() - self._began)
        try:
            publish(Panel(leaves), max(min(timeout / 4, left / 3), 1))
        except Exception as error:  # Any widget at all may come here, and the page must build.
            _log.warning(f"its widgets could not be recorded ({type(error).__name__}: {error})")


def _drivers(leaf: Any) -> dict[Any, str]:
    return capture_of(leaf).drivers if isinstance(leaf, ipywidgets.Output) else {}


def _leaves(widget: Any, boxes: tuple[Any, ...] = ()) -> Iterator[Any]:
    """In reading order. An `interact_manual` takes the place of its button."""
    BOXES_AROUND[widget] = boxes
    if not isinstance(widget, ipywidgets.Box):
        yield widget
        return
    if isinstance(widget, ipywidgets.interactive):
        capture_of(widget.out).drivers = arguments_of(widget)
    titles = {}
    if isinstance(widget, ipywidgets.Accordion | ipywidgets.Tab) and not is_hidden(widget):
        titles = dict(enumerate(widget.titles))
        _log.warning(
            f"every part of its {type(widget).__name__} is in plain view, since a page cannot fold "
            "widgets; put what should be folded in <details>, or use a Stack and a dropdown"
        )
    for k, child in enumerate(widget.children):
        if titles.get(k):
            yield ipywidgets.Label(titles[k])
        if child is getattr(widget, "manual_button", None):
            yield widget
        else:
            yield from _leaves(child, (*boxes, widget))


def _label(leaves: list[Any]) -> None:
    """A `Label` just before a nameless control becomes that control's name."""
    for k in reversed(range(len(leaves) - 1)):
        label, control = leaves[k : k + 2]
        nameless = getattr(control, "description", None) == "" and not isinstance(control, SHOWN)
        if isinstance(label, ipywidgets.Label) and nameless and not is_hidden(label):
            control.description = leaves.pop(k).value


def _groups(leaves: list[Any]) -> list[list[Any]]:
    """Outputs that share a control belong together. Other widgets go with the next output."""
    outputs = [leaf for leaf in leaves if _drivers(leaf)]
    group_of = {output: k for k, output in enumerate(outputs)}
    for output in outputs:
        joined = {group_of[o] for o in outputs if _drivers(o).keys() & _drivers(output).keys()}
        group_of = {o: min(joined) if k in joined else k for o, k in group_of.items()}
    group_of |= {control: group_of[output] for output in outputs for control in _drivers(output)}
    groups: dict[int, list[Any]] = {}
    for k, leaf in enumerate(leaves):
        owner = leaf if leaf in group_of else next(filter(_drivers, leaves[k:]), outputs[-1])
        groups.setdefault(group_of[owner], []).append(leaf)
    return list(groups.values())
