"""Keeps each page's part of the working copy from one build to the next.

That is what the renderer made of the page, such as Quarto's freeze, and the files that its cells
wrote. Each page has an archive of its own.
"""

import sys
from importlib import metadata
from pathlib import Path, PurePosixPath
from typing import Any

from ... import _library
from ..._files import digest, state
from .._project.project import PAGE_SUFFIXES, Project
from .._project.sources import Page
from . import archive
from .watcher import Run

# The builder's own files cannot change a cell's outputs, but for those that run in the kernel.
_BUILDER = ("stereorot/_cli.py", "stereorot/_init.py", "explorable/_live/", "explorable/site/")
_IN_KERNEL = tuple(
    f"explorable/site/{name}"
    for name in ("_run/_kernel", "_run/_outputs", "_run/_prints", "_reference", "_markdown/")
)


class Cache:
    def __init__(self, project: Project, workdir: Path, folder: Path, keys: dict[str, str]) -> None:
        """`keys` has, for each page that runs, a fingerprint of what its renderer makes of it."""
        self.workdir, self.folder = workdir, folder
        software = _software(project.root)
        self.keys = {
            path: digest(key, software, _data(project, PurePosixPath(path)))
            for path, key in keys.items()
        }

    def restore(self, pages: list[Page]) -> list[Run]:
        """Put back the pages that need not run again."""
        restored: list[Run] = []
        waiting = [page for page in pages if str(page.path) in self.keys]
        # Repeat, since a page may have read a file that restoring another page brings back.
        while runs := [run for page in waiting if (run := self._restore(page))]:
            restored += runs
            waiting = [page for page in waiting if all(page is not run.page for run in runs)]
        return restored

    def _restore(self, page: Page) -> Run | None:
        def is_current(record: dict[str, Any]) -> bool:
            reads = (state(self.workdir / path) == old for path, old in record["read"].items())
            return record["key"] == self.keys[str(page.path)] and all(reads)

        record = archive.restore(self._entry(page), self.workdir, is_current)
        return record and Run(page, warnings=record["warnings"])

    def keep(self, run: Run, products: list[Path]) -> None:
        """`products` are the renderer's files for the page, and none if it did not get so far."""
        key = self.keys.get(str(run.page.path))
        files = {self.workdir / name: after for name, after in run.written.items()}
        written = {f: after for f, after in files.items() if f not in products and f.is_file()}
        if not (key and products) or any(state(file) != after for file, after in written.items()):
            return  # A later page changed what this one wrote.
        record = {"key": key, "read": run.read, "warnings": run.warnings}
        archive.save(self._entry(run.page), record, self.workdir, [*products, *written])

    def _entry(self, page: Page) -> Path:
        return self.folder / f"{digest(str(page.path))}.zip"


def _software(root: Path) -> str:
    """A fingerprint of the code that cells run on."""
    files = [
        (name, state(file))
        for name, file in _library.all_files(root).items()
        if _can_change_outputs(name)
    ]
    installed = (distribution.metadata for distribution in metadata.distributions())
    packages = sorted({f"{each['Name']} {each['Version']}" for each in installed})
    return digest(files, packages, sys.version)


def _can_change_outputs(name: str) -> bool:
    is_for_the_browser = name.startswith("explorable/") and name.endswith((".js", ".css"))
    return not is_for_the_browser and (name.startswith(_IN_KERNEL) or not name.startswith(_BUILDER))


def _data(project: Project, page: PurePosixPath) -> list[tuple[str, str | None]]:
    """The files in `data/` and the post's own folder, which compiled code may read unnoticed."""
    folders = ["data", str(page.parent)] if len(page.parts) > 2 else ["data"]
    return [
        (str(path), state(project.root / path))
        for path in project.files
        if path.suffix not in PAGE_SUFFIXES and any(map(path.is_relative_to, folders))
    ]
