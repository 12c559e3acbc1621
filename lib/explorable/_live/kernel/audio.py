"""A stand-in for `IPython.display.Audio`, which makes the same WAV file from the same samples."""

import io
import math
import mimetypes
import os
import wave
from array import array
from base64 import b64encode
from html import escape
from pathlib import Path
from typing import Any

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
            data = _wav(_channels(data), rate, normalize)
        self.data: bytes | None = data

    def _repr_html_(self) -> str:
        if self.data is None:
            return f'<audio controls preload="none" src="{escape(str(self.url))}"></audio>'
        encoded = b64encode(self.data).decode()
        return f'<audio controls src="data:{self.mimetype};base64,{encoded}"></audio>'


def _channels(data: Any) -> list[list[float]]:
    """Without NumPy, which a post need not have loaded."""

    def listed(values: Any) -> list[Any]:
        return values.tolist() if hasattr(values, "tolist") else list(values)

    try:
        rows = listed(data)
        rows = rows if rows and hasattr(rows[0], "__len__") else [rows]
        channels = [[float(sample.real) for sample in listed(row)] for row in rows]
    except (AttributeError, TypeError):
        raise ValueError("Audio needs a row of numbers, or one row for each channel") from None
    if len(set(map(len, channels))) > 1 or not channels[0]:
        raise ValueError("Audio needs channels of equal length, with at least one sample")
    return channels


def _wav(channels: list[list[float]], rate: int, normalize: bool) -> bytes:
    """With 16 bits a sample. PRIVATE: how IPython scales and rounds them."""
    samples = [sample for frame in zip(*channels, strict=True) for sample in frame]
    if not all(map(math.isfinite, samples)):
        raise ValueError("Audio needs finite samples, but some are NaN or infinite")
    peak = max(map(abs, samples))
    if peak > 1 and not normalize:
        raise ValueError("with normalize=False, Audio needs samples between -1 and 1")
    scale = peak if normalize and peak else 1
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setnchannels(len(channels))
        sound.setsampwidth(2)
        sound.setframerate(rate)
        sound.writeframes(array("h", [int(x / scale * _FULL_SCALE) for x in samples]).tobytes())
    return file.getvalue()
