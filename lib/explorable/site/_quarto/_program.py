"""Finds a Quarto that works, and runs it on the working copy."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from .._project.project import Warn
from .._run.watcher import Watcher, failure

_OLDEST = (1, 7)  # The first version that tells a kernel which page it runs.
_PROGRESS_OR_WARNING = re.compile(  # PRIVATE: the wording of Quarto's log.
    r"^\[ *\d+/\d+\] (.*)|^(?:WARN:|WARNING \(.*?\)|\[WARNING\])\s+(.*)", re.M
)


class Program(NamedTuple):
    path: str
    version: tuple[int, ...]

    def render(self, watcher: Watcher, flags: list[str], page: str = "") -> dict[str, list[str]]:
        """Render one page with its listings, or else all. Returns each page's warnings."""
        # PRIVATE: for a single page, Quarto reads a freeze only if it is told to.
        only = [f"./{page}", "--use-freezer"] if page else []
        command = [self.path, "render", *only, "--metadata=freeze:auto", "--no-execute-daemon"]
        printed = watcher.watch(
            [*command, *flags], "Quarto", QUARTO_PYTHON=sys.executable, NO_COLOR="1"
        )
        warnings: dict[str, list[str]] = {page: []}
        for next_page, message in _PROGRESS_OR_WARNING.findall(printed):
            if message:
                warnings[page].append(f"Quarto{page and f', at {page}'}: {message}")
            else:
                warnings[page := next_page.strip().replace("\\", "/")] = []
        return warnings


def find(complain: Warn) -> Program | None:
    """Quarto on PATH, or beside this Python, where `make site` and PyPI's `quarto-cli` put it."""
    found = (shutil.which("quarto", path=path) for path in (None, Path(sys.executable).parent))
    for path in dict.fromkeys(filter(None, found)):
        try:
            done = subprocess.run([path, "--version"], capture_output=True, errors="replace")
        except OSError as error:
            complain(f"{path} does not run: {error.strerror}")
            continue
        version = tuple(map(int, re.findall(r"\d+", done.stdout)[:3]))
        if done.returncode:
            complain(failure(f"{path} --version", done.stderr))
        elif not version:
            complain(f"{path} does not start; if it is conda's, activate its environment first")
        elif version < _OLDEST:
            needed = ".".join(map(str, _OLDEST))
            complain(f"{path} is Quarto {done.stdout.strip()}, and a build needs {needed} or later")
        else:
            return Program(path, version)
    return None
