"""A value as an output for the page, in the form that a build would choose."""

import io
import re
import sys
from pprint import pformat
from typing import Any

from ..._text import IMAGES, data_url

Output = dict[str, Any]

_TYPES = ("text/markdown", "text/html", "text/latex", *IMAGES)


def output(value: Any) -> Output:
    figures = sys.modules.get("matplotlib.figure")
    if figures and isinstance(value, figures.Figure):
        return _figure(value)
    for kind in () if isinstance(value, type) else _TYPES:
        method = getattr(value, f"_repr_{re.split('[/+]', kind)[1]}_", None)  # As `_repr_svg_`.
        data = method() if callable(method) else None
        data, details = data if isinstance(data, tuple) else (data, {})
        if isinstance(data, str | bytes):
            return _rich(kind, data, details.get("width"))
    return {"kind": "value", "text": pformat(value, width=79, sort_dicts=False)}


def from_bundle(data: dict[str, Any]) -> Output:
    """The richest form in a MIME bundle."""
    for kind in _TYPES:
        if kind in data:
            return _rich(kind, data[kind], None)
    return {"kind": "value", "text": data.get("text/plain", "")}


def _rich(kind: str, data: str | bytes, width: float | None) -> Output:
    if kind in IMAGES:
        return {"kind": "image", "source": data_url(kind, data), "width": width}
    text = data if isinstance(data, str) else data.decode()
    return {"kind": kind.removeprefix("text/"), "text": text}


def _figure(figure: Any) -> Output:
    """A PNG at twice the resolution, for high-density screens."""
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Or it would show again when the cell ends.
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=2 * figure.dpi, bbox_inches="tight")
    width = int.from_bytes(png.getvalue()[16:20])  # From the PNG header.
    return _rich("image/png", png.getvalue(), width // 2)
