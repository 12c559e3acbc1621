"""A notebook's cells and outputs, in the Markdown that Quarto and Pandoc read as Jupyter does."""

import logging
import re
from collections import ChainMap
from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from html import escape
from typing import Any
from urllib.parse import quote

from markdown_it.token import Token
from nbformat import NotebookNode

from ..._text import data_url, fenced
from .._project.sources import BuildError, Page
from ._html import Elements
from ._prose import Prose, anchor
from .parser import PARSER
from .pieces import Warn

_RAW_FORMATS = {"text/html": "html", "text/latex": "latex", "text/restructuredtext": "rst"}
_EMBEDDED = re.compile(
    r"""(\]\(|src=["'])data:(image/(png|jpeg|gif|svg)(?:\+xml)?);base64,([\w+/=]{40,})"""
)


def translate(page: Page, warn: Warn) -> Page:
    """The page with its prose rewritten. A .qmd file is Quarto's already."""
    if page.path.suffix != ".ipynb":
        return page
    cells = [copy(cell) for cell in page.cells]
    anchors: set[str] = set()
    opening = anchor(page.heading, anchors)
    if page.heading_id:
        opening += "\n\n" + fenced(f'<div id="{escape(page.heading_id)}"></div>', "{=html}")
    references = _references(cell.source for cell in cells if cell.cell_type == "markdown")
    read = []
    for cell in cells:
        kind = cell.metadata.get("raw_mimetype", "text/markdown")
        if cell.cell_type == "raw" and kind not in ("text/markdown", "markdown"):
            cell.source = fenced(cell.source, f"{{={_RAW_FORMATS.get(kind, kind.split('/')[-1])}}}")
        elif cell.cell_type != "code":
            source, pictures = cell.source, _pictures(cell.pop("attachments", {}))
            for name in pictures:
                source = source.replace(f"attachment:{name}", f"attachment:{quote(name)}")
            known = ChainMap(_references([source]), references)
            read.append((cell, Prose(source, warn, pictures, known, anchors, f"{cell.place}: ")))
        if cell.cell_type != "code":
            cell.cell_type, cell.metadata = "markdown", NotebookNode()
    _pair_divs([prose for _, prose in read])
    for cell, prose in read:
        cell.source, opening = f"{prose.write()}\n\n{opening}".strip("\n"), ""
    meta = page.meta
    if page.heading:
        title = Prose(f"# {page.heading}", lambda _: None, {}, {}, anchors)
        meta = meta | {"title": title.inlines.line(title.tokens[1])}
    return replace(page, meta=meta, cells=cells)


def attached(cell: NotebookNode) -> NotebookNode:
    """A translated cell with its pictures attached again, for Quarto to write as files.

    Its listings take a post's first picture for a thumbnail, and mistake a data URL for a path.
    """
    attachments: dict[str, dict[str, str]] = {}

    def attach(found: re.Match[str]) -> str:
        name = f"picture-{len(attachments)}.{found[3]}"
        attachments[name] = {found[2]: found[4]}
        return f"{found[1]}attachment:{name}"

    source = _EMBEDDED.sub(attach, cell.source) if cell.cell_type == "markdown" else ""
    return NotebookNode(cell, source=source, attachments=attachments) if attachments else cell


def translate_output(data: dict[str, Any]) -> dict[str, Any]:
    """A display's forms by MIME type, with its Markdown, LaTeX and HTML kept within the cell."""
    warn = logging.getLogger("stereorot").warning
    data = dict(data)
    if isinstance(data.get("text/html"), str):
        elements = Elements(warn)
        data["text/html"] = elements.feed(data["text/html"]) + "".join(elements.close())
    kind = "text/markdown" if "text/markdown" in data else "text/latex"
    text = data.get(kind)
    # Skip our figures and SymPy's formulas, which are long and need no rewriting.
    if isinstance(text, str) and not text.startswith(("```{=html}\n", "$\\displaystyle")):
        try:
            prose = Prose(text, warn, {}, {}, set())
            _pair_divs([prose])
            data[kind] = prose.write()
        except BuildError as error:
            warn(f"an output is shown as plain text, since {error}")
            data[kind] = fenced(text, "")
        if "text/html" not in data:
            data["text/markdown"] = data[kind]
    return data


def _references(sources: Iterable[str]) -> dict[str, Any]:
    """The lines `[name]: address`, which in Quarto serve the whole page."""
    environment: dict[str, Any] = {"references": {}}
    for source in sources:
        if "]:" in source:
            PARSER.parse(source, environment)
    return environment["references"]


def _pictures(attachments: dict[str, dict[str, Any]]) -> dict[str, str]:
    return {
        name: data_url(kind, "".join(content))
        for name, forms in attachments.items()
        for kind, content in forms.items()
    }


def _pair_divs(cells: list[Prose]) -> None:
    """Quarto's `:::` may enclose cells. One that nothing closes ends with its own cell."""
    opened: list[tuple[Prose, Token]] = []
    for prose in cells:
        for token in prose.tokens:
            if token.type == "div_start":
                opened.append((prose, token))
            elif token.type == "div_end" and opened:
                token.meta["paired"] = opened.pop()[1].meta["paired"] = True
    for prose, token in opened:
        fence = prose.lifted.as_typed(token.content)
        prose.warn(f"`{fence}` is never closed; it ends with the cell")
