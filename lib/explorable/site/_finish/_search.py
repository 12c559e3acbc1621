"""Gives Quarto's search the words that a reader sees.

Its own index has each formula twice, once as TeX, among folded code and the ticks of figures.
"""

import json
import re
from html import escape
from html.parser import HTMLParser
from pathlib import Path

from ..._files import write
from . import _html

_VOID = {"area", "br", "col", "embed", "hr", "img", "input", "source", "track", "wbr"}
_LEFT_OUT = {"annotation", "nav", "header", "button"}
_LEFT_OUT_CLASSES = {"explorer", "code-fold", "footnote-back", "screen-reader-only"}
_SPACED = {"p", "div", "li", "td", "th", "summary", "figcaption", "mtd", "h4", "pre"}
_SMALL = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹", "_": "₀₁₂₃₄₅₆₇₈₉"}
_FORMULAS = {"mfrac": "{}/{}", "msup": "{}^{}", "msub": "{}_{}", "msubsup": "{}_{}^{}"}


def rewrite_index(site: Path) -> None:
    """Quarto still picks the pages, and subsections get entries. PRIVATE: an entry's fields."""
    if not ((index := site / "search.json").exists() and (site / "site_libs").exists()):
        return
    pages = {entry["href"].split("#")[0]: entry for entry in json.loads(index.read_bytes())}
    entries = []
    for url, entry in sorted(pages.items()):
        if (site / url).is_file():
            words = _Words(_html.main_text((site / url).read_text("utf-8", "replace")))
            for anchor, (heading, text) in words.sections.items():
                place = {"objectID": url + anchor, "href": url + anchor, "section": heading}
                entries.append(entry | place | {"text": escape(" ".join(text.split()), False)})
    write(index, json.dumps(entries, ensure_ascii=False, sort_keys=True))


class _Words(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.sections = {"": ("", "")}  # By anchor, the heading and the text.
        self._open: list[tuple[str, dict[str, str | None], list[str]]] = [("", {}, [])]
        self.feed(html)
        self.sections[""] = "", "".join(self._open[0][2])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _VOID:
            self._open.append((tag, dict(attrs), []))

    def handle_data(self, data: str) -> None:
        self._open[-1][2].append(data)

    def handle_endtag(self, tag: str) -> None:
        if tag != self._open[-1][0]:
            return
        _, attributes, parts = self._open.pop()
        classes = set(str(attributes.get("class")).split())
        words = [part for part in parts if part.strip()]
        if tag in _LEFT_OUT or classes & _LEFT_OUT_CLASSES:
            return
        if words and attributes.get("id") and classes & {"level2", "level3", "footnotes"}:
            self.sections[f"#{attributes['id']}"] = words[0].strip(), " ".join(words[1:])
        elif tag in _FORMULAS and len(words) == _FORMULAS[tag].count("{}"):
            formula = _FORMULAS[tag].format(*map(_grouped, words))
            self.handle_data(re.sub(r"([_^])([0-9])\b", lambda m: _SMALL[m[1]][int(m[2])], formula))
        elif tag == "msqrt":
            self.handle_data("√" + _grouped("".join(words)))
        else:
            self.handle_data("".join(parts) + " " * (tag in _SPACED))


def _grouped(formula: str) -> str:
    return formula if re.fullmatch(r"\w+(\([^()]*\))?|\([^()]*\)|.", formula) else f"({formula})"
