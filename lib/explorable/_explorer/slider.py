"""The values that a slider can take."""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from numbers import Integral
from typing import Any, Literal

from matplotlib.axes import Axes

from .._drawing.style import BLUE, themed
from .._host import building

MAX_FRAMES = 2001  # From −1 to 1 in steps of 0.001.
_MOST_LIVE_VALUES = 100_001  # For one slider, where nothing is recorded.


class Slider:
    """The values from `start` to `stop`, both included, in steps of `step`.

    They are integers if `start` and `step` are, and fractions if either is one. The picture glides
    between floats or fractions, and steps between integers.

    Args:
        start: The first value.
        stop: The last value.
        step: The distance between values.
        value: Where the slider starts: the value nearest to this, by default `start`.
        label: Plain text, by default the name of the function's argument.
        along: Gives the point of the figure for a value, where the reader gets a handle to drag.
            Any further parameters without a default name other controls.
        on: The axes that hold the handle, by default the figure's first.
        color: Of the slider and its handle.
        play: Give the slider a play button.
        smooth: False for a picture that should step, though the values are not integers.

    Examples:
        >>> from explorable import Slider
        >>> Slider(0, 0.3, 0.1).values
        (0.0, 0.1, 0.2, 0.3)
        >>> Slider.over([2, 4, 8], value=4).start_index
        1
    """

    values: tuple[Any, ...]
    _glides = _play = False
    _along: Callable[..., Any] | None = None
    _on: Axes | None = None
    _color = themed(BLUE)
    _look: Literal["range", "select", "checkbox"] = "range"
    _widget: Any = None  # The ipywidgets control that this one was made from.
    _stride = 1  # How many of that control's steps make one of these.
    _has_tex = False  # Whether the label may hold TeX, as a widget's description may.

    def __init__(
        self,
        start: Any,
        stop: Any,
        step: Any = 1,
        *,
        value: Any = None,
        label: str | None = None,
        along: Callable[..., Any] | None = None,
        on: Axes | None = None,
        color: str = BLUE,
        play: bool = False,
        smooth: bool = True,
    ) -> None:
        if not (all(map(math.isfinite, (start, stop, step))) and step > 0 and stop > start):
            raise ValueError(f"a slider needs start < stop and step > 0, not {start, stop, step}")
        self._set(spaced(start, stop, step), label, along, on, color, play)
        self._glides = smooth and not isinstance(start + step, Integral)
        wanted = start if value is None else value
        if not start <= wanted <= stop:
            raise ValueError(f"the slider's value {value} is outside {start} to {stop}")
        self.start_index = self._nearest(wanted)

    @classmethod
    def over(
        cls,
        values: Iterable[Any],
        *,
        value: Any = None,
        label: str | None = None,
        along: Callable[..., Any] | None = None,
        on: Axes | None = None,
        color: str = BLUE,
        play: bool = False,
    ) -> "Slider":
        """A slider that steps over any values, such as powers of ten or names."""
        slider = cls.__new__(cls)
        slider._set(values, label, along, on, color, play)
        if value is not None and value not in slider.values:
            raise ValueError(f"the slider's value {value!r} is not one of its values")
        slider.start_index = 0 if value is None else slider.values.index(value)
        return slider

    def _set(
        self, values: Iterable[Any], label: str | None, along: Any, on: Any, color: str, play: bool
    ) -> None:
        most = MAX_FRAMES if building() else _MOST_LIVE_VALUES
        self.values, self.label = tuple(islice(values, most + 1)), label
        if len(self.values) > most:
            fault = f"the slider grid is past the limit of {MAX_FRAMES} positions"
            raise ValueError(fault if building() else f"{fault} in a build, and of {most} here")
        if len(self.values) < 2:
            raise ValueError("a slider needs at least two values")
        if along is not None and not callable(along):
            raise TypeError("along must be a function from the slider's value to a point")
        self._along, self._on, self._color, self._play = along, on, themed(color), play

    @cached_property
    def _texts(self) -> list[str]:
        return [text(value, self._digits) for value in self.values]

    @cached_property
    def _digits(self) -> int:
        """Six significant digits, or as many as it takes to tell the values apart."""
        floats = {value for value in self.values if isinstance(value, float)}
        enough = (n for n in range(6, 17) if len({text(x, n) for x in floats}) == len(floats))
        return next(enough, 17)

    def _only(self, kept: list[int]) -> "Slider":
        """A copy with just these stops, of which the start is one."""
        fewer = copy.copy(self)
        fewer.values = tuple(self.values[k] for k in kept)
        fewer._texts = [self._texts[k] for k in kept]
        fewer.start_index = kept.index(self.start_index)
        return fewer

    def _nearest(self, value: Any) -> int:
        return min(range(len(self.values)), key=lambda k: abs(self.values[k] - value))

    def _at(self, place: float) -> tuple[Any, str]:
        """The value nearest to a place, and its text. A place is an index, or between two."""
        exact = isinstance(self.values[0], Fraction)
        parts = 1 if not self._glides else 10 if exact else 100  # Denominators should stay small.
        index, part = divmod(round(min(max(place, 0), len(self.values) - 1) * parts), parts)
        if not part:
            return self.values[index], self._texts[index]
        low, high = (Fraction(str(value)) for value in self.values[index : index + 2])
        value = type(self.values[0])(low + (high - low) * part / parts)
        return value, text(value, self._digits + 2 * (self._digits > 6))

    def _sliders(self, name: str) -> list[tuple[str, "Slider"]]:
        return [(self.label or name, self)]

    def _value(self, values: Sequence[Any]) -> Any:
        return values[0]


def spaced(start: Any, stop: Any, step: Any, stride: int = 1) -> Iterator[Any]:
    """The values from `start` to `stop`. With a `stride`, only every so many, and the last."""
    low, high, gap = (Fraction(str(x)) for x in (start, stop, step))  # 0.1 means 1/10.
    last = math.floor((high - low) / gap + 1e-9)
    return (type(start + step)(low + k * gap) for k in chain(range(0, last, stride), [last]))


def text(value: Any, digits: int = 6) -> str:
    """How a value reads beside its slider."""
    if isinstance(value, str):
        return value
    return (f"{value:.{digits}g}" if isinstance(value, float) else str(value)).replace("-", "−")
