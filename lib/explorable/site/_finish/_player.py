"""Puts the player into a rendered site."""

import base64
import hashlib
import zlib
from functools import partial
from pathlib import Path

from ..._files import write
from ..._player import script, style, without_player
from . import _html


def install(site: Path, pages: list[Path]) -> None:
    """Link the player from the pages with figures, and move their recordings to side files.

    The copies that figures carry under plain Quarto are dropped. Running it twice changes nothing.
    """
    folder = site / _html.PLAYER
    write(folder / "player.js", f"{script()}\nstereorot.playRecordings();\n")
    write(folder / "player.css", style())
    for page in pages:
        root = "../" * (len(page.resolve().relative_to(site.resolve()).parts) - 1)
        html = page.read_text(encoding="utf-8")
        if _html.is_deck(html):  # Only the carried player fits figures to slides.
            continue
        html = _html.with_recordings_moved(without_player(html), partial(_unpack, folder, root))
        write(page, _html.with_player(html, root))
    # Quarto can render a single page, so look at the site's other pages too.
    texts = (page.read_text(encoding="utf-8", errors="replace") for page in site.rglob("*.html"))
    used = {folder / name for text in texts for name in _html.recording_files(text)}
    for file in set(folder.glob("recording-*.js")) - used:
        file.unlink()


def _unpack(folder: Path, root: str, packed: str) -> str:
    """Write a recording to a file in `folder`, and give its address."""
    recording = zlib.decompress(base64.b64decode(packed))
    name = f"recording-{hashlib.sha256(recording).hexdigest()[:16]}.js"
    # A script, since a page opened from a file may not fetch.
    write(folder / name, b"document.currentScript.recording = " + recording + b";\n")
    return f"{root}{_html.PLAYER}/{name}"
