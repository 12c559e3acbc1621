"""A zip of files from the working copy, with a record of what they were made from."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any
from zipfile import ZipFile

_RECORD = ".record.json"


def save(archive: Path, record: dict[str, Any], workdir: Path, files: Iterable[Path]) -> None:
    archive.parent.mkdir(parents=True, exist_ok=True)
    with ZipFile(draft := archive.with_suffix(".new"), "w", strict_timestamps=False) as kept:
        kept.writestr(_RECORD, json.dumps(record))
        for file in files:
            kept.write(file, file.relative_to(workdir))
    draft.replace(archive)


def restore(archive: Path, workdir: Path, is_current: Callable[[Any], bool]) -> Any:
    """If the record is current and no file is damaged, puts the files back and gives the record."""
    try:
        with ZipFile(archive) as kept:
            if not is_current(record := json.loads(kept.read(_RECORD))) or kept.testzip():
                return None
            kept.extractall(workdir, set(kept.namelist()) - {_RECORD})
    except Exception:  # Damage takes many forms, and each only means doing the work again.
        return None
    return record
