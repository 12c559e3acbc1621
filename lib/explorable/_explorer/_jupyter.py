"""An explorer for Jupyter: the player over a live kernel, above ipywidgets' own controls."""

import math
import traceback
import uuid
from html import escape
from typing import Any

import anywidget
import ipywidgets
import traitlets

from .. import _player
from .._text import data_url
from .explorer import Explorer, Frame
from .slider import Slider


class _PlayerWidget(anywidget.AnyWidget):
    _esm = _player.script() + "\nexport default { render: stereorot.renderInJupyter };"
    _css = _player.style()
    name = traitlets.Unicode().tag(sync=True)  # A CSS class that only this player has.
    spec = traitlets.Dict().tag(sync=True)
    shown = traitlets.Dict().tag(sync=True)  # The newest frame, and the request that it answers.


class Live:
    """A moved widget redraws the player, and its handles and play buttons move widgets."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer, self._syncing = explorer, False
        self.player = _PlayerWidget(spec=explorer.spec(), name=f"player-{uuid.uuid4().hex}")
        self.readout = ipywidgets.HTML(_readout(explorer.first["readout"]))
        self._authors_widgets: dict[str, Any] = {}
        self._our_sliders: dict[int, Any] = {}
        self.widgets = []
        for name, axes in explorer.axes.items():
            if (given := getattr(explorer.controls[name], "_widget", None)) is not None:
                self._authors_widgets[name] = given
                given.description = given.description or name
                self.widgets.append(given)
            else:
                self._our_sliders |= {k: _selection_slider(*explorer.sliders[k]) for k in axes}
                self.widgets += [self._our_sliders[k] for k in axes]
        for widget in self.widgets:
            widget.observe(self._widget_moved, "value")
        self.player.on_msg(self._frame_requested)
        if self._authors_widgets:  # Their starting values may lie between the grid's stops.
            self._widget_moved(None)
        children = [self.player, *self.widgets, self.readout]
        self.box = ipywidgets.VBox(children).add_class("explorer").add_class("in-notebook")

    def bundle(self) -> dict[str, Any]:
        """The widgets' output, by the protocol that ipywidgets 7 and 8 share."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "text/plain": "Run this cell to move the figure.",
        }

    def static_fallback(self, svg: str, text: str) -> dict[str, str]:
        """A picture that shows only where the widget cannot, as in a notebook with no kernel."""
        name = self.player.name
        html = (
            f"<style>body:has(.{name}) .for-{name} {{ display: none }}</style>"
            f'<img class="for-{name}" alt="{escape(text)}" style="background: white" '
            f'src="{data_url("image/svg+xml", svg)}">'
        )
        return {"text/html": html, "image/svg+xml": svg, "text/plain": text}

    def _widget_moved(self, change: Any) -> None:
        if self._syncing:
            return
        position = list(self._explorer.start)
        for k, widget in self._our_sliders.items():
            position[k] = widget.value
        for name, widget in self._authors_widgets.items():  # These may place a handle.
            k = self._explorer.axes[name][0]
            position[k] = _index(self._explorer.sliders[k][1], widget)
        self._show(position, None)

    def _frame_requested(self, player: Any, request: dict[str, Any], buffers: Any) -> None:
        position = request["position"]
        self._syncing = True
        try:
            for k, widget in self._our_sliders.items():
                widget.value = math.floor(position[k] + 0.5)
        finally:
            self._syncing = False
        self._show(position, request["id"])

    def _show(self, position: list[Any], request: str | None) -> None:
        frame: Frame | None = None
        try:
            values = {name: widget.value for name, widget in self._authors_widgets.items()}
            frame = self._explorer.frame(position, **values)
            self.readout.value = _readout(frame["readout"])
        except Exception as error:
            # Jupyter would hide a callback's error in its log, and the slider would seem dead.
            self.readout.value = _readout("".join(traceback.format_exception_only(error)))
        self.player.shown = {"frame": frame, "position": position, "id": request}


def _selection_slider(title: str, slider: Slider) -> Any:
    return ipywidgets.SelectionSlider(
        options=[(text, index) for index, text in enumerate(slider._texts)],
        value=slider.start_index,
        description=title,
        style={"description_width": "9em"},
        layout={"width": "auto"},
    )


def _index(slider: Slider, widget: Any) -> int:
    value = getattr(widget, "index", widget.value)
    value = value[0] if isinstance(value, tuple) else value
    return (value or 0) if hasattr(widget, "index") else slider._nearest(value)


def _readout(text: str) -> str:
    return f'<div class="explorer-readout">{escape(text)}</div>'
