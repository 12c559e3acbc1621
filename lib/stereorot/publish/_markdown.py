"""An executed page as Quarto-flavoured Markdown, which both renderers read."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby
from typing import Any

from nbformat import NotebookNode

from ._project import Project, as_list
from ._sources import Page, split_options

Warn = Callable[[str], None]

_OPTIONS = {"label", "fig-cap", "fig-alt", "tbl-cap", "code-fold", "code-summary"}
_OPTIONS |= {"echo", "eval", "output", "include", "warning", "error"}
_IMAGES = ("image/png", "image/jpeg", "image/gif")
_WIDGET = "application/vnd.jupyter.widget-view+json"
_CODE_OR_MATH = r"(`+)(?s:.*?)\1|\$[^$\s](?:[^$]*[^$\s])?\$"


def as_text(markdown: Any) -> str:
    """Markdown in which `<` and `&` stay what they are, for a title or a caption."""
    entities = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
    pattern = rf"{_CODE_OR_MATH}|\\.|[<>&]"
    return re.sub(
        pattern, lambda found: entities.get(found[0], found[0]), " ".join(str(markdown).split())
    )


def page_meta(page: Page) -> dict[str, Any]:
    titles = ("title", "subtitle", "description")
    return page.meta | {
        key: as_text(page.meta[key]) for key in titles if page.meta.get(key) is not None
    }


def page_body(project: Project, page: Page, warn: Warn) -> str:
    parts = (
        _code_cell(project, page, cell, warn) if cell.cell_type == "code" else _prose(cell, warn)
        for cell in page.cells
    )
    return "\n\n".join(part for part in parts if part) + "\n"


def _prose(cell: NotebookNode, warn: Warn) -> str:
    text: str = cell.source
    if re.search(r"(?<!`)`\{python\} ", text):
        warn(f"{cell.place}: inline code `{{python}} …` is not evaluated; use figures.say")
    if re.search(r"^[ >]+```+ *\{python|\{\{< include ", text, re.M):
        warn(f"{cell.place}: cells that are indented or come by `include` are not run")
    for name, bundle in cell.get("attachments", {}).items():
        for kind, data in bundle.items():
            for spelling in (name, name.replace(" ", "%20")):
                text = text.replace(f"attachment:{spelling}", _data_url(kind, data))
    return text


def _code_cell(project: Project, page: Page, cell: NotebookNode, warn: Warn) -> str:
    options, code = split_options(cell)
    for name in sorted(options.keys() - _OPTIONS, key=str):
        warn(f"{cell.place}: the cell option `{name}` is not covered")

    def option(name: str, default: Any) -> Any:
        return project.option(page, options, name, default)

    if not option("include", True):
        return ""
    parts = []
    if option("echo", True):
        fold = str(option("code-fold", False)).lower()
        summary = _quoted(as_text(option("code-summary", "Code")))
        parts.append(
            _fenced(code, f'{{.python .cell-code code-fold="{fold}" code-summary={summary}}}')
        )
    outputs = [
        output
        for output in _joined_streams(cell.outputs)
        if option("output", True) and (option("warning", True) or output.get("name") != "stderr")
    ]
    label = str(options.get("label", ""))
    caption = " ".join(map(as_text, as_list(options.get("fig-cap") or options.get("tbl-cap"))))
    alt = str(options.get("fig-alt") or options.get("fig-cap") or "Figure")
    shown = [_output(o, alt, option("output", True) == "asis", cell.place, warn) for o in outputs]
    if shown and label.startswith(("fig-", "tbl-")):
        parts.append(_div(f"#{label}", [*shown, caption]))
    elif shown:
        parts += [*shown, caption and _div(".figure-caption", [caption])]
    return _div(".cell", parts) if parts else ""


def _joined_streams(outputs: list[NotebookNode]) -> Iterator[NotebookNode]:
    """A kernel cuts printed text wherever it happens to flush."""
    for name, group in groupby(outputs, lambda output: output.get("name")):
        if name:
            text = "".join(output.text for output in group)
            yield NotebookNode(output_type="stream", name=name, text=text)
        else:
            yield from group


def _output(output: NotebookNode, alt: str, as_is: bool, place: str, warn: Warn) -> str:
    if output.output_type == "stream":
        return output.text if as_is else _printed(output.text)
    if output.output_type == "error":
        return _printed(f"{output.ename}: {output.evalue}")
    data = output.data
    if _WIDGET in data:
        warn(f"{place}: a widget cannot move without a kernel and is left out; use figures.explore")
        return ""
    if "text/markdown" in data:
        return data["text/markdown"]
    if "text/html" in data:
        return _fenced(data["text/html"], "{=html}")
    if "text/latex" in data:
        return re.sub(r"\A\$\\displaystyle (.*)\$\Z", r"$$\1$$", data["text/latex"], flags=re.S)
    images = [_data_url(kind, data[kind]) for kind in _IMAGES if kind in data]
    if "image/svg+xml" in data:
        images = [_data_url("image/svg+xml", b64encode(data["image/svg+xml"].encode()).decode())]
    if images:
        given: Any = next(
            (output.metadata[kind] for kind in _IMAGES if kind in output.metadata), {}
        )
        attributes = {"alt": alt} | {key: given[key] for key in ("alt", "width") if key in given}
        listed = " ".join(f'{key}="{escape(str(value))}"' for key, value in attributes.items())
        return _fenced(f'<img class="raster" src="{images[0]}" {listed}>', "{=html}")
    for kind in data.keys() - {"text/plain"}:
        warn(f"{place}: an output of type {kind} cannot be shown on a static page")
    return _printed(data.get("text/plain", ""))


def _data_url(kind: str, base64: str | list[str]) -> str:
    return f"data:{kind};base64,{''.join(''.join(base64).split())}"


def _printed(text: str) -> str:
    plain = re.sub(r"\x1b\[[\d;]*[A-Za-z]|^.*\r(?!\n)", "", text, flags=re.M)
    return _div(".cell-output .cell-output-stdout", [_fenced(plain.rstrip("\n"), "")])


def _fenced(text: str, attributes: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{attributes}\n{text}\n{fence}"


def _div(attributes: str, blocks: list[str]) -> str:
    return "\n\n".join([f"::: {{{attributes}}}", *filter(None, blocks), ":::"])


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
