"""Turns what the author's function prints and returns into a read-out."""

import io
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from numbers import Number
from threading import get_ident
from typing import Any

from .._text import Stream
from .slider import text


def with_readout(draw: Callable[..., Any]) -> Callable[..., str]:
    """`draw`, giving what it prints and then the text or number that it returns."""

    def call(**values: Any) -> str:
        printed = io.StringIO()
        # In Jupyter a cell may be running on another thread, and its prints stay its own.
        thread, stdout = get_ident(), sys.stdout
        stream = Stream(lambda words: (printed if get_ident() == thread else stdout).write(words))
        try:
            with redirect_stdout(stream):
                result = draw(**values)
        except Exception as error:
            error.add_note(f"with the sliders at {values}")
            raise
        if isinstance(result, float):
            result = f"{result:.15g}".replace("-", "−")  # Hides rounding errors.
        returned = text(result) if isinstance(result, str | Number) else ""
        return (printed.getvalue() + returned).rstrip("\n")

    return call
