"""A release of Pyodide: which packages it offers, and how large they are."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_PINNED = Path(__file__).with_name("runtime.json")
_LOCK = "pyodide-lock.json"
# PRIVATE: Matplotlib draws without these dependencies of its own. They load on import.
OPTIONAL_DEPENDENCIES = {"matplotlib": ["fonttools", "pytz"]}


@dataclass
class Runtime:
    core: dict[str, int]  # The size of each file of the interpreter.
    packages: dict[str, dict[str, Any]]  # As in the lock file, with a `size` where it is known.
    cdn: str | None = None

    def providers(self) -> dict[str, str]:
        """The package of each module that the page can download."""
        return {
            module: name
            for name, package in self.packages.items()
            for module in package["imports"]
            if self.cdn or all("size" in self.packages[p] for p in self.with_dependencies([name]))
        }

    def with_dependencies(self, names: Iterable[str], optional: bool = True) -> set[str]:
        found, waiting = set(), set(map(_normalized, names))
        while waiting:
            name = waiting.pop()
            if name in self.packages and name not in found:
                found.add(name)
                depends = set(map(_normalized, self.packages[name].get("depends", [])))
                waiting |= depends - set([] if optional else OPTIONAL_DEPENDENCIES.get(name, []))
        return found


def _normalized(name: str) -> str:
    """PRIVATE, like the lock's fields: in it `ruamel.yaml` is under `ruamel-yaml`."""
    return re.sub(r"[-_.]+", "-", name).lower()


def runtime(folder: Path | None) -> Runtime:
    """The release in `folder`, or else the pinned one on the CDN. A ValueError says why not."""
    pinned = json.loads(_PINNED.read_text(encoding="utf-8"))
    if folder is None:
        core = {name: file["size"] for name, file in pinned["core"].items()}
        cdn = f"https://cdn.jsdelivr.net/pyodide/v{pinned['version']}/full/"
        return Runtime(core, pinned["packages"], cdn)
    advice = f"unpack Pyodide {pinned['version']} there, with its packages"
    if missing := [name for name in pinned["core"] if not (folder / name).is_file()]:
        raise ValueError(f"{folder} is not a folder of Pyodide: it lacks {missing[0]}; {advice}")
    try:
        packages = json.loads((folder / _LOCK).read_text(encoding="utf-8"))["packages"]
        for package in packages.values():
            file = folder / package["file_name"]
            if file.parent == folder and file.is_file():
                package["size"] = file.stat().st_size
        found = Runtime({name: (folder / name).stat().st_size for name in pinned["core"]}, packages)
        absent = {"numpy", "mpmath", "matplotlib"} - found.providers().keys()
    except (ValueError, KeyError, TypeError, AttributeError):
        raise ValueError(f"{folder / _LOCK} is damaged; {advice}") from None
    if absent:
        raise ValueError(f"{folder} lacks the wheels for {', '.join(sorted(absent))}; {advice}")
    return found
