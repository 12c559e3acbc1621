"""Adapts a cell's outputs to a static page, under either renderer."""

import os
import re
from collections.abc import Callable
from typing import Any

from ..._host import quarto_format
from ..._text import fenced
from .._startup import import_nbformat_quickly

_WIDGET = "application/vnd.jupyter.widget-view+json"
_SHOWN = re.compile(r"text/(markdown|html|latex)|image/(png|jpeg|gif|svg\+xml)")
_SCRIPT = "application/javascript"
_LOADED = re.compile(
    r"""(?:\bsrc\s*=|<link\b[^>]*\bhref\s*=|\bimport\b[^;\n<>]{0,80}?|url\()\s*["']?"""
    r"""(?:https?:)?//([\w-]+(?:\.[\w-]+)+)"""
)
_NEEDS_QUARTO = re.compile(r"\brequire(js)?[.(]|\bjQuery\b|\$\(|Plotly|ojs-define")


def for_static_page(data: dict[str, Any], warn: Callable[[str], None]) -> dict[str, Any]:
    """A display's MIME bundle as the page should have it."""
    data = dict(data)
    if data.pop(_WIDGET, None):
        warn("a widget cannot move without a kernel and is left out; use interact or explore")
        still = {kind: data[kind] for kind in data if _SHOWN.fullmatch(kind)}
        return still or {"text/markdown": ""}
    if _SCRIPT in data and "text/html" not in data:
        data["text/html"] = f"<script>{data.pop(_SCRIPT)}</script>"
    texts = (str(data[kind]) for kind in data.keys() & {"text/markdown", "text/html", "text/latex"})
    if not all(text.startswith("```{=html}\n") for text in texts):  # Figures skip this import.
        import_nbformat_quickly()
        from .._markdown.translate import translate_output

        data = translate_output(data)
    if not any(map(_SHOWN.fullmatch, data)):
        for kind in data.keys() - {"text/plain"}:
            warn(f"an output of type {kind} cannot be shown on a static page")
    html = str(data.get("text/html", ""))
    hosts = set(_LOADED.findall(html or str(data.get("text/markdown", ""))))
    is_page, by_quarto = html and quarto_format() == "html", "STEREOROT_PAGE" not in os.environ
    if is_page and by_quarto and "<script" in html and _NEEDS_QUARTO.search(html):
        hosts.add("cdn.jsdelivr.net")
    elif is_page:  # PRIVATE: for any HTML output Quarto loads require.js and jQuery from that host.
        data = {"text/markdown": fenced(html, "{=html}"), "text/plain": data.get("text/plain", "")}
    for host in sorted(hosts):
        warn(f"its output loads from {host}, and is not whole without that host")
    return data
