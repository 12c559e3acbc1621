"""Adds the button that starts Python to each post, and the files that it needs to the site."""

import json
import math
import os
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import quote, urlsplit

from ..._files import source_files, write
from ..._library import Packages
from ..._live.plan import Cell, Plan
from ..._live.runtime import OPTIONAL_DEPENDENCIES, Runtime, runtime
from . import _html
from ._wheel import wheel, wheel_address

_SOURCES = Path(__file__).parents[2] / "_live"
_PAGE = _SOURCES / "page"
_FOLDER = "assets/live"
_NAMES = {"numpy": "NumPy", "scipy": "SciPy", "sympy": "SymPy", "matplotlib": "Matplotlib"}


@dataclass
class Post:
    page: Path  # The rendered page.
    notebook: Path  # The notebook for download. The page runs its code, and publishes no other.
    folder: Path  # Where its source is.
    cells: Sequence[Cell]  # The code cells of the source, hidden ones too.
    live: bool = True


def install(
    site: Path, posts: Sequence[Post], pyodide: Path | None = None, authors: Packages | None = None
) -> None:
    """Make `posts` editable, with Pyodide from the CDN or from a copy of the folder `pyodide`.

    Of the `authors` packages, the wheel gets those that the posts' published code imports.
    Running it twice changes nothing.
    """
    release, authors = runtime(pyodide), authors or {}
    providers = release.providers()
    plans = [
        Plan(post.folder, post.page.parent, providers, authors).read(post.cells) for post in posts
    ]
    imported = sorted({name for plan in plans for name in plan.authors_packages})
    library = wheel({name: authors[name] for name in imported}) if posts else b""
    files = {str(path): _PAGE / path for path in source_files(_PAGE)}
    site_bytes = len(library) + sum(file.stat().st_size for file in files.values())
    running: list[Plan] = []
    for post, plan in zip(posts, plans, strict=True):
        html, offer = post.page.read_bytes().decode(), ""
        if post.live and _html.has_title_block(html) and any(not c["kept"] for c in plan.cells):
            offer = _offer(site, post, plan, release, site_bytes)
            running.append(plan)
        else:
            _plan_file(post).unlink(missing_ok=True)
        write(post.page, _html.with_live_offer(html, offer))
    if posts:
        write(site / wheel_address(), library)
    if pyodide:
        packages = release.with_dependencies(name for plan in running for name in plan.packages)
        names = [*release.core, *(release.packages[name]["file_name"] for name in packages)]
        files |= {f"pyodide/{name}": pyodide / name for name in names}
    if running:
        for name, source in files.items():
            write(site / _FOLDER / name, source.read_bytes())
        if not pyodide:
            shutil.rmtree(site / _FOLDER / "pyodide", ignore_errors=True)
    elif (site / _FOLDER / "worker.js").exists():
        shutil.rmtree(site / _FOLDER)


def _offer(site: Path, post: Post, plan: Plan, release: Runtime, site_bytes: int) -> str:
    """Write the post's plan, and return the button that starts it."""

    def address(file: Path) -> str:
        return quote(Path(os.path.relpath(file, post.page.parent)).as_posix())

    needed = {
        name: release.packages[name]
        for name in release.with_dependencies(plan.packages, optional=False)
    }
    runtime_bytes = sum(release.core.values()) + sum(p.get("size", 0) for p in needed.values())
    site_bytes += post.notebook.stat().st_size
    site_bytes += sum((post.page.parent / name).stat().st_size for name in plan.files)
    written = {
        "runtime": release.cdn or address(site / _FOLDER / "pyodide") + "/",
        "wheel": address(site / wheel_address()),
        "notebook": address(post.notebook),
        "root": address(site) + "/",
        "bytes": runtime_bytes,
        "packages": plan.packages,
        "spared": OPTIONAL_DEPENDENCIES,
        "startup": (_SOURCES / "kernel/startup.py").read_text(encoding="utf-8"),
        "files": sorted(plan.files),
        "absent": sorted(plan.absent),
        "cells": plan.cells,
    }
    text = json.dumps(written, ensure_ascii=False).encode()
    write(_plan_file(post), text)
    # A host that compresses sends less. The CDN's sizes are known only for the common packages.
    size = f"up to {math.ceil((runtime_bytes + site_bytes + len(text)) / 1e6)} MB"
    if unknown := sorted(name for name, package in needed.items() if "size" not in package):
        size = f"{size.removeprefix('up to ')} plus the size of {_listed(unknown)}"
    what = _listed(["Python", *(_NAMES.get(name, name) for name in plan.packages)])
    where = urlsplit(release.cdn).netloc if release.cdn else "this site"
    fields = {
        "{cost}": f"(gets Python from {where}, {size})",
        "{details}": f"Downloads {what}",
        "{plan}": address(_plan_file(post)),
        "{script}": "./" + address(site / _FOLDER / "live.js"),
    }
    template = re.sub(r"\n\s*", "", (_SOURCES / "button.html").read_text(encoding="utf-8"))
    return re.sub("|".join(fields), lambda field: escape(fields[field[0]]), template)


def _plan_file(post: Post) -> Path:
    return post.page.with_suffix(".live.json")


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
