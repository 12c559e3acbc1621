"""Decides which cells of a post run in the page, and what they need. The others stay as built."""

import os
import re
import sys
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal

from .._library import Packages, files_of, our_packages
from .analysis import Code, read_code
from .kernel import ipython
from .kernel.magics import cell_magic

_CLOCK = re.compile(
    r"stereorot\.benchmark\.run|timeit\.\w+|time\.(perf_counter|process_time|monotonic|time)(_ns)?"
)
_CLOCK_MAGIC = re.compile(r"^\s*(\w+ *= *)?%%?time(it)?\b", re.M)
_SUPPLIED = {*our_packages(), "IPython", *sys.stdlib_module_names}

_TIMES = "measures time, and Python in a browser is too slow to say anything true about that"
_USES_TIMES = "uses timings from the build, which a browser cannot repeat"
_USES_HIDDEN = "depends on code that is not published"


@dataclass
class Cell:
    """A code cell, with its options as the build settled them. The page gets these fields."""

    source: str  # Without the lines of options.
    number: int  # Among the page's code cells, from 1. The page has it as `data-execution_count`.
    head: str = ""  # The lines of options.
    shown: bool = True  # Whether the page shows the code.
    offered: bool = True  # Whether the code is in the notebook for download.
    runs: bool = True
    output: bool | Literal["asis"] = True
    warning: bool = True
    may_fail: bool = False
    timing: bool = False


class Plan:
    """Reads the cells in order. Names set by a skipped cell are missing in later cells."""

    def __init__(
        self, folder: Path, published: Path, providers: dict[str, str], authors: Packages
    ) -> None:
        self.cells: list[dict[str, Any]] = []
        self.files: set[str] = set()  # Published beside the page, and read by it.
        self.absent: set[str] = set()  # Modules whose import is skipped.
        self.authors_packages: set[str] = set()  # Imported from `lib/`.
        self._authors = authors
        self._folder, self._published, self._providers = folder, published, providers
        self._lacking: dict[str, str] = {}  # Names, and why a cell that reads one cannot run.
        self._imported: dict[str, str] = {}

    @property
    def packages(self) -> list[str]:
        return list(dict.fromkeys(name for cell in self.cells for name in cell["packages"]))

    def read(self, cells: Iterable[Cell]) -> "Plan":
        index = 0  # Among the download's code cells, of which the first installs the library.
        for cell in cells:
            index += cell.offered
            if cell.runs and cell.offered:
                self.cells.append({"index": index} | self._entry(cell))
            elif cell.runs:
                self._note_hidden(read_code(cell.source) or Code())
        return self

    def _entry(self, cell: Cell) -> dict[str, Any]:
        code = read_code(cell.source)
        obstacle = self._obstacle(cell, code)
        code = code or Code()
        self._note_names(code, obstacle)
        if obstacle:  # Its imports still run, for later cells.
            code = read_code("\n".join(code.imports)) or Code()
        return asdict(cell) | {
            "kept": obstacle and f"This cell {obstacle}. It keeps the result of the build.",
            "imports": "\n".join(code.imports) if obstacle else "",
            "packages": sorted(self._packages(code)),
        }

    def _obstacle(self, cell: Cell, code: Code | None) -> str | None:
        """Why the cell cannot run in the page, to follow the words "This cell"."""
        if cell.timing or _CLOCK_MAGIC.search(cell.source):
            return _TIMES
        if magic := cell_magic(cell.source):
            return f"uses {magic}, which needs Jupyter"
        if code is None:
            return None  # Its error shows in the page.
        names = self._imported | code.imported
        for first, dot, rest in (call.partition(".") for call in code.calls):
            if _CLOCK.fullmatch(names.get(first, "") + dot + rest):
                return _TIMES
        if lacking := sorted(code.reads & self._lacking.keys()):
            return self._lacking[lacking[0]]
        for name in sorted(code.mentions & code.imported.keys()):
            module = code.imported[name]
            if module.partition(".")[0] not in code.optional and (reason := self._missing(module)):
                return reason
        for name in sorted(code.strings):
            if _is_file(self._folder, name):
                if not _is_file(self._published, name):
                    return f"needs the file {name}, which is not published"
                self.files.add(name)
        return None

    def _note_hidden(self, code: Code) -> None:
        """What hidden code sets is missing in the page, unless it only repeats an import."""
        repeated = {name for name, _ in code.imported.items() & self._imported.items()}
        self._lacking |= dict.fromkeys((code.binds | code.mutates) - repeated, _USES_HIDDEN)

    def _note_names(self, code: Code, obstacle: str | None) -> None:
        self._imported |= code.imported
        for name in code.binds:
            self._lacking.pop(name, None)
        if obstacle:
            names = (code.binds | code.mutates) - self._imported.keys()
            reason = _USES_TIMES if obstacle == _TIMES else obstacle
            if obstacle.startswith("uses %%"):
                reason = "depends on a cell that needs Jupyter"
            self._lacking |= dict.fromkeys(names, reason)
        for name, module in code.imported.items():
            if module.partition(".")[0] not in code.optional and (missing := self._missing(module)):
                self._lacking[name] = missing
        self.absent |= set(filter(self._missing, code.modules))

    def _missing(self, module: str) -> str | None:
        """Why the page cannot import this module, or None if it can."""
        top = module.partition(".")[0]
        if not top:
            return "has a relative import"
        if self._local_files(top, self._folder):
            if self._local_files(top, self._published):
                return None
            return f"needs the module {top}, which is not published"
        if top == "IPython" and module not in ipython.NAMES:
            return f"uses {module}, which needs Jupyter"
        if top in _SUPPLIED or top in self._authors or top in self._providers:
            return None
        return f"needs {top}, which Python in this page does not have"

    def _packages(self, code: Code) -> set[str]:
        """Pyodide's packages for these imports. Adds the author's own modules to the plan."""
        wanted = set()
        for module in code.modules:
            top = module.partition(".")[0]
            if self._missing(top):
                continue
            if local := self._local_files(top, self._published):
                for name in set(local) - self.files:
                    self.files.add(name)
                    wanted |= self._packages_of_file(self._published / name)
            elif top in self._authors:
                if top not in self.authors_packages:
                    self.authors_packages.add(top)
                    for file in files_of({top: self._authors[top]}).values():
                        wanted |= self._packages_of_file(file)
            elif top in our_packages():
                wanted |= {"numpy", "mpmath"}
                draws = module.startswith(("explorable", "stereorot.figures"))
                wanted |= {"matplotlib"} if draws else set()
            elif module == "IPython.display.Audio":
                wanted.add("numpy")
            elif top not in _SUPPLIED:
                wanted.add(self._providers[top])
        return wanted

    def _packages_of_file(self, file: Path) -> set[str]:
        if file.suffix != ".py":
            return set()
        code = read_code(file.read_text(encoding="utf-8", errors="replace"))
        return self._packages(code or Code())

    @staticmethod
    def _local_files(module: str, folder: Path) -> list[str]:
        files = [folder / f"{module}.py"]
        if (folder / module / "__init__.py").is_file():
            files += (folder / module).rglob("*.py")
        return [file.relative_to(folder).as_posix() for file in files if file.is_file()]


def _is_file(folder: Path, name: str) -> bool:
    """Unlike `Path.is_file`, it takes a string that is too long for a path."""
    return not os.path.isabs(name) and os.path.isfile(folder / name)
