"""The cache, failures and `init`."""

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import psutil
import pytest
from articles import executed, notebook, snapshot
from fontTools.ttLib import TTFont

import stereorot

POST = "posts/a/index.ipynb"
LINGER = "import os\nopen({!r}, 'w').write(str(os.getpid()))\nwhile True: pass"
UNDRAWABLE = "import matplotlib.pyplot as plt\nplt.title(r'$\\fracc{1}{2}$');"


def offered(article, name):
    """A file of the wheel that Python in the page installs."""
    [wheel] = article.site.glob("assets/*.whl")
    return zipfile.ZipFile(wheel).read(name)


def gone(pid_file):
    """A process that was killed takes a moment to end."""
    with contextlib.suppress(psutil.NoSuchProcess):
        process, deadline = psutil.Process(int(pid_file.read_text())), time.monotonic() + 5
        while process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.02)
    return True


def test_only_what_changed_runs_again(article, renderer):
    code = "open('made.txt', 'w').write('x')\nopen('../../tables/n.txt').read()"
    note = "import logging\nlogging.getLogger('stereorot').warning('a ' + 'thin grid')"
    article.write("tables/n.txt", "FIRST")
    article.write(POST, notebook("# A\n\n[made](made.txt)", code))
    article.write("posts/b/index.ipynb", notebook("1", note))
    first = article.build(renderer)
    assert len(executed(first)) == 2 and f"with {renderer.title()}" in first.stdout
    assert first.stderr == "warning: posts/b/index.ipynb, cell 2: a thin grid\n"
    assert "a thin grid" not in article.published()
    assert "up to date" in article.build(renderer).stdout

    article.write(POST, notebook("# A\n\nNew words, [made](/posts/a/made.txt)", code))
    again = article.build(renderer)
    assert executed(again) == [] and again.stderr == first.stderr
    assert "New words" in article.html("posts/a/index.html")
    assert article.html("posts/a/made.txt") == "x"
    assert not (article.root / "posts/a/made.txt").exists()

    article.write("tables/n.txt", "SECOND")
    assert executed(article.build(renderer)) == [POST]
    assert "SECOND" in article.html("posts/a/index.html")

    shutil.rmtree(article.root / "posts/b")
    assert executed(article.build(renderer, "--force")) == [POST]
    assert not (article.site / "posts/b").exists()
    (article.site / "index.html").unlink()
    assert executed(article.build(renderer)) == [] and (article.site / "index.html").exists()


def test_a_damaged_cache_only_causes_a_rerun(article, renderer):
    for name in "ab":
        article.write(f"posts/{name}/index.ipynb", notebook("42 * 1000"))
    article.build(renderer)
    cut, altered = (article.root / ".stereorot/outputs").rglob("*.zip")
    cut.write_bytes(cut.read_bytes()[:100])
    altered.write_bytes(altered.read_bytes().replace(b"42000", b"43000"))
    article.write(".stereorot/built.json", "[null]")
    article.write(".stereorot/rendered.zip", "cut short")
    assert len(executed(article.build(renderer))) == 2
    assert all("42000" in article.html(f"posts/{name}/index.html") for name in "ab")


def test_the_font_follows_the_mathematics(article):
    for letter in "αβ":
        article.write(POST, notebook(f"# A\n\n${letter}$"))
        article.build()
        held = TTFont(article.site / "assets/fonts/math.woff2").getBestCmap()
        assert [c for c in "αβ" if ord(c) in held] == [letter]


def test_a_file_from_an_earlier_post_counts_as_input(article):
    article.write("posts/b/index.ipynb", notebook("int(open('../../n.txt').read()) * 1000"))
    for number in (41, 42):
        article.write(POST, notebook(f"open('../../n.txt', 'w').write('{number}')"))
        article.build()
        assert f"{number}000" in article.html("posts/b/index.html")


def test_the_cache_follows_the_library_but_not_the_builder(article, tmp_path):
    library = shutil.copytree(Path(stereorot.__file__).parents[1], tmp_path / "lib")
    environment = os.environ | {"PYTHONPATH": str(library)}
    article.write(POST, notebook("import stereorot\ngetattr(stereorot, 'NEW', 0) * 2"))
    article.build()
    for name in ("explorable/site/_builder/__init__.py", "explorable/_player/player.js"):
        with (library / name).open("a") as file:
            file.write("\n")
    assert executed(article.build(env=environment)) == []
    with (library / "stereorot/__init__.py").open("a") as file:
        file.write("NEW = 21000\n")
    assert executed(article.build(env=environment)) == [POST]
    assert "42000" in article.html("posts/a/index.html")
    assert b"NEW = 21000" in offered(article, "stereorot/__init__.py")


def test_the_cache_and_the_wheel_follow_a_package_of_the_authors(article):
    article.write(POST, notebook("import mine\nmine.VALUE * 2"))
    for value in (21000, 32000):
        article.write("lib/mine/__init__.py", f"VALUE = {value}")
        assert executed(article.build()) == [POST]
        assert str(2 * value) in article.html("posts/a/index.html")
        assert b"VALUE = %d" % value in offered(article, "mine/__init__.py")


def test_faults_are_named_and_the_last_site_stays(article, renderer, tmp_path):
    article.write(POST, notebook("# Good"))
    article.build(renderer)
    good, pid_file = snapshot(article.site), tmp_path / "pid"
    huge = "from explorable import *\nSlider(0, 1, 1e-9)"
    for path, content, message in [
        (
            POST,
            notebook("# A", "x = 0\n1 / x"),
            f"{POST}, cell 2: ZeroDivisionError.*\n  line 2: 1 / x",
        ),
        (POST, notebook("1", LINGER.format(str(pid_file))), "cell 2: still running after 2 s"),
        (POST, notebook("import os\nos._exit(1)"), "cell 1: the kernel died"),
        (POST, notebook(UNDRAWABLE), f"{POST}, cell 1: ValueError"),
        (POST, notebook("input()"), "cell 1: StdinNotImplemented"),
        (POST, notebook(huge), "slider grid is past the limit of 200"),
        (POST, notebook("# A", "print('x' * 10**8)"), "cell 2: its printed text .* limit of 1 MB"),
        (POST, '{"cells": [\n<<<<<<< HEAD', f"{POST}, line 2: broken JSON"),
        (POST, "[]", "not a notebook"),
        (POST, '{"cells": [{}]}', "cell 1: broken cell"),
        (POST, notebook("# é").encode("cp1252"), "not UTF-8"),
        (POST, notebook("---\ntitle: a: b\n---"), "cell 1, front matter: broken YAML"),
        (POST, notebook("#| fig-cap: a: b\n1"), "cell 1, options.*: broken YAML"),
        (
            "reference.qmd",
            "A\n\n```{python}\nnope\n```",
            "reference.qmd, cell at line 3: NameError",
        ),
        ("_quarto.yml", "project: [", "_quarto.yml: broken YAML"),
    ]:
        original = (article.root / path).read_bytes()
        article.write(path, content)
        patience = "2" if "still running" in message else "120"
        done = article.run("build", "--renderer", renderer, "--timeout", patience)
        assert done.returncode == 1 and re.search(message, done.stderr), done.stderr
        assert len(done.stderr.splitlines()) <= (6 if "ValueError" in message else 3), done.stderr
        assert snapshot(article.site) == good
        article.write(path, original)
    assert gone(pid_file)


@pytest.mark.skipif(os.name != "posix", reason="Windows has no signals to send")
def test_an_interrupt_leaves_the_site_and_no_kernel(article, renderer, tmp_path):
    article.build(renderer)
    for stop in ("SIGINT", "SIGTERM", "SIGKILL"):
        assert_stops_cleanly(article, renderer, tmp_path / f"{stop}.pid", stop)


def assert_stops_cleanly(article, renderer, pid_file, stop):
    good = snapshot(article.site)
    article.write(POST, notebook("1", LINGER.format(str(pid_file))))
    with article.start("build", "--renderer", renderer, "--timeout", "30") as build:
        while build.poll() is None and not (pid_file.exists() and pid_file.read_text()):
            time.sleep(0.05)
        build.send_signal(getattr(signal, stop))
        message = build.communicate(timeout=60)[1]
    if stop != "SIGKILL":
        assert build.returncode == 130
        assert message.strip() == f"stereorot: interrupted in {POST}, cell 2"
    assert gone(pid_file) and snapshot(article.site) == good


def test_no_two_pages_ever_run_at_once(article, tmp_path):
    log = tmp_path / "log"
    note = f"print({{!r}}, file=open({str(log)!r}, 'a'), flush=True)\n"
    for name in "ab":
        cell = note.format("start") + "import time; time.sleep(0.2)\n" + note.format("end")
        article.write(f"posts/{name}/index.ipynb", notebook(cell))
    builds = [article.start("build", "--renderer", "pandoc", "--force") for _ in range(2)]
    assert [build.communicate()[1] for build in builds] == ["", ""]
    assert log.read_text().split() == ["start", "end"] * 4


EXPLORED = """from explorable import Slider, explore, plane

@explore(plane()[0], alt="Empty", t=Slider(0, 2))
def draw(t):
    return 1 / (2 - t)
"""
HELPER = "#| label: helper\n#| echo: no\n\ndef half(p):\n    return q / 2\n\n"


def test_an_error_quotes_the_innermost_line_of_the_authors(article, renderer):
    article.write("posts/a/mine.py", "import json\ndef read():\n    return json.loads('{')")
    article.write("lib/ours.py", "\nx = (")
    cases = [
        (["# A", HELPER, "half(1)"], [f"{POST}, cell 2, line 5: return q / 2"]),
        ([EXPLORED], ["line 5: return 1 / (2 - t)", "with the sliders at {'t': 2}"]),
        (["import mine\nmine.read()"], ["posts/a/mine.py, line 3: return json.loads('{')"]),
        (["import ours"], ["lib/ours.py, line 2: x = ("]),
        (["\n\n#| echo: true\nx = 1\nx +* 2\nx"], ["line 5: x +* 2"]),
    ]
    for cells, expected in cases if renderer == "pandoc" else cases[:1]:  # The kernel is the same.
        article.write(POST, notebook(*cells))
        first, *rest = article.run("build", "--renderer", renderer).stderr.splitlines()
        assert f"{POST}, cell {len(cells)}: " in first
        assert [line.strip() for line in rest] == expected


def test_init_overwrites_nothing(article):
    before = snapshot(article.root)
    done = article.run("init", ".")
    after = snapshot(article.root)
    assert done.returncode == 0 and "Kept index.qmd" in done.stdout
    assert {path: after[path] for path in before} == before
    assert json.loads(after[Path("posts/onto-the-circle/index.ipynb")])["cells"]


def test_init_hands_out_the_workflow_and_the_wheel_that_it_installs(article):
    workflow = (article.root / ".github/workflows/pages.yml").read_text("utf-8")
    (wheel,) = article.root.glob(re.search(r"ls (\S+\.whl)", workflow)[1])
    program = "import stereorot._cli as cli; print(cli.__file__)"
    environment = os.environ | {"PYTHONPATH": str(wheel)}
    found = subprocess.check_output([sys.executable, "-c", program], env=environment)
    assert wheel.name.encode() in found
    older = wheel.rename(wheel.with_name("stereorot-0.0.1-py3-none-any.whl"))
    article.run("init", ".")
    assert list(wheel.parent.glob("*.whl")) == [older]


def test_an_article_without_posts_builds(article, renderer):
    assert f"with {renderer.title()}" in article.build(renderer).stdout
    assert "Can you rotate" in article.html("index.html")


def test_building_where_there_is_no_article(article):
    done = article.run("build", "assets")
    assert done.returncode == 1 and "stereorot init" in done.stderr
