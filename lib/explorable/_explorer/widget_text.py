"""A widget's description and value, written as ipywidgets writes them in Jupyter."""

import re
from decimal import ROUND_HALF_UP, Decimal, localcontext
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element, tostring

from .slider import text

_TEX = re.compile(r"\$\$?(.+?)\$\$?|\\\((.+?)\\\)", re.S)
_SCRIPTS = {
    "msub": ("_", str.maketrans("0123456789+−", "₀₁₂₃₄₅₆₇₈₉₊₋")),
    "msup": ("^", str.maketrans("0123456789+−∘′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻°′")),
}
# The language of d3-format, which `readout_format` uses. Padding does not show in a page.
_FORMAT = re.compile(r"(?:.?[<>=^])?([-+( ]?)([$#]?)(0\d+)?\d*(,?)(?:\.(\d+))?([a-zA-Z%]?)")
_PREFIXES = [*"yzafpnµm", "", *"kMGTPEZY"]


def description(widget: Any) -> str:
    """Without any HTML tags that Jupyter would obey. Its TeX is still there."""
    words = getattr(widget, "description", "")
    is_html = getattr(widget, "description_allow_html", False)
    return unescape(re.sub(r"</?[a-zA-Z][^>]*>", "", words)) if is_html else words


def typeset(label: str) -> tuple[str, str]:
    """A label with TeX in it as plain text, and as HTML with MathML."""
    plain, html, end = "", "", 0
    for found in _TEX.finditer(label):
        from latex2mathml.converter import convert_to_element

        try:
            formula = convert_to_element(found[1] or found[2])
        except Exception:  # Its errors have no common class. The TeX then shows as it is.
            continue
        for element in formula.iter():
            element.text = unescape(element.text or "")
            element.attrib.pop("href", None)
        before, end = label[end : found.start()], found.end()
        plain += before + _spelled(formula)
        html += escape(before) + tostring(formula, "unicode", short_empty_elements=False)
    return plain + label[end:], html + escape(label[end:])


def _spelled(element: Element) -> str:
    parts = [_spelled(child) for child in element]
    if element.tag in _SCRIPTS and len(parts) == 2:
        mark, small = _SCRIPTS[element.tag]
        has_small = all(ord(letter) in small for letter in parts[1])
        return parts[0] + (parts[1].translate(small) if has_small else mark + parts[1])
    if element.tag == "mfrac":
        return "/".join(part if part.isalnum() else f"({part})" for part in parts)
    return "√" * (element.tag == "msqrt") + (element.text or "") + "".join(parts)


def reading(widget: Any, value: Any) -> str:
    """One value, in the widget's `readout_format` if it has one."""
    found = _FORMAT.fullmatch(getattr(widget, "readout_format", "none"))
    if not found:
        return text(value, 15)
    sign, symbol, zeros, comma, places, kind = found.groups("")
    with localcontext(rounding=ROUND_HALF_UP):  # As JavaScript rounds.
        digits, unit = _unsigned(abs(value), kind, int(places) if places else None)
    is_negative = value < 0 and (sign == "+" or bool(re.search("[1-9a-dfA-F]", digits)))
    if comma:
        digits = re.sub(r"^\d+", lambda whole: f"{int(whole[0]):,}", digits)
    start = ("(" if sign == "(" else "−") if is_negative else sign.strip("-( ")
    start += "$" if symbol == "$" else f"0{kind.lower()}" if symbol and kind in "boxX" else ""
    unit += ")" * (is_negative and sign == "(")
    return start + digits.zfill(int(zeros or 0) - len(start + unit)) + unit


def _unsigned(value: float, kind: str, places: int | None) -> tuple[str, str]:
    """The digits, and the unit after them."""
    if kind in ("b", "o", "x", "X", "d"):
        return format(int(value + 0.5), kind), ""
    unit = "%" if kind in ("%", "p") else ""
    number = Decimal(100 * value if kind == "%" else value) * (100 if kind == "p" else 1)
    places = (6 if kind else 12) if places is None else places
    if kind in ("f", "%"):
        return f"{number:.{places}f}", unit
    count = places + 1 if kind == "e" else max(places, 1)  # Of significant digits.
    number = Decimal(f"{number:.{count - 1}e}")
    power = number.adjusted() if number else 0
    if kind == "s":
        thousands = min(max(power // 3, -8), 8)
        number, unit = number.scaleb(-3 * thousands), _PREFIXES[thousands + 8]
        power -= 3 * thousands
    if kind == "e" or (kind in ("g", "") and not -7 < power < count):
        number, unit, power = number.scaleb(-power), f"e{power:+d}", 0
    digits = f"{number:.{max(count - 1 - power, 0)}f}"
    return (digits if kind or "." not in digits else digits.rstrip("0").rstrip(".")), unit
