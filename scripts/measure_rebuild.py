"""Time a rebuild after each kind of save, beside plain Quarto's render of the page unexecuted.

    python scripts/measure_rebuild.py [--renderer pandoc]

It works on a copy of the article, which starts from the checkout's cache if there is one.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

REPOSITORY = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
Cells = list[dict[str, Any]]


def timed(folder: Path, *command: str | Path) -> tuple[float, str]:
    start, environment = perf_counter(), os.environ | {"QUARTO_PYTHON": sys.executable}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return perf_counter() - start, done.stdout


def add_word(cells: Cells) -> None:
    [cell for cell in cells if cell["cell_type"] == "markdown"][1]["source"].append(" More.")


def add_code(cells: Cells) -> None:
    next(cell for cell in cells if cell["cell_type"] == "code")["source"].append("\npass")


def add_output(cells: Cells) -> None:
    output = {"output_type": "stream", "name": "stdout", "text": "Saved"}
    next(cell for cell in cells if cell["cell_type"] == "code")["outputs"].append(output)


def save(file: Path, edit: Callable[[Cells], None]) -> None:
    notebook = json.loads(file.read_bytes())
    edit(notebook["cells"])
    file.write_text(json.dumps(notebook), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--renderer", default="quarto")
    parser.add_argument("--post", default="posts/almost-cosine-and-sine/index.ipynb")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    build = [sys.executable, "-m", "stereorot", "build", "--renderer", options.renderer]
    quarto = shutil.which("quarto") or BIN / "quarto"
    times: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        ours, plain = Path(folder, "ours"), Path(folder, "plain")
        for copy in (ours, plain):
            timed(REPOSITORY, sys.executable, "-m", "stereorot", "init", copy)
        if (cache := REPOSITORY / ".stereorot/outputs").exists():
            shutil.copytree(cache, ours / ".stereorot/outputs")
        timed(ours, *build)
        if options.renderer == "quarto":
            timed(plain, quarto, "render", "--no-execute")
        for _ in range(options.rounds):
            for name, edit in {"word": add_word, "code": add_code, "outputs": add_output}.items():
                save(ours / options.post, edit)
                seconds, printed = timed(ours, *build)
                times.setdefault(name, []).append(seconds)
                for cells in re.findall(r"executed in ([\d.]+) s", printed):
                    times.setdefault(f"{name}, in cells", []).append(float(cells))
            if options.renderer == "quarto":
                save(plain / options.post, add_word)
                seconds, _ = timed(plain, quarto, "render", options.post, "--no-execute")
                times.setdefault("plain Quarto", []).append(seconds)
    for name, each in times.items():
        print(f"{name:16} {median(each):5.1f} s ({min(each):.1f} to {max(each):.1f})")


if __name__ == "__main__":
    main()
