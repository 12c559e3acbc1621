"""Reads a page with the text that Quarto's `{{< include >}}` brings into it."""

import posixpath
import re
from pathlib import Path, PurePosixPath

from .project import Warn
from .qmd import FRONT_MATTER
from .sources import Page, read_page, read_text

_INCLUDE = re.compile(r"""(?im)^[ \t]*\{\{< +include +(["']?)(.+?)\1 +>\}\}[ \t]*$""")


def read_with_includes(root: Path, path: PurePosixPath, warn: Warn) -> Page:
    def expanded(text: str, inside: tuple[PurePosixPath, ...] = ()) -> str:
        def content(found: re.Match[str]) -> str:
            # As in Quarto, a path in an included file starts from the page's folder too.
            file = PurePosixPath(posixpath.normpath(path.parent / found[2]).lstrip("/"))
            if file in inside or not (root / file).is_file():
                warn(f"{path}: the notebook for download lacks {found[2]}, which the page includes")
                return found[0]
            return expanded(FRONT_MATTER.sub("\n", read_text(root, file)), (*inside, file))

        return _INCLUDE.sub(content, text)

    if path.suffix == ".ipynb":  # Quarto runs no code that a notebook includes: it stays prose.
        page = read_page(root, path)
        for cell in page.cells:
            if cell.cell_type != "code":
                cell.source = expanded(cell.source)
        return page
    return read_page(root, path, expanded(read_text(root, path)))
