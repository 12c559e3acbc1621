"""The settings that the Pandoc fallback covers, and a warning for each other one."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from .._project.project import Project
from .._project.sources import read_text

TEMPLATE = "assets/page.html"
_EXECUTE = "enabled echo eval output include warning error freeze"
_ANYWHERE = (
    f"{_EXECUTE} execute format lang from toc toc-depth code-fold code-summary strip-comments "
    "draft author date image image-alt jupyter metadata-file metadata-files live"
)
# Some of these are followed by the template, and some have their effect built into it.
_PROJECT = "project website stereorot profile filters"
_PAGE = "title subtitle description order pagetitle listing "
_PAGE += "hide-description toc-expand open-graph twitter-card"
_HTML = "theme respect-user-color-scheme css html-math-method code-copy anchor-sections grid"
_SECTIONS = {
    "project": "type render output-dir resources post-render",
    "website": "title site-url search page-navigation page-footer sidebar drafts "
    "description image open-graph twitter-card",
    "execute": _EXECUTE,
    "format": "html",
    "html": f"{_ANYWHERE} {_HTML} fig-cap-location include-in-header",
    "listing": "id contents type fields sort page-size image-align image-height",
}
# Settings that are covered only with the value that `init` gives them.
_REQUIRED_VALUE = {
    "post-render": "assets/finish.py",
    "filters": [{"at": "post-render", "path": "assets/formulas.lua"}],
    "html-math-method": "mathml",
    "fig-cap-location": "bottom",
    "format": "html",
    "sort": ["order", "title"],
    "contents": ["posts/**/*.ipynb", "posts/**/*.qmd"],
}
# Settings that are covered as long as their value contains this text.
_REQUIRED_PART = {"theme": "assets/light.scss", "sidebar": "posts/**/*.*"}


def uncovered_settings(project: Project, workdir: Path) -> Iterator[str]:
    yield from _check(project.config_file, project.config, f"{_ANYWHERE} {_PROJECT}")
    template = read_text(workdir, PurePosixPath(TEMPLATE)).replace("$root$", "")
    header = project.setting("format", "html", "include-in-header", default="")
    lines = str(header.get("text", header) if isinstance(header, dict) else header).splitlines()
    if any(line.strip() not in template for line in lines):
        yield (
            f"{project.config_file}: without Quarto, what `include-in-header` adds must be in "
            f"{TEMPLATE} too"
        )
    for page in project.pages:
        own, *folders, _ = project.layers(page)
        yield from _check(page.path, own, f"{_ANYWHERE} {_PAGE}")
        for folder, settings in zip(page.path.parents, folders, strict=True):
            yield from _check(folder / "_metadata.yml", settings, _ANYWHERE)
        frozen = project.root / "_freeze" / page.path.with_suffix("") / "execute-results"
        if project.option(page, {}, "freeze", False) and frozen.is_dir():
            yield f"{page.path} runs, since _freeze is not read without Quarto"
    for path in project.files:
        if path.name in ("_brand.yml", "_brand.yaml"):
            yield f"{path} is not read without Quarto"
        elif path.name.startswith("_environment"):
            names = set(re.findall(r"^[^#=\n]*?(\w+) *=", read_text(project.root, path), re.M))
            if names - {"QUARTO_PROFILE"}:
                yield f"{path}: without Quarto, only QUARTO_PROFILE is read"


def _check(file: PurePosixPath, settings: dict[str, Any], known: str) -> Iterator[str]:
    for key, value in settings.items():
        if key in known.split() and key in _SECTIONS and isinstance(value, dict):
            yield from _check(file, value, _SECTIONS[key])
        elif (
            key not in known.split()
            or value != _REQUIRED_VALUE.get(key, value)
            or _REQUIRED_PART.get(key, "") not in str(value)
        ):
            yield f"{file}: the setting `{key}` is not covered without Quarto"
