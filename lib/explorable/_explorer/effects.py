"""Tells an author when recording has changed the notebook's data, which Jupyter would not have."""

import hashlib
import logging
import pickle
import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np

# The objects of other packages, such as figures, fill caches as they are used.
_DATA = {"__main__", "builtins", "collections", "fractions", "numpy", "pandas", "random", "types"}


@contextmanager
def warning_of_lasting_effects() -> Iterator[None]:
    before = _fingerprints()
    yield
    if changed := [f"`{name}`" for name, now in _fingerprints().items() if before.get(name) != now]:
        logging.getLogger("stereorot").warning(
            f"recording calls its function many times, which changed {', '.join(changed)}, so "
            "later cells may differ from Jupyter; have the function make its own data and generator"
        )


class _DataPickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        is_data = type(value).__module__.partition(".")[0] in _DATA
        is_code = callable(value) or isinstance(value, ModuleType)
        return NotImplemented if value is str or (is_data and not is_code) else (str, ())


def _fingerprints() -> dict[str, bytes]:
    names = {"random": random.getstate(), "np.random": np.random.get_state()}  # noqa: NPY002
    fingerprints = {}
    for name, value in (vars(sys.modules["__main__"]) | names).items():
        if not name.startswith("_") and name not in ("In", "Out"):  # Those are IPython's.
            digest = hashlib.sha1(usedforsecurity=False)
            with suppress(Exception):  # Such as an open file. What came before it still counts.
                _DataPickler(SimpleNamespace(write=digest.update), protocol=5).dump(value)
            fingerprints[name] = digest.digest()
    return fingerprints
