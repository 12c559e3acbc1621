"""A record of the last build, which tells whether another would change anything."""

import json
from pathlib import Path

from ... import _library
from ..._files import digest, source_files, state, write
from .._project.project import Project


def last_build(file: Path) -> tuple[str, str, list[str]]:
    """The fingerprints of its inputs and its site, and its warnings. Damage matches no build."""
    try:
        saved = json.loads(file.read_bytes())
        return saved["inputs"], saved["site"], list(map(str, saved["warnings"]))
    except (OSError, ValueError, LookupError, TypeError):
        return "", "", []


def note_build(file: Path, inputs: str, site: str, warnings: list[str]) -> None:
    write(file, json.dumps({"inputs": inputs, "site": site, "warnings": warnings}))


def inputs_digest(project: Project, renderer: str) -> str:
    root = project.root
    library = [(name, state(file)) for name, file in _library.all_files(root).items()]
    article = {path: state(root / path) for path in project.files}
    for page in filter(project.runs, project.pages):
        if page.path.suffix == ".ipynb":  # Without the outputs and metadata that Jupyter saves.
            article[page.path] = digest(page.notebook(page.meta), page.heading, page.heading_id)
    freeze = [(path, state(root / "_freeze" / path)) for path in source_files(root / "_freeze")]
    return digest(
        renderer, project.profiles, project.pyodide, library, article, project.days, freeze
    )
