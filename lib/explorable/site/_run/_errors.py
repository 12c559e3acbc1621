"""Finds the line of an author's own code at which an error arose."""

import linecache
import traceback
from pathlib import Path
from typing import Any

from ..._library import our_packages


def innermost(error: Any, cells: dict[str, str], folders: dict[Path, str]) -> dict[str, Any]:
    """The `quote`, with a `file` and `line`, or with a cell's `code` and its lines `below`.

    `cells` has the code by its temporary file's name, and `folders` the author's, with their names.
    A cell's line is counted from its end, since the kernel never sees the options at its top.
    """
    places = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((str(error.filename), error.lineno or 1))
    for name, line in reversed(places):
        if name in cells:
            lines = cells[name].strip().split("\n")  # IPython too drops blank lines at the top.
            line = min(line, len(lines))
            return {"quote": lines[line - 1], "code": cells[name], "below": len(lines) - line}
        file = Path(name)
        if not any(map(file.is_relative_to, our_packages().values())):
            for root in filter(file.is_relative_to, folders):
                path = (folders[root] / file.relative_to(root)).as_posix()
                return {"quote": linecache.getline(name, line), "file": path, "line": line}
    return {}
