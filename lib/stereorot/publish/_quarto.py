"""Renders the executed copy of the article with Quarto."""

import os
import shutil
import sys
from pathlib import Path, PurePosixPath

import yaml
from nbformat import v4

from ._markdown import Warn, page_meta
from ._process import run
from ._project import CONFIG, Project
from ._sources import Page, front_matter


def find() -> str | None:
    """Quarto on PATH, or beside this Python, where PyPI's `quarto-cli` puts it."""
    return shutil.which("quarto") or shutil.which("quarto", path=Path(sys.executable).parent)


def version(quarto: str) -> str:
    return run([quarto, "--version"], "quarto --version").stdout.strip()


def render(
    quarto: str,
    project: Project,
    bodies: dict[PurePosixPath, str],
    stale: list[PurePosixPath],
    stage: Path,
    site: Path,
    warn: Warn,
) -> None:
    """Render the `stale` pages into `site`, which holds the others already."""
    # Each page keeps its name, for the sake of links and globs, but holds no cell left to run.
    for page in project.pages:
        meta, body = page_meta(page), bodies[page.path]
        meta.pop("jupyter", None)
        meta["execute"] = {"enabled": False}
        if page.path.suffix == ".ipynb":
            text = Page(page.path, meta, [v4.new_markdown_cell(body)]).notebook(meta)
        else:
            text = f"{front_matter(meta | {'engine': 'markdown'})}\n\n{body}"
        (stage / page.path).write_text(text, encoding="utf-8")
    sidebar = project.setting("website", "sidebar", "contents")
    if isinstance(sidebar, list) and not any(page.is_post for page in project.pages):
        # Quarto crashes on an automatic section that matches nothing.
        sidebar[:] = [item for item in sidebar if not (isinstance(item, dict) and "auto" in item)]
        (stage / CONFIG).write_text(yaml.safe_dump(project.config), encoding="utf-8")
    environment = {"QUARTO_PYTHON": sys.executable, "STEREOROT_BUILD": "1", "NO_COLOR": "1"}
    if site.exists():
        shutil.move(site, stage / "_site")
    # Quarto takes a few seconds to start, so beyond two pages one run over all is quicker.
    for target in stale if len(stale) < min(3, len(bodies)) else ["."]:
        done = run(
            [quarto, "render", str(target)], "Quarto", cwd=stage, env=os.environ | environment
        )
        for line in done.stderr.splitlines():
            if "WARN" in line:
                warn(f"Quarto: {line}")
    shutil.move(stage / "_site", site)
