"""Jupyter's Markdown (CommonMark with tables), and Quarto's divs and footnotes within it."""

import re
from itertools import accumulate

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

DEEPEST = 50  # How far lists, quotations and emphasis may nest.
HOLE = re.compile("\ufdd0(\\d+)\ufdd1")  # Unicode noncharacters, so never in real text.
_CONTAINERS = ("list_item", "blockquote", "footnote_reference")
_DIV = re.compile(rf":{{3,}}\s*(\{{.*\}}|[\w-]+|{HOLE.pattern})?[\s:]*")


def hole(number: int) -> str:
    """A placeholder for a piece that the Markdown parser must not read."""
    return f"\ufdd0{number}\ufdd1"


def _div_fence(state: StateBlock, line: int, _end: int, silent: bool) -> bool:
    text = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]
    found = _DIV.fullmatch(text)
    if not found or state.is_code_block(line):
        return False
    if not silent:
        token = state.push("div_start" if found[1] else "div_end", "", 0)
        token.content, token.map = text, [line, line + 1]
        state.line = line + 1
    return True


def depth(tokens: list[Token]) -> int:
    """How deeply lists, quotations and footnotes nest, or emphasis within one paragraph."""
    blocks = accumulate(t.nesting for t in tokens if t.type.rpartition("_")[0] in _CONTAINERS)
    inlines = (child.level for token in tokens for child in token.children or [])
    return max([0, *blocks, *inlines])


class _Parser(MarkdownIt):
    """Leaves links' addresses as they were typed."""

    def normalizeLink(self, url: str) -> str:
        return url

    def validateLink(self, url: str) -> bool:
        return True


# PRIVATE: the parser silently drops what lies past `maxNesting`. A list takes two of its levels.
PARSER = _Parser("commonmark", {"maxNesting": 2 * DEEPEST + 10}).enable(["table", "strikethrough"])
PARSER.use(footnote_plugin, inline=False, move_to_end=False)
PARSER.disable(["footnote_ref", "text_join"])
PARSER.block.ruler.before(
    "table", "div", _div_fence, {"alt": ["paragraph", "reference", "blockquote", "list"]}
)


def parse_blocks(text: str) -> list[Token]:
    """The blocks alone, without parsing the text within them."""
    tokens: list[Token] = []
    PARSER.block.parse(text, PARSER, {}, tokens)
    return tokens
