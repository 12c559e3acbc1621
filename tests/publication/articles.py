"""Copies of the article, and the command run on them as a user runs it."""

import json
import signal
import subprocess
import sys
from pathlib import Path

REPOSITORY = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "stereorot"]


def notebook(*cells, **extras):
    """Cells that start with `---` or `# ` are Markdown, and the others code."""

    def cell(source):
        if source.startswith(("---", "# ")):
            return {"cell_type": "markdown", "metadata": {}, "source": source}
        return {"cell_type": "code", "metadata": {}, "source": source, "outputs": []}

    listed = [c if isinstance(c, dict) else cell(c) for c in cells]
    saved = {"cells": listed, "metadata": {}, "nbformat": 4, "nbformat_minor": 0}
    return json.dumps(saved | extras, indent=1, ensure_ascii=False)


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


class Article:
    def __init__(self, root):
        self.root, self.site = root, root / "_site"
        subprocess.run([*COMMAND, "init", root], check=True, capture_output=True)

    def write(self, path, content):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(content if isinstance(content, bytes) else content.encode())

    def run(self, *arguments, **options):
        command = [*COMMAND, *arguments]
        return subprocess.run(command, cwd=self.root, capture_output=True, text=True, **options)

    def start(self, *arguments):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        # A shell's background job ignores Ctrl-C, and its children would inherit that.
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        return subprocess.Popen([*COMMAND, *arguments], cwd=self.root, text=True, **options)

    def build(self, renderer="pandoc", *arguments, **options):
        done = self.run("build", "--renderer", renderer, *arguments, **options)
        assert done.returncode == 0, done.stderr
        return done

    def html(self, path):
        return (self.site / path).read_text(encoding="utf-8")
