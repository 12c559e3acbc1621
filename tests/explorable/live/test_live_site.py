"""What a build adds to the site for running posts in the page. No browser is needed."""

import json
import subprocess
import sys
import zipfile
from html import escape
from pathlib import PurePosixPath

import pytest
from articles import notebook, snapshot

from explorable._files import write
from explorable._library import authors_packages
from explorable._live.runtime import Runtime, runtime
from explorable.site._finish import _live
from explorable.site._finish._offer import add_download
from explorable.site._finish._wheel import wheel_address
from explorable.site._project.project import Project
from explorable.site._project.sources import read_page, split_options


class Post:
    """A post's source and its site. In place of a renderer, `plan` writes a page of listings."""

    def __init__(self, root):
        self.root, self.site = root, root / "_site"
        self.folder, self.page = root / "posts", self.site / "posts/index.html"
        write(root / "_quarto.yml", "")

    def html(self):
        return self.page.read_text(encoding="utf-8")

    def finish(self):
        project = Project(self.root)
        post = add_download(project, self.site, PurePosixPath("posts/index.html"), pytest.fail)
        _live.install(self.site, [post], None, authors_packages(self.root))
        file = self.page.with_suffix(".live.json")
        return json.loads(file.read_bytes()) if file.exists() else None


@pytest.fixture
def post(tmp_path):
    return Post(tmp_path)


def plan(post, *cells):
    write(post.folder / "index.ipynb", notebook(*cells))
    page = read_page(post.root, PurePosixPath("posts/index.ipynb"))
    code = [split_options(cell) for cell in page.cells if cell.cell_type == "code"]
    shown = [source for options, source in code if options.get("echo", True)]
    listings = "".join(f"<pre><code>{escape(source)}</code></pre>" for source in shown)
    write(post.page, f'<header id="title-block-header"></header>{listings}')
    return post.finish()


def kept(post, *cells):
    """For each cell, why it stays as built."""
    return [cell["kept"] for cell in plan(post, "pass", *cells)["cells"][1:]]


@pytest.mark.parametrize(
    "timing",
    [
        {"cell_type": "code", "metadata": {"tags": ["timing"]}, "source": "took = 1"},
        "#| tags: [timing]\ntook = 1",
        "from stereorot import benchmark\ntook = benchmark.run(10)",
        "from stereorot.benchmark import run as race\ntook = race(10)",
        "from time import perf_counter\ndef took(): return perf_counter()",
        "import timeit\ntook = min(timeit.repeat('1'))",
        "%%time\ntook = 1",
        "took = %timeit -o 1",
    ],
)
def test_timings_stay_as_built_with_all_that_follows_from_them(post, timing):
    first, second, third, other = kept(post, timing, "twice = [took] * 2", "twice", "time = 7 % 2")
    assert "measures time" in first and "timings" in second and "timings" in third
    assert not other


@pytest.mark.parametrize(
    ("later", "stays"),
    [
        ("fig = 2\nprint(fig)", False),
        ("for fig in range(2): print(fig)", False),
        ("[fig for fig in range(2)]", False),
        ("def draw(fig): return fig", False),
        ("def draw(): return fig\nfig = 2", False),
        ("class A:\n    fig = 2\n    size = fig", False),
        ("def outer():\n    def fig(): pass\n    return fig", False),
        ("def reset():\n    global fig\nfig = 2\nprint(fig)", False),
        ("print(math.pi)", False),
        ("fig = [fig for _ in range(2)]", True),
        ("class A:\n    size = fig", True),
        ("def draw(size=fig): pass", True),
        ("del fig", True),
        ("await fig", True),
        ("fig = fig + 1", True),
        ("fig += 1", True),
        ("def draw(): return fig", True),
        ("for fig in fig: pass", True),
        ("print(times)", True),
        ("print(table)", True),
    ],
)
def test_a_name_that_is_set_anew_owes_nothing_to_a_timing(post, later, stays):
    timing = "#| tags: [timing]\nimport math\nfig = 1\ntimes.append(1)\ntable['a'] = 1"
    assert bool(kept(post, "times, table = [], {}", timing, later)[-1]) == stays


def test_cells_say_what_they_lack(post):
    for name in ("secret.csv", "open.csv", "helper.py", "private.py"):
        write(post.folder / name, "import sympy")
    for name in ("open.csv", "helper.py"):
        write(post.page.parent / name, "import sympy")
    reasons = {
        "import numpy, numba, helper, private\nfrom ipywidgets import interact": None,
        "@numba.njit\ndef fast(): pass": "needs numba",
        "fast()": "needs numba",
        "interact(print, x=1)": "needs ipywidgets",
        "open('secret.csv')": "secret.csv, which is not published",
        "private.go()": "private, which is not published",
        "print(key)": "not published",
        "try:\n    import numba as fast\n    f = fast.njit\nexcept ImportError: pass": None,
        "from IPython.display import Audio, Video\nAudio([0], rate=1)": None,
        "Video('a.mp4')": "IPython.display.Video, which needs Jupyter",
        "%%bash\nls": "%%bash",
        "%matplotlib inline\nhelper.go(open('open.csv'))": None,
    }
    planned = plan(post, "#| echo: false\nkey = 'hunter2'", *reasons)
    for cell, reason in zip(planned["cells"], reasons.values(), strict=True):
        assert reason in cell["kept"] if reason else not cell["kept"], cell
    assert planned["files"] == ["helper.py", "open.csv"]
    assert planned["packages"] == ["numpy", "sympy"]
    assert "hunter2" not in json.dumps(planned)


def test_an_import_inside_a_function_holds_up_no_cell(post):
    cells = ["numba = 1", "def later():\n    import numba\n    return numba", "numba"]
    assert kept(post, *cells) == [None] * 3


def test_audio_brings_numpy(post):
    assert plan(post, "from IPython.display import Audio")["packages"] == ["numpy"]


def test_hidden_code_spoils_a_name_from_its_own_place_on(post):
    hidden = "#| echo: false\nimport math, json\nside = 2\nsides.append(2)"
    cells = ["import math\nside, sides = 1, []", "side", hidden, "math.pi", "json", "side", "sides"]
    assert list(map(bool, kept(post, *cells))) == [False, False, False, True, True, True]


@pytest.mark.parametrize("level", ["cell", "page", "folder", "project"])
@pytest.mark.parametrize(
    ("option", "planned"),
    [
        ("output: False", {"output": False}),
        ("output: 'asis'", {"output": "asis"}),
        ("warning: false  # Noisy.", {"warning": False}),
        ("error: true", {"may_fail": True}),
        ("eval: False", None),
        ("echo: false", None),
        ("include: false", None),
    ],
)
def test_options_count_wherever_they_are_set(post, level, option, planned):
    settings, cells = f"execute:\n  {option}", ["6 * 7"]
    if level == "cell":
        cells = [f"#| {option}\n6 * 7"]
    elif level == "page":
        cells.insert(0, f"---\n{settings}\n---")
    else:
        write(post.root / ("posts/_metadata.yml" if level == "folder" else "_quarto.yml"), settings)
    usual = {"output": True, "warning": True, "may_fail": False}
    own = "#| eval: true\n#| echo: true\n#| include: true\n#| output: true\n#| warning: true\n"
    entries = plan(post, *cells, f"{own}#| error: false\n1")["cells"]
    expected = [usual | planned, usual] if planned else [usual]
    assert [{name: entry[name] for name in usual} for entry in entries] == expected


def test_the_plan_leads_to_the_download_and_skips_its_install_cell(post):
    marked = "#| include: false\n#| offer-code: true\nb = 2"
    cells = plan(post, "a = 1", "# Prose\nMore", "", "#| echo: false\nhidden = 1", marked)["cells"]
    saved = json.loads((post.page.parent / "notebook/posts.ipynb").read_bytes())["cells"]
    offered = [cell for cell in saved if cell["cell_type"] == "code"]
    assert ["".join(offered[cell["index"]]["source"]) for cell in cells] == ["a = 1", marked]
    assert [cell["head"] + cell["source"] for cell in cells] == ["a = 1", marked]
    assert [(c["number"], c["shown"], c["output"]) for c in cells] == [
        (1, True, True),
        (4, False, False),
    ]


def test_package_names_are_folded_as_in_pyodides_lock():
    packages = {"a": {"depends": ["Ruamel.YAML", "b_.c"]}, "ruamel-yaml": {}, "b-c": {}}
    assert Runtime({}, packages).with_dependencies(["A"]) == packages.keys()


def test_the_button_names_the_packages_and_the_host(post):
    plan(post, "import numpy\ndef later():\n    from scipy import linalg")
    html = post.html()
    assert "Python, NumPy and SciPy" in html and "from cdn.jsdelivr.net, up to " in html
    assert "Matplotlib" not in html
    plan(post, "import networkx")
    assert "MB plus the size of networkx" in post.html()


def test_installing_twice_changes_nothing_and_switching_off_leaves_only_the_wheel(post):
    plan(post, "1")
    once = snapshot(post.site)
    post.finish()
    assert snapshot(post.site) == once
    write(post.root / "_quarto.yml", "stereorot:\n  live: false")
    assert post.finish() is None and "live" not in post.html()
    left = {path.as_posix() for path in snapshot(post.site)}
    assert left == {"posts/index.html", "posts/notebook/posts.ipynb", wheel_address()}


@pytest.mark.parametrize("cells", [["# Prose"], ["#| eval: false\n1"], ["%time 1"]])
def test_a_post_with_nothing_to_run_has_no_button(post, cells):
    assert plan(post, *cells) is None and "live" not in post.html()


def test_pip_installs_the_wheel_and_that_library_makes_the_same_wheel(post, tmp_path):
    plan(post, "1")
    wheel, target = post.site / wheel_address(), tmp_path / "installed"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*pip, "--target", target, wheel], check=True, capture_output=True)
    again = (
        f"import sys; sys.path.insert(0, {str(target)!r})\n"
        "from explorable.site._finish import _wheel\n"
        "assert _wheel.__file__.startswith(sys.path[0])\n"
        "sys.stdout.buffer.write(_wheel.wheel({}))"
    )
    made = subprocess.run([sys.executable, "-c", again], check=True, capture_output=True)
    assert made.stdout == wheel.read_bytes()
    assert "explorable/_live/page/vendor/marked/LICENSE" in zipfile.ZipFile(wheel).namelist()
    init = [sys.executable, "-m", "stereorot", "init", tmp_path / "new"]
    done = subprocess.run(init, cwd=target, capture_output=True, text=True)
    assert done.returncode == 1 and "no article to hand out" in done.stderr


def test_the_wheel_has_those_of_the_authors_packages_that_published_code_imports(post, tmp_path):
    sources = {
        "mine/__init__.py": "import helper\nfrom .private import *",
        "mine/private.py": "",
        "helper.py": "import sympy",
        "private.py": "",
    }
    for name, source in sources.items():
        write(tmp_path / "lib" / name, source)
    [cell] = plan(post, "#| echo: false\nimport private", "import mine\nmine")["cells"]
    packed = zipfile.ZipFile(post.site / wheel_address()).namelist()
    assert sources.keys() - packed == {"private.py"}
    assert (cell["kept"], cell["packages"]) == (None, ["sympy"])


def test_a_folder_that_is_not_pyodide_is_refused_by_name(tmp_path):
    with pytest.raises(ValueError, match=r"it lacks pyodide\.mjs"):
        runtime(tmp_path)
    for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"):
        (tmp_path / name).touch()
    (tmp_path / "pyodide-lock.json").write_text("[]")
    with pytest.raises(ValueError, match=r"pyodide-lock\.json is damaged"):
        runtime(tmp_path)
    (tmp_path / "pyodide-lock.json").write_text('{"packages": {}}')
    with pytest.raises(ValueError, match="lacks the wheels for matplotlib, mpmath, numpy"):
        runtime(tmp_path)
