"""A page as either renderer should read it."""

from copy import deepcopy
from dataclasses import replace

from nbformat import NotebookNode
from nbformat.v4.rwbase import rejoin_lines  # PRIVATE.

from ..._text import overwritten
from .._project.project import Project, Warn
from .._project.sources import Page, split_options, with_options
from .metadata import TITLES, without_scripts
from .translate import translate


def prepared(project: Project, page: Page, warn: Warn, keep_outputs: bool = False) -> Page:
    """A page that does not run has its saved outputs, and so has any with `keep_outputs`."""
    page = translate(page, warn)
    titles = {key: str(page.meta[key]).strip() for key in TITLES if page.meta.get(key) is not None}
    meta = without_scripts(page.meta | titles, page.path, warn)
    keep_outputs = keep_outputs or not project.runs(page)
    cells = [
        _code_cell(cell, keep_outputs, warn) if cell.cell_type == "code" else cell
        for cell in page.cells
    ]
    return replace(page, meta=meta, cells=cells)


def _code_cell(cell: NotebookNode, keep_outputs: bool, warn: Warn) -> NotebookNode:
    cell = NotebookNode(cell)
    options, code = split_options(cell)
    if (safe := without_scripts(options, cell.place, warn)) != options:
        cell.source = with_options(safe, code)
    if keep_outputs:
        cell.outputs = deepcopy(cell.get("saved", []))
        rejoin_lines(NotebookNode(cells=[cell]))
        for output in cell.outputs:
            if "text" in output:
                output.text = overwritten(output.text)
    return cell
