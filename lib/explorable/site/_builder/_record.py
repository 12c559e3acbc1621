"""A record of the last build, which tells whether another would change anything."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from ... import _library
from ..._files import digest, source_files, state
from .._project.project import Project


@dataclass
class Record:
    inputs: str
    site: str
    warnings: list[str]

    @classmethod
    def load(cls, file: Path) -> "Record":
        """A missing or damaged record matches no build."""
        try:
            saved = json.loads(file.read_bytes())
            return cls(saved["inputs"], saved["site"], list(map(str, saved["warnings"])))
        except (OSError, ValueError, LookupError, TypeError):
            return cls("", "", [])

    def save(self, file: Path) -> None:
        file.write_text(json.dumps(asdict(self)), encoding="utf-8")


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
