"""Sorts a post's cells into those that may be published and those that its author hid.

Quarto has many ways to hide code, so the rendered page has the last word: code that it does not
show is offered only if its cell is marked `offer-code`.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from nbformat import NotebookNode, from_dict

from ..._live.analysis import read_code
from ..._live.plan import Cell
from .._project.project import Project, Warn, as_list
from .._project.sources import Page, split_options
from . import _html

_MARK = "offer-code"
_CONDITIONAL = r"(?<![\w-])(content-hidden|content-visible|hidden)(?![\w=-])"
_IN_HTML = r"""\{ *\.content-visible +when-format=["']?html["']? *\}"""
_MARK_OR_TEXT = re.compile(
    r"""^[ \t>]* (?P<fence>:::):* [ \t]* (?P<after>.*?) [ \t]* $\n?  # ::: {.a}, or :::
    | <(?P<slash>/?)(?P<tag>div|span)\b (?P<attributes>[^<>]*)>  # <div class="a">, or </div>
    | `[^`\n]*` | .[^<`\n]* | \n""",
    re.M | re.X,
)
_SHORTEST_TELLING_LINE = 12  # Characters. A shorter line could be in the page by chance.


def sort_cells(project: Project, page: Page, rendered: str, warn: Warn) -> tuple[Page, list[Cell]]:
    """The page with its public cells alone, and every code cell that is not blank."""
    listings = Counter(map(_squeezed, _html.code_listings(rendered)))
    public, code, hidden, number = [], [], {}, 0
    for cell, conditional in _without_conditional_prose(page.cells):
        if cell.cell_type != "code":
            if cell.metadata.get("raw_mimetype", "html").endswith(("html", "markdown")):
                public.append(cell)  # A raw cell for another format is not in the page.
            continue
        number += 1
        described = _described(project, page, cell, number)
        if not described.source.strip():
            continue
        described.shown = described.shown and _take_listing(listings, described.source)
        # Inside a conditional div, the mark counts only if the page has that div.
        marked = described.offered and (not conditional or _html.has_cell(rendered, number))
        described.offered = described.shown or marked
        code.append(described)
        if described.offered:
            public.append(cell)
        else:
            hidden[cell.place] = described.source
    public = [cell for cell in public if cell.source.strip()]
    for warning in _leaks(hidden, public, rendered):
        warn(warning)
    return replace(page, cells=public), code


def _described(project: Project, page: Page, cell: NotebookNode, number: int) -> Cell:
    """The cell as its options describe it, by the same rules as in the build."""
    options, source = split_options(cell)
    option = partial(project.option, page, options, default=True)
    given = as_list(cell.metadata.get("tags")) + as_list(options.get("tags"))
    tags = {str(tag).lower().replace("_", "-") for tag in given}
    output = option("include") and option("output")
    return Cell(
        source,
        number,
        head=cell.source.removesuffix(source),
        shown=bool(option("include") and option("echo")),
        offered=options.get(_MARK, _MARK in tags) is True,
        runs=bool(option("eval")) and "install" not in tags,
        output="asis" if output == "asis" else bool(output),
        warning=bool(option("warning")),
        may_fail=bool(option("error", default=False)),
        timing="timing" in tags,
    )


def _take_listing(listings: Counter[str], source: str) -> bool:
    """Whether the page shows this code. Each listing vouches for one cell only."""
    text = _squeezed(source)
    # With `echo: fenced`, the listing has the cell's fence and options too.
    fenced = (x for x in listings if x.startswith("```") and x.endswith(f"{text}```"))
    listing = next((x for x in (text, *fenced) if listings[x] > 0), None)
    if listing is not None:
        listings[listing] -= 1
    return listing is not None


def _squeezed(code: str) -> str:
    """Code without its spaces, and without the marks that Quarto turns into annotations."""
    return "".join(re.sub(r"(?m)# *<\d+> *$", "", code).split())


def _leaks(hidden: dict[str, str], public: list[NotebookNode], rendered: str) -> Iterator[str]:
    """A warning for each hidden cell of which the page quotes a line, as a traceback does."""
    quoted = _squeezed(_html.preformatted_text(rendered))
    published = _squeezed("\n".join(cell.source for cell in public))
    for place, source in hidden.items():
        code = read_code(source)  # A line that starts no statement may be text that it prints.
        for line in code.statements if code else source.split("\n"):
            text = _squeezed(line)
            if len(text) >= _SHORTEST_TELLING_LINE and text in quoted and text not in published:
                yield (
                    f"{place}: its code is hidden, but the page shows `{line.strip()}`; "
                    "a traceback or a warning may quote it"
                )
                break


def _without_conditional_prose(cells: list[NotebookNode]) -> Iterator[tuple[NotebookNode, bool]]:
    """Each cell, and whether it is code in a conditional div. A div may span several cells."""
    opened: dict[str, list[bool]] = {":::": [], "div": [], "span": []}  # Whether each may hide.
    for cell in cells:
        if cell.cell_type == "code":
            yield cell, any(map(any, opened.values()))
            continue
        kept = []
        for part in _MARK_OR_TEXT.finditer(cell.source):
            stack = opened.get(part["fence"] or part["tag"], [])  # Mere text opens nothing.
            is_end = part["slash"] or (part["fence"] and not part["after"])
            if not is_end:
                stack.append(_may_hide(part["after"] or part["attributes"] or ""))
            if not any(map(any, opened.values())):
                kept.append(part[0])
            if is_end and stack:
                stack.pop()
        text = _without_conditional_spans_and_blocks("".join(kept))
        yield from_dict(cell | {"source": text}), False


def _without_conditional_spans_and_blocks(text: str) -> str:
    spans = r"\[(?:[^\[\]]|\[[^\[\]]*\])*\](\{[^{}]*\})"
    blocks = r"(?ms)^(`{3,}) *(\{[^\n]*\}).*?^\1`* *$"
    text = re.sub(spans, lambda found: "" if _may_hide(found[1]) else found[0], text)
    return re.sub(blocks, lambda found: "" if _may_hide(found[2]) else found[0], text)


def _may_hide(attributes: str) -> bool:
    unquoted = re.sub(r'\b(?!class=)[\w-]+="[^"]*"', "", attributes)
    return bool(re.search(_CONDITIONAL, unquoted)) and not re.fullmatch(_IN_HTML, attributes)
