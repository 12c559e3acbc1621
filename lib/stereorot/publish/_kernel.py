"""Runs the cells of one page in a kernel of its own, and always stops that kernel."""

import asyncio
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from ._sources import BuildError

# Logs each file of the article that the page opens, since the cached outputs depend on it.
_WATCH_FILES = """
def _watch(stage, log):
    import os, sys
    log = open(log, "w", buffering=1, encoding="utf-8", errors="surrogateescape")
    def hook(event, arguments):
        if event in ("open", "os.listdir", "os.scandir") and not isinstance(arguments[0], int):
            path = os.path.abspath(os.fsdecode(arguments[0] or "."))
            if path.startswith(stage):
                log.write(path + "\\n")
    sys.addaudithook(hook)
_watch({stage!r}, {log!r})
del _watch
"""


class _ThisPython(AsyncKernelManager):
    """Whatever kernel a notebook names, it runs where the library is installed."""

    @property
    def kernel_spec(self) -> KernelSpec:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(argv=[*command, "--HistoryManager.enabled=False"], language="python")


def run_cells(
    cells: list[NotebookNode],
    stage: Path,
    folder: Path,
    timeout: int,
    announce: Callable[[NotebookNode], object],
) -> set[Path]:
    """Fill in the outputs of `cells`. Returns what they opened under `stage`."""
    with tempfile.TemporaryDirectory(prefix="kernel-") as scratch:
        log = Path(scratch, "opened")
        watcher = v4.new_code_cell(_WATCH_FILES.format(stage=str(stage), log=str(log)))
        watcher.place = cells[0].place
        manager = _ThisPython(connection_file=str(Path(scratch, "connection.json")))
        if os.name == "posix":
            manager.transport, manager.ip = "ipc", str(Path(scratch, "socket"))
        client = NotebookClient(
            NotebookNode(cells=[watcher, *cells], metadata=NotebookNode()),
            km=manager,
            timeout=timeout,
            record_timing=False,
            store_widget_state=False,
        )
        asyncio.run(_run(client, manager, folder, announce))
        return set(map(Path, log.read_text("utf-8", "surrogateescape").splitlines()))


async def _run(
    client: NotebookClient,
    manager: AsyncKernelManager,
    folder: Path,
    announce: Callable[[NotebookNode], object],
) -> None:
    environment = {key: value for key, value in os.environ.items() if key != "MPLBACKEND"}
    client.reset_execution_trackers()
    cell = client.nb.cells[0]
    try:
        await manager.start_kernel(
            cwd=str(folder),
            env=environment | {"STEREOROT_BUILD": "1"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        await client.async_start_new_kernel_client()
        for index, cell in enumerate(client.nb.cells):
            if index:
                announce(cell)
            await client.async_execute_cell(cell, index, execution_count=index)
    except CellExecutionError as error:
        raise BuildError(f"{cell.place}: {_summary(cell, error)}") from None
    except CellTimeoutError:
        advice = "if it needs longer, raise --timeout"
        raise BuildError(
            f"{cell.place}: still running after {client.timeout} s; {advice}"
        ) from None
    except DeadKernelError:
        if (task := asyncio.current_task()) and task.cancelling():
            raise asyncio.CancelledError from None  # nbclient reports Ctrl-C as a dead kernel.
        raise BuildError(f"{cell.place}: the kernel died") from None
    finally:
        if manager.has_kernel:
            await manager.shutdown_kernel(now=True)
        if client.kc:
            client.kc.stop_channels()


def _summary(cell: NotebookNode, error: CellExecutionError) -> str:
    """The error, the line of the cell that led to it, and an explorer's position."""
    shown = [output for output in cell.outputs if output.output_type == "error"]
    trace = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(shown[-1].traceback if shown else []))
    message = re.sub(r"\(\d+\.py, line", "(line", error.evalue[:600])  # The kernel's own file name.
    lines = [f"{error.ename}: {message}"]
    if arrow := re.search(r"^Cell In.*\n(?: .*\n)*?-*> *(\d+) (.*)", trace, re.M):
        lines.append(f"  line {arrow[1]}: {arrow[2].strip()}")
    return "\n".join(
        lines + [f"  {note}" for note in re.findall(r"^with the sliders.*", trace, re.M)]
    )
