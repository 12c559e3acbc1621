"""A build deletes and replaces only what a build wrote."""

import errno
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from articles import notebook, snapshot

from explorable._files import digest, source_files, state
from explorable.site._builder import _output

THEIRS = {
    "thesis.docx": b"Years of work",
    "notes.html": b"<p>By hand",
    "posts/gone/margin.txt": b"Beside a page",
    "report/index.html": b'<meta name="generator" content="quarto-1.9">Another project',
    "assets/fonts/mine.woff2": b"A font",
    ".git/HEAD": b"ref: refs/heads/gh-pages",
}


@pytest.fixture
def www(article):
    """An article with two posts, and its site's folder beside it."""
    article.configure(project={"output-dir": "../www"})
    article.site = article.root.with_name("www")
    for name in ("kept", "gone"):
        article.write(f"posts/{name}/index.ipynb", notebook(f"# {name.upper()}_TITLE"))
    return article


def add_theirs(article):
    for path, content in THEIRS.items():
        article.write(f"../www/{path}", content)


def assert_only_the_post_goes(article, renderer="pandoc"):
    shutil.rmtree(article.root / "posts/gone")
    done = article.build(renderer)
    assert {path: (article.site / path).read_bytes() for path in THEIRS} == THEIRS
    assert "KEPT_TITLE" in article.published() and "GONE_TITLE" not in article.published()
    assert os.listdir(article.site / "posts/gone") == ["margin.txt"]
    return done


def test_other_files_stay_and_a_deleted_post_goes(www, renderer):
    add_theirs(www)
    assert "thesis.docx" in www.build(renderer).stdout
    www.write("../www/later.txt", "Added")
    assert "up to date" in www.build(renderer).stdout
    shutil.rmtree(www.root / ".stereorot")  # As in a new clone, with the site committed.
    assert_only_the_post_goes(www, renderer)
    assert www.html("later.txt") == "Added"


@pytest.mark.parametrize("has_record", [True, False])
def test_a_site_of_an_earlier_release_is_rebuilt(www, has_record):
    """Those had no list of their files, and a fingerprint of the whole folder in the cache."""
    www.write("posts/gone/index.ipynb", notebook("# GONE_TITLE" + "\n\n[Data](a.csv)" * has_record))
    www.write("posts/gone/a.csv", "1")
    www.build()
    (www.site / ".stereorot-files").unlink()
    www.write("../www/assets/stereorot-0.2.0-py3-none-any.whl", "Old")
    www.write("assets/style.css", "/* Changed since. */")
    whole = digest([(path, state(www.site / path)) for path in source_files(www.site)])
    www.write(".stereorot/built.json", f'{{"inputs": "", "site": "{whole}", "warnings": []}}')
    if has_record:
        shutil.rmtree(www.root / "posts/gone")
        www.build()
        assert not (www.site / "posts/gone").exists()
    else:
        add_theirs(www)
        assert "thesis.docx" in assert_only_the_post_goes(www).stdout
    assert len(list(www.site.glob("assets/*.whl"))) == 1
    assert www.html("assets/style.css") == "/* Changed since. */"


@pytest.mark.parametrize("name", ["index.html", "assets/style.css"])
def test_a_file_of_the_same_name_stops_the_build(www, name):
    add_theirs(www)
    www.write(f"../www/{name}", "By hand")
    before = snapshot(www.site)
    done = www.run("build", "--renderer", "pandoc")
    assert done.returncode == 1 and f"holds a {name} that no build wrote" in done.stderr
    assert snapshot(www.site) == before


def test_a_file_that_our_own_page_links_to_is_not_replaced(www):
    www.write("reference.qmd", "# Reference\n\n[Data](data.csv)")
    www.build()
    www.write("../www/data.csv", "By hand")
    www.write("data.csv", "The article's")
    done = www.run("build", "--renderer", "pandoc")
    assert done.returncode == 1 and "holds a data.csv that no build wrote" in done.stderr
    assert www.html("data.csv") == "By hand"


@pytest.mark.parametrize("folder", [".", "..", "posts", "assets"])
def test_a_folder_with_the_sources_is_refused(www, folder):
    www.configure(project={"output-dir": folder})
    before = snapshot(www.root)
    done = www.run("build")
    assert done.returncode == 1 and "holds the article's sources" in done.stderr
    assert snapshot(www.root) == before


def test_a_checkout_that_an_earlier_release_stranded_is_put_back(www):
    www.write(".stereorot/previous/.git/HEAD", "Stranded")
    www.build()
    assert www.html(".git/HEAD") == "Stranded"


def test_a_folder_on_another_file_system(www):
    if not os.path.isdir("/dev/shm") or os.stat("/dev/shm").st_dev == www.root.stat().st_dev:
        pytest.skip("there is no second file system")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        www.configure(project={"output-dir": folder})
        www.site = Path(folder)
        www.build()
        www.write("reference.qmd", "# Changed")
        www.build()
        assert "Changed" in www.html("reference.html")


def test_a_full_disk_is_one_line_and_leaves_the_site_whole(www, monkeypatch):
    www.build()
    before, write = snapshot(www.site), _output.write

    def until_full(file, content):
        if file.name == "2":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(file))
        write(file, content)

    monkeypatch.setattr(_output, "write", until_full)
    www.write("posts/kept/index.ipynb", notebook("# Renamed"))
    (line,) = www.run("build", "--renderer", "pandoc").stderr.splitlines()
    assert "No space left" in line and snapshot(www.site) == before


def test_an_update_that_is_cut_short_is_completed_by_the_next(www, monkeypatch):
    www.build()
    www.write("posts/new/index.ipynb", notebook("# NEW_TITLE"))
    replace = os.replace

    def until_the_new_page(source, target):
        replace(source, target)
        if Path(target) == www.site / "posts/new/index.html":
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", until_the_new_page)
        www.build()
    shutil.rmtree(www.root / "posts/new")
    www.build()
    assert "NEW_TITLE" not in www.published()
