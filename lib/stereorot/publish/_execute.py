"""Gives each page its outputs: from the cache if nothing they depend on has changed."""

import json
import shutil
import sys
from functools import cached_property
from importlib import metadata
from pathlib import Path

from nbformat import NotebookNode, from_dict
from tqdm import tqdm

from ._project import Project, digest, file_digest, read_record, source_files
from ._sources import Page, split_options

_PAGE_SUFFIXES = (".ipynb", ".qmd")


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
        key = digest(self.software, [(split_options(c)[1], c.metadata) for c in cells])
        if not force and self._restore(entry, key, page, cells):
            return False
        from ._kernel import run_cells

        before = self._stamps()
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
        written = [path for path, stamp in self._stamps().items() if before.get(path) != stamp]
        read = {path.relative_to(self.stage).as_posix() for path in opened}
        record = {
            "key": key,
            "inputs": {path: self._state(path) for path in read | self._neighbours(page)},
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
        for cell in page.cells:
            options = split_options(cell)[0] if cell.cell_type == "code" else {"eval": False}
            if self.project.option(page, options, "error", False):
                cell.metadata.tags = ["raises-exception"]
            if self.project.option(page, options, "eval", True):
                cells.append(cell)
        return cells

    def _restore(self, entry: Path, key: str, page: Page, cells: list[NotebookNode]) -> bool:
        record = read_record(entry / "record.json")
        if record.get("key") != key or not self._neighbours(page) <= record["inputs"].keys():
            return False
        if any(self._state(path) != state for path, state in record["inputs"].items()):
            return False
        shutil.copytree(entry / "files", self.stage, dirs_exist_ok=True)
        for cell, outputs in zip(cells, record["outputs"], strict=True):
            cell.outputs = from_dict(outputs)
        return True

    def _neighbours(self, page: Page) -> set[str]:
        """The data in a post's own folder, which compiled code may read unseen by Python."""
        if len(page.path.parts) < 3:
            return set()
        files = source_files(self.project.root / page.path.parent)
        return {str(page.path.parent / p) for p in files if p.suffix not in _PAGE_SUFFIXES}

    def _state(self, path: str) -> str | None:
        source = self.project.root / path
        if not source.is_dir():
            return file_digest(source)
        names = (child.name for child in source.iterdir())
        return digest(sorted(name for name in names if not name.startswith((".", "_"))))

    def _stamps(self) -> dict[str, int]:
        return {str(p): (self.stage / p).stat().st_mtime_ns for p in source_files(self.stage)}
