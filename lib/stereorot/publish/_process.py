"""Runs a renderer, and leaves none of its processes behind."""

import contextlib
import os
import signal
import subprocess
from typing import Any

from ._sources import BuildError


def run(
    command: list[str], name: str, text: str = "", **options: Any
) -> subprocess.CompletedProcess[str]:
    pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        command, encoding="utf-8", errors="replace", start_new_session=True, **pipes, **options
    ) as process:
        try:
            stdout, stderr = process.communicate(text)
        except KeyboardInterrupt:
            if os.name == "posix":  # Quarto is a script that starts other programs.
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            raise
    if process.returncode:
        message = stderr.partition("Stack trace:")[0].strip().splitlines()[-12:]
        raise BuildError("\n".join([f"{name} failed:", *message]))
    return subprocess.CompletedProcess(command, 0, stdout, stderr)
