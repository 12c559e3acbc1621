"""Puts a notebook's outputs from an earlier run under its new words, so that no cell need run."""

import json
import re
from collections.abc import Iterator

from .._project.sources import Page, split_options

_INLINE = re.compile(r"(?:^|[^`])`\{python\}[ \t]([^`]+)`", re.M)  # PRIVATE: as in Quarto.
_AFFECT_RUNNING = ("eval", "error", "tags")


def what_runs(page: Page) -> Iterator[object]:
    """The code cells and inline expressions in order, without captions or other words."""
    for cell in page.cells:
        if cell.cell_type == "code":
            options, code = split_options(cell)
            yield code, [options.get(name) for name in _AFFECT_RUNNING], cell.metadata.get("tags")
        elif expressions := _INLINE.findall(cell.source):
            yield expressions


def with_outputs(text: str, executed: str) -> str:
    """Both are the text of a notebook, and `what_runs` is the same for both."""
    notebook, earlier = json.loads(text), json.loads(executed)
    code = (cell for cell in earlier["cells"] if cell["cell_type"] == "code")
    inline = filter(None, (cell["metadata"].get("user_expressions") for cell in earlier["cells"]))
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            ran = next(code)
            cell |= {"outputs": ran["outputs"], "execution_count": ran["execution_count"]}
        elif cell["cell_type"] == "markdown" and _INLINE.search("".join(cell["source"])):
            cell["metadata"]["user_expressions"] = next(inline)  # PRIVATE: Quarto reads them.
    return json.dumps(notebook | {"metadata": earlier["metadata"]}, indent=1)
