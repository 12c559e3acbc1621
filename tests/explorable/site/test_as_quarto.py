"""What plain Quarto gets right, a build gets right. Plain Quarto is the oracle."""

import json
import os
import re
import shutil
from datetime import datetime

import pytest
import yaml
from articles import PLAIN, Article, need_quarto, notebook
from bs4 import BeautifulSoup

from explorable.site._project import yaml12

pytestmark = pytest.mark.build

SAVED_AT = datetime(2020, 3, 4, 12).timestamp()
CAPTION = "H<sub>2</sub>O&nbsp;by {{< var maker >}} at <https://a.test/b>"
TABLE = "from IPython.display import Markdown\nMarkdown('| a |\\n|---|\\n| 1 |')"
SETTINGS = """project:
  type: website
  render: ["*.qmd", "posts/*.ipynb"]
website:
  search: false
  page-footer: A <a href="https://a.test">link</a> &amp; more
lang: no
number-sections: true
html-math-method: mathml
"""


def saved(source, text, name, *tags):
    output = {"output_type": "stream", "name": "stdout", "text": [text]}
    cell = {
        "cell_type": "code",
        "id": name,
        "metadata": {"tags": tags},
        "source": source.splitlines(True),
    }
    return cell | {"execution_count": 1, "outputs": [output]}


def project(root, files):
    (empty := root.with_name(f"{root.name}-empty")).mkdir()
    article = Article(root, empty)
    for path, content in files.items():
        article.write(path, content)
        os.utime(root / path, (SAVED_AT, SAVED_AT))
    return article


HEAD = "---\ntitle: Saved\ndate: last-modified\n---"
FILES = {
    "_quarto.yaml": SETTINGS,
    "_environment": "QUARTO_PROFILE=short\n",
    "_quarto-short.yaml": "author: From the profile\n",
    "_variables.yml": "maker: Ada\n",
    "posts/_metadata.yaml": "subtitle: From the folder\n",
    "index.qmd": "# Home\n\n"
    "{{< embed posts/saved.ipynb#by-id >}}\n\n"
    '::: {.content-visible when-profile="short"}\nSHORT\n:::\n\n'
    f"```{{python}}\n#| label: tbl-a\n#| tbl-cap: {CAPTION}\n{TABLE}\n```\n",
    "named.qmd": "# Named {#sec-a}\n\n## Part {.unnumbered}\n\nSee @sec-a.\n",
    "dated.qmd": f"---\ntitle: {CAPTION}\ndate: last-modified\n---\n\nText.\n",
    "posts/saved.ipynb": notebook(
        {"cell_type": "raw", "id": "head", "metadata": {}, "source": HEAD.splitlines(True)},
        saved("print('PRINTED')", "PRINTED\n", "by-id"),
        saved(f"#| label: tbl-b\n#| tbl-cap: {CAPTION}\nprint(1)", "1\n", "captioned"),
        nbformat_minor=5,
    ),
}


def read(article, path):
    """What a reader sees of a page, and its structure."""
    page = BeautifulSoup(article.html(path), "html.parser")
    for ours in page.select(".download, .live-offer, script"):
        ours.decompose()
    parts = page.select("main, footer")
    marked = [f"{x.name} {x.get_text()}" for part in parts for x in part.select("sub, a.uri")]
    sections = [(x["id"], x["class"]) for x in page.select("section")]
    return page.html["lang"], " ".join(p.get_text() for p in parts).split(), marked, sections


def test_a_build_shows_what_plain_quarto_shows(tmp_path):
    need_quarto()
    plain, built = (project(tmp_path / name, FILES) for name in ("plain", "built"))
    plain.build(PLAIN)
    pages = ["index.html", "named.html", "dated.html", "posts/saved.html"]
    expected = [read(plain, page) for page in pages]
    for word in ("Ada", "sub 2", "SHORT", "PRINTED", "2020", "sec-a", "profile", "folder", "'no'"):
        assert word in str(expected)
    assert not built.build("quarto").stderr
    assert [read(built, page) for page in pages] == expected

    (built.site / "index.html").unlink()
    assert "0 of 4 pages must run" in built.build("quarto").stdout
    assert [read(built, page) for page in pages] == expected


def test_pandoc_agrees_or_warns(article):
    (article.root / "_quarto.yml").rename(article.root / "_quarto.yaml")
    for path in FILES.keys() - {"_quarto.yaml"}:
        article.write(path, FILES[path])
        os.utime(article.root / path, (SAVED_AT, SAVED_AT))
    article.write("_quarto.yaml.local", "lang: no")
    warnings = article.build().stderr
    language, words, marked, _ = read(article, "index.html")
    assert language == "no" and {"SHORT", "profile"} <= set(words)
    assert marked == ["sub 2", "a https://a.test/b"]
    assert re.search(r'href="#sec-a"[^>]*>Named<', article.html("named.html"))
    assert 'id="sec-a"' in article.html("named.html")
    assert "2020-03-04" in read(article, "dated.html")[1]
    for text in ("index.qmd: the shortcode in `{{< var", "dated.qmd: the shortcode", "{{< embed"):
        assert text in warnings
    assert "_environment" not in warnings and "sec-a" not in warnings


def test_a_freeze_is_used_unless_it_would_publish_what_is_hidden(tmp_path):
    need_quarto()
    code = "import os\nprint(os.environ.get('MOMENT', 'AFRESH'))"
    cell = f"```{{python}}\n{code}\n```\n"
    note = {"cell_type": "markdown", "metadata": {"tags": ["remove-cell"]}, "source": ["SECRET"]}
    article = project(
        tmp_path / "frozen",
        {
            "_quarto.yml": SETTINGS + "execute:\n  freeze: true\n  enabled: true\n",
            "_environment": "MOMENT=FROZEN",
            "index.qmd": f"---\ntitle: Edited\n---\n\n{cell}",
            "auto.qmd": f"---\ntitle: Auto\nfreeze: auto\necho: false\n---\n\n{cell}",
            "later/a.qmd": "# Later\n\n" + cell.replace("import os", "import os  # SECRET"),
            "posts/note.ipynb": notebook("# Note", note, code),
        },
    )
    article.build(PLAIN)
    shutil.rmtree(article.site)
    (article.root / "_environment").unlink()
    article.write("index.qmd", f"---\ntitle: Edited\n---\n\nMore.\n\n{cell}")
    article.write("later/_metadata.yml", "echo: false")
    warnings = article.build("quarto").stderr
    assert sorted(re.findall(r"(\S+) runs, since", warnings)) == ["later/a.qmd", "posts/note.ipynb"]
    assert "SECRET" not in article.published()
    frozen = [
        str(p.relative_to(article.site))
        for p in article.site.rglob("*.html")
        if "FROZEN" in p.read_text("utf-8")
    ]
    assert sorted(frozen) == ["auto.html", "index.html"]


def test_embedding_publishes_nothing_hidden(tmp_path):
    need_quarto()
    cells = [
        saved("#| label: a\nprint('shown'.upper())", "SHOWN\n", "a1"),
        saved("SECRET_input = 1", "", "a2", "remove-input"),
        saved("1", "SECRET_output", "a3", "remove-output"),
        saved("#| include: false\nSECRET_cell = 1", "SECRET_cell", "a4"),
    ]
    unrun = saved("#| eval: false\n1", "STALE", "a5")
    quiet = saved("#| label: a\nprint(1)  # SECRET_folder", "1\n", "a1")
    embeds = ("posts/page.ipynb#a", "_other.ipynb#a", "posts/quiet/page.ipynb#a")
    article = project(
        tmp_path / "embeds",
        {
            "_quarto.yml": SETTINGS.replace("posts/*", "posts/**/*"),
            "index.qmd": "# Home\n\n" + "".join(f"{{{{< embed {e} >}}}}\n\n" for e in embeds),
            "posts/page.ipynb": notebook("# Page", *cells, unrun),
            "_other.ipynb": notebook("# Other", *cells),
            "posts/quiet/_metadata.yml": "echo: false",
            "posts/quiet/page.ipynb": notebook("# Quiet", quiet),
        },
    )
    assert "_other.ipynb hides something" in article.build("quarto").stderr
    assert article.html("index.html").count("SHOWN") == 2
    assert re.findall(r"SECRET_\w+", article.published()) == []
    assert "STALE" not in article.html("posts/page.html")


def test_a_book_is_told_what_to_use(article):
    article.configure(project={"type": "book"})
    done = article.run("build")
    assert done.returncode == 1 and re.search("a book.*quarto render", done.stderr)


def test_yaml_is_read_as_version_1_2():
    """The values follow the core schema, in section 10.3.2 of the specification."""
    text = "[no, on, 1:30, 2020-01-02, 1_000, '1e3', '0o17', 010, 0o17, 0x1F, 1e3, -.5, ~, True]"
    words = ["no", "on", "1:30", "2020-01-02", "1_000", "1e3", "0o17"]
    values = [*words, 10, 15, 31, 1000.0, -0.5, None, True]
    assert json.dumps(yaml12.load(text)) == json.dumps(values)
    assert yaml12.load(yaml12.dump(values)) == yaml.safe_load(yaml12.dump(values)) == values


def test_quartos_own_messages_are_passed_on(tmp_path):
    need_quarto()
    files = {"_quarto.yml": SETTINGS, "index.qmd": "# Home\n\nSee @fig-none.", "b.qmd": "# B"}
    article = project(tmp_path / "messages", files)
    assert re.search(r"at index\.qmd: .*@fig-none", article.build("quarto").stderr)
    article.write("b.qmd", "---\ntitle: B\nnumber-sections: maybe\n---\n")
    done = article.run("build")
    assert done.returncode == 1 and "maybe" in done.stderr and "Stack trace" not in done.stderr
