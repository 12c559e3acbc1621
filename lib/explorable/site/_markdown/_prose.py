"""Reads a Markdown cell as Jupyter does, and writes its blocks in Pandoc's strictest form."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping, MutableMapping
from html import escape
from textwrap import indent
from typing import Any

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode as Node

from ..._text import fenced
from .._project.sources import BuildError
from ._html import Elements
from ._inline import Inlines
from .parser import DEEPEST, PARSER, depth
from .pieces import Lifted, Warn

_LISTS = ("bullet_list", "ordered_list")
_GAP_IN_TABLE = re.compile(r".*\n([-:| ]*-\|\|-[-:| ]*)\n")  # An empty column, as nbconvert allows.
_END_OF_LIST = "<!-- -->"  # Without it, Pandoc joins a list to the next one.


class Prose:
    """One cell. `references` and `anchors` belong to the page, and gain the cell's own."""

    def __init__(
        self,
        source: str,
        warn: Warn,
        pictures: Mapping[str, str],
        references: MutableMapping[str, Any],
        anchors: set[str],
        place: str = "",
    ) -> None:
        self.warn: Warn = lambda message: warn(place + message)
        self.place, self.anchors = place, anchors
        self.lifted = Lifted(source, self.warn)
        self.inlines = Inlines(self.lifted, pictures, self.warn)
        self.environment = {"references": ChainMap({}, references)}
        self.tokens = self._parse(self.lifted.text)

    def write(self) -> str:
        # Pandoc would read an opening colon as a definition of the previous cell's last line.
        return re.sub(r"\A\s*(?=:(?!:))", r"\\", self._blocks(Node(self.tokens)))

    def _parse(self, text: str) -> list[Token]:
        tokens = PARSER.parse(text, self.environment)
        if depth(tokens) > DEEPEST:
            fault = f"its lists, quotations or emphasis nest past the limit of {DEEPEST} levels"
            raise BuildError(self.place + fault)
        lines = text.split("\n")
        for token in tokens:
            if token.type == "table_open" and token.map:  # Pandoc takes widths from the dashes.
                token.meta["dashes"] = re.findall(r":?-+:?", lines[token.map[0] + 1])
        return tokens

    def _blocks(self, parent: Node) -> str:
        elements, unclosed = Elements(self.warn), 0
        parts: list[str] = []
        before: Node | None = None
        for node in parent.children:
            block = self._block(node, before, elements)
            if before and before.type in _LISTS and node.type in _LISTS:
                parts.append(f"\n\n{_END_OF_LIST}")
            tight = before and before.type == "paragraph" and before.hidden and node.type in _LISTS
            parts += ["\n" if tight else "\n\n", block]
            unclosed += node.type == "div_start" and not node.meta.get("paired")
            before = node
        if parent.is_root and before and before.type in _LISTS:
            parts.append(f"\n\n{_END_OF_LIST}")
        # Pandoc parses these two end tags itself. It would wrap any other in a paragraph.
        ends = [t if t in ("</div>", "</pre>") else fenced(t, "{=html}") for t in elements.close()]
        return "\n\n".join(["".join(parts).strip("\n"), *ends, *[":::"] * unclosed])

    def _block(self, node: Node, before: Node | None, elements: Elements) -> str:
        match node.type:
            case "paragraph":
                token = _inline(node)
                if re.match(r"\+[-=:]{2}.*\+\s*\n", token.content):  # Pandoc's grid table.
                    return self.lifted.as_typed(token.content)
                if gap := _GAP_IN_TABLE.match(token.content):
                    mended = token.content.replace(gap[1], gap[1].replace("||", "|-|"), 1)
                    return self._blocks(Node(self._parse(mended)))
                return self.inlines.paragraph(token, elements)
            case "heading":
                return self._heading(node, before)
            case "hr":
                return "___"  # Dashes could open a table or front matter.
            case "fence" | "code_block":
                return self._code(node, before)
            case "blockquote":
                return indent(self._blocks(node) or " ", "> ", lambda _: True)
            case "bullet_list" | "ordered_list":
                blocks = [block for item in node.children for block in item.children]
                loose = any(block.type == "paragraph" and not block.hidden for block in blocks)
                return ("\n\n" if loose else "\n").join(self._items(node))
            case "footnote_reference":
                note = indent(self._blocks(node), "    ").lstrip() or "&nbsp;"
                return f"[^{node.meta['label']}]: {note}"
            case "table":
                return self._table(node)
            case "html_block":
                return self._html(node.content, elements)
            case "div_end" if not node.meta.get("paired"):
                return f"\\{node.content}"
        return self.lifted.as_typed(node.content)

    def _heading(self, node: Node, before: Node | None) -> str:
        token = _inline(node)
        heading = f"{'#' * int(node.tag[1])} {self.inlines.line(token)}"
        words = (t.content for t in token.children or [] if t.type not in ("html_inline", "image"))
        mark = anchor(self.lifted.as_typed("".join(words)), self.anchors)
        opens_div = before and before.type == "div_start"  # A callout's title must come first.
        return "\n\n".join(filter(None, [heading, mark] if opens_div else [mark, heading]))

    def _code(self, node: Node, before: Node | None) -> str:
        code = self.lifted.as_typed(node.content).removesuffix("\n")
        if node.type == "code_block":
            # An indented block after `: a definition` goes on with the definition.
            defines = before and before.type == "paragraph" and _inline(before).content
            if defines and re.search(r"^:\s", defines, re.M):
                return indent(code, "    ")
            return fenced(code, "")
        info = self.lifted.as_typed(node.info).strip()
        if info == "mermaid":
            info = "{mermaid}"
        language = re.match(r"\{.*\}$|[\w+#.-]*", info)
        return fenced(code, language[0] if language else "")

    def _items(self, node: Node) -> Iterator[str]:
        for number, item in enumerate(node.children, start=int(node.attrs.get("start", 1))):
            marker = f"{number}. " if node.type == "ordered_list" else "- "
            yield marker + indent(self._blocks(item), " " * len(marker)).lstrip()

    def _table(self, node: Node) -> str:
        lines = [line for part in node.children for line in part.children]
        rows = [[self.inlines.line(_inline(cell)) for cell in line.children] for line in lines]
        rows.insert(1, node.meta["dashes"])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def _html(self, html: str, elements: Elements) -> str:
        """Pandoc reads Markdown within HTML, where an indented line would be code."""
        html, *rest = re.split(r"\n(?=[ \t]*(?:```|~~~))", html, maxsplit=1)
        (token,) = PARSER.parseInline(
            "\n".join(filter(None, map(str.strip, html.split("\n")))), self.environment
        )
        later = Node(self._parse("".join(rest))).children
        blocks = [self.inlines.paragraph(token, elements, within_html=True)]
        blocks += [
            self._block(n, before, elements)
            for before, n in zip([None, *later], later, strict=False)
        ]
        return "\n\n".join(blocks)


def anchor(heading: str, taken: set[str]) -> str:
    """The target that Jupyter gives a heading, where that is not Pandoc's too."""
    name = re.sub(r"<!--.*?(-->|\Z)", "", heading, flags=re.S).strip().replace(" ", "-")
    same = name == name.lower() and re.fullmatch(r"[^\W\d_][\w.]*(-[\w.]+)*", name)
    if not name or same or name in taken or name.endswith("}"):
        return ""
    taken.add(name)
    return fenced(f'<div id="{escape(name)}"></div>', "{=html}")


def _inline(node: Node) -> Token:
    return node.children[0].to_tokens()[0]
