"""What a function printed or displayed, as HTML for a frame or as a cell's ordinary output."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from html import escape
from typing import Any, Literal, NamedTuple

from IPython.display import display
from matplotlib.figure import Figure

from .._explorer.present import raw_block
from .._host import on_paper
from .._player import without_player
from .._svg.picture import Picture, as_it_was
from .._text import IMAGES, as_in_terminal, data_url

_MOST_MARKS = 1000  # Past this a PNG is lighter than SVG.
_EXPLORER = re.compile(
    r'<div class="explorer"><div class="explorer-stage"[^>]*>(.*?</svg></div>).*'
)
_RAW_HTML = re.compile(r"(`{3,})\{=html\}\n(.*)\n\1(\n\n::: \{.content-visible.*)?\Z", re.S)


class Piece(NamedTuple):
    kind: Literal["text", "error", "bundle", "figure", "widget"]
    content: Any
    metadata: Any = None


def drawn(figure: Figure, name: str) -> Piece:
    """A simple figure as SVG, which can glide.

    For any other it raises `NotImplementedError`, and IPython then makes its usual PNG.
    """
    groups: list[Any] = [group for axes in figure.axes for group in axes.collections]
    marks = sum(len(axes.get_children()) for axes in figure.axes)
    marks += sum(max(len(group.get_paths()), len(group.get_offsets())) for group in groups)
    plain = all(axes.name == "rectilinear" for axes in figure.axes)
    if on_paper() or not plain or marks > _MOST_MARKS:
        raise NotImplementedError
    titles = [figure.get_suptitle(), *(axes.get_title() for axes in figure.axes)]
    alt = next(filter(None, titles), "A plot that the controls change")
    try:
        with as_it_was(figure):
            picture = Picture(figure, alt, name)  # With one name, frames can share their parts.
            if picture.fitted:
                picture.lay_out()
            parts = picture.whole(glides=True)
            if not picture.fitted:
                picture.set_view(picture.tight_box())
    except Exception as error:
        raise NotImplementedError from error
    opening, closing = picture.svg([], ["\0"]).split("\0")
    return Piece("figure", [opening, *parts, closing])


def markup(pieces: Iterable[Piece]) -> list[str]:
    """HTML, in parts that are well formed only when joined."""
    parts = []
    for piece in pieces:
        if piece.kind == "figure":
            parts += piece.content
        elif piece.kind == "bundle":
            parts.append(_richest(piece.content, piece.metadata or {}))
        elif piece.kind != "widget" and piece.content.strip():
            parts.append(_plain(piece.content))
    return parts


def replay(pieces: Iterable[Piece]) -> None:
    for piece in pieces:
        if piece.kind == "figure":
            display(raw_block("".join(piece.content)))
        elif piece.kind == "bundle":
            html = piece.content.get("text/html", "")
            is_only_html = html and piece.content.keys() <= {"text/html", "text/plain"}
            if is_only_html and not on_paper() and "<script" not in html:
                display(raw_block(f"<div>{html}</div>"))
            else:
                display(piece.content, metadata=piece.metadata, raw=True)
        elif piece.kind != "widget" and piece.content.strip():
            print(piece.content.rstrip("\n"), flush=True)


def _plain(text: str) -> str:
    return f"<pre>{escape(as_in_terminal(text).rstrip())}</pre>"


def _richest(data: dict[str, Any], metadata: dict[str, Any]) -> str:
    if "text/html" in data:
        return f"<div>{data['text/html']}</div>"
    if raw := _RAW_HTML.match(data.get("text/markdown", "")):
        # An explorer inside an explorer shows only its first picture.
        inner = _EXPLORER.fullmatch(html := without_player(raw[2]))
        return f"<div>{inner[1] if inner else html}</div>"
    if text := data.get("text/markdown") or data.get("text/latex"):
        return f"<div>{_typeset(text)}</div>"
    for kind in (kind for kind in IMAGES if kind in data):
        width = metadata.get(kind, {}).get("width")
        size = f' width="{escape(str(width))}"' if width else ""
        source = f'src="{escape(data_url(kind, data[kind]))}"'
        return f'<img class="nostretch" alt="A picture that the controls change"{size} {source}>'
    return _plain(data.get("text/plain", ""))


@lru_cache(256)
def _typeset(markdown: str) -> str:
    """Frames never pass through the page's renderer, so their Markdown is converted here."""
    markdown = re.sub(r"\\\((.+?)\\\)", r"$\1$", markdown, flags=re.S)
    return _parser().render(re.sub(r"(?<!\\)\\\[(.+?)\\\]", r"$$\1$$", markdown, flags=re.S))


@cache
def _parser() -> Any:
    from latex2mathml.converter import convert
    from markdown_it import MarkdownIt
    from mdit_py_plugins.amsmath import amsmath_plugin
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def mathml(renderer: Any, tokens: Any, k: int, *rest: Any) -> str:
        tex = re.sub(r"\\(?:begin|end)\{equation\*?\}", "", tokens[k].content)
        try:
            return convert(tex, display="inline" if tokens[k].type == "math_inline" else "block")
        except Exception:  # Its errors share no class.
            return f"<code>{escape(tex)}</code>"

    parser = MarkdownIt().enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, double_inline=True, allow_labels=False).use(amsmath_plugin)
    for rule in ("math_inline", "math_inline_double", "math_block", "amsmath"):
        parser.add_render_rule(rule, mathml)
    return parser
