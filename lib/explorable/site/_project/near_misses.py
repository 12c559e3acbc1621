"""Finds what looks like an attempt to hide something, and hides nothing."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from nbformat import NotebookNode

from .project import Project, Settings, as_list, matches
from .sources import TAGS, Page, read_text, split_options

_OPTIONS = ["echo", "include", "output", "warning"]
_OTHER_TOOLS_KEYS = {"hide", "hidden", "private", "exclude", "publish", "published", "visible"}
_SCRATCH_NAME = re.compile(r"Untitled\d*|Copy of .*|.*(-Copy\d+| copy( \d+)?| \(\d+\))", re.I)
_OFF = r"""(?:echo|include|output|warning) *[:=] *["']?(?:false|no|f)\b"""
_ON_TOP = "options go above all else in a code cell, as in `#| echo: false`"
_AS_DRAFT = "start the page with the three lines `---`, `draft: true` and `---`"
_AS_DIV = "to leave prose out, use `::: {.content-hidden}` or the tag `remove-cell`"
# Patterns in a cell's code or its prose, each with its cure.
_IN_CODE = {
    r"^ *# *\| *\w+ *[:=] *(true|false)": _ON_TOP,  # An option below the top.
    rf"^ *# *((?=\w+:){_OFF}|hide(_\w+)?$)": _ON_TOP,  # Without the bar, or another tool's.
}
_IN_PROSE = {
    r"""^[-#| ]{0,4}drafts? *[:=] *["']?(true|yes)\b""": _AS_DRAFT,
    rf"^[#| ]{{0,3}}{_OFF}": _AS_DIV,
    r"^:{3,}(?!.*\{.*\.(content-)?hidden\b| *(content-)?hidden *$)[^=\n]*hid.*": _AS_DIV,
    # These leave their text in the page's file, which is harmless if it is only TeX macros.
    r"(^:::[^=\n]*[ .]hidden\b|<\w[^<>]*(\shidden[ =>]|display: *none)).*+(?![\s$]*\\)": _AS_DIV,
}
_CODE_IN_PROSE = re.compile(r"(`+)(?s:.*?)\1|<!--(?s:.*?)-->")


def near_misses(project: Project, page: Page) -> Iterator[str]:
    """A warning for each one that reaches this published page."""
    if any(map(_SCRATCH_NAME.fullmatch, [page.path.stem, *page.path.parent.parts])):
        yield f"{page.path} is published; if it is a scratch file, start its name with _"
    for name in map(str, as_list(project.setting("website", "drafts"))):
        if not any(str(path) == name or matches(path, name) for path in project.files):
            yield f"{project.config_file}: `drafts` lists {name}, but no file has that path"
    for path, settings in {page.path: page.meta, **project.settings_files([page])}.items():
        yield from (f"{path}: {fault}" for fault in _in_settings(settings, [*_OPTIONS, "draft"]))
    if page.path.suffix != ".ipynb":
        text = read_text(project.root, page.path)
        for fence in re.findall(rf"(?im)^`{{3,}} *(\{{python\b.*{_OFF}.*\}})", text):
            yield f"{page.path}: `{fence}` hides nothing; {_ON_TOP}"
    for cell in page.cells:
        yield from (f"{cell.place}: {fault}" for fault in _in_cell(cell))


def _in_cell(cell: NotebookNode) -> Iterator[str]:
    is_code = cell.cell_type == "code"
    options, text = split_options(cell) if is_code else ({}, _CODE_IN_PROSE.sub("", cell.source))
    yield from _in_settings(options, _OPTIONS)
    for pattern, cure in (_IN_CODE if is_code else _IN_PROSE).items():
        if found := re.search(pattern, text, re.I | re.M):
            yield f"`{found[0].strip()}` does not keep anything off the site; {cure}"
    for tag in map(str, as_list(cell.metadata.get("tags"))):
        is_followed = is_code and tag.lower().replace("_", "-") in TAGS
        if re.search("(?i)hid(e|den)|remove", tag) and not is_followed:
            yield f"its tag `{tag}` hides nothing; use `remove-cell` or `remove-input`"
    is_plain_raw = cell.cell_type == "raw" and "raw_mimetype" not in cell.metadata
    if is_plain_raw and re.match(r"\s*\w", text):  # Others hold markup, such as Quarto's `:::`.
        yield "a raw cell is published as prose; tag it `remove-cell`, or make it Markdown"


def _in_settings(settings: Settings, keys: list[str]) -> Iterator[str]:
    for key, value in settings.items():
        name = str(key).lower()
        meant = get_close_matches(name, [*_OPTIONS, "draft", "execute"], 1, 0.75)
        is_switch = str(value).lower() in ("true", "false", "yes", "no")
        if key in ("execute", "format", "html") and isinstance(value, dict):
            yield from _in_settings(value, _OPTIONS if key == "execute" else keys)
        elif key in _OPTIONS and value not in (True, False, "asis", "fenced"):
            yield f"`{key}: {value!r}` hides nothing; write exactly `{key}: false`"
        elif meant and key not in [*keys, "execute"] and (is_switch or meant == ["execute"]):
            yield f"`{key}` hides nothing; write `{meant[0]}`" + " in front matter" * (key in meant)
        elif (name in _OTHER_TOOLS_KEYS and is_switch) or (name, value) == ("status", "draft"):
            yield f"`{key}` hides nothing; a page takes `draft: true`, and a cell `include: false`"
