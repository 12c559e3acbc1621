"""Reads pages as people save them, and gives each as front matter and a clean notebook."""

import codecs
import json
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import yaml
from nbformat import NotebookNode, from_dict, v4

_FRONT_MATTER = re.compile(r"\A\s*---[ \t]*\n(?!\s*\n)(.*?)^(?:---|\.\.\.)[ \t]*$\n?", re.S | re.M)
_FENCED = re.compile(r"^<!--.*?-->|^(`{3,})([^`\n]*)\n(.*?)^\1`*[ \t]*$", re.S | re.M)
_OPTIONS = re.compile(r"\A\s*((?:# ?\|.*(?:\n|\Z))+)")
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class BuildError(ValueError):
    """A fault in the article, in words for its author."""


@dataclass
class Page:
    path: PurePosixPath
    meta: dict[str, Any]
    cells: list[NotebookNode]  # Without the front matter. Each knows its `place` in the file.

    @property
    def url(self) -> PurePosixPath:
        return self.path.with_suffix(".html")

    @property
    def is_post(self) -> bool:
        return self.path.parts[0] == "posts"

    @property
    def name(self) -> str:
        return (self.path.stem == "index" and self.path.parent.name) or self.path.stem

    def notebook(self, meta: dict[str, Any]) -> str:
        """The page as the text of an .ipynb file, under this front matter."""
        cells = [v4.new_raw_cell(front_matter(meta)), *self.cells]
        numbered = [
            {key: value for key, value in cell.items() if key != "place"}
            | {"id": f"cell-{k}", "source": cell.source.splitlines(keepends=True)}
            for k, cell in enumerate(cells)
        ]
        notebook = {"metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
        return json.dumps({"cells": numbered, **notebook}, indent=1, ensure_ascii=False) + "\n"


def front_matter(meta: dict[str, Any]) -> str:
    return f"---\n{yaml.safe_dump(meta, allow_unicode=True, sort_keys=False, width=10**6)}---"


def read_text(root: Path, path: PurePosixPath) -> str:
    data = (root / path).read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return _plain_newlines(data.decode("utf-16" if wide else "utf-8-sig"))
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise BuildError(f"{path}, line {line}: not UTF-8; save the file as UTF-8") from None


def read_yaml(text: str, place: str) -> dict[str, Any]:
    try:
        settings = yaml.safe_load(text)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        line = f" in its line {mark.line + 1}" if mark else ""
        raise BuildError(
            f"{place}: broken YAML{line}: {getattr(error, 'problem', error)}"
        ) from None
    if not isinstance(settings, dict | None):
        raise BuildError(f"{place}: the YAML must be lines of `key: value`")
    return settings or {}


def read_page(root: Path, path: PurePosixPath) -> Page:
    text = read_text(root, path)
    cells = _notebook_cells(text, path) if path.suffix == ".ipynb" else _qmd_cells(text, path)
    page = Page(path, {}, [cell for cell in cells if cell.source.strip()])
    prose = [cell for cell in page.cells if cell.cell_type != "code"]
    # Colab puts a badge of its own in the first cell, ahead of the front matter.
    opening = prose[: 2 if path.suffix == ".ipynb" else 1]
    for cell in opening:
        if found := _FRONT_MATTER.match(cell.source):
            page.meta = read_yaml(found[1], f"{cell.place}, front matter")
            cell.source = cell.source[found.end() :]
            break
    for cell in opening:
        heading = re.match(r"\s*# +(.+?)(?: +\{[#.].*\})? *$", cell.source, re.M)
        if heading and not page.meta.get("title"):
            page.meta["title"], cell.source = heading[1], cell.source[heading.end() :]
    page.meta["title"] = page.meta.get("title") or page.name
    page.cells = [cell for cell in page.cells if cell.source.strip()]
    for cell in page.cells:
        if cell.cell_type == "code":
            split_options(cell)  # Broken options should stop the build before anything runs.
    return page


def split_options(cell: NotebookNode) -> tuple[dict[str, Any], str]:
    """A code cell's `#|` options, and its code."""
    found = _OPTIONS.match(cell.source)
    if not found:
        return {}, cell.source
    text = re.sub(r"^# ?\| ?", "", found[1], flags=re.M)
    return read_yaml(text, f"{cell.place}, options"), cell.source[found.end() :].lstrip("\n")


def _plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _cell(kind: str, source: str, place: str) -> NotebookNode:
    cell = {"cell_type": kind, "metadata": {}, "source": source, "place": place}
    return from_dict(cell | ({"outputs": [], "execution_count": None} if kind == "code" else {}))


def _notebook_cells(text: str, path: PurePosixPath) -> list[NotebookNode]:
    """Only sources, tags and pasted images are kept, so no editor's metadata can get in the way."""
    try:
        saved = json.loads(text)
    except json.JSONDecodeError as error:
        raise BuildError(f"{path}, line {error.lineno}: broken JSON: {error.msg}") from None
    if not isinstance(saved, dict) or not isinstance(saved.get("cells"), list):
        raise BuildError(f"{path}: not a notebook of format 4: it has no list of cells")
    cells = []
    for number, old in enumerate(saved["cells"], start=1):
        place = f"{path}, cell {number}"
        try:
            cell = _cell(old["cell_type"], _plain_newlines("".join(old["source"])), place)
            if tags := old.get("metadata", {}).get("tags"):
                cell.metadata.tags = tags
            if old.get("attachments"):
                cell.attachments = old["attachments"]
        except (KeyError, TypeError, AttributeError):
            raise BuildError(f"{place}: broken cell: it needs a cell_type and a source") from None
        cells.append(cell)
    return cells


def _qmd_cells(text: str, path: PurePosixPath) -> list[NotebookNode]:
    cells, done = [], 0

    def place(offset: int) -> str:
        line = text.count("\n", 0, offset) + 1
        return f"{path}, cell at line {line}"

    for block in _FENCED.finditer(text):
        if re.fullmatch(r"\s*\{python\b[^}]*\}\s*", block[2] or ""):
            cells.append(_cell("markdown", text[done : block.start()].strip("\n"), place(done)))
            cells.append(_cell("code", block[3].rstrip("\n"), place(block.start())))
            done = block.end()
    return [*cells, _cell("markdown", text[done:].strip("\n"), place(done))]
