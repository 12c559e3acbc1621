"""An explorer's HTML. Controls are disabled until the player starts."""

import re
from collections.abc import Sequence
from html import escape

from .slider import Slider
from .widget_text import typeset

_UPRIGHT = 1.3  # Width over height. A narrower figure leaves room for its controls beside it.


def inside(poster: str, sliders: Sequence[tuple[str, Slider]], readout: str) -> str:
    titles = [(*title_forms(title, slider), slider) for title, slider in sliders]
    rows = "".join(_row(escape(plain), html, slider) for plain, html, slider in titles)
    # On a phone, long words would leave no room for a slider beside them.
    room = max((len(plain) + max(map(len, s._texts)) for plain, _, s in titles), default=0)
    classes = "explorer-controls wordy" if room > 13 else "explorer-controls"
    stage = ""
    if shape := re.match(r'<div class="plot-box"( style="--aspect:([\d.]+)")', poster):
        stage = shape[1] + " data-upright" * (float(shape[2]) < _UPRIGHT)
    return (
        f'<div class="explorer-stage"{stage}>{poster}</div>'
        + (f'<div class="{classes}">{rows}</div>' if rows else "")
        + f'<div class="explorer-readout" aria-live="polite">{escape(readout)}</div>'
    )


def title_forms(title: str, slider: Slider) -> tuple[str, str]:
    """As plain text, and as HTML."""
    return typeset(title) if slider._has_tex else (title, escape(title))


def _row(title: str, html: str, slider: Slider) -> str:
    start, common = slider.start_index, f'aria-label="{title}" autocomplete="off" disabled'
    if slider._look == "select":
        options = (
            f"<option{' selected' * (k == start)}>{escape(text)}</option>"
            for k, text in enumerate(slider._texts)
        )
        control = f"<select {common}>{''.join(options)}</select>"
    elif slider._look == "checkbox":
        control = f'<input type="checkbox" {common}{" checked" * start}>'
    else:
        control = (
            f'<input type="range" min="0" max="{len(slider.values) - 1}" value="{start}" '
            f'step="{"any" if slider._glides else 1}" {common}>'
            f'<span class="explorer-value">{escape(slider._texts[start])}</span>'
        )
    play = f'<button type="button" class="play" aria-label="Play {title}" disabled></button>'
    # The value's column is as wide as its longest text, or the slider would shift in a drag.
    style = f"--color:{slider._color};--digits:{min(max(map(len, slider._texts)), 14)}"
    return (
        f'<div class="explorer-row" style="{style}">'
        f'<label><span class="explorer-title">{html}</span>{control}</label>'
        f"{play * slider._play}</div>"
    )
