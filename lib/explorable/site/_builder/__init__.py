"""`stereorot build`: render a working copy of the article, finish it, and update the site."""

import contextlib
import shutil
import stat
import sys
import tempfile
import textwrap
from pathlib import Path
from time import perf_counter

from filelock import FileLock, Timeout

from ..._files import source_folders
from ..._live.runtime import runtime
from .. import _quarto
from .._finish.finish import finish_project
from .._pandoc.renderer import Pandoc
from .._project.links import broken_links
from .._project.project import Project
from .._project.sources import BuildError
from .._run.cache import Cache
from .._run.watcher import Watcher
from ._output import Output
from ._record import inputs_digest, last_build, note_build

Renderer = _quarto.Quarto | Pandoc


def build(
    folder: Path,
    renderer: str | None,
    timeout: int,
    force: bool = False,
    pyodide: Path | None = None,
    template: Path | None = None,
) -> list[str]:
    """Returns the warnings. `template` is an article with the files that an older one lacks."""
    start = perf_counter()
    project = Project(folder.resolve(), pyodide and pyodide.resolve(), template)
    if project.setting("project", "type") == "book":
        raise BuildError(
            f"{project.config_file}: `stereorot build` makes websites, and this is a book. "
            "Use plain `quarto render`, under which explorers move too"
        )
    output = Output(project)
    runtime(project.pyodide)  # A wrong folder should stop the build before any cell runs.
    warnings: list[str] = []
    quarto = None if renderer == "pandoc" else _quarto.find(warnings.append)
    if renderer == "quarto" and not quarto:
        why = "\n".join(warnings) or "Quarto is not on PATH"
        raise BuildError(f"{why}; install it, or use --renderer pandoc")
    work = project.root / ".stereorot"
    work.mkdir(exist_ok=True)
    (work / ".gitignore").write_text("*\n")
    # Quarto finds no pages below a hidden folder, so the copy cannot be in `work`. On Windows a
    # process that was killed may hold its files for a while.
    scratch = tempfile.TemporaryDirectory(prefix="stereorot-", ignore_cleanup_errors=True)
    with scratch, _lock(work):
        _recover_checkout(work / "previous" / ".git", project.site / ".git")
        archive = work / "rendered.zip"
        if force:
            archive.unlink(missing_ok=True)
        chosen = _quarto.Quarto(quarto, project, archive) if quarto else Pandoc(project)
        watcher = Watcher(Path(scratch.name).resolve(), project, chosen.pages, timeout)
        outcome, more = _build(project, chosen, watcher, output, work, force)
    for warning in (warnings := list(dict.fromkeys(warnings + more))):
        print(f"warning: {warning}", file=sys.stderr)
    report(f"{outcome} with {chosen.name} ({perf_counter() - start:.1f} s)")
    return warnings


def report(message: str) -> None:
    print(message, flush=True)


def _lock(work: Path) -> contextlib.AbstractContextManager[object]:
    """One build at a time: a second would spoil the first one's cache and its timings."""
    lock = FileLock(work / "lock")
    try:
        return lock.acquire(timeout=0)
    except Timeout:
        report("Waiting for another build of this article to end")
        return lock.acquire()


def _recover_checkout(stranded: Path, place: Path) -> None:
    """Releases up to 0.2 moved the site's own `.git` aside, and could fail to move it back."""
    if stranded.exists() and not place.exists():
        place.parent.mkdir(parents=True, exist_ok=True)
        stranded.rename(place)


def _build(
    project: Project, renderer: Renderer, watcher: Watcher, output: Output, work: Path, force: bool
) -> tuple[str, list[str]]:
    """Returns what happened, in words, and the warnings."""
    workdir, site, record = watcher.workdir, project.site, work / "built.json"
    inputs = inputs_digest(project, renderer.name)
    _copy_sources(project, workdir)
    warnings = list(project.unpublished_posts())
    keys = renderer.prepare(workdir, warnings.append)
    cache = Cache(project, workdir, work / "outputs" / renderer.name.split()[0].lower(), keys)
    cached = [] if force else cache.restore(renderer.pages)
    to_run = keys.keys() - {str(run.page.path) for run in cached}
    stale = [page for page in renderer.pages if str(page.path) in to_run]

    last_inputs, last_site, last_warnings = last_build(record)
    site_is_intact = last_site == output.fingerprint()
    has_script = project.setting("project", "pre-render")  # It may write anything.
    if site_is_intact and last_inputs == inputs and not stale and not has_script:
        return f"{site.name}/ is up to date, rendered", last_warnings

    report(f"Building with {renderer.name}; {len(stale)} of {len(renderer.pages)} pages must run")
    try:
        rendered = renderer.render(watcher, stale, warnings.append)
    finally:
        for run in watcher.finished:
            cache.keep(run, renderer.products(workdir, run.page))
    for run in cached + watcher.finished:
        warnings += [f"{run.place(cell)}: {text}" for cell, text in run.warnings]
    if site_is_intact:
        output.lend_font(rendered)
    warnings += finish_project(project, rendered)
    pages = [page.url for page in project.pages if (rendered / page.url).exists()]
    # Quarto starts the links of 404.html with the path of `site-url`.
    warnings += broken_links(rendered, [url for url in pages if str(url) != "404.html"])
    if others := output.update(rendered, last_site):
        names = textwrap.shorten(", ".join(map(str, others)), 200, placeholder=" …")
        report(f"Kept in {site.name}/, though not part of this site: {names}")
    note_build(record, inputs, output.fingerprint(), warnings)
    return f"Wrote {site.name}/", warnings


def _copy_sources(project: Project, workdir: Path) -> None:
    for folder, names in source_folders(project.root, but={project.site, project.pyodide}):
        (workdir / folder).mkdir(exist_ok=True)
        for name in names:
            copy = Path(shutil.copy2(project.root / folder / name, workdir / folder / name))
            copy.chmod(copy.stat().st_mode | stat.S_IWUSR)
