"""An explorer for Jupyter: ipywidgets sliders over a live kernel."""

import traceback
from html import escape
from typing import Any

import ipywidgets

from ._scene import Scene
from ._slider import texts
from ._style import PAPER


def on_paper(svg: str) -> str:
    """Jupyter has no style sheet of ours, so the figure brings its own size and background."""
    return f'<div style="max-width: 600px; line-height: 0; background: {PAPER}">{svg}</div>'


def live(scene: Scene) -> Any:
    picture, readout = ipywidgets.HTML(), ipywidgets.HTML()
    controls = [
        ipywidgets.SelectionSlider(
            options=[(text, index) for index, text in enumerate(texts(slider))],
            value=slider.start_index,
            description=slider.label or name,
            style={"description_width": "9em"},
            layout={"width": "auto"},
        )
        for name, slider in scene.sliders.items()
    ]

    def redraw(change: Any = None) -> None:
        try:
            frame = scene.frame([control.value for control in controls])
        except Exception as error:
            # Jupyter would hide a callback's error in its log, and the slider would seem dead.
            readout.value = f"<pre>{escape(''.join(traceback.format_exception_only(error)))}</pre>"
            return
        picture.value = on_paper(scene.picture.svg(scene.still, frame.parts))
        readout.value = escape(frame.readout)

    for control in controls:
        control.observe(redraw, "value")
    redraw()
    box = ipywidgets.VBox([picture, *controls, readout], layout={"max_width": "600px"})
    return box.add_class("explorer")
