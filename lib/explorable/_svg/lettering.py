"""Text as SVG, which stays at its anchor in any size and any font."""

import cmath
import math
import re
from html import escape
from typing import Any, NamedTuple

from matplotlib.font_manager import FontProperties, weight_dict

SHRINKS = 'style="transform:scale(var(--k,1))"'

_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}
_POWER = re.compile(r"\$\\mathdefault\{(-?(?:[\d.]+\\times)?\d+)(?:\^\{(-?\d+)\})?\}\$")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Line(NamedTuple):
    """As matplotlib placed it: (x, y) is the left end of the baseline, with y upwards."""

    text: str
    x: float
    y: float
    width: float
    height: float
    descent: float
    angle: float
    font: FontProperties
    paint: str
    outline: str  # Mathematics is drawn as a path.
    artist: Any  # The `Text`, if this is its only line.


def scaled(points: float) -> str:
    return f"calc({points:.3g}px*var(--k,1))"


def plain_power(text: str) -> str | None:
    """A logarithmic axis's label in the page's font. PRIVATE: the TeX that matplotlib writes."""
    if found := _POWER.fullmatch(text):
        base = found[1].replace(r"\times", "×").replace("-", "−")
        return base + (found[2] or "").translate(_RAISED)
    return None


def lettering(lines: list[Line], width: float, height: float, keep_inside: bool) -> str:
    """The lines of one text, in a picture of the given size."""
    first = lines[0]
    size, turn = first.font.get_size_in_points(), cmath.rect(1, math.radians(first.angle))
    starts = [complex(line.x, line.y) / turn for line in lines]  # Along the text, and above it.

    def along(share: float) -> list[float]:
        return [start.real + share * line.width for start, line in zip(starts, lines, strict=True)]

    middle = sum(start.imag for start in starts) / len(starts) + 0.3 * size
    if artist := first.artist:
        anchor = complex(*artist.get_transform().transform(artist.get_unitless_position())) / turn
        share = min(_ANCHORS, key=lambda share: abs(along(share)[0] - anchor.real))
        if artist.get_verticalalignment() == "baseline":
            anchor = complex(anchor.real, middle)
    else:
        share = min(_ANCHORS, key=lambda share: round(max(along(share)) - min(along(share)), 1))
        anchor = complex(along(share)[0], middle)
    place = anchor * turn
    if keep_inside and not first.angle:
        top = first.y - first.descent + first.height
        place += _inwards(min(along(0)), max(along(1)), width)
        place += 1j * _inwards(lines[-1].y - lines[-1].descent, top, height)
    transform = f"translate({place.real:.1f} {height - place.imag:.1f})"
    transform += f" rotate({-first.angle:.1f})" if first.angle else ""

    elements = []
    for line, start, at in zip(lines, starts, along(share), strict=True):
        down = anchor.imag - start.imag
        if line.outline:
            shift = f"translate({start.real - anchor.real:.1f} {down:.1f})"
            path = f'<path transform="{shift}" d="{line.outline}" style="{line.paint}"/>'
            elements.append(f'<g transform="{transform}"><g {SHRINKS}>{path}</g></g>')
        else:
            elements.append(
                f'<text transform="{transform}" dx="{(at - anchor.real) / size:z.1f}em" '
                f'dy="{down / size:z.2f}em" text-anchor="{_ANCHORS[share]}" '
                f'style="{line.paint};{escape(_font(line.font))}">{escape(line.text)}</text>'
            )
    return elements[0] if len(elements) == 1 else f"<g>{''.join(elements)}</g>"


def _inwards(low: float, high: float, room: float) -> float:
    """How far to shift a text so that the picture's edge does not cut it."""
    if low < 0 < high:
        return -low
    return room - high if low < room < high else 0


def _font(font: FontProperties) -> str:
    rules = [f"font-size:{scaled(font.get_size_in_points())}"]
    if (family := font.get_family()) != ["sans-serif"]:
        names = (name if re.fullmatch(r"[a-z-]+", name) else repr(name) for name in family)
        rules.append(f"font-family:{','.join(names)}")
    if (weight := font.get_weight()) not in ("normal", 400):
        rules.append(f"font-weight:{weight_dict.get(str(weight), weight)}")
    if font.get_style() != "normal":
        rules.append(f"font-style:{font.get_style()}")
    return ";".join(rules)
