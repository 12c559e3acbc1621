"""Reads a page with the text that Quarto's `{{< include >}}` brings into it."""

import posixpath
import re
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from ..._files import write
from .project import Warn
from .sources import Page, read_page, read_text

_INCLUDE = re.compile(r"""(?im)^[ \t]*\{\{< +include +(["']?)(.+?)\1 +>\}\}[ \t]*$""")
_FRONT_MATTER = re.compile(r"\A---[ \t]*\n(?!\s*\n).*?^---[ \t]*$", re.S | re.M)


def read_with_includes(root: Path, path: PurePosixPath, warn: Warn) -> Page:
    def expanded(text: str, inside: tuple[PurePosixPath, ...] = ()) -> str:
        def content(found: re.Match[str]) -> str:
            # As in Quarto, a path in an included file starts from the page's folder too.
            file = PurePosixPath(posixpath.normpath(path.parent / found[2]).lstrip("/"))
            if file in inside or not (root / file).is_file():
                warn(f"{path}: the notebook for download lacks {found[2]}, which the page includes")
                return found[0]
            return expanded(_FRONT_MATTER.sub("", read_text(root, file)), (*inside, file))

        return _INCLUDE.sub(content, text)

    if path.suffix == ".ipynb":  # Quarto runs no code that a notebook includes: it stays prose.
        page = read_page(root, path)
        for cell in page.cells:
            if cell.cell_type != "code":
                cell.source = expanded(cell.source)
        return page
    with TemporaryDirectory() as folder:
        write(Path(folder, path), expanded(read_text(root, path)))
        return read_page(Path(folder), path)
