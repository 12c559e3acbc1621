"""Ends a renderer and its kernels. Run as a program, it does so if the build itself is killed."""

import contextlib
import shutil
import sys

import psutil


def kill_tree(process: psutil.Process) -> None:
    with contextlib.suppress(psutil.Error):
        for each in [*process.children(recursive=True), process]:
            with contextlib.suppress(psutil.Error):
                each.kill()


if __name__ == "__main__":
    renderer = psutil.Process(int(sys.argv[1]))
    sys.stdin.read()  # Returns when the build, which holds the pipe's other end, is gone.
    kill_tree(renderer)
    shutil.rmtree(sys.argv[2], ignore_errors=True)
