"""Reads pages as people save them, and gives each as front matter and a clean notebook."""

import codecs
import json
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import yaml
from nbformat import NotebookNode, from_dict, v4

from . import yaml12
from .qmd import FRONT_MATTER, python_blocks
from .title import take_title

_OPTIONS = re.compile(r"\A((?:#[ \t]*\|.*(?:\n|\Z))+)")
_PAGE_KEY = re.compile(r"^(?:title|description|order|draft|execute|format|jupyter) *:", re.M)
_SWITCHES = ("echo", "include", "output", "warning", "eval", "error")
# YAML 1.2 reads `no` as a word, but `echo: no` must not publish the code.
_BOOLEAN_KEYS = {*_SWITCHES, "draft", "enabled", "execute", "live", "toc", "code-fold"}
_BOOLEAN_WORDS = {"yes": True, "on": True, "no": False, "off": False}
# The tags of nbconvert, Jupyter Book and Quarto, as cell options.
TAGS: dict[str, dict[str, bool]] = {
    "remove-cell": {"include": False},
    "hide-cell": {"include": False},
    "remove-input": {"echo": False},
    "hide-code": {"echo": False},
    "hide-input": {"code-fold": True},
    "remove-output": {"output": False},
    "hide-output": {"output": False},
    "remove-stderr": {"warning": False},
    "hide-warnings": {"warning": False},
    "show-code": {"echo": True},
    "show-output": {"output": True},
    "show-warnings": {"warning": True},
    "raises-exception": {"error": True},
    "skip-execution": {"eval": False},
}
# What a cell carries beside a notebook's own keys: its place and its number of lines as typed,
# for messages, and the outputs that were saved with it.
_FOR_THE_BUILD = ("place", "lines", "saved")
_LARGEST_CELL = 10**6  # Characters, without embedded pictures.
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class BuildError(ValueError):
    """A fault in the article, in words for its author."""


@dataclass
class Page:
    path: PurePosixPath
    meta: dict[str, Any]
    cells: list[NotebookNode]  # Without front matter.
    heading: str = ""  # The title, if it was written as a heading.
    heading_id: str = ""  # The `sec-a` of `# Title {#sec-a}`.
    removed_prose: bool = False  # Whether a tag removed a Markdown or raw cell.

    @property
    def url(self) -> PurePosixPath:
        return self.path.with_suffix(".html")

    @property
    def code(self) -> list[NotebookNode]:
        return [cell for cell in self.cells if cell.cell_type == "code"]

    @property
    def is_post(self) -> bool:
        return self.path.parts[0] == "posts"

    @property
    def name(self) -> str:
        return (self.path.stem == "index" and self.path.parent.name) or self.path.stem

    def notebook(self, meta: dict[str, Any]) -> str:
        """The page as the text of an .ipynb file, under this front matter."""
        head = v4.new_raw_cell(front_matter(meta), metadata={"jupyter": {"source_hidden": True}})
        cells = [head, *self.cells] if meta else self.cells
        numbered = [
            {key: value for key, value in cell.items() if key not in _FOR_THE_BUILD}
            | {"id": f"cell-{k}", "source": cell.source.splitlines(keepends=True)}
            for k, cell in enumerate(cells)
        ]
        notebook = {"metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
        return json.dumps({"cells": numbered, **notebook}, indent=1, ensure_ascii=False) + "\n"


def front_matter(meta: dict[str, Any]) -> str:
    return f"---\n{yaml12.dump(meta)}---"


def read_text(root: Path, path: PurePosixPath) -> str:
    data = (root / path).read_bytes()
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return _plain_newlines(data.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise BuildError(f"{path}, line {line}: not UTF-8; save the file as UTF-8") from None


def read_yaml(text: str, place: str) -> dict[str, Any]:
    try:
        settings = _with_booleans(yaml12.load(text))
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        line = f" in its line {mark.line + 1}" if mark else ""
        problem = getattr(error, "problem", error)
        raise BuildError(f"{place}: broken YAML{line}: {problem}") from None
    if not isinstance(settings, dict | None):
        raise BuildError(f"{place}: the YAML must be lines of `key: value`")
    return settings or {}


def _with_booleans(value: Any, key: object = None) -> Any:
    if isinstance(value, dict):
        return {name: _with_booleans(inner, name) for name, inner in value.items()}
    is_switch = key in _BOOLEAN_KEYS and isinstance(value, str)
    return _BOOLEAN_WORDS.get(value.lower(), value) if is_switch else value


def read_page(root: Path, path: PurePosixPath, text: str | None = None) -> Page:
    text = read_text(root, path) if text is None else text
    cells = _notebook_cells(text, path) if path.suffix == ".ipynb" else _qmd_cells(text, path)
    page = Page(path, {}, cells)
    prose = [cell for cell in cells if cell.cell_type != "code" and cell.source.strip()]
    for index, cell in enumerate(prose if path.suffix == ".ipynb" else prose[:1]):
        found = FRONT_MATTER.match(cell.source)
        if found and (path.suffix != ".ipynb" or _is_front_matter(found[1], cell, index)):
            page.meta |= read_yaml(found[1], f"{cell.place}, front matter")
            cell.source = cell.source[found.end() :]
    for key in ("title", "description"):
        if page.meta.get(key) in (None, ""):
            page.meta.pop(key, None)
    # All code cells stay, since Quarto numbers blank ones too and runs hidden ones.
    page.cells = [cell for cell in cells if cell.cell_type == "code" or not _is_removed(cell)]
    page.removed_prose = len(page.cells) < len(cells)
    if path.suffix == ".ipynb" or "title" not in page.meta:
        page.heading, page.heading_id = take_title(page.cells, page.meta.get("title"))
    page.meta.setdefault("title", page.heading or page.name)
    page.cells = [cell for cell in page.cells if cell.cell_type == "code" or cell.source.strip()]
    for cell in page.code:
        _normalize_options(cell)
    return page


def split_options(cell: NotebookNode) -> tuple[dict[str, Any], str]:
    """A code cell's `#|` options, and its code."""
    found = _OPTIONS.match(cell.source)
    if not found:
        return {}, cell.source
    place = f"{cell.place}, options (Quarto takes the line `{found[1].splitlines()[0]}` for one)"
    return read_yaml(_as_yaml(found[1]), place), cell.source[found.end() :].lstrip("\n")


def with_options(options: dict[str, Any], code: str) -> str:
    """A code cell's source: the reverse of `split_options`."""
    return "".join(f"#| {line}\n" for line in yaml12.dump(options).split("\n")[:-1]) + f"\n{code}"


def _as_yaml(option_lines: str) -> str:
    return re.sub(r"^#[ \t]*\| ?", "", option_lines, flags=re.M)


def _is_front_matter(text: str, cell: NotebookNode, index: int) -> bool:
    """In Markdown, the same dashes may be two rules with prose between."""
    # Colab puts a badge of its own in the first cell, ahead of the front matter.
    if cell.cell_type == "raw" or index < 2:
        return bool(re.match(r"(?:#.*\n)*[a-z][\w-]*:(?!//)", text) or _PAGE_KEY.search(text))
    return bool(_PAGE_KEY.match(text))


def _options_from_tags(cell: NotebookNode) -> dict[str, Any]:
    """The options that a cell has through its tags and metadata."""
    options: dict[str, Any] = {}
    for tag in cell.metadata.get("tags") or []:
        options |= TAGS.get(str(tag).lower().replace("_", "-"), {})
    return options | {name: cell.metadata[name] for name in _SWITCHES if name in cell.metadata}


def _is_removed(prose: NotebookNode) -> bool:
    options = _options_from_tags(prose)
    return not (options.get("include", True) and options.get("echo", True))


def _normalize_options(cell: NotebookNode) -> None:
    """Put all options in `#|` lines at the top, and a blank line above a look-alike comment."""
    source = re.sub(r"\A\s*\n(?=#[ \t]*\|)", "", cell.source)
    found = _OPTIONS.match(source)
    is_comment = found and not re.match(
        r"#\|(?!.*\|\s*$)|#[ \t]*\| *[\w.-]+:", found[1].split("\n")[0]
    )
    cell.source = f"\n{source}" if is_comment else source
    own, code = split_options(cell)  # Broken options should stop the build before anything runs.
    if found and own and own != yaml12.load(_as_yaml(found[1])):
        cell.source = with_options(own, code)
    added = {name: value for name, value in _options_from_tags(cell).items() if name not in own}
    lines = [f"#| {name}: {json.dumps(value)}\n" for name, value in added.items()]
    cell.source = "".join(lines) + cell.source


def _plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _cell(kind: str, source: str, place: str) -> NotebookNode:
    if len(re.sub(r";base64,[\w+/=]+", "", source)) > _LARGEST_CELL:
        raise BuildError(
            f"{place}: its text is past the limit of {_LARGEST_CELL // 10**6} MB for one cell; "
            "split the cell, or put its data in a file"
        )
    lines = source.rstrip().count("\n") + 1
    cell = {"cell_type": kind, "metadata": {}, "source": source, "place": place, "lines": lines}
    return from_dict(cell | ({"outputs": [], "execution_count": None} if kind == "code" else {}))


def _notebook_cells(text: str, path: PurePosixPath) -> list[NotebookNode]:
    """Only the metadata that we use is kept, since an editor's may fail validation."""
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
            metadata = old.get("metadata") or {}
            cell.metadata.update({k: metadata[k] for k in ("tags", *_SWITCHES) if k in metadata})
            if (metadata.get("jupyter") or {}).get("source_hidden"):
                cell.metadata.jupyter = {"source_hidden": True}
            if kind := metadata.get("raw_mimetype") or metadata.get("format"):
                cell.metadata.raw_mimetype = str(kind)
            if cell.cell_type == "code":
                cell.saved = from_dict(old.get("outputs") or [])
                cell.update({"id": str(old["id"])} if "id" in old else {})
            if old.get("attachments"):
                cell.attachments = old["attachments"]
        except (KeyError, TypeError, AttributeError):
            raise BuildError(f"{place}: broken cell: it needs a cell_type and a source") from None
        cells.append(cell)
    return cells


def _qmd_cells(text: str, path: PurePosixPath) -> list[NotebookNode]:
    cells, done, line = [], 0, 1

    def add(kind: str, source: str, end: int) -> None:
        nonlocal done, line
        cells.append(_cell(kind, source, f"{path}, cell at line {line}"))
        done, line = end, line + text.count("\n", done, end)

    for block in python_blocks(text):
        add("markdown", text[done : block.start()].strip("\n"), block.start())
        add("code", block[3].rstrip("\n"), block.end())
    add("markdown", text[done:].strip("\n"), len(text))
    return cells
