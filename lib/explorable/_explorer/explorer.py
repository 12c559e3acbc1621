"""A scene with its controls: the description that the player needs, and the frames."""

import base64
import inspect
import itertools
import json
import math
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from .._svg.snapshot import Snapshot
from ._markup import inside, title_forms
from .controls import Control, Point, named_values, sliders_of
from .slider import Slider
from .sound import listening

Frame = dict[str, Any]

_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Scene(Protocol):
    """A picture as a function of named values."""

    kind: str  # Names the player's view.

    def frame(self, values: dict[str, Any]) -> Frame:
        """JSON data: a list of "parts", a "readout", and whatever else the view needs."""

    def spec(self) -> dict[str, Any]:
        """What the view needs once."""
        return {}

    def poster(self, frame: Frame) -> str:
        """A frame as markup that needs no script."""


@dataclass
class FixedScene(Scene):
    """Its frames are made already, and are looked up by their values."""

    kind: str
    frames: dict[tuple[Any, ...], Frame]
    opening: str

    def frame(self, values: dict[str, Any]) -> Frame:
        return self.frames[tuple(values.values())]

    def poster(self, frame: Frame) -> str:
        return self.opening


class Explorer:
    """A position has a number for each slider: an index into its values, or between two."""

    def __init__(
        self, scene: Scene, controls: Mapping[str, Control], figure: Snapshot | None = None
    ) -> None:
        self._figure = figure or Snapshot([])  # As the scene needs it, whatever later cells do.
        self.scene, self.controls = scene, controls
        self.sliders = [(title_forms(title, s)[0], s) for title, s in sliders_of(controls)]
        self.start = [slider.start_index for _, slider in self.sliders]
        numbers = itertools.count()
        self.axes = {
            name: [next(numbers) for _ in control._sliders(name)]
            for name, control in controls.items()
        }

    @cached_property
    def first(self) -> Frame:
        return self.frame(self.start)

    def frame(self, position: Sequence[float], /, **given: Any) -> Frame:
        """The frame nearest to `position`. Values `given` by name override the sliders'."""
        stops = [s._at(place) for (_, s), place in zip(self.sliders, position, strict=True)]
        values = named_values(self.controls, [value for value, _ in stops]) | given
        with self._figure.revisited():
            return self._drawn(values) | {"texts": [text for _, text in stops]}

    def spec(self) -> dict[str, Any]:
        """All that `stereorot.mount` needs."""
        return {"html": self._inside(), "first": self.first} | self._outline()

    def html(self) -> str:
        """The explorer with every frame, packed. `_player.install` moves those to a file."""
        markup = self._inside()
        parts: dict[str, int] = {}
        frames = []
        for stops in itertools.product(*(range(len(s.values)) for _, s in self.sliders)):
            values = [s.values[stop] for (_, s), stop in zip(self.sliders, stops, strict=True)]
            is_start = list(stops) == self.start  # A second call there might draw another frame.
            frame = self.first if is_start else self._drawn(named_values(self.controls, values))
            numbers = [parts.setdefault(_json(part), len(parts)) for part in frame["parts"]]
            frames.append(frame | {"parts": numbers})
            if "sound" in frame:
                frames[-1]["sound"] = parts.setdefault(_json(frame["sound"]), len(parts))
        recording = f'{{"frames":{_json(frames)},"parts":[{",".join(parts)}]}}'
        # Megabytes of text would slow every step from the kernel to the rendered page.
        packed = base64.b64encode(zlib.compress(recording.encode(), 3)).decode()
        outline = _json(self._outline()).replace("<", r"\u003c")
        return (
            f'<div class="explorer">{markup}'
            f'<script type="application/json" data-recording="{packed}" aria-hidden="true">'
            f"{outline}</script></div>"
        )

    def _drawn(self, values: dict[str, Any]) -> Frame:
        with listening() as heard:
            frame = self.scene.frame(values)
        return frame | heard

    def _inside(self) -> str:
        poster = self.scene.poster(self.first)
        return inside(poster, sliders_of(self.controls), self.first["readout"])

    def _outline(self) -> dict[str, Any]:
        return {
            "kind": self.scene.kind,
            "scene": self.scene.spec(),
            "sliders": [
                {"title": title, "texts": s._texts, "start": s.start_index, "glides": s._glides}
                for title, s in self.sliders
            ],
            "handles": list(self._handles()),
        } | ({"rate": self.first["sound"]["rate"]} if "sound" in self.first else {})

    def _handles(self) -> Iterator[dict[str, Any]]:
        """A handle `moves` some sliders. Its place depends on the sliders `axes`, and `points`
        lists it for each of their positions.
        """
        along: Callable[..., Any]
        for name, control in self.controls.items():
            if isinstance(control, Point):
                along, others = complex, []
            elif isinstance(control, Slider) and control._along:
                along, others = control._along, self._needed_by(control._along, name)
            else:
                continue
            axes = [k for needed in (name, *others) for k in self.axes[needed]]
            grid = [
                slider.values if k in axes else slider.values[:1]
                for k, (_, slider) in enumerate(self.sliders)
            ]
            scene: Any = self.scene
            points = []
            for values in itertools.product(*grid):
                named = named_values(self.controls, values)
                point = along(named[name], **{other: named[other] for other in others})
                place = scene.locate(point, control._on)
                points.append(place if all(map(math.isfinite, place)) else None)
            yield {
                "title": control.label or name,
                "color": control._color,
                "moves": self.axes[name],
                "axes": sorted(axes),
                "points": points,
            }

    def _needed_by(self, along: Any, name: str) -> list[str]:
        try:
            parameters = list(inspect.signature(along).parameters.values())[1:]
        except ValueError:  # Some built-in functions have no signature.
            return []
        names = [
            p.name
            for p in parameters
            if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        ]
        if unknown := [other for other in names if other not in self.controls or other == name]:
            raise TypeError(f"along= of {name} needs {unknown[0]}, which is no other control")
        return names
