"""Checks that a page shows nothing hidden, and offers a post's notebook for download."""

from pathlib import Path, PurePosixPath
from urllib.parse import quote

from ..._files import write
from .._project.hiding import hides_anything
from .._project.includes import read_with_includes
from .._project.near_misses import near_misses
from .._project.project import PAGE_SUFFIXES, Project, Warn
from .._project.sources import read_page
from . import _html
from ._download import download
from ._live import Post
from ._public import sort_cells
from ._wheel import wheel_address


def add_download(project: Project, site: Path, url: PurePosixPath, warn: Warn) -> Post | None:
    """Check a rendered page against its source. For a post, write and link its notebook too."""
    sources = [url.with_suffix(suffix) for suffix in PAGE_SUFFIXES]
    source = next((path for path in sources if (project.root / path).is_file()), None)
    if not source:
        return None
    file, wheel, is_post = site / url, wheel_address(), url.parts[0] == "posts"
    rendered = file.read_text(encoding="utf-8")
    if _html.is_by_quarto(rendered):
        page = read_with_includes(project.root, source, warn if is_post else lambda _: None)
    else:  # Pandoc includes nothing, and the build has said so.
        page = read_page(project.root, source)
    if project.option(page, {}, "strip-comments", True):  # A comment is a note to oneself.
        write(file, rendered := _html.without_comments(rendered))
    public, code = sort_cells(project, page, rendered, warn)
    for warning in near_misses(project, page):
        warn(warning)
    if _html.has_its_source(rendered) and hides_anything(project, page):
        warn(f"{source}: the page holds its source, with all that it hides; turn `code-tools` off")
    if not is_post:
        return None
    notebook = file.parent / "notebook" / f"{page.name}.ipynb"
    left_out = sum(not cell.offered for cell in code)
    site_url = project.setting("website", "site-url")
    write(notebook, download(public, project.root, wheel, site_url, left_out))
    links = (
        f'<a href="notebook/{quote(notebook.name)}" download>Download this notebook</a>'
        f' and <a href="{"../" * len(url.parent.parts)}{wheel}" download>its library</a>'
    )
    write(file, _html.with_download(rendered, links))
    live = project.setting("stereorot", "live", default=True)
    live = live and project.option(page, {}, "live", True)
    return Post(file, notebook, project.root / source.parent, code, bool(live))
