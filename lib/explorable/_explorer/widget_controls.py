"""Converts ipywidgets' controls to ours.

PRIVATE: ipywidgets' `_Selection`, `_SelectionNonempty` and `_options_…` (test_explorer.py).
"""

import math
from typing import Any

from .._host import building
from .controls import Control, Span
from .slider import MAX_FRAMES, Slider, spaced
from .widget_text import description, reading

_SELECTIONS = {"_Selection", "_SelectionNonempty", "SelectionRangeSlider"}
_NUMBERS = {"IntSlider", "FloatSlider", "BoundedIntText", "BoundedFloatText", "Play"}


class WidgetSlider(Slider):
    """A widget's value, or one `end` of its range. Unlike a slider of ours it may have one stop."""

    _has_tex = True

    def __init__(self, widget: Any, title: str, play: bool, by_index: bool, end: int = 0) -> None:
        kinds = _kinds(widget)
        self._widget, self.label = widget, title or description(widget) or None
        self._play = building() and (play or "Play" in kinds)  # In Jupyter, Play has the button.
        if kinds & {"Checkbox", "ToggleButton"}:
            self.values, self._texts, self.start_index = (False, True), ["", ""], int(widget.value)
            self._look = "checkbox"
        elif kinds & _SELECTIONS and widget.options:
            self._texts = list(widget._options_labels)
            self.values = tuple(range(len(self._texts)) if by_index else widget._options_values)
            self.start_index = _part(widget.index, end) or 0
            self._look = "range" if widget.has_trait("readout") else "select"
        elif kinds & {*_NUMBERS, "FloatLogSlider", "IntRangeSlider", "FloatRangeSlider"}:
            self._set_numbers(widget, _part(widget.value, end), "FloatLogSlider" in kinds)
        else:
            raise TypeError(
                "explore needs a Slider, a Point, or an ipywidgets slider, dropdown or check box "
                f"for each argument, as in t=Slider(-1, 1, 0.1), not {type(widget).__name__}"
            )

    def _set_numbers(self, widget: Any, value: Any, is_logarithmic: bool) -> None:
        step = widget.step or (widget.max - widget.min) / 100 or 1
        self._stride = max(math.ceil((widget.max - widget.min) / step / (MAX_FRAMES - 1) - 1e-9), 1)
        grid = spaced(widget.min, widget.max, step, self._stride)
        values = [widget.base**power for power in grid] if is_logarithmic else list(grid)
        self.start_index = min(range(len(values)), key=lambda k: abs(values[k] - value))
        values[self.start_index] = value  # It may lie between two steps.
        self.values = tuple(values)
        self._texts = [reading(widget, v) * getattr(widget, "readout", True) for v in values]
        self._glides = isinstance(value, float) and len(values) > 1 and not is_logarithmic


def as_control(widget: Any, title: str = "", play: bool = False, by_index: bool = False) -> Control:
    """Our control for a widget. With `by_index`, a selection gives indices and not its options."""
    if isinstance(widget, Control):
        return widget
    first = WidgetSlider(widget, title, play, by_index)
    if any(kind.endswith("RangeSlider") for kind in _kinds(widget)):
        return Span(first, WidgetSlider(widget, title, play, by_index, end=1), widget)
    return first


def _kinds(widget: Any) -> set[str]:
    return {k.__name__ for k in type(widget).__mro__ if k.__module__.startswith("ipywidgets")}


def _part(value: Any, end: int) -> Any:
    return value[end] if isinstance(value, tuple) else value
