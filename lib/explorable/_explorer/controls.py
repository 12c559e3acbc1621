"""The controls of an explorer. Each is made of one slider or two."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from .._drawing.style import BLUE, themed
from .slider import Slider


class Point:
    """A point of the plane that the reader drags. The function gets it as a complex number.

    Args:
        value: Where it starts, as a complex number or a pair.
        x: Its (start, stop, step) from left to right, as for a `Slider`.
        y: The same from bottom to top.
        label: Plain text, by default the name of the function's argument.
        labels: For its two sliders, by default the label with x and y.
        on: The axes that hold it, by default the figure's first.
        color: Of the handle and the sliders.
        smooth: False for a picture that should step.

    Examples:
        >>> from explorable import Point
        >>> w = Point(1 + 0.5j, x=(-2, 2, 0.25), y=(-1, 1, 0.25))
    """

    def __init__(
        self,
        value: Any,
        *,
        x: Sequence[Any],
        y: Sequence[Any],
        label: str | None = None,
        labels: tuple[str, str] | None = None,
        on: Axes | None = None,
        color: str = BLUE,
        smooth: bool = True,
    ) -> None:
        if not all(isinstance(span, Sequence) and len(span) in (2, 3) for span in (x, y)):
            raise TypeError("a point needs x=(start, stop, step) and y=(start, stop, step)")
        start = value if isinstance(value, Sequence) else (value.real, value.imag)
        self._pair = [
            Slider(*span, value=at, label=title, color=color, smooth=smooth)
            for span, at, title in zip((x, y), start, labels or (None, None), strict=True)
        ]
        self.label, self._on, self._color = label, on, themed(color)

    def _sliders(self, name: str) -> list[tuple[str, Slider]]:
        pairs = zip(self._pair, "xy", strict=True)
        return [(s.label or f"{self.label or name}: {axis}", s) for s, axis in pairs]

    def _value(self, values: Sequence[Any]) -> complex:
        return complex(*values)


class Span:
    """The two ends of an ipywidgets range slider. They swap when one passes the other."""

    def __init__(self, low: Slider, high: Slider, widget: Any) -> None:
        self._pair, self._widget, self.label = [low, high], widget, low.label
        self._order = list(low.values) if hasattr(widget, "options") else None

    def _sliders(self, name: str) -> list[tuple[str, Slider]]:
        pairs = zip(self._pair, ("from", "to"), strict=True)
        return [(f"{self.label or name} {end}", slider) for slider, end in pairs]

    def _value(self, values: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(sorted(values, key=self._order.index if self._order else None))


Control = Slider | Point | Span


def sliders_of(controls: Mapping[str, Control]) -> list[tuple[str, Slider]]:
    """Every slider with its title, in the order of a position's numbers."""
    return [pair for name, control in controls.items() for pair in control._sliders(name)]


def named_values(controls: Mapping[str, Control], values: Iterable[Any]) -> dict[str, Any]:
    """The function's arguments, from a value for each slider."""
    rest = iter(values)
    return {name: c._value([next(rest) for _ in c._sliders(name)]) for name, c in controls.items()}


def grid_text(controls: Mapping[str, Control]) -> str:
    sizes = ((name, len(s.values)) for name, c in controls.items() for _, s in c._sliders(name))
    return " × ".join(f"{size} ({name})" for name, size in sizes)
