"""Rotation without trigonometry, in 2D and 3D."""

import importlib
from typing import Any

from ._approximant import CUBIC, Approximant
from ._arrays import CosSin
from ._circle import circle, slope
from ._cossinpi import cossinpi
from ._errors import Errors, ErrorStats
from ._exact import rational_rotation
from ._fit import cheapest, fit
from ._kernels.threads import set_threads
from ._operations import Operations
from ._rotation import Rotation

__all__ = [
    "CUBIC",
    "Approximant",
    "CosSin",
    "ErrorStats",
    "Errors",
    "Operations",
    "Rotation",
    "cheapest",
    "circle",
    "cossinpi",
    "fit",
    "rational_rotation",
    "set_threads",
    "slope",
]

# Pickles name a class by its module, and must outlive any move of a private file.
for _public in (Approximant, CosSin, ErrorStats, Errors, Operations, Rotation):
    _public.__module__ = __name__


def __getattr__(name: str) -> Any:
    if name in ("benchmark", "figures"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
