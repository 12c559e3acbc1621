"""`stereorot build`: execute a copy of the article, render it, and swap the result in."""

import shutil
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from filelock import AcquireReturnProxy, FileLock, Timeout

from . import _pandoc, _quarto
from ._execute import Executor
from ._finish import finish
from ._links import broken_links
from ._markdown import page_body
from ._project import Project, digest, file_digest, load, source_files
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


def _turn(work: Path) -> AcquireReturnProxy:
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
    for path in source_files(project.root):
        (stage / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(project.root / path, stage / path)
    executor = Executor(project, stage, work / "outputs", timeout)
    for number, page in enumerate(project.pages, start=1):
        title, start = f"[{number}/{len(project.pages)}] {page.path}", perf_counter()
        ran = executor.fill(page, title, force)
        report(
            f"{title}: "
            + (f"executed in {perf_counter() - start:.1f} s" if ran else "nothing to run")
        )

    warnings: list[str] = []
    bodies = [page_body(project, page, warnings.append) for page in project.pages]
    renderer = f"Quarto {_quarto.version(quarto)}" if quarto else f"Pandoc {_pandoc.version()}"
    inputs = digest(renderer, executor.software, bodies, _contents(stage))
    site, fresh, stamp = project.root / "_site", work / "next", work / "rendered"
    last, *old_warnings = (stamp.read_text(encoding="utf-8") if stamp.exists() else "").split("\n")
    if last == digest(inputs, _contents(site)):
        _show(old_warnings)
        return f"_site/ is up to date, rendered with {renderer}"

    report(f"Rendering with {renderer}")
    shutil.rmtree(fresh, ignore_errors=True)
    if quarto:
        _quarto.render(quarto, project, bodies, stage, fresh, warnings.append)
    else:
        _pandoc.render(project, bodies, stage, fresh, warnings.append)
    finish(project.root, fresh)
    warnings += broken_links(
        fresh, [page.url for page in project.pages if (fresh / page.url).exists()]
    )
    warnings = [" ".join(warning.split()) for warning in warnings]
    _swap(fresh, site, work / "previous")
    stamp.write_text("\n".join([digest(inputs, _contents(site)), *warnings]), encoding="utf-8")
    _show(warnings)
    return f"Wrote _site/ with {renderer}"


def _contents(folder: Path) -> str:
    return digest([(path, file_digest(folder / path)) for path in source_files(folder)])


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
