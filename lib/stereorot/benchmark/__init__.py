"""Times the library beside its peers, and measures their errors."""

from ._result import Result, Row
from ._run import run

__all__ = ["Result", "Row", "run"]
