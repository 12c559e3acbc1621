"""An article on disk: its settings, its pages and its other files."""

import hashlib
import json
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from ._sources import BuildError, Page, read_page, read_text, read_yaml

CONFIG = PurePosixPath("_quarto.yml")
PAGE_SUFFIXES = (".ipynb", ".qmd")
_NOT_SOURCES = {"_site", "_freeze", "__pycache__", "node_modules"}


@dataclass
class Project:
    root: Path
    config: dict[str, Any]
    pages: list[Page]  # In reading order.
    drafts: list[PurePosixPath] = field(default_factory=list)

    def setting(self, *keys: str, default: Any = None) -> Any:
        value: Any = self.config
        for key in keys:
            if not isinstance(value, dict) or key not in value:
                return default
            value = value[key]
        return value

    def option(self, page: Page, options: dict[str, Any], name: str, default: Any) -> Any:
        """A cell's option, or else the page's, or else the project's."""
        scopes: list[Any] = [options]
        for settings in (page.meta, self.config):
            formats = settings.get("format")
            html = formats.get("html") if isinstance(formats, dict) else None
            scopes += [settings.get("execute"), html, settings]
        return next((s[name] for s in scopes if isinstance(s, dict) and name in s), default)


def load(root: Path) -> Project:
    if not (root / CONFIG).is_file():
        raise BuildError(f"{root} holds no {CONFIG}; `stereorot init DIR` starts an article")
    project = Project(root, read_yaml(read_text(root, CONFIG), str(CONFIG)), [])
    for keys in (("project",), ("website",), ("format",), ("format", "html")):
        if not isinstance(project.setting(*keys, default={}), dict):
            raise BuildError(f"{CONFIG}: `{keys[-1]}` must hold lines of `key: value`")
    if project.setting("project", "output-dir", default="_site") != "_site":
        raise BuildError(f"{CONFIG}: `output-dir` must be _site; copy the site from there")
    chosen = _rendered(project)
    pages = [
        read_page(root, path)
        for path in source_files(root)
        if root / path in chosen and not any(part.startswith("_") for part in path.parts)
    ]
    project.drafts = [page.path for page in pages if page.meta.get("draft")]
    project.pages = sorted((p for p in pages if p.path not in project.drafts), key=_reading_order)
    by_url: dict[PurePosixPath, Page] = {}
    for page in project.pages:
        if (other := by_url.setdefault(page.url, page)) is not page:
            raise BuildError(f"{other.path} and {page.path} would both become {page.url}")
    if not project.pages:
        raise BuildError(f"{CONFIG}: `project: render:` matches no page")
    return project


def _rendered(project: Project) -> set[Path]:
    chosen: set[Path] = set()
    for pattern in map(
        str, as_list(project.setting("project", "render", default=["**/*.qmd", "**/*.ipynb"]))
    ):
        try:
            matches = set(project.root.glob(pattern.lstrip("!/")))
        except ValueError as error:
            raise BuildError(f"{CONFIG}: `render` holds {pattern!r}: {error}") from None
        for folder in [match for match in matches if match.is_dir()]:
            matches |= {folder / p for p in source_files(folder) if p.suffix in PAGE_SUFFIXES}
        chosen = chosen - matches if pattern.startswith("!") else chosen | matches
    return chosen


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _reading_order(page: Page) -> tuple[int, float, str]:
    order = page.meta.get("order", float("inf"))
    if not isinstance(order, int | float):
        raise BuildError(f"{page.path}: `order` must be a number, not {order!r}")
    section = 0 if str(page.url) == "index.html" else 1 if page.is_post else 2
    return section, order, str(page.meta["title"]).lower()


def source_files(root: Path) -> list[PurePosixPath]:
    """Every file but hidden ones, environments and what builds write."""
    return sorted(folder / name for folder, names in source_folders(root) for name in names)


def source_folders(root: Path) -> Iterator[tuple[PurePosixPath, list[str]]]:
    for folder, subfolders, files in os.walk(root, followlinks=True):
        here = Path(folder)
        subfolders[:] = [
            name
            for name in subfolders
            if not (name.startswith(".") or name in _NOT_SOURCES)
            and not any((here / name / mark).exists() for mark in ("pyvenv.cfg", "conda-meta"))
            and not here.resolve().is_relative_to((here / name).resolve())  # A link in a circle.
        ]
        names = [name for name in files if not name.startswith(".") and (here / name).is_file()]
        yield PurePosixPath(here.relative_to(root).as_posix()), names


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def file_digest(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_record(path: Path) -> dict[str, Any]:
    """A file of the cache; empty if it is missing or was cut short."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
