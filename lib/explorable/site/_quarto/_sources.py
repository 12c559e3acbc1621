"""The article's files as Quarto should read them. Most stay as they were typed."""

import contextlib
import posixpath
import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from nbformat import NotebookNode, v4

from .._markdown.metadata import CAPTIONS, one_line, without_scripts, without_scripts_in_blocks
from .._markdown.translate import attached
from .._project import yaml12
from .._project.project import FORMULAS, HOOK, PAGE_SUFFIXES, Project, Warn, as_list
from .._project.qmd import FRONT_MATTER, with_code
from .._project.sources import Page, front_matter, read_text, split_options, with_options
from .._project.title import take_title

_BORROWED = re.compile(r"""\{\{< *(?:embed|include) +[\\"']*([^#\n>]*?\.(?:ipynb|q?md))""")
# The first release wrote this as `from:` in _quarto.yml. With it Quarto breaks captions.
_OLD_FROM = "markdown+lists_without_preceding_blankline-blank_before_header-raw_tex"


def settings_texts(
    project: Project, pages: list[Page], warn: Warn
) -> Iterator[tuple[PurePosixPath, str]]:
    """Each file of settings, with the text that Quarto should read."""
    for path, typed in project.settings_files(pages).items():
        text, settings = read_text(project.root, path), without_scripts(typed, path, warn)
        if path == project.config_file:
            settings = _adapted(project, deepcopy(settings), pages, FORMULAS in text)
        text = text if settings == (yaml12.load(text) or {}) else yaml12.dump(settings)
        # Quarto takes a second to start even an idle script.
        yield path, text if project.scripts else text.replace(f"  post-render: {HOOK}\n", "\n")


def _adapted(
    project: Project, settings: dict[str, Any], pages: list[Page], names_filter: bool
) -> dict[str, Any]:
    if settings.get("from") == _OLD_FROM:
        del settings["from"]
    if not names_filter and not (project.root / FORMULAS).exists():
        last = {"at": "post-render", "path": FORMULAS}
        settings["filters"] = [*as_list(settings.get("filters")), last]
    if not any(page.is_post for page in pages):
        # Quarto crashes on an automatic section that matches nothing.
        with contextlib.suppress(LookupError, TypeError):
            items = settings["website"]["sidebar"]["contents"]
            items[:] = [item for item in items if item != {"auto": "posts/**/*.*"}]
    return settings


def borrowed_files(project: Project) -> set[PurePosixPath]:
    """The notebooks whose saved outputs an `embed` shortcode shows, and included texts."""
    found = set()
    for file in (path for path in project.files if path.suffix in PAGE_SUFFIXES):
        for name in _BORROWED.findall((project.root / file).read_text("utf-8", "replace")):
            path = PurePosixPath(posixpath.normpath(file.parent / name).lstrip("/"))
            # In an included file, the path starts from a page that we do not know.
            namesakes = {other for other in project.files if other.name == path.name}
            found |= {path} if path in namesakes else namesakes
    return found


def notebook_text(project: Project, page: Page, runs: bool) -> str:
    """A prepared notebook, to be run in our kernel or rendered as it is."""
    meta = {key: value for key, value in page.meta.items() if key != "jupyter"}
    given = meta.get("execute")
    meta["execute"] = (given if isinstance(given, dict) else {}) | {"enabled": runs}
    for key, date in project.dates(page).items():
        if project.runs(page) and project.option(page, {}, key, None) == "last-modified":
            meta[key] = date.isoformat(timespec="seconds")  # Running it rewrites the file.
    cells = [_with_one_line_captions(attached(cell)) for cell in page.cells]
    return replace(page, cells=cells).notebook(meta)


def with_ids_as_tags(page: Page) -> Page:
    """Writing a notebook renumbers its cells. `embed` finds a cell by a tag as by its id."""
    cells = deepcopy(page.cells)
    for cell in cells:
        if "id" in cell:
            cell.metadata.tags = list(dict.fromkeys([*(cell.metadata.get("tags") or []), cell.id]))
    return replace(page, cells=cells)


def qmd_text(project: Project, page: Page, runs: bool, warn: Warn) -> str:
    """The file of a prepared .qmd or .md page, edited only where the page differs from it."""
    text, meta = read_text(project.root, page.path), dict(page.meta)
    head = FRONT_MATTER.match(text)
    body = text[head.end() :] if head else text
    body = with_code(body, [cell.source for cell in page.code])
    if page.heading == meta["title"] and (page.heading_id or body.lstrip().startswith("# ")):
        del meta["title"]  # Quarto reads this heading itself.
    elif page.heading:
        take_title([cell := v4.new_markdown_cell(body)], page.heading)
        body = f"\n{cell.source}\n"
    if runs and "engine" not in meta and "```{r" not in body:
        meta["jupyter"] = "python3"
    body = without_scripts_in_blocks(body, page.path, warn)
    if meta == ((head and yaml12.load(head[1])) or {}):
        return (head[0] if head else "") + body
    return f"{front_matter(meta)}\n{body}" if meta else body


def _with_one_line_captions(cell: NotebookNode) -> NotebookNode:
    """In a notebook, Quarto breaks on `tbl-cap: >`."""
    options, code = split_options(cell) if cell.cell_type == "code" else ({}, "")
    captions = [name for name in CAPTIONS if isinstance(options.get(name), str)]
    if not captions or options.get("echo") == "fenced":
        return cell
    options |= {name: one_line(options[name]) for name in captions}
    return NotebookNode(cell | {"source": with_options(options, code)})
