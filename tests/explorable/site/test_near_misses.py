"""What looks like an attempt to hide something, and hides nothing, draws a warning."""

from pathlib import PurePosixPath

import pytest
from articles import notebook

from explorable.site._project.near_misses import near_misses
from explorable.site._project.project import Project
from explorable.site._project.sources import read_page


def cell(kind, source, *tags):
    return {"cell_type": kind, "metadata": {"tags": tags}, "source": source}


def warnings_of(root, content, name="a.ipynb", settings=""):
    (root / "_quarto.yml").write_text(settings)
    (root / name).parent.mkdir(exist_ok=True)
    (root / name).write_text(content if isinstance(content, str) else notebook(content), "utf-8")
    return list(near_misses(Project(root), read_page(root, PurePosixPath(name))))


@pytest.mark.parametrize(
    ("kind", "source", "tag", "quoted"),
    [
        ("code", "%matplotlib inline\n#| include: false\nx = 1", "", "#| include: false"),
        ("code", "# Set-up\n#| echo: false\nx = 1", "", "#| echo: false"),
        ("code", "#| label: a\n\n#| echo: false\nx = 1", "", "#| echo: false"),
        ("code", " #| echo: false\nx = 1", "", "#| echo: false"),
        ("code", "# echo: false\nx = 1", "", "# echo: false"),
        ("code", "#hide_input\nx = 1", "", "#hide_input"),
        ("code", '#| echo: "false"\nx = 1', "", "echo: 'false'"),
        ("code", "#| echo: flase\nx = 1", "", "flase"),
        ("code", "#| ecoh: false\nx = 1", "", "write `echo`"),
        ("code", "#| Include: false\nx = 1", "", "write `include`"),
        ("code", "#| hide: true\nx = 1", "", "`hide`"),
        ("code", "#| draft: true\nx = 1", "", "in front matter"),
        ("code", "x = 1", "remove-imput", "remove-imput"),
        ("markdown", "Words", "hide-input", "hide-input"),
        ("markdown", "#| include: false\nWords", "", "remove-cell"),
        ("markdown", "::: {.content-hiden}\nWords\n:::", "", "content-hiden"),
        ("markdown", "::: {content-hidden}\nWords\n:::", "", "{content-hidden}"),
        ("markdown", "::: {.hidden}\nWords\n:::", "", "{.hidden}"),
        ("markdown", '<p style="display: none">Words</p>', "", "display: none"),
        ("markdown", "draft: true", "", "three lines"),
        ("raw", "---\n\ndraft: true\n---", "", "three lines"),
        ("raw", "---\ntitle: A\nDraft: true\n---", "", "write `draft`"),
        ("raw", "---\nDraft: true\n---", "", "three lines"),
        ("raw", "---\ndrafts: true\n---", "", "write `draft`"),
        ("raw", "---\npublished: false\n---", "", "draft: true"),
        ("raw", "---\nexcute:\n  echo: false\n---", "", "write `execute`"),
        ("raw", "---\nexecute:\n  draft: true\n---", "", "in front matter"),
        ("raw", "A note to myself", "", "remove-cell"),
    ],
)
def test_a_near_miss_is_named_with_its_place(kind, source, tag, quoted, tmp_path):
    (warning,) = warnings_of(tmp_path, cell(kind, source, tag))
    assert warning.startswith("a.ipynb") and quoted in warning


@pytest.mark.parametrize(
    ("kind", "source"),
    [
        ("code", "#| echo: no\n#| output: asis\n#| output-location: slide\n#| eval: true\nx = 1"),
        ("code", "# include = False\n# hide the axes\nx = dict(echo=False)"),
        ("markdown", "Write `draft: true`, or:\n\n```python\n#| echo: false\n```"),
        ("markdown", '::: {.content-hidden when-format="pdf"}\nWords\n:::'),
        ("markdown", '::: {.callout-tip title="A hidden cost"}\nWords\n:::'),
        ("markdown", "::: {.hidden}\n$$\n\\def\\R{\\mathbb{R}}\n$$\n:::"),
        ("markdown", '<svg aria-hidden="true"></svg>'),
        ("raw", "---\ndraft: false\ndate: today\nhide-description: true\noutput-file: b\n---"),
        ("raw", "::: {.callout-note}"),
    ],
)
def test_ordinary_cells_draw_no_warning(kind, source, tmp_path):
    assert warnings_of(tmp_path, cell(kind, source)) == []


@pytest.mark.parametrize(
    ("name", "text", "settings", "quoted"),
    [
        ("a/Untitled1.qmd", "Words", "", "a/Untitled1.qmd is published"),
        ("index-Copy1.qmd", "Words", "", "index-Copy1.qmd is published"),
        ("waves copy/index.qmd", "Words", "", "waves copy/index.qmd is published"),
        ("a.qmd", "```{python, echo=FALSE}\nx = 1\n```", "", "echo=FALSE"),
        ("a.qmd", "Words", "website:\n  drafts: [b.qmd]", "_quarto.yml: `drafts` lists b.qmd"),
        ("a.qmd", "Words", "execute:\n  warnings: false", "_quarto.yml: `warnings`"),
    ],
)
def test_a_near_miss_in_a_name_or_a_setting(name, text, settings, quoted, tmp_path):
    (warning,) = warnings_of(tmp_path, text, name, settings)
    assert quoted in warning
