"""The folder of the finished site. It may hold other files too, which a build leaves alone."""

import os
import re
import shutil
from contextlib import suppress
from pathlib import Path, PurePosixPath

from ..._files import digest, source_files, state, write
from .._finish.finish import rendered_pages
from .._finish.font import FONT_FILES, FONTS
from .._project.links import local_targets
from .._project.project import Project
from .._project.sources import BuildError

# The files that a build wrote. Each path is hashed, or the list would give away unlinked pages.
_LIST = ".stereorot-files"
_INCOMING = ".stereorot-incoming"
# Files that only a renderer or the finishing step makes, anywhere in a site or beside a page.
_MADE_FOR_SITE = re.compile(
    r"(site_libs|assets/player|assets/live)/.*|assets/stereorot-[^/]*\.whl|.*\.live\.json"
    rf"|(search|listings)\.json|{FONTS}/({'|'.join(FONT_FILES)})"
)
_MADE_FOR_PAGE = re.compile(r".*/notebook/[^/]*\.ipynb|.*_files/figure-html/.*")


class Output:
    def __init__(self, project: Project) -> None:
        self.folder, self._project = project.site, project
        sources = (project.root / name for name in (project.config_file, "posts", "assets", "data"))
        if any(path.is_relative_to(self.folder) for path in sources):
            raise self._refusal("holds the article's sources")

    def fingerprint(self) -> str:
        """It changes when one of our files does, whatever happens to the others."""
        files = [PurePosixPath(_LIST), *sorted(self._listed())]
        return digest([(path, state(self.folder / path)) for path in files])

    def lend_font(self, fresh: Path) -> None:
        """Subsetting the font takes a second, and the result seldom changes."""
        for file in (self.folder / FONTS).glob("*"):
            if file.name in FONT_FILES:
                write(fresh / FONTS / file.name, file.read_bytes())

    def update(self, fresh: Path, last_fingerprint: str) -> list[PurePosixPath]:
        """Make `fresh` the site. Returns the other files in the folder."""
        site, is_first = self.folder, not (self.folder / _LIST).is_file()
        ours = self._from_earlier_release(last_fingerprint) if is_first else self._listed()
        new = _files(fresh)
        # On a Mac or Windows, a name that differs only in case is the same file.
        gone = {str(path).lower() for path in ours - new}
        renamed = {path for path in new if str(path).lower() in gone}
        changed = [p for p in sorted(new) if p in renamed or state(fresh / p) != state(site / p)]
        taken = {path for path in changed if os.path.lexists(site / path)} - ours - renamed
        if taken and (foreign := taken - self._from_a_renderer()):
            raise self._refusal(f"holds a {min(foreign)} that no build wrote, and the site has one")
        # A file that was there already, with the same contents, stays its owner's.
        written = new if is_first and ours else (new & ours) | set(changed)
        incoming = site / _INCOMING
        try:
            # The site changes only once all is on its disk, so a full disk leaves it whole.
            for number, path in enumerate(changed):
                write(incoming / str(number), (fresh / path).read_bytes())
            self._save_list(ours | written)
            for path in ours - new:
                (site / path).unlink()
                with suppress(OSError):  # The folders that are now empty go too.
                    os.removedirs((site / path).parent)
            for number, path in enumerate(changed):
                (site / path).parent.mkdir(parents=True, exist_ok=True)
                os.replace(incoming / str(number), site / path)
            self._save_list(written)
        finally:
            shutil.rmtree(incoming, ignore_errors=True)
        return sorted(set(source_files(site)) - new)

    def _listed(self) -> set[PurePosixPath]:
        file = self.folder / _LIST
        names = set(file.read_text("ascii", "replace").split()) if file.is_file() else set()
        return {path for path in _files(self.folder) if digest(str(path)) in names}

    def _save_list(self, paths: set[PurePosixPath]) -> None:
        draft = self.folder / _INCOMING / _LIST
        write(draft, "".join(sorted(f"{digest(str(path))}\n" for path in paths)))
        os.replace(draft, self.folder / _LIST)

    def _from_earlier_release(self, last_fingerprint: str) -> set[PurePosixPath]:
        """Releases up to 0.2 kept no list, only a fingerprint of the whole folder."""
        site, files = self.folder, source_files(self.folder)
        if last_fingerprint == digest([(path, state(site / path)) for path in files]):
            return set(files)
        ours: set[PurePosixPath] = set()
        for page in rendered_pages(site):
            targets = {target for target, _ in local_targets(site, page)}
            if PurePosixPath("assets/page.js") in targets:  # Every release's pages load it.
                ours |= {page, *(path for path in targets if _MADE_FOR_PAGE.fullmatch(str(path)))}
        made = (path for path in files if ours and _MADE_FOR_SITE.fullmatch(str(path)))
        return ours.intersection(files).union(made)

    def _from_a_renderer(self) -> set[PurePosixPath]:
        """What plain Quarto may have put here. A build writes over these, but deletes none."""
        site, files = self.folder, _files(self.folder)
        if site == self._project.root / "_site":  # Quarto itself empties this one.
            return files
        pages = set(rendered_pages(site)) - self._listed()
        linked = {target for page in pages for target, _ in local_targets(site, page)}
        made = {p for p in files if _MADE_FOR_SITE.fullmatch(str(p)) or p.suffix == ".xml"}
        return pages and pages | made | {path for path in linked & files if path.suffix != ".html"}

    def _refusal(self, why: str) -> BuildError:
        return BuildError(
            f"{self._project.config_file}: `output-dir` is {self.folder}, which {why}. "
            "Nothing there was changed; move that away, or choose another folder"
        )


def _files(root: Path) -> set[PurePosixPath]:
    """Hidden ones too, but none in a linked folder or a Git repository's own."""
    found = set()
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if name != ".git"]
        found |= {PurePosixPath(Path(folder, name).relative_to(root).as_posix()) for name in names}
    return found
