"""Finds what the rendered pages refer to, and what of that is missing."""

import posixpath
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
            elif value and name in ("href", "src"):
                self.addresses.append(value)


def local_targets(site: Path, page: PurePosixPath) -> Iterator[tuple[PurePosixPath, str]]:
    """Each file of the site that a page refers to, with the fragment."""
    for address in map(urlsplit, dict.fromkeys(_Scan(site / page).addresses)):
        if not (address.scheme or address.netloc):
            path = posixpath.join(page.parent, unquote(address.path) or page.name)
            yield PurePosixPath(posixpath.normpath(path).lstrip("/")), unquote(address.fragment)


def broken_links(site: Path, pages: list[PurePosixPath]) -> Iterator[str]:
    ids = {page: _Scan(site / page).ids for page in pages}
    for page in pages:
        for target, fragment in local_targets(site, page):
            if not (site / target).exists():
                yield f"{page}: broken link to {target}"
            elif fragment and target in ids and fragment not in ids[target]:
                yield f"{page}: broken link to {target}#{fragment}"
