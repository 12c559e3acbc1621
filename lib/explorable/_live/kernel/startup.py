"""Shortens Python's start, most of which goes to compiling: Pyodide's packages have no bytecode.

The worker puts this file in place as `sitecustomize`, so that it runs before the first imports.
"""

import gc
import marshal
import zipimport
from importlib.machinery import SourceFileLoader
from importlib.util import MAGIC_NUMBER, source_hash
from types import CodeType
from typing import Any

_STORE = "/tmp/bytecode"  # The worker keeps this file in the browser's cache.

_compiled: dict[str, tuple[bytes, bytes]] = {}  # By path, the source's hash and its bytecode.
_fresh: dict[str, tuple[bytes, CodeType]] = {}  # The same, compiled since the last save.


def _compile(source: bytes, path: str, *_: Any, **__: Any) -> CodeType:
    key = source_hash(source.encode() if isinstance(source, str) else source)
    if path in _compiled and _compiled[path][0] == key:
        return marshal.loads(_compiled[path][1])
    if path not in _fresh or _fresh[path][0] != key:
        # PRIVATE: matplotlib works without its docstrings, and then imports much sooner.
        optimize = 2 if "/matplotlib/" in path or "/mpl_toolkits/" in path else -1
        _fresh[path] = key, compile(source, path, "exec", dont_inherit=True, optimize=optimize)
    return _fresh[path][1]


def save() -> bool:
    """Write the bytecode to its file if any is new, and return whether it was written."""
    if not _fresh:
        return False
    _compiled.update({path: (key, marshal.dumps(code)) for path, (key, code) in _fresh.items()})
    _fresh.clear()
    with open(_STORE, "wb") as file:
        marshal.dump((MAGIC_NUMBER, _compiled), file)
    return True


def _start() -> None:
    gc.set_threshold(500_000)  # Imports make many objects, and little garbage.
    try:
        with open(_STORE, "rb") as file:
            magic, stored = marshal.loads(file.read())
        _compiled.update(stored if magic == MAGIC_NUMBER else {})
    except (OSError, EOFError, ValueError, TypeError):
        pass
    SourceFileLoader.source_to_code = staticmethod(_compile)  # type: ignore[method-assign, assignment]
    # PRIVATE, like the line above: zipimport would compile the standard library's modules twice.
    vars(zipimport)["compile"] = _compile


if __name__ == "sitecustomize":
    _start()
