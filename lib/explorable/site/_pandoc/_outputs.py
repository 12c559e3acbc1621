"""A cell's outputs as Markdown, for Pandoc to read."""

import re
from html import escape

from nbformat import NotebookNode

from ..._text import IMAGES, as_in_terminal, data_url, fenced


def as_markdown(output: NotebookNode, alt: str, as_is: bool) -> str:
    if output.output_type == "stream":
        return output.text if as_is else _printed(output.text)
    if output.output_type == "error":
        return _printed(f"{output.ename}: {output.evalue}")
    data = output.data
    if "text/markdown" in data:
        return data["text/markdown"]
    if "text/html" in data:  # As saved in a notebook that does not run.
        return fenced(data["text/html"], "{=html}")
    if "text/latex" in data:
        return re.sub(r"\A\$\\displaystyle (.*)\$\Z", r"$$\1$$", data["text/latex"], flags=re.S)
    for kind in (kind for kind in IMAGES if kind in data):
        given = {"alt": alt} | output.metadata.get(kind, {})
        listed = (f'{key}="{escape(str(given[key]))}"' for key in ("alt", "width") if key in given)
        source = escape(data_url(kind, data[kind]))
        return fenced(f'<img class="raster" src="{source}" {" ".join(listed)}>', "{=html}")
    return _printed(data.get("text/plain", ""))


def _printed(text: str) -> str:
    plain = as_in_terminal(text)
    return div(".cell-output .cell-output-stdout", [fenced(plain.rstrip("\n"), "")])


def div(attributes: str, blocks: list[str]) -> str:
    return "\n\n".join([f"::: {{{attributes}}}", *filter(None, blocks), ":::"])
