"""The notebook that a reader takes away."""

import base64
import json
import shlex
import sys
from pathlib import PurePosixPath
from types import SimpleNamespace

import nbformat
import pytest
from articles import notebook
from IPython.core.inputtransformer2 import TransformerManager

from explorable._files import write
from explorable.site._finish._download import download
from explorable.site._project.includes import read_with_includes
from explorable.site._project.sources import read_page

WHEEL = "assets/stereorot-1-py3-none-any.whl"


@pytest.fixture
def offered(tmp_path):
    def offered(source, attachments=None, code=(), **options):
        root = tmp_path / "article"
        (root / "posts/a").mkdir(parents=True)
        (root / "posts/a/é p.png").write_bytes(b"picture")
        (root / "posts/a/a.svg").write_bytes(b"<svg/>")
        (tmp_path / "outside.png").write_bytes(b"private")
        cell = {"cell_type": "markdown", "source": f"# Title\n{source}", "attachments": attachments}
        (root / "posts/a/index.ipynb").write_text(notebook(cell, *code))
        text = download(
            read_page(root, PurePosixPath("posts/a/index.ipynb")), root, WHEEL, **options
        )
        nbformat.validate(json.loads(text))
        return nbformat.reads(text, 4).cells

    return offered


def test_pictures_come_along(offered):
    _, cell = offered(
        "![a](%C3%A9%20p.png) <img src='é p.png'> ![b][c] ![](../../../outside.png)\n\n"
        "[c]: </posts/a/é p.png>"
    )
    ((name, picture),) = cell.attachments.items()
    assert base64.b64decode(picture["image/png"]) == b"picture"
    assert cell.source.count(f"attachment:{name}") == 3


def test_a_drawing_comes_along_in_the_form_that_jupyterlab_shows(offered):
    _, cell = offered("![a](a.svg)")
    assert cell.source == f"![a](data:image/svg+xml;base64,{base64.b64encode(b'<svg/>').decode()})"


LINKS = "[$b$](../b/index.ipynb#x) [home](/index.qmd) [up](#top) [far](https://a.org) `[c](d.qmd)`"


def test_links_lead_to_the_site(offered):
    head, cell = offered(LINKS, site_url="https://a.org/s")
    assert cell.source == (
        "[$b$](https://a.org/s/posts/b/index.html#x) [home](https://a.org/s/index.html) "
        "[up](#top) [far](https://a.org) `[c](d.qmd)`"
    )
    assert head.source == "# Title"


def test_without_the_sites_address_links_lead_to_the_other_downloads(offered):
    head, cell = offered(LINKS, left_out=2)
    assert cell.source == "[$b$](b.ipynb#x) home [up](#top) [far](https://a.org) `[c](d.qmd)`"
    assert "left out 2" in head.source


def test_what_the_page_does_not_show_stays_behind(offered):
    pasted = {name: {"image/png": "AAAA"} for name in ("shown.png", "deleted.png")}
    _, cell = offered("![](attachment:shown.png)<!-- ![](attachment:deleted.png) -->", pasted)
    assert cell.source == "![](attachment:shown.png)"
    assert list(cell.attachments) == ["shown.png"]


@pytest.mark.parametrize(
    ("site_url", "library"),
    [
        ("https://a.org/my s/", f"stereorot[notebook] @ https://a.org/my%20s/{WHEEL}"),
        (None, "./stereorot-1-py3-none-any.whl[notebook]"),
    ],
)
def test_the_install_cell_calls_pip_only_if_something_is_missing(
    offered, monkeypatch, site_url, library
):
    _, install, *_ = offered("Words", code=["1"], site_url=site_url)
    assert install.cell_type == "code" and install.metadata.tags == ["install"]
    calls = []
    shell = SimpleNamespace(
        run_line_magic=lambda name, line: calls.append([name, *shlex.split(line)])
    )
    python = TransformerManager().transform_cell(install.source)
    exec(python, {"get_ipython": lambda: shell})
    assert calls == []
    monkeypatch.setitem(sys.modules, "explorable", None)
    exec(python, {"get_ipython": lambda: shell})
    assert calls == [["pip", "install", "--quiet", library]]


def test_includes_nest_and_one_that_cannot_be_read_is_named(tmp_path):
    files = {
        "posts/a.qmd": "# A\n\n{{< include '../_b/b c.qmd' >}}\n\n{{< include _gone.qmd >}}",
        "_b/b c.qmd": "---\nauthor: B\n---\n## B\n\n```{python}\n{{< include /_b/c.py >}}\n```",
        "_b/c.py": "side = 3\n{{< include ../_b/c.py >}}",
    }
    for path, text in files.items():
        write(tmp_path / path, text)
    warnings = []
    page = read_with_includes(tmp_path, PurePosixPath("posts/a.qmd"), warnings.append)
    assert [cell.source.strip().split("\n")[0] for cell in page.cells[:2]] == ["## B", "side = 3"]
    assert len(warnings) == 2 and "lacks ../_b/c.py" in warnings[0] and "_gone.qmd" in warnings[1]
