"""Shortens the start of a process that does nothing but build."""

import sys
from importlib import import_module

SLOW_PARSER = "rfc3987_syntax"


def import_nbformat_quickly() -> None:
    """Import it without jsonschema's optional URL parser, which takes two seconds to load.

    JupyterLab brings that parser along, and no notebook's schema needs it.
    """
    if SLOW_PARSER not in sys.modules:
        sys.modules[SLOW_PARSER] = None  # type: ignore[assignment]
        try:
            import_module("nbformat")
        finally:
            del sys.modules[SLOW_PARSER]
