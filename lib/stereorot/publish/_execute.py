"""Gives each page its outputs: from the cache if nothing they depend on has changed."""

import json
import shutil
import sys
from functools import cached_property, lru_cache
from importlib import metadata
from pathlib import Path, PurePosixPath

from nbformat import NotebookNode, from_dict
from tqdm import tqdm

from ._project import PAGE_SUFFIXES, Project, digest, file_digest, read_record, source_files
from ._sources import Page, split_options

Files = dict[PurePosixPath, tuple[str | None, int]]  # Each with its digest and its time.


class Executor:
    """Works on a copy of the article, `stage`, so that no cell can touch the sources."""

    def __init__(self, project: Project, stage: Path, cache: Path, timeout: int) -> None:
        self.project, self.stage, self.cache, self.timeout = project, stage, cache, timeout

    @cached_property
    def software(self) -> str:
        library = Path(__file__).parents[1]
        sources = [p for p in source_files(library) if p.parts[:2] != ("publish", "article")]
        packages = sorted(f"{d.name} {d.version}" for d in metadata.distributions())
        return digest([(p, file_digest(library / p)) for p in sources], packages, sys.version)

    def fill(self, page: Page, title: str, force: bool) -> bool:
        """Returns whether the page had to run."""
        cells = self._runnable(page)
        if not cells:
            return False
        entry = self.cache / digest(page.path)
        before = self._files()
        code = [(split_options(cell)[1], cell.metadata) for cell in cells]
        key = digest(self.software, code, _data(page, before))
        if not force and self._restore(entry, key, cells, before):
            return False
        from ._kernel import run_cells

        running: list[NotebookNode] = []
        with tqdm(total=len(cells), desc=title, unit="cell", leave=False, disable=None) as bar:

            def announce(cell: NotebookNode) -> None:
                bar.update(len(running) - bar.n)
                running.append(cell)

            try:
                folder = self.stage / page.path.parent
                opened = run_cells(cells, self.stage, folder, self.timeout, announce)
            except KeyboardInterrupt:
                raise KeyboardInterrupt(
                    f"in {running[-1].place if running else page.path}"
                ) from None
        written = [path for path, stamp in self._files().items() if before.get(path) != stamp]
        read = {path.relative_to(self.stage).as_posix() for path in opened}
        record = {
            "key": key,
            "inputs": {path: _state(path, before) for path in read},
            "outputs": [cell.outputs for cell in cells],
        }
        shutil.rmtree(entry, ignore_errors=True)
        (entry / "files").mkdir(parents=True)
        for path in written:
            (entry / "files" / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self.stage / path, entry / "files" / path)
        (entry / "record.json").write_text(json.dumps(record), encoding="utf-8")
        return True

    def _runnable(self, page: Page) -> list[NotebookNode]:
        cells = []
        for cell in page.cells if self.project.option(page, {}, "enabled", True) else ():
            options = split_options(cell)[0] if cell.cell_type == "code" else {"eval": False}
            if self.project.option(page, options, "error", False):
                cell.metadata.tags = ["raises-exception"]
            if self.project.option(page, options, "eval", True):
                cells.append(cell)
        return cells

    def _restore(self, entry: Path, key: str, cells: list[NotebookNode], files: Files) -> bool:
        record = read_record(entry / "record.json")
        if record.get("key") != key:
            return False
        if any(_state(path, files) != state for path, state in record["inputs"].items()):
            return False
        shutil.copytree(entry / "files", self.stage, dirs_exist_ok=True)
        for cell, outputs in zip(cells, record["outputs"], strict=True):
            cell.outputs = from_dict(outputs)
        return True

    def _files(self) -> Files:
        """The stage as it is now, with what earlier pages wrote."""
        paths = {path: self.stage / path for path in source_files(self.stage)}
        return {path: _digest_at(file, file.stat().st_mtime_ns) for path, file in paths.items()}


@lru_cache(maxsize=10_000)
def _digest_at(file: Path, modified: int) -> tuple[str | None, int]:
    return file_digest(file), modified


def _data(page: Page, files: Files) -> list[tuple[PurePosixPath, str | None]]:
    """The files in `data/` and the post's own folder, which may be read unseen by Python."""
    folders = ["data", str(page.path.parent)] if len(page.path.parts) > 2 else ["data"]
    return [
        (path, content)
        for path, (content, _) in files.items()
        if path.suffix not in PAGE_SUFFIXES and any(map(path.is_relative_to, folders))
    ]


def _state(name: str, files: Files) -> str | None:
    """A file's contents, or the names in a folder."""
    path = PurePosixPath(name)
    if path in files:
        return files[path][0]
    return digest(sorted({p.relative_to(path).parts[0] for p in files if p.is_relative_to(path)}))
