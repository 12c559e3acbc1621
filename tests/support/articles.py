"""Copies of the article, and the command run on them as a user runs it."""

import contextlib
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import yaml

from explorable.site import _quarto
from stereorot._cli import main

REPOSITORY = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "stereorot"]
PLAIN = "plain quarto render"
ROUTES = ["pandoc", "quarto", PLAIN]
CUBIC = "almost-cosine-and-sine"  # The post that stands for all, where one is enough.


def need_quarto():
    give_up = pytest.fail if os.environ.get("STEREOROT_REQUIRE_QUARTO") else pytest.skip
    return (_quarto.find(print) or give_up("no Quarto that works: run `make quarto`")).path


def notebook(*cells, **extras):
    """Cells that start with `---` or `# ` are Markdown, and the others code."""

    unrun = {"outputs": [], "execution_count": None}

    def cell(source):
        if source.startswith(("---", "# ")):
            return {"cell_type": "markdown", "metadata": {}, "source": source}
        return {"cell_type": "code", "metadata": {}, "source": source} | unrun

    listed = [c if isinstance(c, dict) else cell(c) for c in cells]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    saved = {"cells": listed, "metadata": kernel, "nbformat": 4, "nbformat_minor": 0}
    return json.dumps(saved | extras, indent=1, ensure_ascii=False)


@contextlib.contextmanager
def serving(site):
    """Gives the site's address, under a sub-path."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


def executed(done):
    return re.findall(r"^(.*): executed", done.stdout, re.M)


def command(*arguments):
    """Runs `stereorot` in this process, which spares it a second of imports."""
    printed, said = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(said):
        status = main([str(argument) for argument in arguments])
    if status == 130:
        raise KeyboardInterrupt
    return subprocess.CompletedProcess(arguments, status, printed.getvalue(), said.getvalue())


class Article:
    def __init__(self, root, source=None):
        """A copy of `source`, or else of the article as `init` writes it."""
        self.root, self.site = root, root / "_site"
        if source:
            shutil.copytree(source, root)
        else:
            assert command("init", root).returncode == 0

    def write(self, path, content):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(content if isinstance(content, bytes) else content.encode())

    def configure(self, **sections):
        """Adds to the sections of _quarto.yml."""
        settings = yaml.safe_load((self.root / "_quarto.yml").read_bytes())
        for key, value in sections.items():
            settings[key] = settings.get(key, {}) | value if isinstance(value, dict) else value
        self.write("_quarto.yml", yaml.safe_dump(settings))

    def run(self, *arguments, **options):
        """With options for `subprocess.run`, the command gets a process of its own."""
        if options:
            return subprocess.run(
                [*COMMAND, *arguments], cwd=self.root, capture_output=True, text=True, **options
            )
        with contextlib.chdir(self.root):
            return command(*arguments)

    def start(self, *arguments):
        # A shell's background job ignores Ctrl-C, and its children would inherit that.
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
            return subprocess.Popen([*COMMAND, *arguments], cwd=self.root, text=True, **pipes)
        finally:
            signal.signal(signal.SIGINT, previous)

    def build(self, renderer="pandoc", *arguments, **options):
        """The renderer may also be `PLAIN`."""
        if renderer == PLAIN:
            done = subprocess.run(
                [need_quarto(), "render", *arguments],
                cwd=self.root,
                env=os.environ | {"QUARTO_PYTHON": sys.executable},
                capture_output=True,
                encoding="utf-8",
            )
        else:
            done = self.run("build", "--renderer", renderer, *arguments, **options)
        assert done.returncode == 0, done.stderr
        return done

    def html(self, path):
        return (self.site / path).read_text(encoding="utf-8")

    def published(self):
        """The names and contents of all the site's files, as one text to search."""
        files = snapshot(self.site).items()
        return "".join(f"{path}\n{content.decode(errors='replace')}" for path, content in files)
