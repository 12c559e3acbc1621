"""What an author hides is nowhere in the site: in no page, download, index or picture."""

import json
import re

from articles import PLAIN, need_quarto, notebook
from bs4 import BeautifulSoup

from explorable.site import finish

PICTURE = (
    "from IPython.display import SVG\nSVG('<svg xmlns=\"http://www.w3.org/2000/svg\">%s</svg>')"
)


def tagged(kind, source, *tags):
    cell = {"cell_type": kind, "metadata": {"tags": tags}, "source": source}
    return cell | ({"outputs": [], "execution_count": None} if kind == "code" else {})


def test_nothing_hidden_is_published(article, route, monkeypatch):
    monkeypatch.setenv("QUARTO_PROFILE", "public")
    article.configure(website={"drafts": ["posts/listed/index.qmd"], "search": route != "pandoc"})
    article.write("_quarto-public.yml", "website:\n  drafts: [posts/profiled/index.qmd]")
    files = {
        "listed/index.qmd": "# Listed\n\nSECRET_listed",
        "profiled/index.qmd": "# Profiled\n\nSECRET_profiled",
        "folder/_metadata.yml": "draft: true",
        "folder/deep/index.ipynb": notebook("# Deep\n\nSECRET_folder", PICTURE % "SECRET_picture"),
        "_aside/index.qmd": "SECRET_underscore",
        "quiet/_metadata.yml": "metadata-files: [_more.yml]",
        "quiet/_more.yml": "execute:\n  echo: false",
        "quiet/index.ipynb": notebook(
            "# Quiet",
            "from explorable import say\nSECRET_metadata = 1\nsay('shown'.upper() + '_1')",
            "#| echo: true\nSHOWN_2 = 1",
        ),
        "cells/index.ipynb": notebook(
            "# Cells\n\n::: {.content-hidden}\nSECRET_div\n:::\n\n"
            "[SECRET_span]{.content-hidden}\n\n"
            '::: {.content-visible when-profile="public"}\nSHOWN_3\n:::\n\n'
            '::: {.content-visible unless-format="html"}\nSECRET_format',
            PICTURE % "SECRET_enclosed",
            "#| echo: false\n#| offer-code: true\nSECRET_marked_but_enclosed = 1",
            tagged("markdown", ":::"),
            "#| echo: false\nfrom explorable import say\nSECRET_echo = 1\nsay('Computed')",
            "#| include: false\nprint('SECRET_include')",
            "#| output: false\nprint('secret_output'.upper())",
            "#| warning: false\nimport warnings\nwarnings.warn('secret_warning'.upper())",
            tagged("code", "print('SECRET_tag')", "remove-cell"),
            tagged("code", "SECRET_quarto_tag = 1", "hide-code"),
            "SHOWN_4 = 1",
            "#| echo: false\n#| offer-code: true\nOFFERED_1 = 1",
            tagged("code", "#| include: false\nOFFERED_2 = 1", "offer-code"),
            tagged("code", "#| echo: false\n#| offer-code: false\nSECRET_no = 1", "offer-code"),
            tagged("markdown", "{{< include _prose.qmd >}}"),
        ),
        "cells/_prose.qmd": "INCLUDED_prose [SECRET_included_span]{.content-hidden}",
        "parts/index.qmd": "# Parts\n\n{{< include _part.qmd >}}\n\n```{python}\nlast = 1\n```",
        "parts/_part.qmd": (
            "```{python}\n#| echo: false\nSECRET_included = 1\n```\n\n"
            "```{python}\nINCLUDED_code = 1\n```"
        ),
    }
    if route != PLAIN:  # Quarto itself takes no notice of these tags.
        cells = [tagged("markdown", "SECRET_note", "remove-cell")]
        files["tags.ipynb"] = notebook(*cells, tagged("code", "SECRET_input = 1", "remove-input"))
    for path, content in files.items():
        article.write(f"posts/{path}", content)
    article.build(route)

    published = article.published()
    assert re.findall(r"SECRET_\w+", published) == []
    assert all(f"SHOWN_{number}" in published for number in (1, 2, 3, 4))
    offered = {file.stem: file.read_text("utf-8") for file in article.site.rglob("*.ipynb")}
    assert offered.keys() - {"tags"} == {"quiet", "cells", "parts"}
    assert "SHOWN_2" in offered["quiet"] and "SHOWN_4" in offered["cells"]
    assert re.findall(r"OFFERED_\d", offered["cells"]) == ["OFFERED_1", "OFFERED_2"]
    assert "OFFERED" not in article.html("posts/cells/index.html")
    for name, included in {"cells": "INCLUDED_prose", "parts": "INCLUDED_code"}.items():
        html = article.html(f"posts/{name}/index.html")
        assert (included in offered[name]) == (included in html) == (route != "pandoc")
        # Python in the page finds each cell by its number.
        page = BeautifulSoup(html, "html.parser")
        cells = json.loads(article.html(f"posts/{name}/index.live.json"))["cells"]
        for cell in (cell for cell in cells if cell["shown"]):
            box = page.select_one(f'.cell[data-execution_count="{cell["number"]}"]')
            assert box.select_one("code").text == cell["source"]


def test_hidden_prose_is_in_no_file_and_a_leak_is_named(article, renderer):
    prose = [
        "## Method <!-- SECRET_heading -->",
        "::: {.content-hidden}\nFor tutors.[^t] [Key][k]\n:::\n\nKept.[^u]",
        "[^t]: SECRET_footnote\n\n    SECRET_more\n\n[k]: SECRET_address\n\n[^u]: SHOWN_1",
        '<div class="content-hidden">\n\n<div>SECRET_inner</div>\n\nSECRET_div\n\n</div>',
        '[//]: # (SECRET_note)\n\nSHOWN_2 <span class="content-hidden">SECRET_span</span>',
        "```\n[1]: SHOWN_3\n```\n\nThe [answers](_answers.ipynb) come later.",
    ]
    cells = [tagged("markdown", text) for text in prose]
    latex = {"cell_type": "raw", "metadata": {"format": "text/latex"}, "source": "SECRET_latex"}
    cells += [tagged("markdown", "SECRET_input", "remove-input"), latex, "1\n#| echo: false"]
    article.write("posts/a/index.ipynb", notebook("# A", *cells))
    article.write("posts/a/_answers.ipynb", notebook("# Answers\n\nSECRET_linked"))
    article.write("posts/b.qmd", "# B\n\nWords <!-- SECRET_comment -->")
    tools = "---\ntitle: C\ncode-tools: true\n---\n\n::: {.content-hidden}\nQUOTED\n:::\n"
    article.write("c.qmd", tools)
    said = article.build(renderer).stderr

    assert re.findall(r"SECRET_\w+", article.published()) == []
    for file in ("index.html", "notebook/a.ipynb"):
        assert len(set(re.findall(r"SHOWN_\d", article.html(f"posts/a/{file}")))) == 3
    assert "broken link to posts/a/_answers" in said and "cell 10: `#| echo: false`" in said
    assert ("c.qmd: the page holds its source" in said) == ("QUOTED" in article.published())


def test_comments_are_dropped_from_pages_listings_and_feeds_but_not_from_code(article):
    need_quarto()
    article.configure(website={"site-url": "https://site.example"})
    article.write("index.qmd", "---\ntitle: Home\nlisting: {contents: posts, feed: true}\n---\n")
    script = '<script>document.title = "<!-- SHOWN_script -->"</script>'
    article.write(
        "posts/a.qmd", f"# A\n\nFirst <!-- SECRET --> words.\n\n`<!-- SHOWN_code -->` {script}"
    )
    article.write("kept.qmd", "---\ntitle: B\nstrip-comments: false\n---\n\n<!-- SHOWN_kept -->")
    article.build("quarto")
    assert "SECRET" not in article.published()
    assert re.search(r"First\s+words", article.html("index.html"))
    assert re.findall(r"SHOWN_\w+", article.html("posts/a.html")) == ["SHOWN_code", "SHOWN_script"]
    assert "SHOWN_kept" in article.html("kept.html")


def test_finishing_removes_no_source_where_the_site_is_the_article(article):
    article.write("_notes.qmd", "Mine")
    finish(article.root, article.root)
    assert (article.root / "_notes.qmd").exists()


def test_hidden_code_that_the_page_quotes_draws_a_warning(article, capsys):
    cells = ["#| echo: false\nlog_in('hunter2')", "#| echo: false\nprint('''\nA long report\n''')"]
    article.write("posts/a.ipynb", notebook(*cells))
    printed = "<pre>----&gt; 1 log_in(<b>'hunter2'</b>)</pre><pre>A long report</pre>"
    article.write("_site/posts/a.html", f'<header id="title-block-header"></header>{printed}')
    finish(article.root, article.site)
    assert re.findall(r"cell (\d): its code is hidden", capsys.readouterr().err) == ["1"]


def test_a_tag_that_plain_quarto_passes_over_is_named(article, capsys):
    cells = [tagged(kind, "1", "remove-cell") for kind in ("code", "markdown")]
    article.write("posts/a.ipynb", notebook(*cells))
    article.write("_site/posts/a.html", "As Quarto rendered it")
    finish(article.root, article.site)
    assert re.findall(r"cell (\d) is published", capsys.readouterr().err) == ["2"]


def test_hiding_reaches_a_page_that_has_run(article, renderer):
    article.write("posts/a/index.ipynb", notebook("LATER_HIDDEN = 1"))
    article.build(renderer)
    assert "LATER_HIDDEN" in article.published()
    article.write("posts/_metadata.yml", "echo: false")
    article.build(renderer)
    assert "LATER_HIDDEN" not in article.published()


def test_a_file_that_looks_like_a_post_is_named(article):
    article.configure(project={"render": ["*.qmd", "posts/**/*.ipynb", "!private.qmd"]})
    for name in ["a/index.md", "b/post.ipynb.json", "c.Rmd", "d/README.md", "e/private.qmd"]:
        article.write(f"posts/{name}", "Words")
    named = re.findall(r"posts/(\S+) is not published", article.build().stderr)
    assert named == ["a/index.md", "b/post.ipynb.json", "c.Rmd"]
    assert not (article.site / "posts").exists()
