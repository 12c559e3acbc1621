"""An executed page as Quarto-flavoured Markdown, for Pandoc to read."""

import json
import re
from functools import partial
from itertools import count

from nbformat import NotebookNode

from ..._text import fenced
from .._markdown.metadata import one_line, without_scripts, without_scripts_in_blocks
from .._project.project import Project, Warn, as_list
from .._project.sources import Page, split_options
from ._outputs import as_markdown, div

_OPTIONS = {"label", "fig-cap", "fig-alt", "tbl-cap", "code-fold", "code-summary"}
_OPTIONS |= {"echo", "eval", "output", "include", "warning", "error", "offer-code"}


def page_body(project: Project, page: Page, warn: Warn) -> str:
    numbers = count(1)
    parts = [
        _code_cell(project, page, cell, next(numbers), warn)
        if cell.cell_type == "code"
        else _prose(cell, warn)
        for cell in page.cells
    ]
    if page.heading_id and page.path.suffix != ".ipynb":  # A notebook has it from `translate`.
        parts.insert(0, div(f"#{page.heading_id}", []))
    return "\n\n".join(filter(None, parts)) + "\n"


def _prose(cell: NotebookNode, warn: Warn) -> str:
    text: str = cell.source
    if re.search(r"(?<!`)`\{python\} ", text):
        warn(f"{cell.place}: inline code `{{python}} …` needs Quarto; figures.say does not")
    if re.search(r"^[ >]+```+ *\{python", text, re.M):
        warn(f"{cell.place}: an indented cell is not run without Quarto")
    return without_scripts_in_blocks(text, cell.place, warn)


def _code_cell(project: Project, page: Page, cell: NotebookNode, number: int, warn: Warn) -> str:
    options, code = split_options(cell)
    for name in sorted(options.keys() - _OPTIONS, key=str):
        warn(f"{cell.place}: the cell option `{name}` is not covered without Quarto")
    option = partial(project.option, page, options)
    if not option("include", True):
        return ""
    parts = []
    if option("echo", True) and code.strip():
        fold = str(option("code-fold", False)).lower()
        given = one_line(option("code-summary", "Code"))
        safe = without_scripts(given, cell.place, lambda _: None, "code-summary")
        summary = json.dumps(safe, ensure_ascii=False)
        attributes = f'.python .cell-code code-fold="{fold}" code-summary={summary}'
        parts.append(fenced(code, f"{{{attributes}}}"))
    outputs = [
        output
        for output in cell.outputs
        if option("output", True) and (option("warning", True) or output.get("name") != "stderr")
    ]
    label = str(options.get("label", ""))
    caption = " ".join(map(one_line, as_list(options.get("fig-cap") or options.get("tbl-cap"))))
    alt = str(options.get("fig-alt") or options.get("fig-cap") or "Figure")
    shown = [as_markdown(output, alt, option("output", True) == "asis") for output in outputs]
    if shown and label.startswith(("fig-", "tbl-")):
        parts.append(div(f"#{label}", [*shown, caption]))
    elif shown:
        parts += [*shown, caption and div(".figure-caption", [caption])]
    return div(f".cell data-execution_count={number}", parts) if parts else ""
