"""Has Quarto execute and render the working copy."""

import os
import re
import shutil
from functools import partial
from pathlib import Path, PurePosixPath

from ..._files import digest, source_files, state, write
from .._markdown.metadata import TITLES, without_scripts_in_blocks
from .._markdown.pages import prepared
from .._project.hiding import hides_anything
from .._project.includes import read_with_includes
from .._project.project import FORMULAS, Project, Warn
from .._project.sources import Page, front_matter, read_page, read_text
from .._run.watcher import Watcher
from ._freeze import copy_freeze, frozen_files
from ._last import Render
from ._outputs import what_runs, with_outputs
from ._program import Program, find
from ._sources import borrowed_files, notebook_text, qmd_text, settings_texts, with_ids_as_tags

__all__ = ["Quarto", "find"]

_NOT_FOR_CELLS = {"website", "stereorot", "order", "image", "image-alt", *TITLES}
_HIDING_TAG = re.compile(r'"(remove|hide)[-_]', re.I)
_FOR_THE_WEB = {"html", "revealjs", "dashboard"}


class Quarto:
    def __init__(self, program: Program, project: Project, archive: Path) -> None:
        """`archive` is the file that keeps the last render."""
        self.program, self.project, self._archive = program, project, archive
        self.name = f"Quarto {'.'.join(map(str, program.version))}"
        self.flags: list[str] = []
        unlinked = project.setting("website", "draft-mode") == "unlinked"
        self.pages = project.pages + (project.drafts if unlinked else [])
        self.left_out = [] if unlinked else project.drafts
        self._borrowed = borrowed_files(project)
        self._texts: dict[PurePosixPath, str] = {}
        self._unrun: dict[PurePosixPath, str] = {}  # Notebooks that can take earlier outputs.

    def prepare(self, workdir: Path, warn: Warn) -> dict[str, str]:
        """Write the pages as Quarto should read them. Returns the keys of those that run."""
        project = self.project
        for path, text in settings_texts(project, self.pages, warn):
            write(workdir / path, text)
        if not (workdir / FORMULAS).exists():
            write(workdir / FORMULAS, project.formulas.read_bytes())
        embedded = {path for path in self._borrowed if path.suffix == ".ipynb"}
        self._withhold_embedded_sources(embedded, warn)
        self._prepare_other_files(workdir, embedded, warn)
        self._leave_out_drafts(workdir)
        keys = {str(page.path): self._prepare_page(workdir, page, warn) for page in self.pages}
        return {path: key for path, key in keys.items() if key}

    def _prepare_page(self, workdir: Path, page: Page, warn: Warn) -> str | None:
        """Returns a fingerprint of what the page's outputs depend on, if it is to run."""
        project, is_borrowed = self.project, page.path in self._borrowed
        is_notebook, formats = page.path.suffix == ".ipynb", project.formats(page)
        whole = page if is_notebook else read_with_includes(project.root, page.path, lambda _: None)
        runs = project.runs(whole)
        ready = prepared(project, page, warn, keep_outputs=is_borrowed)
        if is_notebook:
            text = notebook_text(project, with_ids_as_tags(ready) if is_borrowed else ready, runs)
        else:
            text = qmd_text(project, ready, runs, warn)
        write(workdir / page.path, text)
        self._texts[page.path] = text
        if re.search("[#?]", str(page.path)):
            warn(f"{page.path}: Quarto's links to it break at the # or ? in its path; rename it")
        if copy_freeze(project, page, workdir, warn) or not runs:
            return None
        if self.program.version < (1, 8) and formats - _FOR_THE_WEB:
            warn(f"{page.path}: its figures need Quarto 1.8 or later, except on a web page")
        # An executed notebook holds the outputs of one format only. Others rely on the freeze.
        if is_notebook and not is_borrowed and len(formats) == 1:
            self._unrun[page.path] = notebook_text(project, ready, runs=False)
            return digest(self.name, list(what_runs(ready)), self._other_inputs(page))
        return digest(self.name, text, [c.source for c in whole.cells], self._other_inputs(page))

    def _withhold_embedded_sources(self, embedded: set[PurePosixPath], warn: Warn) -> None:
        """Quarto publishes each embedded notebook whole, as the target of a "Source" link."""
        project = self.project
        for path in sorted(embedded):
            if hides_anything(project, read_page(project.root, path)):
                self.flags += ["--metadata=notebook-view:false"]
                if project.setting("notebook-view") is not False:
                    warn(
                        f"{path} hides something, so no embedded notebook is linked as a source; "
                        f"`notebook-view: false` in {project.config_file} silences this"
                    )

    def _prepare_other_files(self, workdir: Path, embedded: set[PurePosixPath], warn: Warn) -> None:
        """Those that are not pages, but that a page may include or embed."""
        pages = {page.path for page in self.pages + self.left_out}
        for path in (path for path in self.project.files if path not in pages):
            if path in embedded and _HIDING_TAG.search(read_text(workdir, path)):
                page = prepared(self.project, read_page(workdir, path), warn, keep_outputs=True)
                write(workdir / path, notebook_text(self.project, with_ids_as_tags(page), False))
            elif path.suffix in (".qmd", ".md"):
                text = (workdir / path).read_text("utf-8", "replace")
                if (safe := without_scripts_in_blocks(text, path, warn)) != text:
                    write(workdir / path, safe)

    def _leave_out_drafts(self, workdir: Path) -> None:
        """Quarto would run a draft and publish its pictures. A menu needs the file to exist."""
        menus = str([self.project.setting("website", menu) for menu in ("sidebar", "navbar")])
        for page in self.left_out:
            (workdir / page.path).unlink()
            if str(page.path) in menus:
                write(workdir / page.path, _empty_draft(page.path))

    def render(self, watcher: Watcher, stale: list[Page], warn: Warn) -> Path:
        project, workdir = self.project, watcher.workdir

        def body(page: Page) -> str:
            return digest(self._texts[page.path], list(map(state, self.products(workdir, page))))

        bodies = {str(page.path): body(page) for page in self.pages if page not in stale}
        cached = self._unrun.keys() - {page.path for page in stale}
        executed = {path: read_text(workdir, path) for path in cached}
        inside = project.site.is_relative_to(project.root)
        folder = project.site.relative_to(project.root).as_posix() if inside else "_site"
        site, flags = workdir / folder, [*self.flags, "--output-dir", folder]
        render = partial(self._render, watcher, flags, executed)
        files = {p for p in source_files(workdir) if p not in self._texts or p in self._borrowed}
        shared = partial(self._shared, watcher, files)

        # An author's script may change any page, or the same one twice.
        last = None if project.scripts else Render.restore(self._archive, workdir, shared())
        redone = last and last.redo(last.changed(self.pages, bodies), workdir, site, render)
        # The pages that ran may have written files for others, so `shared` is checked again.
        if not (last and redone and last.shared == shared()):
            for old in (site, workdir / ".quarto"):
                shutil.rmtree(old, ignore_errors=True)
            last = Render(warnings=render())
        last.shared, last.bodies = shared(), bodies | {str(p.path): body(p) for p in stale}
        last.save(self._archive, workdir, site)
        for messages in last.warnings.values():
            for message in messages:
                warn(message)
        return site

    def _render(
        self, watcher: Watcher, flags: list[str], executed: dict[PurePosixPath, str], only: str = ""
    ) -> dict[str, list[str]]:
        for page in self.pages:
            file = watcher.workdir / page.path
            if page.path in executed:
                # Quarto reads every page, and outputs would slow that down.
                shown = only in ("", str(page.path)) or self.project.option(page, {}, "listing", "")
                text = self._unrun[page.path]
                write(file, with_outputs(text, executed[page.path]) if shown else text)
            original = (self.project.root / page.path).stat()  # For dates and the sitemap.
            os.utime(file, ns=(original.st_atime_ns, original.st_mtime_ns))
        return self.program.render(watcher, flags, only)

    def products(self, workdir: Path, page: Page) -> list[Path]:
        """The page with its outputs, and its freeze if that is what the next build will use."""
        if page.path in self._unrun:
            return [workdir / page.path]
        frozen = frozen_files(workdir, page)
        return frozen and [workdir / page.path, *frozen]

    def _shared(self, watcher: Watcher, files: set[PurePosixPath]) -> str:
        """A fingerprint of all that may reach any page: front matter, settings and other files."""
        written = {PurePosixPath(name) for run in watcher.finished for name in run.written}
        written -= self._texts.keys()  # Quarto writes the outputs into the page.
        states = [(path, state(watcher.workdir / path)) for path in sorted(files | written)]
        heads, project = [(page.path, page.meta) for page in self.pages], self.project
        return digest(self.name, self.flags, project.profiles, project.days, heads, states)

    def _other_inputs(self, page: Page) -> object:
        """The settings and files, beside the page's own text, that may change its outputs."""
        settings = [
            {key: value for key, value in layer.items() if key not in _NOT_FOR_CELLS}
            for layer in self.project.layers(page)
        ]
        has_filters = "ipynb-filters" in str(settings)
        return settings, [
            (str(path), state(self.project.root / path))
            for path in self.project.files
            if path.name.startswith("_environment") or (has_filters and path.suffix == ".py")
        ]


def _empty_draft(path: PurePosixPath) -> str:
    meta = {"draft": True, "execute": {"enabled": False}}
    is_notebook = path.suffix == ".ipynb"
    return Page(path, {}, []).notebook(meta) if is_notebook else front_matter(meta) + "\n"
