"""Turns what the author's function prints and returns into a read-out."""

import io
import sys
import threading
from collections.abc import Callable
from contextlib import redirect_stdout
from numbers import Number
from typing import Any

from .slider import text


class _Printed(io.StringIO):
    """Keeps what this thread prints. In Jupyter a cell may be running on another."""

    def __init__(self) -> None:
        super().__init__()
        self._thread, self._stdout = threading.get_ident(), sys.stdout

    def write(self, text: str) -> int:
        is_own = threading.get_ident() == self._thread
        return super().write(text) if is_own else self._stdout.write(text)


def with_readout(draw: Callable[..., Any]) -> Callable[..., str]:
    """`draw`, giving what it prints and then the text or number that it returns."""

    def call(**values: Any) -> str:
        try:
            with redirect_stdout(_Printed()) as printed:
                result = draw(**values)
        except Exception as error:
            error.add_note(f"with the sliders at {values}")
            raise
        if isinstance(result, float):
            result = f"{result:.15g}".replace("-", "−")  # Hides rounding errors.
        returned = text(result) if isinstance(result, str | Number) else ""
        return (printed.getvalue() + returned).rstrip("\n")

    return call
