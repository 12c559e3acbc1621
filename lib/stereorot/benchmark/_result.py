"""What a benchmark found, and its JSON form."""

import json
import math
import statistics
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import ErrorStats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PAIR_TASK = "cos, sin"
_FORMAT = 1


@dataclass(frozen=True)
class Row:
    """One contender on one workload.

    Attributes:
        task: `"cos, sin"`, or the 3D operation.
        dtype: `"float64"` or `"float32"`.
        size: The number of values.
        name: The contender.
        samples: Nanoseconds a value, one for each repeat.
        cos: The `ErrorStats` of its cosines, if it computes any.
        sin: The same for its sines.
        unavailable: Why it could not run, or else `None`.
    """

    task: str
    dtype: str
    size: int
    name: str
    samples: tuple[float, ...] = ()
    cos: ErrorStats | None = None
    sin: ErrorStats | None = None
    unavailable: str | None = None

    @property
    def median(self) -> float:
        """Nanoseconds a value; NaN if it could not run."""
        return statistics.median(self.samples) if self.samples else math.nan

    @property
    def spread(self) -> float:
        """The interquartile range of the samples, in nanoseconds."""
        return float(np.ptp(np.percentile(self.samples, [25, 75]))) if self.samples else math.nan


@dataclass(frozen=True, repr=False)
class Result:
    """The rows of one run. It prints as tables, in a terminal and in a notebook.

    Attributes:
        rows: Each `Row`, in the order they ran.
        machine: The CPU and the versions of the software.
        seed: The seed of the inputs.
        threads: The threads that the library was allowed.
    """

    rows: tuple[Row, ...]
    machine: dict[str, str]
    seed: int
    threads: int

    def row(self, name: str, **where: Any) -> Row:
        """The one row of this contender. Narrow the choice by `task`, `dtype` or `size`."""
        found = [row for row in self.select(**where).rows if row.name == name]
        if len(found) != 1:
            hint = "; narrow it by task, dtype or size" if found else ""
            raise ValueError(f"{len(found)} rows match {name!r}{hint}")
        return found[0]

    def select(self, **where: Any) -> "Result":
        """The part of the result with this `task`, `dtype`, `size` or `name`."""
        rows = (r for r in self.rows if all(getattr(r, key) == where[key] for key in where))
        return Result(tuple(rows), self.machine, self.seed, self.threads)

    def speedup(self, name: str, over: str, **where: Any) -> float:
        """How many times as fast `name` was as `over`; NaN if either could not run."""
        return self.row(over, **where).median / self.row(name, **where).median

    def plot(self) -> "Figure":
        """A matplotlib bar chart of the times, with a panel for each workload."""
        from ._chart import bar_chart

        return bar_chart(self)

    def to_json(self) -> str:
        """Everything in the result, as JSON text that `from_json` reads."""
        rows = [
            asdict(row)
            | {"cos": row.cos and row.cos._asdict(), "sin": row.sin and row.sin._asdict()}
            for row in self.rows
        ]
        return json.dumps({"format": _FORMAT, **asdict(self), "rows": rows}, indent=1)

    @classmethod
    def from_json(cls, text: str | bytes) -> "Result":
        """Read what `to_json` or `stereorot bench --json` wrote."""
        data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        version = data.get("format") if isinstance(data, dict) else None
        if version != _FORMAT:
            raise ValueError(f"expected a benchmark result of format {_FORMAT}, found {version!r}")
        try:
            rows = []
            for row in data["rows"]:
                errors = {part: row[part] and ErrorStats(**row[part]) for part in ("cos", "sin")}
                rows.append(Row(**row | errors | {"samples": tuple(row["samples"])}))
            return cls(tuple(rows), data["machine"], data["seed"], data["threads"])
        except (KeyError, TypeError) as error:
            raise ValueError(f"this benchmark result is incomplete: {error}") from error

    def __repr__(self) -> str:
        from ._report import report

        return report(self, markdown=False)

    def _repr_markdown_(self) -> str:
        from ._report import report

        return report(self, markdown=True)


def workloads(result: Result) -> dict[str, list[Row]]:
    """The rows under a title for each workload."""
    groups: dict[str, list[Row]] = {}
    for row in result.rows:
        groups.setdefault(f"{row.task}: {row.size:,} values, {row.dtype}", []).append(row)
    return groups
