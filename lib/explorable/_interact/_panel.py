"""Some widgets that belong together. Their controls are set as a reader would set them."""

import re
from collections.abc import Mapping
from html import escape
from itertools import pairwise
from typing import Any

import ipywidgets

from .._explorer.widget_text import description, reading, typeset
from ._capture import Capture, capture_of, pieces_of, show_figures
from ._pieces import Piece

_GAUGES = (ipywidgets.IntProgress, ipywidgets.FloatProgress)
_TEXTS = (ipywidgets.Label, ipywidgets.HTML, ipywidgets.HTMLMath)
# All other widgets are controls.
SHOWN = (ipywidgets.Output, ipywidgets.Image, ipywidgets.Valid, *_TEXTS, *_GAUGES)
BOXES_AROUND: dict[Any, tuple[Any, ...]] = {}  # By displayed widget, the outermost first.


class Panel:
    """Setting a control calls whatever observes it, so any wiring that works in Jupyter works."""

    def __init__(self, leaves: list[Any]) -> None:
        self.shown = [w for w in leaves if isinstance(w, SHOWN) or getattr(w, "disabled", False)]
        self._manual = [leaf for leaf in leaves if isinstance(leaf, ipywidgets.interactive)]
        self._captures = [capture_of(w) for w in self.shown if isinstance(w, ipywidgets.Output)]
        self.drivers = {
            widget: name
            for capture in self._captures
            for widget, name in capture.drivers.items()
            if isinstance(widget, ipywidgets.DOMWidget)
        }
        others = [leaf for leaf in leaves if leaf not in self.shown + self._manual]
        placed = [widget for widget in others if widget in self.drivers]
        self.controls = list(dict.fromkeys([*placed, *self.drivers, *others]))
        self._errors: list[Piece] = []
        for capture in self._captures:
            capture.published = True
        show_figures()  # Or the cell's own figures would end up in a frame.

    def title(self, widget: Any) -> str:
        name = description(widget) or self.drivers.get(widget, type(widget).__name__)
        return name.strip().rstrip(":") or name

    def seconds(self) -> float:
        """How long its outputs took to make, the last time."""
        return sum(capture.seconds for capture in self._captures)

    def set(self, states: Mapping[Any, Any]) -> None:
        outputs = {w: w.outputs for w in self.shown if isinstance(w, ipywidgets.Output)}
        # In Jupyter what an observer writes outside an `Output` goes to the log, unseen.
        with (log := Capture()).capturing():
            for widget, state in 2 * list(states.items()):  # Twice: one may set another's range.
                if state_of(widget) != state:
                    for capture in self._captures:
                        capture.outdated = True
                    setattr(widget, _trait(widget), state)
            for interactive in self._manual:
                interactive.update()
        for output, old in outputs.items():  # What was appended replaces what was there, too.
            if len(output.outputs) > len(old) and output.outputs[: len(old)] == old:
                output.outputs = output.outputs[len(old) :]
        with log.capturing():
            show_figures()
        self._errors = [piece for piece in log.pieces if piece.kind == "error"]

    def pieces(self) -> list[Piece]:
        return [piece for widget in self.shown for piece in _pieces(widget)] + self._errors

    def settings(self, widgets: list[Any]) -> str:
        """The values of these controls, a line each."""
        return "\n".join(
            f"{typeset(self.title(widget))[0]}: {_reading(widget)}"
            for widget in widgets
            if _has_reading(widget) and not is_hidden(widget)
        )


def is_hidden(widget: Any) -> bool:
    """Whether Jupyter would now leave it out of sight, for its own sake or a box's."""
    chain = [*BOXES_AROUND.get(widget, ()), widget]
    return any(w.layout.display == "none" or w.layout.visibility == "hidden" for w in chain) or any(
        isinstance(box, ipywidgets.Stack) and box.selected_index != box.children.index(child)
        for box, child in pairwise(chain)
    )


def _has_reading(widget: Any) -> bool:
    return hasattr(widget, "value") and not isinstance(widget, ipywidgets.Password)


def _trait(widget: Any) -> str:
    return "index" if widget.has_trait("index") else "value"  # An option's value may be anything.


def state_of(widget: Any) -> Any:
    return getattr(widget, _trait(widget))


def _reading(widget: Any) -> str:
    value = getattr(widget, "label", widget.value)
    return ", ".join(reading(widget, v) for v in (value if isinstance(value, tuple) else [value]))


def _pieces(widget: Any) -> list[Piece]:
    if is_hidden(widget):
        return []
    if not isinstance(widget, SHOWN):  # A disabled control, which another may set.
        name = typeset(description(widget))[0]
        return [Piece("text", f"{name} {_reading(widget)}".strip())] if _has_reading(widget) else []
    if isinstance(widget, ipywidgets.Output):
        found = []
        for piece in pieces_of(widget):
            found.append(piece)
            if piece.kind == "widget":  # Displayed by the function itself.
                found += [p for w in piece.content if isinstance(w, SHOWN) for p in _pieces(w)]
        return found
    if isinstance(widget, ipywidgets.Valid):
        return [Piece("text", f"{widget.description} {'✓' if widget.value else widget.readout}")]
    if isinstance(widget, _GAUGES):
        sizes = f'value="{widget.value - widget.min}" max="{widget.max - widget.min}"'
        bar = f"<label>{escape(widget.description)} <progress {sizes}></progress></label>"
        return [Piece("bundle", {"text/html": bar})]
    if not len(widget.value):
        return []
    if isinstance(widget, ipywidgets.Image):
        image = bytes(widget.value)
        if widget.format == "url":
            html = f'<img class="nostretch" alt="" src="{escape(image.decode())}">'
            return [Piece("bundle", {"text/html": html})]
        kind = widget.format.replace("jpg", "jpeg")
        return [Piece("bundle", {f"image/{kind}": image.decode() if "svg" in kind else image})]
    value = escape(widget.value) if isinstance(widget, ipywidgets.Label) else widget.value
    value = f"{escape(widget.description)} {value}".strip()
    is_math = not isinstance(widget, ipywidgets.HTML) and re.search(r"\$.+\$|\\[(\[]", value)
    return [Piece("bundle", {"text/markdown" if is_math else "text/html": value})]
