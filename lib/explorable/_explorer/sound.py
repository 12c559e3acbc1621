"""The sound of a frame: samples that the player loops while the reader listens."""

import base64
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

LOWEST_RATE, HIGHEST_RATE = 8_000, 96_000  # What every browser can play.
MOST_SECONDS = 10

_listener: ContextVar[dict[str, Any]] = ContextVar("listener")


def sound(samples: ArrayLike, rate: float = 48_000) -> None:
    """Inside an explorer's function: give this frame a sound, and the figure a Listen button.

    The samples loop, so give whole periods, or let them start and end at 0. One period is enough
    for a steady tone. They are kept at 16 bits.

    Args:
        samples: One channel, of at most 10 seconds. Full scale is 1; a louder sound is scaled down.
        rate: Samples a second, from 8,000 to 96,000.
    """
    values = _checked(samples, rate)
    pcm = np.round(values / max(1.0, np.abs(values).max()) * 32767).astype("<i2")
    if (heard := _listener.get(None)) is None:
        message = "sound() is silent outside an explorer's function; use IPython.display.Audio"
        warnings.warn(message, stacklevel=2)
    else:
        heard["sound"] = {"rate": float(rate), "samples": base64.b64encode(pcm.tobytes()).decode()}


@contextmanager
def listening() -> Iterator[dict[str, Any]]:
    """Gives a dictionary, which has the key "sound" once `sound` has been called."""
    token = _listener.set({})
    try:
        yield _listener.get()
    finally:
        _listener.reset(token)


def _checked(samples: ArrayLike, rate: Any) -> np.ndarray:
    if not isinstance(rate, Real) or not LOWEST_RATE <= float(rate) <= HIGHEST_RATE:
        raise ValueError(f"a sound's rate must be {LOWEST_RATE} to {HIGHEST_RATE}, not {rate!r}")
    if np.iscomplexobj(samples):
        raise TypeError("a sound's samples must be real: take .real or .imag")
    values = np.asarray(samples, float)
    if values.ndim != 1 or not values.size:
        raise ValueError(f"a sound needs one row of samples, not the shape {values.shape}")
    if not np.isfinite(values).all():
        raise ValueError("a sound's samples must be finite")
    if (seconds := values.size / float(rate)) > MOST_SECONDS:
        raise ValueError(f"a sound may last {MOST_SECONDS} s, and this one has {seconds:g} s")
    return values
