"""Lets Quarto use an author's own `_freeze`, unless that would publish something hidden.

PRIVATE: the layout and hashes of `_freeze` (test_rebuilding.py, test_as_quarto.py).
"""

import hashlib
import json
import re
from pathlib import Path

from ..._files import source_files, write
from .._markdown.metadata import without_scripts_in_blocks
from .._project.hiding import hidden_parts, hides_anything
from .._project.project import Project, Warn
from .._project.sources import Page, read_text

_CELL = re.compile(r"^(?=:{3,} *\{[^\n]*\bexecution_count=(\d+))", re.M)


def frozen_files(root: Path, page: Page) -> list[Path]:
    """The page's results and pictures. A folder of the page's name may hold other pages' too."""
    folder = root / "_freeze" / page.path.with_suffix("")
    return [
        folder / path
        for path in source_files(folder)
        if len(path.parts) == 2 and re.match("execute-results|figure-", path.parts[0])
    ]


def copy_freeze(project: Project, page: Page, workdir: Path, warn: Warn) -> bool:
    """Copy the page's freeze, if it is to be used. The page must be in `workdir` already."""
    mode, files = project.option(page, {}, "freeze", False), frozen_files(project.root, page)
    names = [file for file in files if file.parent.name == "execute-results"]
    if not (mode and names):
        return False
    source, results = read_text(project.root, page.path), {}
    for file in names:
        try:
            results[file] = json.loads(file.read_bytes())
            markdown = str(results[file]["result"]["markdown"])
            is_current = results[file]["hash"] == _hash(source)
        except (ValueError, LookupError, TypeError):
            warn(f"{page.path} runs, since its results in _freeze are damaged")
            return False
        if mode == "auto" and not is_current:
            return False
        if _may_show_hidden(project, page, markdown, is_current):
            warn(f"{page.path} runs, since its results in _freeze may hold what the page hides")
            return False
        if without_scripts_in_blocks(markdown, page.path, lambda _: None) != markdown:
            warn(f"{page.path} runs, since its front matter in _freeze could run a script")
            return False
    # The build renders with `freeze: auto`, which takes only results that have the page's hash.
    current = {"hash": _hash(read_text(workdir, page.path))}
    libraries = project.root / "_freeze/site_libs"
    for file in [*files, *(libraries / path for path in source_files(libraries))]:
        content = json.dumps(results[file] | current) if file in results else file.read_bytes()
        write(workdir / file.relative_to(project.root), content)
    return True


def _may_show_hidden(project: Project, page: Page, markdown: str, is_current: bool) -> bool:
    """Plain Quarto made the freeze, perhaps under other settings, and it ignores most tags."""
    if page.removed_prose or not is_current:  # The freeze cannot be compared cell by cell.
        return hides_anything(project, page)
    hidden = hidden_parts(project, page)
    parts = _CELL.split(markdown)
    frozen = list(zip(map(int, parts[1::2]), parts[2::2], strict=True))
    return any(n == number and name in text for number, name in hidden for n, text in frozen)


def _hash(text: str) -> str:
    return hashlib.md5(text.encode(), usedforsecurity=False).hexdigest()
