"""The last step of either renderer, on the pages as rendered. Running it twice changes nothing."""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from ..._files import source_files, write
from ..._library import authors_packages
from .._project.links import local_targets
from .._startup import import_nbformat_quickly
from . import _html
from ._search import rewrite_index
from .font import write_font

if TYPE_CHECKING:
    from .._project.project import Project


def finish(root: str | Path, site: str | Path) -> None:
    """Add the math font, the notebooks for download, the player and the editor to a rendered site.

    `stereorot build` does this itself; under plain `quarto render`, assets/finish.py calls it.

    Args:
        root: The folder that holds `_quarto.yml`.
        site: The folder of rendered pages.
    """
    import_nbformat_quickly()
    from .._project.project import Project

    project, site = Project(Path(root).resolve()), Path(site).resolve()
    for warning in [*finish_project(project, site), *_ignored_tags(project, site)]:
        print(f"warning: {warning}", file=sys.stderr)


def finish_project(project: "Project", site: Path) -> list[str]:
    """Returns warnings for the author."""
    from . import _live, _player
    from ._offer import add_download

    pages, posts, warnings = [], [], list[str]()
    for url in rendered_pages(site):
        pages.append(file := site / url)
        html = file.read_text(encoding="utf-8", errors="replace")
        write(file, _html.with_unbroken_math(_html.without_broken_previews(html)))
        if url.parts[0] == "posts" and (post := add_download(project, site, url, warnings.append)):
            posts.append(post)
    _drop_unused_figures(site)
    if pages:  # A PDF needs none of this.
        rewrite_index(site)
        write_font(site)
        _player.install(site, pages)
        _live.install(site, posts, project.pyodide, authors_packages(project.root))
    return warnings


def rendered_pages(site: Path) -> Iterator[PurePosixPath]:
    """The pages that a renderer wrote, and not their author."""
    for url in source_files(site):
        if url.suffix == ".html" and _html.is_rendered((site / url).read_text("utf-8", "replace")):
            yield url


def _drop_unused_figures(site: Path) -> None:
    """Quarto publishes the pictures of drafts and of hidden cells, though no page shows them."""
    if pictures := [file for file in site.glob("**/*_files/figure-html/*") if file.is_file()]:
        used = {
            target
            for page in source_files(site)
            if page.suffix == ".html"
            for target, _ in local_targets(site, page)
        }
        for file in pictures:
            if PurePosixPath(file.relative_to(site).as_posix()) not in used:
                file.unlink()


def _ignored_tags(project: "Project", site: Path) -> Iterator[str]:
    """A warning for each tag that hides a cell in `stereorot build`, but not in plain Quarto."""
    for path in project.files:
        if path.suffix != ".ipynb" or not (site / path.with_suffix(".html")).exists():
            continue
        for number, cell in enumerate(json.loads((project.root / path).read_bytes())["cells"], 1):
            for tag in cell.get("metadata", {}).get("tags", []):
                followed = tag == "remove-cell" and cell["cell_type"] == "code"
                if re.fullmatch("remove[-_](cell|input|output)", tag) and not followed:
                    yield (
                        f"{path}, cell {number} is published, since Quarto ignores its tag "
                        f"`{tag}`; `stereorot build` follows it"
                    )
