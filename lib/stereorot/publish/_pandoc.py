"""Renders the pages with Pandoc, for where Quarto cannot be had."""

import posixpath
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote

import pypandoc

from ._links import local_targets
from ._markdown import Warn, as_text, page_meta
from ._process import run
from ._project import CONFIG, Project, as_list, source_files
from ._sources import BuildError, Page, front_matter

TEMPLATE = "assets/page.html"
_FILTER = Path(__file__).with_name("quarto_subset.lua")
_PAGE_KEYS = {"title", "subtitle", "description", "author", "date", "order", "lang", "listing"}
_PAGE_KEYS |= {"toc", "toc-depth", "execute", "jupyter", "code-fold", "code-summary", "pagetitle"}
_PAGE_KEYS |= {"draft", "from"}

# The settings that the template follows, or whose effect it has built in.
_SETTINGS = {
    (): "project website execute format lang from",
    ("website",): "title search page-navigation page-footer sidebar",
    ("format", "html"): "theme respect-user-color-scheme css html-math-method toc toc-depth lang "
    "code-fold code-summary code-copy anchor-sections fig-cap-location grid include-in-header",
}


def version() -> str:
    return pypandoc.get_pandoc_version()


def render(
    project: Project, bodies: dict[PurePosixPath, str], stage: Path, site: Path, warn: Warn
) -> None:
    if not (stage / TEMPLATE).is_file():
        raise BuildError(f"{TEMPLATE} is missing; `stereorot init .` puts it back")
    for section, known in _SETTINGS.items():
        for key in project.setting(*section) or ():
            if key not in known.split():
                warn(f"{CONFIG}: the setting `{key}` is not covered without Quarto")
    pandoc = pypandoc.get_pandoc_path()

    def render_page(page: Page) -> list[str]:
        dialect = project.option(page, {}, "from", "markdown")
        command = [pandoc, f"--from={dialect}", "--to=html", "--mathml", "--section-divs"]
        command += ["--wrap=none", f"--template={TEMPLATE}", f"--lua-filter={_FILTER}"]
        if project.option(page, {}, "toc", False):
            command += ["--toc", f"--toc-depth={project.option(page, {}, 'toc-depth', 3)}"]
        text = f"{front_matter(_variables(project, page))}\n\n{bodies[page.path]}"
        done = run(command, f"{page.path}: Pandoc", text, cwd=stage)
        (site / page.url).parent.mkdir(parents=True, exist_ok=True)
        (site / page.url).write_text(done.stdout, encoding="utf-8")
        unknown = sorted(page.meta.keys() - _PAGE_KEYS, key=str)
        keys = [f"the front matter key `{key}` is not covered without Quarto" for key in unknown]
        notes = re.split(r"\[WARNING\](?: Scripting warning at .*? column \d+:)?", done.stderr)
        return keys + [" ".join(note.split()) for note in notes if note.strip()]

    with ThreadPoolExecutor() as pool:
        for page, notes in zip(project.pages, pool.map(render_page, project.pages), strict=True):
            for note in dict.fromkeys(notes):
                warn(f"{page.path}: {note}")
    _copy_resources(project, stage, site)


def _variables(project: Project, page: Page) -> dict[str, Any]:
    """What the template and the filter see: the front matter, and the site around the page."""

    def link(other: Page) -> dict[str, Any]:
        meta = page_meta(other)
        href = quote(posixpath.relpath(other.url, page.url.parent))
        entry = {"href": href, "title": meta["title"], "description": meta.get("description", "")}
        return entry | {"current": other is page}

    links = [link(other) for other in project.pages]
    here = project.pages.index(page)
    footer = project.setting("website", "page-footer", default="")
    return page_meta(page) | {
        "lang": project.option(page, {}, "lang", "en"),
        "root": posixpath.relpath(".", page.url.parent),
        "site-title": as_text(project.setting("website", "title", default="")),
        "footer": " ".join(map(str, footer.values())) if isinstance(footer, dict) else footer,
        "styles": as_list(project.setting("format", "html", "css")),
        "pages": links,
        "posts": [entry for entry, p in zip(links, project.pages, strict=True) if p.is_post],
        "previous": links[here - 1] if here else False,
        "next": links[here + 1] if here + 1 < len(links) else False,
    }


def _copy_resources(project: Project, stage: Path, site: Path) -> None:
    """As in Quarto, only the files that a page refers to, or the settings name, are published."""
    wanted = {target for page in project.pages for target, _ in local_targets(site, page.url)}
    for pattern in as_list(project.setting("project", "resources")):
        for match in stage.glob(str(pattern).lstrip("/")):
            inside = source_files(match) if match.is_dir() else [PurePosixPath()]
            wanted |= {match.relative_to(stage).as_posix() / path for path in inside}
    available = set(source_files(stage))
    for sheet in [path for path in wanted & available if path.suffix == ".css"]:
        wanted |= {target for target, _ in local_targets(stage, sheet)}
    for path in wanted & available:
        if not (site / path).exists():
            (site / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(stage / path, site / path)
