"""The kernel in which a build's cells run, whichever renderer starts it.

It is IPython's own, but writes what happens to a journal, which `watcher` reads.

PRIVATE: a cell's temporary file name; that all messages pass through `session.send`; how Quarto
runs its own cells and inline code (test_loop.py, test_renderers.py).
"""

import contextlib
import json
import logging
import os
import re
import sys
from pathlib import Path, PurePosixPath
from typing import Any

from ipykernel.compiler import get_file_name
from ipykernel.kernelapp import IPKernelApp

from ..._files import source_files, stamp, state
from ..._interact import record_widgets_in_builds
from ._errors import innermost
from ._outputs import for_static_page
from ._prints import JoinedPrints

# What one cell may put on a page. Renderers need gigabytes for much more.
_LIMITS = {"printed text": 10**6, "output": 30 * 10**6}
_DISPLAYS = ("display_data", "update_display_data", "execute_result")


def main() -> None:
    if library := os.environ.pop("STEREOROT_LIB", ""):
        sys.path.append(library)
    app = IPKernelApp.instance()
    app.initialize()
    if scratch := os.environ.pop("STEREOROT_SCRATCH", None):
        _Journal(Path(scratch), Path(library), app.session)
    record_widgets_in_builds()
    app.start()


class _Journal(logging.Handler):
    def __init__(self, scratch: Path, library: Path, session: Any) -> None:
        super().__init__()
        self.file, self.workdir = scratch / "journal", scratch / "article"
        self.page = os.environ.get("STEREOROT_PAGE") or os.path.join(
            os.environ["QUARTO_DOCUMENT_PATH"], os.environ["QUARTO_DOCUMENT_FILE"]
        )
        self.folders = {self.workdir: "", library: library.name}
        self.cells: dict[str, str] = {}
        self.sizes = dict.fromkeys(_LIMITS, 0)
        self.stamps = self.scan()
        self.seen: set[str] = set()
        self.scanning = False
        self.record("start", page=(self.workdir / self.page).relative_to(self.workdir).as_posix())
        for path in self.stamps:
            if path.parts[0] == "data":  # The audit hook misses reads by compiled code.
                self.opened(self.workdir / path)
        self.forward, session.send = JoinedPrints(session.send), self.send
        logging.getLogger("stereorot").addHandler(self)
        sys.addaudithook(self.audit)

    def record(self, event: str, **details: Any) -> None:
        with self.file.open("ab", buffering=0) as file:
            file.write(json.dumps({"event": event, "pid": os.getpid(), **details}).encode() + b"\n")

    def emit(self, entry: logging.LogRecord) -> None:
        self.record("warning", text=entry.getMessage())

    def audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
            return
        # Ignore an import's listing of the folder, or any new file would rerun the page.
        if event == "open" or "importlib" not in sys._getframe(1).f_code.co_filename:
            self.opened(arguments[0] or ".")

    def opened(self, name: Any) -> None:
        path = os.path.abspath(os.fsdecode(name))
        if path.startswith(str(self.workdir)) and path not in self.seen and not self.scanning:
            self.seen.add(path)
            name = Path(os.path.relpath(path, self.workdir))
            if not any(part.startswith((".", "__pycache__")) for part in name.parts):
                self.record("read", path=name.as_posix(), state=state(Path(path)))

    def scan(self) -> dict[PurePosixPath, tuple[int, int]]:
        stamps = {}
        for path in source_files(self.workdir):
            with contextlib.suppress(OSError):  # A cell's subprocess may have deleted it.
                stamps[path] = stamp(self.workdir / path)
        return stamps

    def send(self, stream: Any, message: Any, content: Any = None, *rest: Any, **more: Any) -> Any:
        is_message = isinstance(message, dict)
        kind, body = (message["msg_type"], message["content"]) if is_message else (message, content)
        if kind == "execute_input":
            self.begin(more["parent"]["content"])
        elif kind == "execute_reply":
            self.end(body)
        elif kind == "error":
            self.record("error", **self.described(body))
        elif kind == "clear_output":
            self.sizes = dict.fromkeys(_LIMITS, 0)
        elif kind == "stream":
            self.count("printed text", body["text"])
        elif kind in _DISPLAYS:
            if kind != "update_display_data":
                data = body["data"]
                raw = str(data.get("text/markdown")).startswith("```{=html}")
                words = not raw and data.keys() <= {"text/plain", "text/markdown", "text/latex"}
                self.count("printed text" if words else "output", *data.values())
            body["data"] = for_static_page(body["data"], lambda t: self.record("warning", text=t))
        return self.forward(stream, message, content, *rest, **more)

    def begin(self, request: dict[str, Any]) -> None:
        self.sizes = dict.fromkeys(_LIMITS, 0)
        if request.get("store_history"):  # False for the setup cells that Quarto adds.
            self.cells[get_file_name(request["code"])] = request["code"]
            inline = list(request.get("user_expressions", {}).values())
            self.record("cell", code=request["code"], inline=inline)
        else:
            self.record("setup")

    def end(self, reply: dict[str, Any]) -> None:
        for result in reply.get("user_expressions", {}).values():
            if result["status"] == "error":
                self.record("error", text=f"{result['ename']}: {result['evalue'][:600]}")
        self.scanning = True
        before, self.stamps = self.stamps, self.scan()
        changed = [path for path, new in self.stamps.items() if before.get(path) != new]
        self.record("done", written={str(path): state(self.workdir / path) for path in changed})
        self.scanning = False

    def described(self, content: dict[str, Any]) -> dict[str, Any]:
        """The error that IPython is reporting: its text, its line, and an explorer's position."""
        error = sys.exception() or Exception()
        message = re.sub(r" \(\d+\.py, line \d+\)", "", content["evalue"][:600])  # Its file.
        notes = [note for note in getattr(error, "__notes__", []) if note.startswith("with the ")]
        text = f"{content['ename']}: {message}"
        return {"text": text, "notes": notes, **innermost(error, self.cells, self.folders)}

    def count(self, kind: str, *contents: Any) -> None:
        self.sizes[kind] += sum(len(str(content)) for content in contents)
        if self.sizes[kind] > _LIMITS[kind]:
            limit = f"the limit of {_LIMITS[kind] // 10**6} MB for one cell"
            self.record("refused", text=f"its {kind} is past {limit}; show less, or write a file")
            os._exit(1)
