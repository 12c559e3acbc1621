"""Drops values from sliders until their grid is small enough to record."""

import copy
import logging
import math
from collections.abc import Mapping

from .controls import Control, grid_text, sliders_of
from .slider import MAX_FRAMES, Slider


def thinned(
    controls: Mapping[str, Control], limit: int = MAX_FRAMES, why: str = ""
) -> dict[str, Control]:
    """The controls with at most `limit` positions. The longest sliders lose values, evenly."""
    sliders = [slider for _, slider in sliders_of(controls)]
    sizes = [len(slider.values) for slider in sliders]
    most = max(sizes, default=0)
    while math.prod(min(size, most) for size in sizes) > limit:
        most -= 1
        if most < 2:
            raise ValueError(f"the grid {grid_text(controls)} cannot be cut to {limit} positions")
    fewer: dict[str, Control] = {}
    for name, control in controls.items():
        if isinstance(control, Slider):
            fewer[name] = _thinned(control, most)
        else:
            fewer[name] = pair = copy.copy(control)
            pair._pair = [_thinned(slider, most) for slider in control._pair]
    if most < max(sizes, default=0) or any(slider._stride > 1 for slider in sliders):
        message = f"the grid is past the limit of {limit} positions{why}, so it is thinned to "
        logging.getLogger("stereorot").warning(message + grid_text(fewer))
    return fewer


def _thinned(slider: Slider, count: int) -> Slider:
    """Keeps both ends and the starting value."""
    last = len(slider.values) - 1
    if last < count:
        return slider
    # Give up a few values if that makes the steps equal.
    count = next((n for n in range(count, count * 3 // 4, -1) if last % (n - 1) == 0), count)
    kept = [round(k * last / (count - 1)) for k in range(count)]
    if slider.start_index not in kept:
        inner = range(1, count - 1) or range(1)
        kept[min(inner, key=lambda k: abs(kept[k] - slider.start_index))] = slider.start_index
    return slider._only(kept)
