"""Runs cells and draws explorers' frames. All that goes to the page is JSON."""

import ast
import builtins
import json
import linecache
import os
import re
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from itertools import count
from types import ModuleType
from typing import Any

from ..._text import Stream
from . import formats, ipython
from .magics import cell_magic, plain_python

MAX_CHARACTERS, MAX_DISPLAYS = 50_000, 200  # For one cell, so that no loop can flood the page.
_CELL = "<cell "


class Session:
    """Each cell starts from the names that the cells above it left, whatever has run since."""

    def __init__(self, send: Callable[[str], object], absent: str) -> None:
        self._send, self._absent = send, set(absent.split())
        self._main = ModuleType("__main__")
        self._names_after = {-1: dict(vars(self._main))}  # By cell.
        self._explorers: dict[int, tuple[int, Any]] = {}  # By number: its cell, and itself.
        self._numbers = count()
        self._cell: int | None = None
        self._characters = self._displays = 0
        self._clear_before_next_output = False
        # Provide `__main__`, `display` and matplotlib's back end, as a Jupyter kernel does.
        sys.modules["__main__"] = self._main
        ipython.install(self._display, self._clear)
        vars(builtins).update(display=self._display, input=_no_input)
        os.environ["MPLBACKEND"] = f"module://{__package__}.backend"

    def run(self, cell: int, source: str) -> str:
        """Run a cell and send its outputs. Returns its error, or null, as JSON."""
        self._names_after = {k: names for k, names in self._names_after.items() if k < cell}
        self._explorers = {k: entry for k, entry in self._explorers.items() if entry[0] != cell}
        names = vars(self._main)
        names.clear()
        names.update(self._names_after[max(self._names_after)])
        self._cell, self._characters, self._displays = cell, 0, 0
        self._clear_before_next_output = False
        failure = None
        try:
            with (
                redirect_stdout(Stream(partial(self._print, "text"))),
                redirect_stderr(Stream(partial(self._print, "warning"))),
            ):
                self._execute(source, f"{_CELL}{cell}>", names)
                if pyplot := sys.modules.get("matplotlib.pyplot"):
                    pyplot.show()
        except BaseException as error:  # Not even `sys.exit()` ends the session.
            lacks = error.name if isinstance(error, ModuleNotFoundError) else None
            failure = {"text": _traceback(error, f"{_CELL}{cell}>"), "lacks": lacks}
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.close("all")
        self._cell, self._names_after[cell] = None, dict(names)
        return json.dumps(failure)

    def frame(self, explorer: int, position: str) -> str:
        if explorer not in self._explorers:
            return json.dumps({"error": "Run the cell again to move this figure."})
        try:
            return json.dumps({"frame": self._explorers[explorer][1].frame(json.loads(position))})
        except BaseException as error:
            return json.dumps({"error": "".join(traceback.format_exception_only(error)).strip()})

    def _execute(self, source: str, file: str, names: dict[str, Any]) -> None:
        linecache.cache[file] = (len(source), None, source.splitlines(True), file)  # PRIVATE.
        if (magic := cell_magic(source)) and magic != "%%time":
            self._emit(kind="note", text=f"{magic} needs Jupyter, so this cell was skipped.")
            return
        plain = plain_python(source)
        tree = ast.parse(plain.source, file)
        for note in plain.notes:
            self._emit(kind="note", text=note)
        tree.body = [statement for statement in tree.body if not self._imports_absent(statement)]
        last = tree.body[-1] if tree.body and not source.rstrip().endswith(";") else None
        if isinstance(last, ast.Expr):
            tree.body.pop()
        exec(compile(tree, file, "exec"), names)
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), file, "eval"), names)
            if value is not None:
                self._display(value)

    def _imports_absent(self, statement: ast.stmt) -> bool:
        """Drop the modules that the page lacks from an import. True if none is left."""
        if not isinstance(statement, ast.Import | ast.ImportFrom):
            return False
        parent = f"{statement.module}." if isinstance(statement, ast.ImportFrom) else ""
        statement.names = [a for a in statement.names if parent + a.name not in self._absent]
        return not statement.names

    def _display(self, *values: Any, raw: bool = False, **_: Any) -> None:
        if self._cell is None:  # An explorer is drawing a frame.
            return
        for value in values:
            self._clear_if_waiting()
            self._displays += 1
            if self._displays > MAX_DISPLAYS:
                if self._displays == MAX_DISPLAYS + 1:
                    self._emit(kind="value", text=f"… only {MAX_DISPLAYS} outputs are shown")
            elif type(value).__module__.startswith("explorable.") and hasattr(value, "frame"):
                self._explorers[number := next(self._numbers)] = self._cell, value
                self._emit(kind="explorer", number=number, spec=value.spec())
            else:
                output = formats.from_bundle(value) if raw else formats.output(value)
                if output["kind"] == "value":
                    self._print(**output)
                else:
                    self._emit(**output)

    def _clear(self, wait: bool = False) -> None:
        if self._cell is not None:
            self._clear_before_next_output = True
            if not wait:
                self._clear_if_waiting()

    def _clear_if_waiting(self) -> None:
        if self._clear_before_next_output:
            self._clear_before_next_output = False
            self._characters = self._displays = 0
            self._emit(kind="clear")

    def _print(self, kind: str, text: str) -> None:
        if not text:
            return
        self._clear_if_waiting()
        room = MAX_CHARACTERS - self._characters
        self._characters += len(text)
        if room >= 0:
            cut = f"\n… only {MAX_CHARACTERS:,} characters are shown\n" if len(text) > room else ""
            self._emit(kind=kind, text=text[:room] + cut)

    def _emit(self, **output: Any) -> None:
        self._send(json.dumps(output))


def _no_input(prompt: str = "") -> str:
    raise RuntimeError("a page cannot ask for input; set the value in the cell")


def _traceback(error: BaseException, file: str) -> str:
    """The traceback with only the frames of cells, and none of this kernel or of libraries."""
    report = traceback.TracebackException.from_exception(error)
    waiting = [report]
    while waiting:
        part = waiting.pop()
        part.stack[:] = [frame for frame in part.stack if frame.filename.startswith(_CELL)]
        waiting += filter(None, [part.__cause__, part.__context__])
    text = "".join(report.format())[-MAX_CHARACTERS:].replace(f'File "{file}"', "This cell")
    return re.sub(rf'File "{_CELL}\d+>"', "An earlier cell", text).replace(", in <module>", "")
