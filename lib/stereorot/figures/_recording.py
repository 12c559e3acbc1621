"""An explorer for the static site: every frame, and the controls that assets/explorer.js plays."""

import itertools
import json
from html import escape

from ._scene import Scene
from ._slider import Slider, texts


def record(scene: Scene) -> str:
    grid = list(itertools.product(*(range(len(s.values)) for s in scene.sliders.values())))
    drawn = [(scene.frame(position), scene.still) for position in grid]
    # If a late frame altered the still part, the earlier ones must bring their own.
    frames = [f if scene.still else f._replace(parts=still + f.parts) for f, still in drawn]
    numbers: dict[str, int] = {}
    recording = {
        "frames": [[numbers.setdefault(p, len(numbers)) for p in frame.parts] for frame in frames],
        "parts": list(numbers),
        "readouts": [frame.readout for frame in frames],
        "values": [texts(slider) for slider in scene.sliders.values()],
    }
    data = json.dumps(recording, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
    first = frames[grid.index(scene.start)]
    controls = "".join(_control(name, slider) for name, slider in scene.sliders.items())
    return (
        f'<div class="explorer">{scene.picture.svg(scene.still, first.parts)}'
        f'<div class="explorer-controls">{controls}</div>'
        f'<div class="explorer-readout" aria-live="polite">{escape(first.readout)}</div>'
        f'<script type="application/json">{data}</script></div>'
    )


def _control(name: str, slider: Slider) -> str:
    """Disabled until the script wakes it, so that a page without scripts promises nothing."""
    title = escape(slider.label or name)
    return (
        f'<label><span>{title}</span><input type="range" aria-label="{title}" min="0" '
        f'max="{len(slider.values) - 1}" value="{slider.start_index}" autocomplete="off" disabled>'
        f'<span class="explorer-value">{escape(texts(slider)[slider.start_index])}</span></label>'
    )
