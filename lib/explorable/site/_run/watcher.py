"""Watches a renderer as it runs pages: shows progress, applies the timeout, and locates errors."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from time import monotonic
from typing import Any, BinaryIO

import psutil
from tqdm import tqdm

from ... import _library
from ..._files import write
from ..._text import without_ansi
from .._project.project import Project
from .._project.sources import BuildError, Page, split_options
from .._startup import SLOW_PARSER
from . import _guard

# A module in the post's folder must not shadow one that the kernel itself imports.
_LAUNCH = "import sys; del sys.path[0]; from explorable.site._run._kernel import main; main()"


@dataclass
class Run:
    """What one page did. Cells are known by their number among its code cells."""

    page: Page
    read: dict[str, str | None] = field(default_factory=dict)
    written: dict[str, str | None] = field(default_factory=dict)
    warnings: list[tuple[int | None, str]] = field(default_factory=list)

    def place(self, number: int | None) -> str:
        return str(self.page.path) if number is None else self.page.code[number].place


class Watcher:
    """Cells run in `workdir`, a copy of the article inside `scratch`."""

    def __init__(self, scratch: Path, project: Project, pages: list[Page], timeout: int) -> None:
        self._project = project
        self.scratch, self.workdir, self.timeout = scratch, scratch / "article", timeout
        self.pages = {str(page.path): page for page in pages}
        self.finished: list[Run] = []
        self._run: Run | None = None
        self._kernel = 0
        self._error = self._place = ""
        self._number: int | None = None
        self._cell_began: float | None = None

    def watch(self, command: list[str], name: str, **variables: str) -> str:
        """Run the command to its end, and return what it printed."""
        log, journal = self.scratch / "log", self.scratch / "journal"
        with log.open("wb") as output, journal.open("w+b") as events:
            process = subprocess.Popen(
                command,
                cwd=self.workdir,
                env=self._environment() | variables,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
            guard = subprocess.Popen(
                [sys.executable, "-P", _guard.__file__, str(process.pid), self.scratch],
                stdin=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            try:
                self._follow(process, events)
                if process.returncode and (self._error or self._cell_began):
                    raise BuildError(f"{self._place}: {self._error or 'the kernel died'}")
                self._close(succeeded=not process.returncode)
            except KeyboardInterrupt:
                for event in _new_events(events):
                    self._take(event)
                raise KeyboardInterrupt(f"in {self._place}" if self._cell_began else "") from None
            finally:
                self._close(succeeded=False)
                if process.poll() is None:
                    _guard.kill_tree(psutil.Process(process.pid))
                    process.wait()
                guard.kill()
                guard.communicate()
        printed = without_ansi(log.read_text("utf-8", "replace"))
        printed = printed.replace(f"{self.workdir}{os.sep}", "")
        if process.returncode:
            raise BuildError(failure(name, printed))
        return printed

    def _environment(self) -> dict[str, str]:
        """Whatever kernel a notebook names, it runs where the library is installed."""
        flags = ["--HistoryManager.enabled=False", "--log-level=ERROR"]
        command = [sys.executable, "-c", _LAUNCH, "-f", "{connection_file}", *flags]
        spec: dict[str, Any] = {"argv": command, "language": "python", "display_name": "Python 3"}
        variables = {key: value for key, value in os.environ.items() if key != "MPLBACKEND"}
        if "PYTHONPATH" not in variables and not any(self.workdir.glob("_environment*")):
            # Quarto's own Python would load this for every page. Cells still can.
            write(self.scratch / f"quick/{SLOW_PARSER}.py", "raise ImportError")
            variables["PYTHONPATH"], spec["env"] = str(self.scratch / "quick"), {"PYTHONPATH": ""}
        write(self.scratch / "kernels/python3/kernel.json", json.dumps(spec))
        folders = filter(None, [str(self.scratch), os.environ.get("JUPYTER_PATH")])
        return variables | {
            "JUPYTER_PATH": os.pathsep.join(folders),
            "STEREOROT_SCRATCH": str(self.scratch),
            "STEREOROT_BUILD": "1",
            "STEREOROT_LIB": str(self._project.root / _library.FOLDER),
            "STEREOROT_TIMEOUT": str(self.timeout),
        }

    def _follow(self, process: subprocess.Popen[bytes], journal: BinaryIO) -> None:
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.05)
            for event in _new_events(journal):
                self._take(event)
            if process.returncode is not None:
                return
            if self._cell_began and monotonic() - self._cell_began > self.timeout:
                advice = "if it needs longer, raise --timeout"
                raise BuildError(f"{self._place}: still running after {self.timeout} s; {advice}")

    def _take(self, event: dict[str, Any]) -> None:
        if event["event"] == "start":
            self._close(succeeded=True)
            self._open(event["page"], event["pid"])
        elif self._run:
            match event["event"]:
                case "cell":
                    self._error, self._cell_began = "", monotonic()
                    self._locate(self._run, event["code"], event["inline"])
                case "setup":
                    self._error = ""  # The page went on, so its last error was allowed.
                case "done":
                    self._cell_began, self._seconds = None, monotonic() - self._page_began
                    self._run.written |= event["written"]
                    # Not every renderer stops at an error after the code, as in drawing its plot.
                    if self._error and not self._may_fail(self._run.page):
                        raise BuildError(f"{self._place}: {self._error}")
                case "read":
                    self._run.read.setdefault(event["path"], event["state"])
                case "warning":
                    self._run.warnings.append((self._number, event["text"]))
                case "error":
                    details = [*self._quoted(self._run, event), *event.get("notes", [])]
                    self._error = "\n  ".join([event["text"], *details])
                case "refused":
                    raise BuildError(f"{self._place}: {event['text']}")

    def _open(self, path: str, kernel: int) -> None:
        # The page is unknown to us if a pre-render script wrote it.
        self._run = Run(self.pages.get(path) or Page(PurePosixPath(path), {}, []))
        self._kernel, self._page_began, self._error = kernel, monotonic(), ""
        self._codes = [split_options(cell)[1].split() for cell in self._run.page.code]
        self._bar = tqdm(total=len(self._codes), desc=path, unit="cell", leave=False, disable=None)
        self._next, self._seconds = 0, 0.0

    def _locate(self, run: Run, code: str, inline: list[str]) -> None:
        rest = self._codes[self._next :]
        self._number = self._next + rest.index(code.split()) if code.split() in rest else None
        self._place = run.place(self._number)
        if inline:
            prose = (cell for cell in run.page.cells if f" {inline[0]}`" in cell.source)
            self._place = next((cell.place for cell in prose), self._place)
        elif self._number is not None:
            self._next = self._number + 1
            self._bar.update(self._number - self._bar.n)

    def _may_fail(self, page: Page) -> bool:
        """Of a cell that is not the page's own, only the renderer knows."""
        if self._number is None:
            return True
        options, _ = split_options(page.code[self._number])
        return bool(self._project.option(page, options, "error", False))

    def _quoted(self, run: Run, error: dict[str, Any]) -> Iterator[str]:
        """The author's line at which an error arose, if there is one, after its place."""
        words = error.get("code", "").split()
        same = [k for k, code in enumerate(self._codes[: self._next]) if code == words]
        if "file" in error:
            yield f"{error['file']}, line {error['line']}: {error['quote'].strip()}"
        elif "code" in error and same:
            cell = run.page.code[same[-1]]
            other = "" if same[-1] == self._number else f"{cell.place}, "
            yield f"{other}line {cell.lines - error['below']}: {error['quote'].strip()}"
        elif "code" in error:
            yield error["quote"].strip()

    def _close(self, succeeded: bool) -> None:
        if not self._run:
            return
        self._bar.close()
        if succeeded:
            self.finished.append(self._run)
            print(f"{self._run.page.path}: executed in {self._seconds:.1f} s", flush=True)
        elif self._cell_began:
            _kill_group(self._kernel)
        self._run = None


def failure(name: str, printed: str) -> str:
    """The end of a program's messages, from its first error on and without its stack."""
    message = printed.partition("Stack trace:")[0].strip()
    first = re.search(r"^ERROR", message, re.M)
    lines = message[first.start() :].splitlines()[:12] if first else message.splitlines()[-12:]
    return "\n".join([f"{name} failed:", *lines])


def _new_events(journal: BinaryIO) -> Iterator[dict[str, Any]]:
    while (line := journal.readline()).endswith(b"\n"):
        yield json.loads(line)
    journal.seek(-len(line), os.SEEK_CUR)  # It is still being written.


def _kill_group(leader: int) -> None:
    """Kill a kernel's process group, which includes whatever its cells started."""
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.killpg(leader, signal.SIGKILL)
