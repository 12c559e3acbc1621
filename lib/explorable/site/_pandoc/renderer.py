"""Runs the pages and renders them with Pandoc, for machines without Quarto."""

import os
import posixpath
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode, v4

from ..._files import digest, source_files, write
from .._markdown.metadata import TITLES, one_line, without_scripts
from .._markdown.pages import prepared
from .._project.links import local_targets
from .._project.project import Project, Warn, as_list, matches
from .._project.sources import BuildError, Page, front_matter, split_options
from .._run.watcher import Watcher, failure
from ._body import page_body
from ._uncovered import TEMPLATE, uncovered_settings

_FILTERS = [Path(__file__).with_name(name) for name in ("hidden.lua", "quarto_subset.lua")]
_FRAME = Path(__file__).with_name("frame")
_OLDEST = (3, 8, 2)  # The first version that reads a table's label.
_INHERITED = ("author", "date")
_HOSTING = [".nojekyll", "CNAME", "robots.txt", "_redirects", "404.html"]  # As in Quarto.


class Pandoc:
    def __init__(self, project: Project) -> None:
        self.program, version = _find()
        self.project, self.pages, self.name = project, project.pages, f"Pandoc {version}"

    def prepare(self, workdir: Path, warn: Warn) -> dict[str, str]:
        """Write a notebook of the code that each page runs. Returns the keys of those pages."""
        for file in _FRAME.iterdir():
            if not (copy := workdir / "assets" / file.name).exists():  # The article's own wins.
                write(copy, file.read_bytes())
        for warning in uncovered_settings(self.project, workdir):
            warn(warning)
        for path, settings in self.project.settings_files(self.pages).items():
            without_scripts(settings, path, warn)  # For its warnings; `_page` does the rest.
        for page in self.project.drafts:
            (workdir / page.path).unlink()
        self.pages = [prepared(self.project, page, warn) for page in self.pages]
        keys = {}
        for page in filter(self.project.runs, self.pages):
            cells = [self._to_run(page, cell) for cell in page.code]
            if any(cell.source for cell in cells):
                write(_notebook(workdir, page), v4.writes(v4.new_notebook(cells=cells)))
                keys[str(page.path)] = digest([(cell.source, cell.metadata) for cell in cells])
        return keys

    def _to_run(self, page: Page, cell: NotebookNode) -> NotebookNode:
        options, code = split_options(cell)
        tags = ["raises-exception"] if self.project.option(page, options, "error", False) else []
        wanted = self.project.option(page, options, "eval", True)
        return v4.new_code_cell(code if wanted else "", metadata={"tags": tags})

    def render(self, watcher: Watcher, stale: list[Page], warn: Warn) -> Path:
        workdir, site = watcher.workdir, watcher.scratch / "site"
        if stale:
            files = [str(name) for page in stale for name in (page.path, _notebook(workdir, page))]
            watcher.watch([sys.executable, "-Pm", f"{__package__}._execute", *files], "Jupyter")
        with ThreadPoolExecutor() as pool:
            for notes in pool.map(lambda page: self._page(page, workdir, site), self.pages):
                for note in notes:
                    warn(note)
        _copy_resources(self.project, workdir, site)
        return site

    def products(self, workdir: Path, page: Page) -> list[Path]:
        return [_notebook(workdir, page)]

    def _page(self, page: Page, workdir: Path, site: Path) -> list[str]:
        project, warnings = self.project, list[str]()
        if (file := _notebook(workdir, page)).exists():
            for cell, ran in zip(page.code, nbformat.read(file, 4).cells, strict=True):
                cell.outputs = ran.outputs
        body = page_body(project, page, warnings.append)
        filters = [*_FILTERS, project.formulas]
        command = [self.program, f"--from={project.option(page, {}, 'from', 'markdown')}"]
        command += ["--to=html", "--mathml", "--section-divs", "--wrap=none"]
        command += [f"--template={TEMPLATE}", *(f"--lua-filter={f}" for f in filters)]
        if project.option(page, {}, "toc", False):
            command += ["--toc", f"--toc-depth={project.option(page, {}, 'toc-depth', 3)}"]
        variables = without_scripts(_variables(project, self.pages, page), "", lambda _: None)
        text = f"{front_matter(variables)}\n\n{body}"
        done = subprocess.run(command, input=text.encode(), capture_output=True, cwd=workdir)
        said = done.stderr.decode(errors="replace")
        if done.returncode:
            raise BuildError(failure(f"{page.path}: Pandoc", said))
        write(site / page.url, done.stdout)
        notes = re.split(r"\[WARNING\](?: Scripting warning at .*? column \d+:)?", said)
        return warnings + [f"{page.path}: {' '.join(n.split())}" for n in notes if n.strip()]


def _find() -> tuple[str, str]:
    """The first Pandoc that runs and is new enough, and its version."""
    faults = []
    for program in filter(None, _candidates()):
        try:
            done = subprocess.run([program, "--version"], capture_output=True, errors="replace")
            version = re.search(r"\d+(\.\d+)+", "" if done.returncode else done.stdout)
        except OSError:  # The wheel for Apple silicon holds a program for Intel.
            version = None
        if version and tuple(map(int, version[0].split("."))) >= _OLDEST:
            return program, version[0]
        faults.append(f"\n  {program} " + (f"is {version[0]}" if version else "does not run here"))
    raise BuildError(
        f"no renderer: install Quarto, or put Pandoc {'.'.join(map(str, _OLDEST))} or later on "
        f"PATH (on a Mac: brew install pandoc){''.join(faults)}"
    )


def _candidates() -> Iterator[str | None]:
    yield os.environ.get("PYPANDOC_PANDOC")
    yield shutil.which("pandoc")
    if (package := find_spec("pypandoc")) and package.origin:
        yield shutil.which("pandoc", path=Path(package.origin).with_name("files"))


def _notebook(workdir: Path, page: Page) -> Path:
    return workdir / ".executed" / f"{digest(str(page.path))}.ipynb"


def _variables(project: Project, pages: list[Page], page: Page) -> dict[str, Any]:
    """What the template and the filter see: the front matter, and the site around the page."""

    def link(other: Page) -> dict[str, Any]:
        meta = _meta(other)
        href = quote(posixpath.relpath(other.url, page.url.parent))
        entry = {"href": href, "title": meta["title"], "description": meta.get("description", "")}
        return entry | {"current": other is page, "image": image(other)}

    def image(other: Page) -> str:
        name = str(project.option(other, {}, "image", ""))
        if not name or re.match(r"[a-z]+:|//", name):
            return name
        path = posixpath.join("/", other.path.parent, name).lstrip("/")
        return quote(posixpath.relpath(path, page.url.parent))

    pages = [other for other in pages if str(other.url) != "404.html" or other is page]
    links = [link(other) for other in pages]
    here = pages.index(page)
    footer = project.setting("website", "page-footer", default="")
    return _meta(page) | {
        **{key: value for key in _INHERITED if (value := project.option(page, {}, key, None))},
        **{key: date.date().isoformat() for key, date in project.dates(page).items()},
        "title-id": page.heading_id,
        "lang": project.option(page, {}, "lang", "en"),
        "conditions": _conditions(project, page),
        "root": posixpath.relpath(".", page.url.parent),
        "site-title": one_line(project.setting("website", "title", default="")),
        "footer": " ".join(map(str, footer.values())) if isinstance(footer, dict) else footer,
        "styles": as_list(project.setting("format", "html", "css")),
        "pages": links,
        "posts": [entry for entry, p in zip(links, pages, strict=True) if p.is_post],
        "previous": links[here - 1] if here else False,
        "next": links[here + 1] if here + 1 < len(links) else False,
    }


def _meta(page: Page) -> dict[str, Any]:
    """Pandoc would put a title that has a line break in a paragraph."""
    return page.meta | {key: one_line(page.meta[key]) for key in TITLES if page.meta.get(key)}


def _conditions(project: Project, page: Page) -> dict[str, list[str]]:
    """What `when-format`, `when-profile` and `when-meta` ask. The last has dots between keys."""

    def leaves(value: Any, keys: tuple[str, ...] = ()) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for key, inner in value.items():
                yield from leaves(inner, (*keys, str(key)))
        else:
            yield ".".join(keys).removeprefix("format.html."), value

    settings = dict(leaf for layer in reversed(project.layers(page)) for leaf in leaves(layer))
    flags = sorted(name for name, value in settings.items() if value is True)
    return {"format": ["html", "html:js", "html5"], "profile": project.profiles, "meta": flags}


def _copy_resources(project: Project, workdir: Path, site: Path) -> None:
    """As in Quarto, only the files that a page refers to, or the settings name, are published."""
    wanted = {target for page in project.pages for target, _ in local_targets(site, page.url)}
    wanted |= set(map(PurePosixPath, _HOSTING))
    available = set(source_files(workdir))
    globs = list(map(str, as_list(project.setting("project", "resources"))))
    for glob in sorted(globs, key=lambda glob: glob.startswith("!")):
        named = {path for path in available if matches(path, glob)}
        wanted = wanted - named if glob.startswith("!") else wanted | named
    for sheet in [path for path in wanted & available if path.suffix == ".css"]:
        wanted |= {target for target, _ in local_targets(workdir, sheet)}
    for path in wanted & available:
        if not (site / path).exists():
            write(site / path, (workdir / path).read_bytes())
