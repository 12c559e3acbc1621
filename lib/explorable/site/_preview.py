"""`stereorot preview`: serve the site on loopback, rebuild on save, and reload the browser."""

import contextlib
import json
import os
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterable
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from .. import _library
from .._files import digest, source_files
from .._text import Stream
from ._builder import build, report
from ._project.project import Project
from ._project.sources import BuildError

_STATUS = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
_SCRIPT = "text/javascript"
_NO_PAGE = b"""<!DOCTYPE html><meta name="viewport" content="width=device-width">
<title>Preview</title><p>There is no page here yet. It will appear once a build has written it."""


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name == "posix"  # On Windows it would share a port that is in use.
    allow_reuse_port = False
    site, state, text = Path(), "building", ""
    version = ""  # When it changes, open pages reload.


class _Handler(SimpleHTTPRequestHandler):
    server: _Server
    # On Windows Python takes these types from the registry, where they may be wrong.
    extensions_map = {".js": _SCRIPT, ".mjs": _SCRIPT, ".css": "text/css"}  # noqa: RUF012

    def __init__(self, request: Any, address: Any, server: _Server) -> None:
        super().__init__(request, address, server, directory=server.site)

    def do_GET(self) -> None:
        server, file = self.server, Path(self.translate_path(self.path))
        if self.path.partition("?")[0].endswith("/"):
            file /= "index.html"
        added = _STATUS.replace("{version}", server.version).encode()
        if self.path == "/.status":
            status = {"state": server.state, "text": server.text, "version": server.version}
            self._send(200, "application/json", json.dumps(status).encode())
        elif file.suffix == ".html" and file.is_file():
            self._send(200, "text/html", file.read_bytes() + added)
        elif "text/html" in self.headers.get("Accept", "") and not file.exists():
            self._send(404, "text/html", _NO_PAGE + added)
        else:
            super().do_GET()

    def _send(self, status: int, kind: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # A reload drops requests under way.
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """Log no requests, which would bury the build's messages."""


def preview(
    folder: Path,
    renderer: str | None,
    timeout: int,
    port: int,
    pyodide: Path | None = None,
    template: Path | None = None,
) -> None:
    root = folder.resolve()
    if not any(root.glob("_quarto.y*ml")):
        Project(root)  # Raises the error that names the missing file.
    run = partial(build, root, renderer, timeout, False, pyodide, template)
    with _listen(port) as server:
        server.site = root / "_site"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        report(f"The preview is at {address}")
        try:
            while True:
                with contextlib.suppress(ValueError, OSError):  # The build will report it.
                    if not root.is_relative_to(site := Project(root).site):
                        server.site = site
                seen = _watched(root, server.site)
                _rebuild(server, seen, run)
                report(f"Serving {address} (Ctrl-C stops)")
                while _watched(root, server.site) == seen:
                    time.sleep(0.4)
                time.sleep(0.2)  # Let the editor finish writing.
        finally:
            server.shutdown()


def _rebuild(server: _Server, sources: Iterable[Path], run: Callable[[], list[str]]) -> None:
    server.state, server.text, terminal = "building", "", sys.stdout

    def show_in_page_too(text: str) -> None:
        server.text = text.strip() or server.text
        print(text, end="", file=terminal, flush=True)

    try:
        with contextlib.redirect_stdout(Stream(show_in_page_too)):
            warnings = run()
        server.state, server.text = "warned" if warnings else "done", "\n".join(warnings)
    except Exception as error:  # The preview outlives any failed build.
        if isinstance(error, FileNotFoundError) and not all(file.exists() for file in sources):
            return  # One was renamed or deleted meanwhile, so the next build follows at once.
        known = isinstance(error, ValueError | OSError)
        server.state = "failed"
        server.text = str(error) if known else f"{type(error).__name__}: {error}"
        print(f"stereorot: {server.text}", file=sys.stderr, flush=True)
    server.version = digest(
        _modification_times(server.site / path for path in source_files(server.site))
    )


def _listen(port: int) -> _Server:
    try:
        with socket.socket() as probe:
            probe.settimeout(0.2)
            # On macOS, binding succeeds even if another program has the port on all addresses.
            if port and probe.connect_ex(("127.0.0.1", port)) == 0:
                raise OSError("it is in use")
        return _Server(("127.0.0.1", port), _Handler)
    except (OSError, OverflowError) as error:
        advice = "choose another with --port"
        raise BuildError(f"cannot listen on port {port} ({error}); {advice}") from None


def _watched(root: Path, site: Path) -> dict[Path, int]:
    article = [root / path for path in source_files(root, but={site})]
    return _modification_times([*article, *_library.all_files(root).values()])


def _modification_times(files: Iterable[Path]) -> dict[Path, int]:
    stamps = {}
    for file in files:
        with contextlib.suppress(OSError):  # Editors save by renaming.
            stamps[file] = file.stat().st_mtime_ns
    return stamps
