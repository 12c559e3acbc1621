"""Matplotlib's SVG, cut into small elements that can sit in a page and follow its theme."""

import hashlib
import io
import itertools
import re
import sys
from collections.abc import Iterable, Iterator
from html import escape
from typing import Any
from xml.etree import ElementTree

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure

from ._style import THEMED

_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
_COLOUR = re.compile("|".join(THEMED))
_FONT_FAMILY = re.compile(r"font-family: [^;]*sans-serif")
_LONG_NUMBER = re.compile(r"(\.\d\d)\d+")
_serial = itertools.count()


class Picture:
    """Draws one figure any number of times, and gathers the markers and clips that it needs."""

    def __init__(self, figure: Figure, alt: str) -> None:
        if not isinstance(figure, Figure):
            raise TypeError(f"expected a matplotlib Figure, not {type(figure).__name__}")
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)  # Or it would show the figure a second time.
        figure.set_dpi(72)  # SVG's unit. Closing resets this, so it comes second.
        if figure.get_layout_engine() is None and any(axes.axison for axes in figure.axes):
            figure.set_layout_engine("tight")  # Keeps labels and legends inside the picture.
        self.figure, self.alt = figure, alt
        self.definitions: dict[str, str] = {}
        # Matplotlib hashes its ids, so a salt of its own keeps figures on one page apart.
        salt = hashlib.sha256(f"{next(_serial)}{alt}".encode()).hexdigest()
        self._settings: Any = {"svg.fonttype": "none", "svg.hashsalt": salt}

    def whole(self) -> list[str]:
        text = io.StringIO()
        with matplotlib.rc_context(self._settings | {"savefig.bbox": None}):
            self.figure.savefig(text, format="svg", metadata=_NO_METADATA, transparent=True)
        return list(self._flatten(ElementTree.fromstring(text.getvalue())))

    def only(self, artists: Iterable[Artist]) -> list[str]:
        """These artists alone. The figure must be laid out already."""
        text = io.StringIO()
        with matplotlib.rc_context(self._settings):
            renderer = RendererSVG(*self._size(), text, metadata=_NO_METADATA)
            for artist in sorted(artists, key=lambda artist: artist.get_zorder()):
                artist.draw(renderer)
            renderer.finalize()
        return list(self._flatten(ElementTree.fromstring(text.getvalue())))

    def svg(self, still: Iterable[str], moving: Iterable[str] = ()) -> str:
        width, height = self._size()
        return (
            f'<svg class="plot" role="img" aria-label="{escape(self.alt)}" '
            f'viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round">'
            f"<defs>{''.join(self.definitions.values())}</defs>{''.join(still)}"
            f'<g class="moving">{"".join(moving)}</g></svg>'
        )

    def _size(self) -> tuple[float, float]:
        return 72 * self.figure.get_figwidth(), 72 * self.figure.get_figheight()

    def _flatten(self, parent: ElementTree.Element) -> Iterator[str]:
        for element in parent:
            name = _local(element.tag)
            if name == "defs":
                for shape in element.findall("*[@id]"):
                    self.definitions[shape.attrib["id"]] = self._markup(shape, exact=True)
            elif name == "g" and set(element.attrib) <= {"id"}:
                yield from self._flatten(element)
            else:
                yield self._markup(element)

    def _markup(self, element: ElementTree.Element, exact: bool = False) -> str:
        name = _local(element.tag)
        attributes = "".join(
            f' {_local(key)}="{escape(_tidy(key, value, exact))}"'
            for key, value in element.attrib.items()
            if exact or key != "id"
        )
        if name == "g":
            inside = "".join(self._flatten(element))
        else:
            inside = "".join(self._markup(child, exact) for child in element)
        inside = inside or escape(element.text or "")
        return f"<{name}{attributes}>{inside}</{name}>" if inside else f"<{name}{attributes}/>"


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _tidy(key: str, value: str, exact: bool) -> str:
    if key == "style":
        value = _FONT_FAMILY.sub("font-family: var(--fig-font, sans-serif)", value)
        return _COLOUR.sub(lambda found: f"var(--fig-{THEMED[found[0]]}, {found[0]})", value)
    if key == "d":
        return " ".join(value.split()) if exact else _short_path(value)
    if key in ("x", "y") or (key == "transform" and value.startswith("rotate")):
        return _LONG_NUMBER.sub(r"\1", value)
    return value


def _short_path(path: str) -> str:
    """The same path to a tenth of a point, in relative steps, which compress far better."""
    steps = []
    here = start = (0, 0)
    for command, *numbers in (step.split() for step in re.findall(r"[MLQCz][^MLQCz]*", path)):
        tenths = [round(10 * float(number)) for number in numbers]
        moves = (f"{(value - here[k % 2]) / 10:g}" for k, value in enumerate(tenths))
        steps.append(command.lower() + " ".join(moves))
        here = (tenths[-2], tenths[-1]) if tenths else start
        start = here if command == "M" else start
    return "".join(steps)
