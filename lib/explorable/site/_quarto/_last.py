"""Keeps the site as Quarto last rendered it, so that a build need render only what changed."""

import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .._project.links import local_targets
from .._project.sources import Page
from .._run import archive

# PRIVATE: Quarto's notes of the listings that a page is in, of the pages, and of compiled styles.
_NOTES = (".quarto/listing", ".quarto/idx", ".quarto/project-cache")
_MOST_ONE_BY_ONE = 4  # Past this many changed pages, rendering all at once is quicker.

Warnings = dict[str, list[str]]  # By page.


@dataclass
class Render:
    """What a render was made from, as fingerprints, and what Quarto said."""

    shared: str = ""  # All that may reach any page: settings, titles, the other files.
    bodies: dict[str, str] = field(default_factory=dict)  # By page, its text and outputs.
    warnings: Warnings = field(default_factory=dict)

    def save(self, file: Path, workdir: Path, site: Path) -> None:
        folders = [site, *(workdir / name for name in _NOTES)]
        archive.save(file, asdict(self), workdir, (f for at in folders for f in at.rglob("*")))

    @classmethod
    def restore(cls, file: Path, workdir: Path, shared: str) -> "Render | None":
        """Put the last site back into `workdir`, if only pages' bodies have changed since."""
        record = archive.restore(file, workdir, lambda record: cls(**record).shared == shared)
        return record and cls(**record)

    def changed(self, pages: list[Page], bodies: dict[str, str]) -> list[Page]:
        return [page for page in pages if bodies.get(str(page.path)) != self.bodies[str(page.path)]]

    def redo(
        self, changed: list[Page], workdir: Path, site: Path, render: Callable[[str], Warnings]
    ) -> bool:
        """Render these pages into the last site. False if that is not enough."""
        for page in changed:
            is_glob = re.search(r"[][*?{}()!]", str(page.path))  # As Quarto would read it.
            if is_glob or len(changed) > _MOST_ONE_BY_ONE or not (site / page.url).exists():
                return False
            before = _files_brought(site, page)
            (workdir / f".quarto/idx/{page.path}.json").unlink(missing_ok=True)  # It goes by dates.
            self.warnings |= render(str(page.path))
            if before - _files_brought(site, page):
                return False
        return True


def _files_brought(site: Path, page: Page) -> set[str]:
    """The files that may be in the site for this page's sake alone."""
    targets = {str(target) for target, _ in local_targets(site, page.url)}
    # A page is there in any case, and the finishing step drops unused pictures of cells.
    return {name for name in targets if not name.endswith(".html") and "_files/" not in name}
