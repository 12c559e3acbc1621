"""How `make site` comes by Quarto, with stand-ins for pip and conda."""

import os
import re
import shutil
import subprocess

import pytest
from articles import REPOSITORY

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it is a shell script")
TOOLS = ["sh", "bash", "basename", "cat", "chmod", "dirname", "grep", "mkdir", "rm", "touch"]
WORKS = "echo 1.9.38"
# As conda-forge's, this Quarto answers only once its environment is activated.
CONDA = """echo conda >>"$CALLS"
mkdir -p "$5/bin" "$5/etc/conda/activate.d"
echo 'export VERSION=1.9.38' >"$5/etc/conda/activate.d/quarto.sh"
printf '#!/bin/sh\\necho $VERSION' >"$5/bin/quarto" && chmod +x "$5/bin/quarto"
"""


@pytest.fixture
def machine(tmp_path):
    class Machine:
        venv = tmp_path / "my venv"

        def put(self, path, script):
            (file := tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f"#!/bin/sh\n{script}\n")
            file.chmod(0o755)

        def install(self):
            """Gives the installers that were called, and whether Pandoc must stand in."""
            (calls := tmp_path / "calls").write_text("")
            done = subprocess.run(
                ["sh", REPOSITORY / "scripts/install_quarto.sh", self.venv, "1.9.38"],
                env={"PATH": str(tmp_path / "bin"), "CALLS": str(calls)},
                capture_output=True,
                check=True,
            )
            return calls.read_text().split(), b"Pandoc stands in" in done.stdout

    (tmp_path / "bin").mkdir()
    for name in TOOLS:
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    Machine().put("my venv/bin/python", 'echo pip >>"$CALLS"; exit 1')
    return Machine()


def test_one_on_the_path_is_used(machine):
    machine.put("bin/quarto", "echo 1.10.18")
    assert machine.install() == ([], False)


def test_pypi_comes_before_conda(machine):
    machine.put("bin/conda", CONDA)
    machine.put("ready", WORKS)
    ready, target = machine.venv.with_name("ready"), machine.venv / "bin/quarto"
    machine.put(
        "my venv/bin/python", f'echo pip >>"$CALLS"; cat "{ready}" >"{target}"; chmod +x "{target}"'
    )
    assert machine.install() == (["pip"], False)
    assert machine.install() == ([], False)


@pytest.mark.parametrize(("conda", "unfit"), [("micromamba", ""), ("conda", "echo 1.6.43")])
def test_a_failed_install_is_tried_again(machine, conda, unfit):
    machine.put("bin/quarto", unfit)
    assert machine.install() == (["pip"], True)
    machine.put(f"bin/{conda}", 'echo conda >>"$CALLS"; exit 1')
    assert machine.install() == (["conda"], True)
    machine.put(f"bin/{conda}", CONDA)
    assert machine.install() == (["conda"], False)
    assert machine.install() == ([], False)


def test_make_and_the_workflow_pin_one_version():
    (version,) = re.findall(r"^QUARTO := (.*)", (REPOSITORY / "Makefile").read_text(), re.M)
    assert f"version: {version}\n" in (REPOSITORY / ".github/workflows/pages.yml").read_text()
