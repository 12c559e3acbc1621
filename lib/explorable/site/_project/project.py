"""An article on disk: its settings and its pages."""

import os
import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import cached_property, reduce
from pathlib import Path, PurePosixPath
from typing import Any

from ..._files import source_files
from .sources import BuildError, Page, read_page, read_text, read_yaml

Settings = dict[str, Any]
Warn = Callable[[str], None]

CONFIG = PurePosixPath("_quarto.yml")
HOOK = PurePosixPath("assets/finish.py")
FORMULAS = "assets/formulas.lua"
PAGE_SUFFIXES = (".ipynb", ".qmd", ".md")
_NEVER_PAGES = {"README", "AGENTS", "CLAUDE"}  # As in Quarto.
_PROFILE_LINE = re.compile(r"""^ *(?:export +)?QUARTO_PROFILE *= *["']?([^"'#\n]*)""", re.M)


class Project:
    """The settings are read at once, and the pages when they are first asked for."""

    def __init__(
        self, root: Path, pyodide: Path | None = None, template: Path | None = None
    ) -> None:
        self.root, self._template = root, template
        self._settings_files: dict[PurePosixPath, Settings] = {}
        self.config_file = self._either(CONFIG.name)
        if not (root / self.config_file).is_file():
            raise BuildError(f"{root} holds no {CONFIG}; `stereorot init DIR` starts an article")
        self.config = self._read(self.config_file)
        local = self._read(self._either(f"{CONFIG}.local"))
        self.profiles = self._profiles(local)
        for profile in reversed(self.profiles):
            self.config = _merged(self.config, self._read(self._either(f"_quarto-{profile}.yml")))
        self.config = _merged(self.config, local)
        for section in ("project", "website", "stereorot"):
            if not isinstance(self.setting(section, default={}), dict):
                raise BuildError(f"{self.config_file}: `{section}` must hold lines of `key: value`")
        self.site = (root / str(self.setting("project", "output-dir", default="_site"))).resolve()
        folder = self.setting("stereorot", "pyodide")
        self.pyodide = pyodide or ((root / str(folder)).resolve() if folder else None)

    def setting(self, *keys: str, default: Any = None) -> Any:
        value = _at(self.config, *keys)
        return default if value is None else value

    def layers(self, page: Page) -> list[Settings]:
        """The settings that reach a page, nearest first: its own, its folders', the project's."""
        folders = (self._read(self._either("_metadata.yml", at)) for at in page.path.parents)
        return [self._with_included(page.meta, page.path.parent), *folders, self.config]

    def option(self, page: Page, options: Settings, name: str, default: Any) -> Any:
        """A cell's option, or else the nearest setting of that name."""
        scopes = [("format", "html", "execute"), ("format", "html"), ("execute",), ()]
        found = [_at(layer, *scope, name) for layer in self.layers(page) for scope in scopes]
        return next((value for value in [options.get(name), *found] if value is not None), default)

    def settings_files(self, pages: list[Page]) -> dict[PurePosixPath, Settings]:
        """The article's files of settings that reach these pages, each as it was read."""
        for page in pages:
            self.layers(page)
        return {path: read for path, read in self._settings_files.items() if path in self.files}

    def dates(self, page: Page) -> dict[str, datetime]:
        """The page's dates that are given as a word, such as `last-modified`."""
        modified = datetime.fromtimestamp((self.root / page.path).stat().st_mtime).astimezone()
        words = {"last-modified": modified} | dict.fromkeys(("today", "now"), datetime.now())
        given = {key: str(self.option(page, {}, key, "")) for key in ("date", "date-modified")}
        return {key: words[word] for key, word in given.items() if word in words}

    @property
    def days(self) -> list[date]:
        """The days for which such words stand now, in all pages."""
        return [moment.date() for page in self.pages for moment in self.dates(page).values()]

    def formats(self, page: Page) -> set[str]:
        """Those that the page may be rendered to."""
        given = [layer.get("format") for layer in self.layers(page)]
        names = (each if isinstance(each, dict) else as_list(each) for each in given)
        return {str(name) for each in names for name in each} or {"html"}

    def runs(self, page: Page) -> bool:
        switches = (self.option(page, {}, name, True) for name in ("execute", "enabled"))
        return bool(page.code) and all(switch is not False for switch in switches)

    @property
    def formulas(self) -> Path:
        """The filter for formulas. The oldest articles lack it, and get the template's."""
        for folder in filter(None, [self.root, self._template]):
            if (folder / FORMULAS).is_file():
                return folder / FORMULAS
        raise BuildError(f"{FORMULAS} is missing; `stereorot init .` puts it back")

    @cached_property
    def scripts(self) -> list[str]:
        """Those that run before or after rendering. As `init` wrote it, the hook is idle here."""
        before, after = (as_list(self.setting("project", f"{at}-render")) for at in ("pre", "post"))
        hook = read_text(self.root, HOOK) if HOOK in self.files else ""
        is_idle = "STEREOROT_BUILD" in hook and re.findall(r"(?m)^\w+", hook) == ["import", "if"]
        return [name for name in before + after if not (is_idle and name == str(HOOK))]

    @cached_property
    def files(self) -> list[PurePosixPath]:
        return source_files(self.root, but={self.site, self.pyodide})

    @cached_property
    def pages(self) -> list[Page]:
        """What is published, in reading order."""
        pages = sorted((p for p in self._all_pages if p not in self.drafts), key=_reading_order)
        by_url: dict[PurePosixPath, Page] = {}
        for page in pages:
            if (other := by_url.setdefault(page.url, page)) is not page:
                raise BuildError(f"{other.path} and {page.path} would both become {page.url}")
        if not pages:
            raise BuildError(f"{self.config_file}: `project: render:` matches no page")
        return pages

    @cached_property
    def drafts(self) -> list[Page]:
        if self.setting("website", "draft-mode") == "visible":
            return []
        listed = [str(name) for name in as_list(self.setting("website", "drafts"))]
        return [
            page
            for page in self._all_pages
            if self.option(page, {}, "draft", False)
            or any(str(page.path) == name or matches(page.path, name) for name in listed)
        ]

    def unpublished_posts(self) -> Iterator[str]:
        """A warning for each file in posts/ that looks like a post but is not rendered."""
        taken = {page.url for page in self._all_pages}
        for path in self._candidates:
            kinds = {suffix.lower() for suffix in path.suffixes}
            like_a_post = path.parts[0] == "posts" and kinds & {*PAGE_SUFFIXES, ".rmd", ".markdown"}
            if like_a_post and path.with_suffix(".html") not in taken:
                yield (
                    f"{path} is not published: save it as .ipynb or .qmd, or add it to `render` "
                    f"in {self.config_file}. A name that starts with _ is passed over in silence"
                )

    @cached_property
    def _all_pages(self) -> list[Page]:
        wanted = [pattern for pattern in self._render if not pattern.startswith("!")]
        return [
            read_page(self.root, path)
            for path in self._candidates
            if path.suffix in PAGE_SUFFIXES and any(matches(path, glob) for glob in wanted)
        ]

    @cached_property
    def _candidates(self) -> list[PurePosixPath]:
        """The files that neither their names nor a `!` pattern in `render` exclude."""
        excluded = ["!_*", *(pattern for pattern in self._render if pattern.startswith("!"))]
        return [
            path
            for path in self.files
            if path.stem not in _NEVER_PAGES and not any(matches(path, glob) for glob in excluded)
        ]

    @property
    def _render(self) -> list[str]:
        return list(map(str, as_list(self.setting("project", "render", default="*"))))

    def _profiles(self, local: Settings) -> list[str]:
        """The active profiles. The first of these places to name any wins, as in Quarto."""
        named = [os.environ.get("QUARTO_PROFILE", "")]
        for path in map(PurePosixPath, ("_environment.local", "_environment")):
            if (self.root / path).is_file():
                named += _PROFILE_LINE.findall(read_text(self.root, path))[-1:]
        for settings in (local, self.config):
            named.append(",".join(map(str, as_list(_at(settings, "profile", "default")))))
        active = next(filter(None, named), "").replace(",", " ").split()
        groups = as_list(self.setting("profile", "group"))
        for group in groups if all(isinstance(g, list) for g in groups) else [groups]:
            if not any(name in active for name in group):
                active = active + group[:1]
        return active

    def _either(self, name: str, folder: PurePosixPath | str = "") -> PurePosixPath:
        """The file of this name, or its twin in .yaml if only that exists."""
        paths = [PurePosixPath(folder, name), PurePosixPath(folder, name.replace(".yml", ".yaml"))]
        return next((path for path in paths if (self.root / path).is_file()), paths[0])

    def _read(self, path: PurePosixPath) -> Settings:
        return self._with_included(self._read_alone(path), path.parent)

    def _read_alone(self, path: PurePosixPath) -> Settings:
        path = PurePosixPath(posixpath.normpath(path))
        if path not in self._settings_files and (self.root / path).is_file():
            self._settings_files[path] = read_yaml(read_text(self.root, path), str(path))
        return self._settings_files.get(path, {})

    def _with_included(self, settings: Settings, folder: PurePosixPath) -> Settings:
        names = as_list(settings.get("metadata-file")) + as_list(settings.get("metadata-files"))
        return reduce(_merged, (self._read_alone(folder / str(name)) for name in names), settings)


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def matches(path: PurePosixPath, glob: str) -> bool:
    """Whether one of Quarto's globs names a file, or a folder that holds it.

    With a wildcard or a `!` it applies at any depth, unless it starts with a slash.
    """
    name = re.sub(r"^!?(\.(?=/))?", "", glob)
    deep = re.search(r"[!*?[{]", glob) and not name.startswith("/")
    special = {"**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]", "{": "(", "}": ")"}
    special |= {"[!": "[^", "[": "[", "]": "]", "-": "-", ",": "|" if "{" in name else ","}
    parts = re.findall(r"\*\*/?|\[!|.", name.strip("/"))
    pattern = "".join(special.get(part) or re.escape(part) for part in parts)
    try:
        return bool(re.fullmatch(f"{'(.*/)?' if deep else ''}{pattern}(/.*)?", str(path)))
    except re.error:
        raise BuildError(f"{CONFIG}: the brackets of {glob!r} do not pair") from None


def _at(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _merged(old: Any, new: Any) -> Any:
    if isinstance(old, dict) and isinstance(new, dict):
        return old | {key: _merged(old.get(key), value) for key, value in new.items()}
    return as_list(old) + as_list(new) if list in (type(old), type(new)) else new


def _reading_order(page: Page) -> tuple[int, float, str]:
    order = page.meta.get("order", float("inf"))
    if not isinstance(order, int | float):
        raise BuildError(f"{page.path}: `order` must be a number, not {order!r}")
    section = 0 if str(page.url) == "index.html" else 1 if page.is_post else 2
    return section, order, str(page.meta["title"]).lower()
