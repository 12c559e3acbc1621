"""The values that a slider can take."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

MAX_FRAMES = 2000


class Slider:
    """The values from `start` to `stop`, both included, in steps of `step`.

    They are integers if `start` and `step` are, and fractions if either is one.

    Args:
        start: The first value.
        stop: The last value.
        step: The distance between values.
        value: Where the slider starts: the value nearest to this, by default `start`.
        label: Plain text, by default the name of the function's argument.

    Examples:
        >>> from stereorot.figures import Slider
        >>> Slider(0, 0.3, 0.1).values
        (0.0, 0.1, 0.2, 0.3)
        >>> Slider.over([2, 4, 8], value=4).start_index
        1
    """

    values: tuple[Any, ...]

    def __init__(
        self, start: Any, stop: Any, step: Any = 1, *, value: Any = None, label: str | None = None
    ) -> None:
        if not (all(map(math.isfinite, (start, stop, step))) and step > 0 and stop > start):
            raise ValueError(f"a slider needs start < stop and step > 0, not {start, stop, step}")
        first, last, stride = (Fraction(str(x)) for x in (start, stop, step))  # 0.1 means 1/10.
        count = math.floor((last - first) / stride + 1e-9) + 1
        kind = type(start + step)
        self._set((kind(first + k * stride) for k in range(count)), label)
        wanted = start if value is None else value
        if not start <= wanted <= stop:
            raise ValueError(f"the slider's value {value} is outside {start} to {stop}")
        self.start_index = min(range(count), key=lambda k: abs(self.values[k] - wanted))

    @classmethod
    def over(
        cls, values: Iterable[Any], *, value: Any = None, label: str | None = None
    ) -> "Slider":
        """A slider over any values, such as powers of ten or names."""
        slider = cls.__new__(cls)
        slider._set(values, label)
        if value is not None and value not in slider.values:
            raise ValueError(f"the slider's value {value!r} is not one of its values")
        slider.start_index = 0 if value is None else slider.values.index(value)
        return slider

    def _set(self, values: Iterable[Any], label: str | None) -> None:
        self.values, self.label = tuple(islice(values, MAX_FRAMES + 1)), label
        if len(self.values) > MAX_FRAMES:
            raise ValueError(f"the slider grid is past the limit of {MAX_FRAMES} positions")
        if len(self.values) < 2:
            raise ValueError("a slider needs at least two values")


def texts(slider: Slider) -> list[str]:
    """How each value reads beside the slider."""
    return [
        value if isinstance(value, str) else _number(value).replace("-", "−")
        for value in slider.values
    ]


def _number(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)
