"""Finds what the rendered pages refer to, and what of that is missing."""

import os
import posixpath
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit


class _Scan(HTMLParser):
    def __init__(self, file: Path) -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.addresses: list[str] = []
        self.feed(file.read_text(encoding="utf-8", errors="replace"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value and (name == "id" or (tag, name) == ("a", "name")):
                self.ids.add(value)
            elif value and name in ("href", "src", "poster", "data-src"):
                self.addresses.append(value)
            elif value and name == "srcset":
                self.addresses += re.findall(r"(?:^|,\s)\s*([^\s,]+)", value)


def local_targets(site: Path, page: PurePosixPath) -> Iterator[tuple[PurePosixPath, str]]:
    """Each file of the site that a page or a style sheet refers to, with the fragment."""
    if page.suffix == ".css":
        text = (site / page).read_text(encoding="utf-8", errors="replace")
        addresses = re.findall(r"""url\(\s*["']?([^"')]+)""", text)
    else:
        addresses = _Scan(site / page).addresses
    return _resolved(addresses, page)


def _resolved(addresses: list[str], page: PurePosixPath) -> Iterator[tuple[PurePosixPath, str]]:
    for address in dict.fromkeys(addresses):
        if not re.match(r"\s*([a-z][\w+.-]*:|//)", address, re.I):
            parts = urlsplit(address)
            path = posixpath.join(page.parent, unquote(parts.path) or page.name)
            yield PurePosixPath(posixpath.normpath(path).lstrip("/")), unquote(parts.fragment)


def broken_links(site: Path, pages: list[PurePosixPath]) -> Iterator[str]:
    scans = {page: _Scan(site / page) for page in pages}
    for page, scan in scans.items():
        for target, fragment in _resolved(scan.addresses, page):
            if not os.path.exists(site / target):  # Unlike `Path.exists`, it takes any length.
                yield f"{page}: broken link to {target}"
            elif fragment and target in scans and fragment not in scans[target].ids:
                yield f"{page}: broken link to {target}#{fragment}"
