"""Runs a panel over the values of its controls, as many as there is time and room for."""

import logging
import math
import random
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Any

import ipywidgets
import traitlets

from .._explorer.controls import Control, named_values, sliders_of
from .._explorer.effects import warning_of_lasting_effects
from .._explorer.explorer import Explorer, FixedScene, Frame
from .._explorer.present import present
from .._explorer.slider import MAX_FRAMES
from .._explorer.thinning import thinned
from .._explorer.widget_controls import as_control
from .._explorer.widget_text import typeset
from .._host import on_paper
from ._capture import Capture, all_drivers
from ._panel import SHOWN, Panel, is_hidden, state_of
from ._pieces import Piece, markup, replay

_BYTES = 3_000_000  # Compressed.
_TOO_COSTLY = "the frames would be too many, too slow or too large to record"

warn = logging.getLogger("stereorot").warning


def publish(panel: Panel, seconds: float) -> None:
    """Show the panel as an explorer, or as a still output if no control can be recorded."""
    recorder = _Recorder(panel, seconds)
    pieces = recorder.output_at({})
    with warning_of_lasting_effects():
        explorer = None if on_paper() else recorder.explorer()
    if explorer:
        present(explorer)
    else:
        replay([Piece("text", panel.settings(panel.controls)), *pieces])
    for fault in recorder.faults.values():
        warn(fault)


class _Recorder:
    def __init__(self, panel: Panel, seconds: float) -> None:
        self.faults: dict[str, str] = {}  # The first of each kind.
        self._panel, self._seconds = panel, seconds
        self._moving: dict[Any, Control] = {}
        self._held: list[Any] = []
        self._hidden = [widget for widget in panel.controls if is_hidden(widget)]
        self._reasons: dict[str, list[str]] = {}
        self._times: list[float] = []
        self._sizes: list[int] = []
        self._parts: dict[str, str] = {}

    def explorer(self) -> Explorer | None:
        with ExitStack() as afterwards:
            for widget in self._panel.controls + self._panel.shown:
                afterwards.enter_context(widget.hold_sync())  # No browser is listening.
            with Capture().capturing():  # So these links must be followed here.
                for ends in _links(self._panel.controls):
                    afterwards.callback(traitlets.link(*ends).unlink)
            self._choose()
            start = {widget: state_of(widget) for widget in self._moving}
            afterwards.callback(self._panel.set, start)
            # The page opens on what the cell showed, before any control moved.
            opening = f'<div class="outputs">{"".join(markup(self._panel.pieces()))}</div>'
            self._try_each(start)
            recorded = self._record()
        if not recorded:
            return None
        controls, frames = recorded
        if len({tuple(frame["parts"]) for frame in frames.values()}) == 1:
            self.faults["same"] = (
                "its controls change nothing that can be recorded; "
                "the function must print, display or make a new plot each time"
            )
        return Explorer(FixedScene("outputs", frames, opening), controls)

    def output_at(self, states: dict[Any, Any]) -> list[Piece]:
        self._panel.set(states)
        pieces = self._panel.pieces()
        for piece in pieces:
            if piece.kind == "error":
                where = self._panel.settings(self._panel.controls).replace("\n", ", ")
                fault = f"a widget's output shows an error{where and f' at {where}'}"
                self.faults.setdefault("error", f"{fault} ({piece.content})")
            elif piece.kind == "widget" and not all(isinstance(w, SHOWN) for w in piece.content):
                self.faults["inner"] = "controls inside a widget's output cannot be recorded"
        return pieces

    def _choose(self) -> None:
        """Of controls that are linked, the one that says most moves for all."""
        drivers = all_drivers()

        def rank(widget: Any) -> tuple[bool, ...]:
            has_name = bool(getattr(widget, "description", ""))
            return widget in drivers, not _is_play(widget), has_name

        for widget in self._panel.controls:
            partners = {other for ends in _links([widget]) for other, _ in ends}
            rivals = [w for w in [*self._panel.controls, *drivers] if w in partners]
            if widget not in self._panel.drivers and max(rivals or [widget], key=rank) != widget:
                continue
            if is_hidden(widget) or getattr(widget, "disabled", False):
                self._held.append(widget)
                continue
            title, play = self._panel.title(widget), any(map(_is_play, partners))
            try:
                self._moving[widget] = as_control(widget, title, play, by_index=True)
            except TypeError:
                self._hold(widget, f"a widget of type {type(widget).__name__} cannot be recorded")

    def _try_each(self, start: dict[Any, Any]) -> None:
        """Moves each control alone, to learn what a frame costs and what depends on what."""
        first = self._frame(start)["parts"]
        self._times, self._sizes = [], []  # That frame was made already.
        for widget in list(self._moving):
            if widget not in self._moving:
                continue
            if max(sum(self._times), self._panel.seconds()) > self._seconds / 2:
                self._hold(widget, _TOO_COSTLY)
                continue
            before = {other: _limits(other) for other in self._moving if other is not widget}
            control, changes = self._moving[widget], False
            for end in (0, -1):
                state = control._value([slider.values[end] for _, slider in control._sliders("")])
                if state != state_of(widget):
                    changes |= self._frame({widget: state})["parts"] != first
                for other in [other for other in before if other in self._moving]:
                    self._check(other, widget, start[other], before[other])
            self._panel.set(start)
            if not changes and widget not in self._panel.drivers:
                self._hold(widget, "no output in this cell depends on it")

    def _check(self, other: Any, moved: Any, state: Any, limits: tuple[Any, ...]) -> None:
        """Stops recording `other` if moving another control has changed its value or options."""
        options, *ends = _limits(other)
        has_same_options, has_new_range = options == limits[0], ends != list(limits[1:])
        if has_same_options and (has_new_range or state_of(other) == state):
            return  # A new range only limits it in some frames.
        if has_same_options and state_of(other) == state_of(moved):
            del self._moving[other]  # It duplicates another control.
        else:
            self._hold(other, f'it is set by "{self._panel.title(moved)}"')

    def _hold(self, widget: Any, why: str) -> None:
        """Leaves a control at its starting value, with a warning."""
        self._moving.pop(widget, None)
        self._held.append(widget)
        titles = self._reasons.setdefault(why, [])
        titles.append(f'"{typeset(self._panel.title(widget))[0]}"')
        self.faults[why] = f"the reader cannot change {', '.join(titles)}: {why}"

    def _record(self) -> tuple[dict[str, Control], dict[tuple[Any, ...], Frame]] | None:
        if not self._moving:
            return None
        limit = self._affordable()
        while controls := self._within(limit):
            frames = {}
            self._times, self._sizes, self._parts = [], [], {}
            for values in _zigzag([slider.values for _, slider in sliders_of(controls)]):
                states = tuple(named_values(controls, values).values())
                frames[states] = self._frame(dict(zip(self._moving, states, strict=True)))
                if sum(self._times) > 1.5 * self._seconds or sum(self._sizes) > 2 * _BYTES:
                    limit = len(frames) // 4  # The trials were cheaper than the rest.
                    break
            else:
                return controls, frames
        return None

    def _affordable(self) -> int:
        """How many frames fit, judging by the trials and by a few random positions."""
        chance = random.Random(0)
        while len(self._times) < 50 and sum(self._times) < self._seconds / 10:
            widget, control = chance.choice(list(self._moving.items()))
            values = [chance.choice(slider.values) for _, slider in control._sliders("")]
            self._frame({widget: control._value(values)})
        seconds, size = (sum(costs) / len(costs) or 1e-9 for costs in (self._times, self._sizes))
        return int(min(MAX_FRAMES, self._seconds / seconds, _BYTES / size))

    def _within(self, limit: int) -> dict[str, Control]:
        """Where even three values of each would be too many, the last controls are held."""
        controls: dict[str, Control] = {}
        for k, (widget, control) in enumerate(list(self._moving.items()), 1):
            title = typeset(str(control.label))[0]
            more = controls | {f"{title} {k}" if title in controls else title: control}
            if math.prod(min(len(slider.values), 3) for _, slider in sliders_of(more)) > limit:
                self._hold(widget, _TOO_COSTLY)
            else:
                controls = more
        why = f" (as many as fit in {self._seconds:.0f} s and {_BYTES / 1e6:g} MB)"
        return thinned(controls, limit, why * (limit < MAX_FRAMES)) if controls else {}

    def _frame(self, states: dict[Any, Any]) -> Frame:
        began = time.perf_counter()
        parts = markup(self.output_at(states))
        new = "".join(part for part in parts if part not in self._parts)
        if "<script" in new:
            self.faults["script"] = "scripts in a widget's output do not run when its controls move"
        self._sizes.append(len(zlib.compress(new.encode(), 1)))
        self._times.append(time.perf_counter() - began)
        if not all(map(is_hidden, self._hidden)):
            self.faults["hidden"] = "the reader cannot change a control that is hidden at first"
        limited = [widget for widget, state in states.items() if state_of(widget) != state]
        return {
            "parts": [self._parts.setdefault(part, part) for part in parts],
            "readout": self._panel.settings(self._held + limited),
        }


def _limits(widget: Any) -> tuple[Any, ...]:
    return tuple(getattr(widget, name, None) for name in ("_options_labels", "min", "max"))


def _is_play(widget: Any) -> bool:
    return isinstance(widget, ipywidgets.Play)


def _links(widgets: list[Any]) -> list[Any]:
    """The two ends of each `jslink` of theirs, a `Play` last. PRIVATE: the table `_instances`."""
    everything = list(ipywidgets.widgets.widget._instances.values())
    return [
        sorted([link.source, link.target], key=lambda end: _is_play(end[0]))
        for link in everything
        if isinstance(link, ipywidgets.widgets.widget_link.Link)
        and (link.source[0] in widgets or link.target[0] in widgets)
    ]


def _zigzag(sliders: Sequence[Sequence[Any]]) -> Iterator[tuple[Any, ...]]:
    """Every position, changing one slider at a time: each change runs the function."""
    for k, values in enumerate(_zigzag(sliders[:-1]) if len(sliders) > 1 else [()]):
        for value in sliders[-1][:: -1 if k % 2 else 1]:
            yield (*values, value)
