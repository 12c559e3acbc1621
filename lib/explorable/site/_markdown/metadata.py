"""Keeps scripts out of front matter, settings and captions, and leaves all else as it is."""

import re
from collections import Counter
from html import unescape
from typing import Any

from .._project import yaml12
from .._project.sources import BuildError, front_matter, read_yaml
from .pieces import Warn

CAPTIONS = ("fig-cap", "fig-subcap", "tbl-cap", "tbl-subcap", "lst-cap", "code-summary")
TITLES = ("title", "subtitle", "description")
_SHORT_TEXTS = (*CAPTIONS, *TITLES, "site-title")
# Keys that exist to hold HTML or code, or that no page shows.
_EXEMPT = re.compile(
    r"include-(in-header|before|after)(-body)?|header-includes|plausible-analytics"
    r"|(pre|post)-render|params|jupyter|knitr"
)
# Code, mathematics, escapes and shortcodes, in which Markdown reads no HTML.
_LITERAL = (
    r"\\.|(?<!`)(?P<ticks>`++)(?! *\{ *=)(?P<code>(?s:.*?)[^`])(?P=ticks)(?!`|\{)"
    r"|\$[^$\s](?:[^$]*[^$\s\\])?\$(?!\d)|\{\{<[^<>]*>\}\}"
)
_RAW_INLINE = re.compile(r"`(<[^`]*>)`\{=html\}")
_SCRIPT = re.compile(
    r"</?(script|i?frame|object|embed|base|meta|animate|set)(?![\w:@.-])"
    r"|\{\s*=\s*html"  # Pandoc's raw HTML.
    r"""|\A[^<"'{]*+[<"'{](?s:.*)(?<=[\s"'/{])"""  # After a tag or a quotation mark has opened,
    r"on(?!set|line|ward|going|board|site|screen|ion)[a-z]{3,}\s*=",  # an event handler: no word.
    re.I,
)
_ADDRESS = re.compile(r"""(?:\]\(|\]:|[<=])[\s"'<]*+(?=(.{0,200}))""", re.S)
_TAG = re.compile(r"<(/?)(?!(?:br|img|wbr)\b)([a-z][a-z\d-]*+)(?:\s[^<>]*)?(?<!/)>", re.I)
_CODE_OR_BLOCK = re.compile(
    r"^(`{3,})[^`\n]*\n.*?(?:^\1|\Z)"
    r"|^(?<![^\n]\n)---[ \t]*\n(?![ \t]*\n)(.*?)^(?:---|\.\.\.)[ \t]*$",
    re.S | re.M,
)


def without_scripts(value: Any, place: object, warn: Warn, key: str = "") -> Any:
    """Settings in which each string that could run a script has become plain text.

    So has a title or caption with a tag that is never closed, as in `List<int>`.
    """
    if _EXEMPT.fullmatch(key):
        return value
    if isinstance(value, dict):
        return {k: without_scripts(v, place, warn, str(k)) for k, v in value.items()}
    if isinstance(value, list):
        return [without_scripts(item, place, warn, key) for item in value]
    if not isinstance(value, str):
        return value
    if re.search("href|url|link", key) and _is_script_address(value):
        warn(f"{place}: `{key}` is a script, and is left out")
        return "#"
    text = _RAW_INLINE.sub(r"\1", value)
    markup = re.sub(_LITERAL, "_", text)
    if _has_script(markup):
        warn(
            f"{place}: `{key}` could run a script, so it is shown as text; "
            "a script belongs in `include-in-header` or `include-after-body`"
        )
    # Code counts too, since Quarto's sidebar takes a title for HTML.
    if _has_script(text) or (key in _SHORT_TEXTS and _has_unpaired_tag(markup)):
        return re.sub(rf"""{_LITERAL}|(?P<special>[<>&=\[\]{{"])""", _as_text, text)
    return value


def without_scripts_in_blocks(markdown: str, place: object, warn: Warn) -> str:
    """The same for each block of YAML in a .qmd file, which may have them anywhere."""

    def checked(found: re.Match[str]) -> str:
        try:
            settings = without_scripts(read_yaml(found[2] or "", ""), place, warn)
        except BuildError:  # A table, or prose between two rules.
            return found[0]
        is_changed = settings and settings != yaml12.load(found[2])
        return front_matter(settings) if is_changed else found[0]

    return _CODE_OR_BLOCK.sub(checked, markdown)


def one_line(value: Any) -> str:
    return " ".join(str(value).split())


def _as_text(found: re.Match[str]) -> str:
    """A special character as an entity. Code or mathematics stays, unless it holds a script."""
    if not (found["special"] or _has_script(f'" {found[0]}')):
        return found[0]
    # Quarto decodes some values into attributes, which a straight quotation mark would end.
    typed = (found["code"] or found[0]).replace('"', "”")
    text = re.sub(r"[!-/:-@\[-`{-~]", lambda mark: f"&#{ord(mark[0])};", typed)
    return f"<code>{text}</code>" if found["code"] else text


def _has_script(text: str) -> bool:
    return bool(_SCRIPT.search(text)) or any(map(_is_script_address, _ADDRESS.findall(text)))


def _is_script_address(address: str) -> bool:
    """Browsers ignore white space within the scheme, and Markdown ignores backslashes."""
    return re.sub(r"[\0- \\]", "", unescape(address)).lower().startswith("javascript:")


def _has_unpaired_tag(html: str) -> bool:
    depths: Counter[str] = Counter()
    for slash, name in _TAG.findall(html):
        depths[name.lower()] += -1 if slash else 1
    return any(depths.values())
