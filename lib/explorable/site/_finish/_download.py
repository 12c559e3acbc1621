"""The notebook for download, which must work without the article's other files."""

import mimetypes
import posixpath
import re
from base64 import b64encode
from copy import deepcopy
from dataclasses import replace
from pathlib import Path, PurePosixPath
from urllib.parse import quote, unquote, urlsplit

from nbformat import NotebookNode, v4

from ..._library import DISTRIBUTION
from .._markdown.parser import HOLE
from .._markdown.pieces import Lifted
from .._project.sources import Page

_ADDRESS = r"<[^<>\n]*>|(?:[^\s()]|\([^\s()]*\))+"
_LINK = re.compile(
    rf"(?<!!)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\(\s*(?P<address>{_ADDRESS})[^()\n]*\)"
)
_TARGET = re.compile(
    rf"""(?P<lead>\]\(\s*|^ {{0,3}}\[[^\]^]+\]:\s*|\b(?:src|href)=["'])"""
    rf"""(?P<address>(?<=["'])[^"'\n]*|{_ADDRESS})""",
    re.M,
)
# A link's address, or a footnote with the lines that go on with it.
_DEFINITION = re.compile(r"(?m)^ {0,3}(\[(\^)?[^\]\n]+\]):.*(?(2)(\n+( {4}|\t).*|\n[^\[\n].*)*)")


def download(
    page: Page, root: Path, wheel: str, site_url: str | None = None, left_out: int = 0
) -> str:
    """The text of the .ipynb file, for a page that has only the cells to offer.

    `wheel` is a path within the site, and `left_out` counts the hidden cells of code.
    """
    site = f"{site_url.rstrip('/')}/" if site_url else ""
    cells = deepcopy(page.cells)
    prose = "\n\n".join(cell.source for cell in cells if cell.cell_type != "code")
    cited = _DEFINITION.sub("", re.sub(r"(?s)<!--.*?-->", "", prose)).lower()
    for cell in cells:
        if cell.cell_type == "markdown":
            _make_self_contained(cell, page, root, site, cited)
        elif cell.cell_type == "raw":
            cell.source = re.sub(r"<!--.*?-->", "", cell.source, flags=re.S)
        # A picture goes too, if only hidden text showed it.
        pictures, text = cell.pop("attachments", {}), unquote(cell.source)
        if used := {name: data for name, data in pictures.items() if f"attachment:{name}" in text}:
            cell.attachments = used
    has_code = bool(page.code)
    note = _note(has_code, site, left_out)
    head = [v4.new_markdown_cell(f"# {page.meta['title']}" + (note and f"\n\n> {note}"))]
    if has_code:
        head.append(v4.new_code_cell(_install(site, wheel)))
    for cell in head:
        cell.metadata.tags = ["install"]
    meta = {key: value for key, value in page.meta.items() if key != "title"}
    kept = [cell for cell in cells if cell.source.strip() or cell.cell_type == "code"]
    return replace(page, cells=[*head, *kept]).notebook(meta)


def _note(has_code: bool, site: str, left_out: int) -> str:
    sentences = {
        "The next cell installs what this notebook needs, if it is missing.": has_code,
        "First save the library in this notebook's folder, from the link beside the one that "
        "gave you this file.": has_code and not site,
        "Links to other posts work once their notebooks are in the same folder.": not site,
        f"The author left out {left_out} of the cells of code, which the rest may need.": left_out,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _install(site: str, wheel: str) -> str:
    """The install cell. Its condition keeps "Run all" from replacing an editable install."""
    if site:
        library = f"{DISTRIBUTION}[notebook] @ {quote(site + wheel, safe=':/%')}"
    else:
        library = f"./{posixpath.basename(wheel)}[notebook]"
    return (
        "from importlib.util import find_spec\n\n"
        'if not (find_spec("explorable") and find_spec("anywidget")):\n'
        f'    %pip install --quiet "{library}"'
    )


def _make_self_contained(cell: NotebookNode, page: Page, root: Path, site: str, cited: str) -> None:
    """Attach the cell's pictures, redirect its links, and drop comments and uncited definitions."""
    attachments = cell.setdefault("attachments", {})

    def new_address(typed: str) -> str | None:
        address = typed.strip("<>")
        if re.match(r"[a-z][\w+.-]*:|//|#|$", address, re.I) or HOLE.search(address):
            return typed
        parts = urlsplit(address)
        joined = posixpath.join("/", page.path.parent, unquote(parts.path))
        path = PurePosixPath(posixpath.normpath(joined).lstrip("/"))
        fragment = f"#{parts.fragment}" if parts.fragment else ""
        kind = mimetypes.guess_type(path.name)[0] or ""
        if kind.startswith("image/") and (root / path).is_file():
            name = re.sub(r"[^\w.-]", "-", path.as_posix(), flags=re.A)
            content = {kind: b64encode((root / path).read_bytes()).decode()}
            if kind == "image/svg+xml":  # JupyterLab shows no SVG attachment.
                return f"data:{kind};base64,{content[kind]}"
            while attachments.setdefault(name, content) != content:
                name = f"_{name}"
            return f"attachment:{name}"
        is_page = path.suffix in (".ipynb", ".qmd", ".html")
        target = Page(path, {}, [])
        if site:
            return site + quote(str(target.url if is_page else path)) + fragment
        return f"{quote(target.name)}.ipynb{fragment}" if is_page and target.is_post else None

    # Code, formulas and comments are set aside, so that no pattern finds a link in them.
    lifted = Lifted(cell.source, lambda _: None, code_too=True)
    for comment in (piece for piece in lifted.pieces if piece.kind == "comment"):
        comment.source = ""
    text = _DEFINITION.sub(lambda found: found[0] if found[1].lower() in cited else "", lifted.text)
    # A link with nowhere to go becomes its text.
    text = _LINK.sub(lambda link: link[0] if new_address(link["address"]) else link["text"], text)
    text = _TARGET.sub(lambda t: t["lead"] + (new_address(t["address"]) or t["address"]), text)
    cell.source = lifted.as_typed(text)
