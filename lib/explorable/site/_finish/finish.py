"""The last step of either renderer, on the pages as rendered. Running it twice changes nothing."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from ..._files import source_files, state, write
from ..._library import authors_packages
from .._project.hiding import hides_anything
from .._project.links import local_targets
from .._project.project import PAGE_SUFFIXES, Project
from .._project.sources import BuildError, read_page
from . import _html, _live, _player
from ._offer import add_download
from ._search import rewrite_index
from .font import write_font


def after_plain_quarto(root: Path, site: Path) -> None:
    project = Project(root)
    for warning in dict.fromkeys([*finish_project(project, site), *_ignored_tags(project, site)]):
        print(f"warning: {warning}", file=sys.stderr)


def finish_project(project: Project, site: Path) -> list[str]:
    """Returns warnings for the author."""
    pages, posts, warnings = [], [], list(_copied_sources(project, site))
    for url in rendered_pages(site):
        pages.append(file := site / url)
        html = file.read_text(encoding="utf-8", errors="replace")
        write(file, _html.with_unbroken_math(_html.without_broken_previews(html)))
        if post := add_download(project, site, url, warnings.append):
            posts.append(post)
    for feed in (page.with_suffix(".xml") for page in pages):  # A feed quotes the posts.
        if feed.is_file() and b"<generator>quarto" in feed.read_bytes():
            write(feed, _html.without_comments(feed.read_text(encoding="utf-8")))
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


def _copied_sources(project: Project, site: Path) -> Iterator[str]:
    """A renderer copies any file that a page links to. Removes those whose name withholds them."""
    for path in project.files:
        copy, source = site / path, project.root / path
        if path.suffix not in PAGE_SUFFIXES or not copy.is_file() or copy.samefile(source):
            continue
        is_withheld = any(part.startswith("_") for part in path.parts)
        if is_withheld and state(copy) == state(source):
            copy.unlink()
            yield f"{path} is left out for the _ in its path, though a link or a setting names it"
            continue
        with suppress(BuildError):  # It need not be fit to be a page.
            if is_withheld or hides_anything(project, read_page(project.root, path)):
                yield f"{path} is published with all that it hides; remove the link or the resource"


def _drop_unused_figures(site: Path) -> None:
    """Quarto publishes the pictures of drafts and of hidden cells, though no page shows them."""
    if pictures := {file for file in site.glob("**/*_files/figure-html/*") if file.is_file()}:
        pages = (page for page in source_files(site) if page.suffix == ".html")
        used = {site / target for page in pages for target, _ in local_targets(site, page)}
        for file in pictures - used:
            file.unlink()


def _ignored_tags(project: Project, site: Path) -> Iterator[str]:
    """A warning for each tag that hides a cell in `stereorot build`, but not in plain Quarto."""
    for path in project.files:
        if path.suffix != ".ipynb" or not (site / path.with_suffix(".html")).exists():
            continue
        for number, cell in enumerate(json.loads((project.root / path).read_bytes())["cells"], 1):
            for tag in cell.get("metadata", {}).get("tags", []):
                followed = tag == "remove-cell" and cell["cell_type"] == "code"
                if re.fullmatch("remove[-_](cell|input|output)|hide[-_]cell", tag) and not followed:
                    yield (
                        f"{path}, cell {number} is published, since Quarto ignores its tag "
                        f"`{tag}`; `stereorot build` follows it"
                    )
