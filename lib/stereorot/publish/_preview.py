"""`stereorot preview`: serve the site on loopback, rebuild on save, and reload the browser."""

import contextlib
import sys
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from ._build import build, report
from ._project import load, source_files
from ._sources import BuildError

_VERSION_URL = "/.version"
_RELOAD = """<script>
setInterval(async () => {
  const answer = await fetch("%s").catch(() => null);
  if (answer && (await answer.text()) !== "%s") location.reload();
}, 1000);
</script>"""


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self) -> None:
        file = Path(self.translate_path(self.path))
        if self.path.partition("?")[0].endswith("/"):
            file /= "index.html"
        if self.path == _VERSION_URL:
            self._send(self._version().encode())
        elif file.suffix == ".html" and file.is_file():
            self._send(file.read_bytes() + (_RELOAD % (_VERSION_URL, self._version())).encode())
        else:
            super().do_GET()

    def _version(self) -> str:
        """Each build makes the folder anew."""
        site = Path(self.directory)
        return str(site.stat().st_mtime_ns) if site.exists() else ""

    def _send(self, body: bytes) -> None:
        self.send_response(200)
        self.send_header("Content-Type", "text/html; charset=utf-8")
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
        """The terminal is for the build's messages."""


def preview(folder: Path, renderer: str | None, timeout: int, port: int) -> None:
    root = load(folder.resolve()).root
    try:
        server = ThreadingHTTPServer(
            ("127.0.0.1", port), partial(_Handler, directory=root / "_site")
        )
    except (OSError, OverflowError) as error:
        raise BuildError(
            f"cannot listen on port {port} ({error}); choose another with --port"
        ) from None
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            while True:
                seen = _saved(root)
                try:
                    build(root, renderer, timeout)
                except (ValueError, OSError) as error:
                    print(f"stereorot: {error}", file=sys.stderr, flush=True)
                report(f"Serving http://127.0.0.1:{server.server_port}/ (Ctrl-C stops)")
                while _saved(root) == seen:
                    time.sleep(0.4)
                time.sleep(0.2)  # Let the editor finish writing.
        finally:
            server.shutdown()


def _saved(root: Path) -> dict[Path, int]:
    stamps = {}
    for folder in (root, Path(__file__).parents[1]):
        for path in source_files(folder):
            with contextlib.suppress(FileNotFoundError):  # Editors save by renaming.
                stamps[folder / path] = (folder / path).stat().st_mtime_ns
    return stamps
