"""Keeps each page's part of the working copy from one build to the next.

That is what the renderer made of the page, such as Quarto's freeze, and the files that its cells
wrote. Each page has a zip file, whose checksums tell when it is damaged.
"""

import json
import sys
import zipfile
from importlib import metadata
from pathlib import Path, PurePosixPath

from ... import _library
from ..._files import digest, state, write
from .._project.project import PAGE_SUFFIXES, Project
from .._project.sources import Page
from .watcher import Run

_RECORD = ".record.json"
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
        try:
            with zipfile.ZipFile(self._entry(page)) as entry:
                record = json.loads(entry.read(_RECORD))
                if record["key"] != self.keys[str(page.path)]:
                    return None
                if any(state(self.workdir / path) != old for path, old in record["read"].items()):
                    return None
                files = {name: entry.read(name) for name in record["files"]}
        except Exception:  # Damage takes many forms, and each only means running the page again.
            return None
        for name, content in files.items():
            write(self.workdir / name, content)
        return Run(page, warnings=record["warnings"])

    def keep(self, run: Run, products: list[Path]) -> None:
        """`products` are the renderer's files for the page, and none if it did not get so far."""
        key = self.keys.get(str(run.page.path))
        names = {file.relative_to(self.workdir).as_posix() for file in products}
        written = {
            name: after
            for name, after in run.written.items()
            if name not in names and (self.workdir / name).is_file()
        }
        if not (key and products) or any(state(self.workdir / n) != s for n, s in written.items()):
            return  # A later page changed what this one wrote.
        names |= written.keys()
        record = {"key": key, "read": run.read, "warnings": run.warnings, "files": sorted(names)}
        self.folder.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(self._entry(run.page), "w", strict_timestamps=False) as entry:
            for name in names:
                entry.write(self.workdir / name, name)
            entry.writestr(_RECORD, json.dumps(record))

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
