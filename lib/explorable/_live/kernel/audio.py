"""A stand-in for `IPython.display.Audio`, which makes the same WAV file from the same samples."""

import io
import mimetypes
import os
import wave
from html import escape
from pathlib import Path
from typing import Any

from ..._text import data_url

_FULL_SCALE = 2**15 - 1


class Audio:
    """`autoplay` is accepted and ignored: a page makes no sound until its reader asks."""

    def __init__(
        self,
        data: Any = None,
        filename: str | os.PathLike[str] | None = None,
        url: str | None = None,
        embed: bool | None = None,
        rate: int | None = None,
        autoplay: bool = False,
        normalize: bool = True,
        *,
        element_id: str | None = None,
    ) -> None:
        if isinstance(data, str) and data.startswith(("http://", "https://")):
            data, url = None, data
        elif isinstance(data, str | os.PathLike):
            data, filename = None, data
        self.url, self.mimetype = url, "audio/wav"
        if filename is not None:
            data = Path(filename).read_bytes()
            if Path(filename).suffix.lower() != ".wav":  # Python's name for WAV varies.
                self.mimetype = mimetypes.guess_type(filename)[0] or self.mimetype
        if data is None and url is None:
            raise ValueError("Audio needs samples, the bytes of a sound, a filename or a url")
        if data is not None and not isinstance(data, bytes):
            if rate is None:
                raise ValueError("Audio needs the rate of its samples, as in rate=44100")
            data = _wav(data, rate, normalize)
        self.data: bytes | None = data

    def _repr_html_(self) -> str:
        if self.data is None:
            return f'<audio controls preload="none" src="{escape(str(self.url))}"></audio>'
        return f'<audio controls src="{data_url(self.mimetype, self.data)}"></audio>'


def _wav(data: Any, rate: int, normalize: bool) -> bytes:
    """With 16 bits a sample. PRIVATE: how IPython scales and rounds them."""
    import numpy as np

    try:
        channels = np.array(data, complex, ndmin=2).real
    except (TypeError, ValueError):
        raise ValueError("Audio needs a row of numbers, or several of equal length") from None
    if channels.ndim > 2 or not channels.size:
        raise ValueError("Audio needs one row for each channel, with at least one sample")
    if not np.isfinite(peak := np.abs(channels).max()):
        raise ValueError("Audio needs finite samples, but some are NaN or infinite")
    if peak > 1 and not normalize:
        raise ValueError("with normalize=False, Audio needs samples between -1 and 1")
    scale = peak if normalize and peak else 1
    with wave.open(file := io.BytesIO(), "wb") as sound:
        sound.setnchannels(len(channels))
        sound.setsampwidth(2)
        sound.setframerate(rate)
        sound.writeframes((channels.T / scale * _FULL_SCALE).astype("<i2").tobytes())
    return file.getvalue()
