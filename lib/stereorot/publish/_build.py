"""`stereorot build`: execute a copy of the article, render it, and swap the result in."""

import json
import shutil
import sys
import tempfile
from collections.abc import Container
from contextlib import AbstractContextManager
from pathlib import Path, PurePosixPath
from time import perf_counter

from filelock import FileLock, Timeout

from . import _pandoc, _quarto
from ._execute import Executor
from ._finish import FONTS, finish
from ._links import broken_links
from ._markdown import page_body
from ._project import Project, digest, file_digest, load, read_record, source_files, source_folders
from ._sources import BuildError


def build(folder: Path, renderer: str | None, timeout: int, force: bool = False) -> None:
    start = perf_counter()
    project = load(folder.resolve())
    quarto = None if renderer == "pandoc" else _quarto.find()
    if renderer == "quarto" and not quarto:
        raise BuildError("Quarto is not on PATH; install it, or use --renderer pandoc")
    work = project.root / ".stereorot"
    work.mkdir(exist_ok=True)
    (work / ".gitignore").write_text("*\n")
    with _turn(work), tempfile.TemporaryDirectory(prefix="stereorot-") as stage:
        outcome = _build(project, quarto, Path(stage).resolve(), work, timeout, force)
    report(f"{outcome} ({perf_counter() - start:.1f} s)")


def report(message: str) -> None:
    print(message, flush=True)


def _turn(work: Path) -> AbstractContextManager[object]:
    """One build at a time: a second would spoil the first one's cache and its timings."""
    lock = FileLock(work / "lock")
    try:
        return lock.acquire(timeout=0)
    except Timeout:
        report("Waiting for another build of this article to end")
        return lock.acquire()


def _build(
    project: Project, quarto: str | None, stage: Path, work: Path, timeout: int, force: bool
) -> str:
    for folder, names in source_folders(project.root):
        (stage / folder).mkdir(exist_ok=True)
        for path in {folder / name for name in names} - set(project.drafts):
            shutil.copyfile(project.root / path, stage / path)
    executor = Executor(project, stage, work / "outputs", timeout)
    # One page at a time, so that a benchmark has the machine to itself.
    for number, page in enumerate(project.pages, start=1):
        title, start = f"[{number}/{len(project.pages)}] {page.path}", perf_counter()
        ran = executor.fill(page, title, force)
        report(
            f"{title}: "
            + (f"executed in {perf_counter() - start:.1f} s" if ran else "nothing to run")
        )

    return _render(project, quarto, stage, work, executor.software)


def _render(project: Project, quarto: str | None, stage: Path, work: Path, software: str) -> str:
    """Render what has changed since the last build."""
    renderer = f"Quarto {_quarto.version(quarto)}" if quarto else f"Pandoc {_pandoc.version()}"
    site, fresh, stamp = project.root / "_site", work / "next", work / "rendered.json"
    warnings: list[str] = []
    bodies = {page.path: page_body(project, page, warnings.append) for page in project.pages}
    titles = [(page.path, page.meta) for page in project.pages]
    shared = digest(renderer, software, titles, _contents(stage, but=bodies.keys()))
    texts = {str(path): digest(body, file_digest(stage / path)) for path, body in bodies.items()}

    last = read_record(stamp)
    reusable = last.get("shared") == digest(shared, _contents(site))
    stale = [
        path for path in bodies if not reusable or last["texts"][str(path)] != texts[str(path)]
    ]
    if not stale:
        _show(last["warnings"])
        return f"_site/ is up to date, rendered with {renderer}"
    shutil.rmtree(fresh, ignore_errors=True)
    # Pandoc is quick enough to do all pages, and a page left out would lose its warnings.
    if reusable and quarto and not last["warnings"]:
        shutil.copytree(site, fresh)
    else:
        stale = list(bodies)

    report(f"Rendering with {renderer}")
    if quarto:
        _quarto.render(quarto, project, bodies, stale, stage, fresh, warnings.append)
    else:
        _pandoc.render(project, bodies, stage, fresh, warnings.append)
    if reusable:
        shutil.copytree(site / FONTS, fresh / FONTS, dirs_exist_ok=True)
    finish(project.root, fresh)
    warnings += broken_links(fresh, [p.url for p in project.pages if (fresh / p.url).exists()])
    _swap(fresh, site, work / "previous")
    record = {"shared": digest(shared, _contents(site)), "texts": texts, "warnings": warnings}
    stamp.write_text(json.dumps(record), encoding="utf-8")
    _show(warnings)
    return f"Wrote _site/ with {renderer}"


def _contents(folder: Path, but: Container[PurePosixPath] = ()) -> str:
    return digest([(p, file_digest(folder / p)) for p in source_files(folder) if p not in but])


def _show(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _swap(fresh: Path, site: Path, aside: Path) -> None:
    shutil.rmtree(aside, ignore_errors=True)
    try:
        if site.exists():
            site.rename(aside)
        fresh.rename(site)
    finally:
        if aside.exists() and not site.exists():  # Interrupted between the two moves.
            aside.rename(site)
    shutil.rmtree(aside, ignore_errors=True)
