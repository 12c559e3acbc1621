"""What is not Markdown in a cell: code, mathematics, comments and Quarto's braces.

Like Jupyter, we lift the mathematics out first, since a line of it may look like a list.
"""

import re
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from ..._text import fenced
from .parser import HOLE, hole, parse_blocks

Warn = Callable[[str], None]

_IN_PARAGRAPH = r"(?!\n[ \t>]*\n)"
_ENVIRONMENTS = "equation|align|flalign|eqnarray|gather|multline|split|cases|array|[a-zA-Z]*matrix"
_ATTRIBUTE = r"""[#.=][\w:.-]++ | [\w-]++=(?:"[^"\n]*"|'[^'\n]*'|[^\s}$]++) | -"""
# Each kind of piece, with an example beside each of its forms.
_KINDS = {
    "code": rf"""(?P<ticks>`++) (?:{_IN_PARAGRAPH}.)+? (?<!`)(?P=ticks)(?!`)  # `a`
        | `+ | <code>.*?</code>  # Ticks that nothing closes, and <code>a</code>""",
    "comment": r"<!--.*?--> | ^[ ]{0,3}<!--(?!.*?-->).*  # <!-- a -->, or one that is left open",
    "verbatim": r"<(?P<element>(?i:pre|script|style|textarea|svg))[\s>] .*? </(?P=element)>",
    "quarto": r"""\{\{< (?: (?!\{\{<)[^\n] | \{\{<[^\n<>]*>\}\} )*? >\}\}+  # {{< meta title >}}
        | ^\\(?:newpage|pagebreak|clearpage)$""",
    "attributes": rf"\{{ (?:[ \t]*(?:{_ATTRIBUTE}))++ [ \t]*\}}  # {{#fig-a width=3}}",
    "display": r"""\$\$ (?:\\.|[^\\])+? \$\$  # $$a$$
        | \\\\\[ (?:(?!\n\n|\\\\\[).)+? \\\\\]  # \\[a\\]""",
    "environment": rf"\\begin\{{(?P<name>(?:{_ENVIRONMENTS})\w*\*?)\}} .*? \\end\{{(?P=name)\}}",
    "macro": r"""^\\(?:(?:re)?newcommand|DeclareMathOperator)\b [^\n]*\}[ \t]*$
        | \\(?:eq)?ref\{[^{}\n]*\}  # \eqref{a}, which MathJax reads outside dollars too""",
    "inline": rf"""\$ (?:{_IN_PARAGRAPH} (?:\\text\{{[^{{}}]*\}} | \\. | [^$\\`]))++ \$  # $a$
        | \\\\\( (?:{_IN_PARAGRAPH}(?!\\\\\().)+? \\\\\)  # \\(a\\)""",
    "text": r"""\\. | \$\$ | \]\([^\s()]*\)  # \$ or a link's address, where no piece can start
        | \b(?:href|src)=(?:"[^"\n]*"|'[^'\n]*')""",
}
_PIECE = re.compile("|".join(f"(?P<{k}>{p}\n)" for k, p in _KINDS.items()), re.S | re.M | re.X)
# The openers whose end may be anywhere in the cell, and their ends.
_OPENER = re.compile(
    r"(?<!^)(?<!^ )(?<!^  )(?<!^   )<!--|<(code|(?i:pre|script|style|textarea|svg))[\s>]"
    r"|\\begin(\{[\w*]+\})",
    re.M,
)
_END = re.compile(r"-->|</\w+>|\\end\{[\w*]+\}")
_PRICES = re.compile(r"\$\w[^\\^_={}]*[\s(/,–-]\$\w|\$\d[\d.,]*\s[^\\^_={}]*\w\$\d")
_LONGEST_PREFIX = 400


@dataclass
class Piece:
    kind: str
    source: str
    start: int
    prefix: str = ""  # The start of its line, up to the piece.


def pieces(text: str, warn: Warn) -> Iterator[Piece]:
    offsets = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    blocks = deque(
        (token.type, offsets[token.map[0]], offsets[token.map[1]])
        for token in parse_blocks(text)
        if token.type in ("fence", "code_block") and token.map
    )
    fences = [first for block, first, _ in blocks if block == "fence"]
    searched = _without_unclosed_openers(text)
    at, found = 0, _PIECE.search(searched)
    while True:
        while blocks and blocks[0][1] < at:
            blocks.popleft()
        if found and found.start() < at:
            found = _PIECE.search(searched, at)
        if blocks and (not found or blocks[0][1] <= found.start()):
            _, start, at = blocks.popleft()
            yield Piece("code", text[start:at], start)
            continue
        if not found:
            return
        kind, start = str(found.lastgroup), found.start()
        crosses_fence = bisect_left(fences, at) < bisect_left(fences, found.end())
        if crosses_fence and kind not in ("comment", "verbatim"):
            at = start + 1
        elif kind == "inline" and _PRICES.fullmatch(text, start, found.end() + 1):
            shown = " ".join(found[0].split())[:40]
            warn(f"Jupyter takes `{shown}` for mathematics and the site does not; write \\$")
            at = start + 1
        else:
            at = found.end()
            if kind != "text":
                line = offsets[bisect_right(offsets, start) - 1]
                prefix = text[line : min(start, line + _LONGEST_PREFIX)]
                yield Piece(kind, text[start:at], start, prefix)


def _without_unclosed_openers(text: str) -> str:
    """A text of the same length. From each such opener, a search would read to the cell's end."""
    last = {end[0]: end.start() for end in _END.finditer(text)}

    def mask(opener: re.Match[str]) -> str:
        end = f"</{opener[1]}>" if opener[1] else f"\\end{opener[2]}" if opener[2] else "-->"
        is_closed = last.get(end, -1) > opener.start()
        return opener[0] if is_closed else f"{opener[0][0]}_{opener[0][2:]}"

    return _OPENER.sub(mask, text)


def ticked(text: str) -> str:
    ticks = "`" * max([1, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


class Lifted:
    """A cell's `text` with a placeholder for each piece, and two ways to put the pieces back."""

    def __init__(self, source: str, warn: Warn, code_too: bool = False) -> None:
        self.pieces: list[Piece] = []
        parts, done = [], 0
        for piece in pieces(source, warn):
            if piece.kind == "comment" and not piece.source.endswith("-->"):
                warn("a comment `<!--` is never closed, and hides the rest of the cell")
            if code_too or piece.kind != "code":
                parts += [source[done : piece.start], hole(len(self.pieces))]
                self.pieces.append(piece)
                done = piece.start + len(piece.source)
        self.text = "".join([*parts, source[done:]])

    def as_typed(self, text: str) -> str:
        return HOLE.sub(lambda found: self.pieces[int(found[1])].source, text)

    def for_pandoc(self, text: str) -> str:
        def fill(found: re.Match[str]) -> str:
            written = _for_pandoc(self.pieces[int(found[1])])
            # Pandoc takes a dollar before a digit for a price.
            before_digit = written.endswith("$") and text[found.end() : found.end() + 1].isdigit()
            return written + "<!-- -->" * before_digit

        return HOLE.sub(fill, text)


def _for_pandoc(piece: Piece) -> str:
    source = piece.source
    if piece.kind in ("quarto", "attributes", "comment"):
        return "" if piece.kind == "comment" else source
    if piece.kind == "verbatim":
        if not piece.prefix.strip() and not source.startswith("<svg"):
            return f"\n\n{fenced(source, '{=html}')}\n\n"
        return ticked(source.replace("\n", "&#10;" if source[:4] == "<pre" else " ")) + "{=html}"
    if piece.prefix.lstrip().startswith(">"):
        source = re.sub(r"\n[ \t>]*", "\n", source)
    if piece.kind in ("inline", "display"):
        width = 3 if source.startswith("\\") else 2 if piece.kind == "display" else 1
        source = source[width:-width]
    tex = " ".join(re.sub(r"(\\.)|%.*", r"\1", source).split())
    if (len(tex) - len(tex.rstrip("\\"))) % 2:  # It ended in a backslash and a space.
        tex += " {}"
    dollars = "$" if piece.kind in ("inline", "macro") else "$$"
    return tex and dollars + tex + dollars
