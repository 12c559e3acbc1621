"""A stand-in for `IPython.display`. IPython itself would double the time to start."""

import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

from .audio import Audio


class _Text:
    def __init__(self, data: Any = None, filename: str | None = None, **_: Any) -> None:
        self.data = Path(filename).read_text(encoding="utf-8") if filename else data


class HTML(_Text):
    def _repr_html_(self) -> str:
        return self.data


class Markdown(_Text):
    def _repr_markdown_(self) -> str:
        return self.data


class Latex(_Text):
    def _repr_latex_(self) -> str:
        return self.data


class Math(_Text):
    def _repr_latex_(self) -> str:
        return f"$${self.data.strip('$')}$$"


class SVG(_Text):
    def _repr_svg_(self) -> str:
        return self.data if "<svg" in self.data else Path(self.data).read_text(encoding="utf-8")


class Image:
    def __init__(
        self, data: Any = None, filename: str | None = None, width: int | None = None, **_: Any
    ) -> None:
        self.data = data if isinstance(data, bytes) else Path(filename or data).read_bytes()
        self.width = width

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:  # Browsers detect the true format.
        return self.data, {"width": self.width}


_KINDS = {kind.__name__: kind for kind in (HTML, Markdown, Latex, Math, SVG, Image, Audio)}
NAMES = {"IPython", "IPython.display", "IPython.get_ipython"} | {
    f"IPython.display.{name}" for name in (*_KINDS, "display", "clear_output", "*")
}


def install(display: Callable[..., None], clear_output: Callable[..., None]) -> None:
    """Make `import IPython.display` find the stand-in."""
    package, module = (
        module_from_spec(ModuleSpec(n, None)) for n in ("IPython", "IPython.display")
    )
    vars(module).update(_KINDS, display=display, clear_output=clear_output)
    # PRIVATE: of IPython, matplotlib reads only `version_info` and `get_ipython`.
    vars(package).update(display=module, version_info=(9, 0), get_ipython=lambda: None, __path__=[])
    sys.modules.update({"IPython": package, "IPython.display": module})
