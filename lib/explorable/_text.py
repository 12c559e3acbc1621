"""Small jobs on text that several subpackages need."""

import io
import re
from base64 import b64encode
from collections.abc import Callable

IMAGES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp")  # Best first.


class Stream(io.TextIOBase):
    """A stand-in for `sys.stdout`, which hands whatever is printed to a function."""

    encoding = "utf-8"

    def __init__(self, take: Callable[[str], object]) -> None:
        self._take = take

    def write(self, text: str) -> int:
        self._take(text)
        return len(text)


def fenced(text: str, info: str) -> str:
    """A Markdown code block, with a fence that nothing in `text` can close."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{info}\n{text}\n{fence}"


def data_url(kind: str, content: str | bytes) -> str:
    """For a picture as a notebook holds it: bytes, base64, or the text of an SVG file."""
    if isinstance(content, str) and "<" not in content:
        return f"data:{kind};base64,{''.join(content.split())}"
    data = content.encode() if isinstance(content, str) else content
    return f"data:{kind};base64,{b64encode(data).decode()}"


def without_ansi(text: str) -> str:
    return re.sub(r"\x1b\[[\d;]*[A-Za-z]", "", text)


def overwritten(text: str) -> str:
    """Printed text as Jupyter shows it, with its backspaces and carriage returns applied."""
    shown: list[str] = []
    line = cursor = 0  # Where the last line starts, and where the next letter goes.
    for part in re.split("([\b\r\n])", text):
        if part == "\n":
            shown += part
            line = cursor = len(shown)
        elif part == "\r":
            cursor = line
        elif part == "\b":
            del shown[max(cursor - 1, line) : cursor]
            cursor = max(cursor - 1, line)
        else:
            shown[cursor : cursor + len(part)] = part
            cursor += len(part)
    return "".join(shown)


def as_in_terminal(text: str) -> str:
    """Printed text without its colour codes, or what a carriage return overwrote."""
    return overwritten(without_ansi(text))
