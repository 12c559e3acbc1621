"""What a page hides, to tell whether its source or its saved results may be published."""

import re
from collections.abc import Iterator

from .project import Project
from .sources import Page, split_options

# PRIVATE: for each option that hides a part of a cell, the part's class in Quarto's freeze.
_CLASSES = {
    "include": ".cell",
    "echo": ".cell-code",
    "output": ".cell-output",
    "warning": ".cell-output-stderr",
}
_MAY_HIDE = re.compile(
    r"[.:] *(content-hidden|content-visible|hidden)\b|(echo|include|output) *[:=] *(?i:false)"
)


def hides_anything(project: Project, page: Page) -> bool:
    in_text = any(_MAY_HIDE.search(cell.source) for cell in page.cells)
    return page.removed_prose or in_text or any(hidden_parts(project, page))


def hidden_parts(project: Project, page: Page) -> Iterator[tuple[int, str]]:
    """The number of the code cell and the class, for each part that is hidden."""
    for number, cell in enumerate(page.code, start=1):
        options, _ = split_options(cell)
        for option, name in _CLASSES.items():
            if not project.option(page, options, option, True):
                yield number, name
