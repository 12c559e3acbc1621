"""Editing the article, in the forms that people really save."""

import json
import re

import pytest
from articles import REPOSITORY, notebook, snapshot

PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="  # noqa: E501


def test_an_edited_coefficient_appears_under_the_sliders(article, renderer, visit):
    path = "posts/almost-cosine-and-sine/index.ipynb"
    post = json.loads((REPOSITORY / path).read_bytes())
    code = ["".join(cell["source"]) for cell in post["cells"] if cell["cell_type"] == "code"]
    last = next(k for k, cell in enumerate(code) if "label: fig-lens" in cell)
    # The post's other explorers would only take time.
    kept = [cell.partition("@explore")[0] for cell in code[:last]] + [code[last]]
    source = notebook(*(f"\n{cell}" for cell in kept))

    def readout(text):
        article.write(path, text)
        article.build(renderer)
        page = visit((article.site / path).with_suffix(".html").as_uri(), article.site.as_uri())
        page.locator("#fig-lens").scroll_into_view_if_needed()
        page.locator("#fig-lens input").fill("60")
        return page.locator("#fig-lens .explorer-readout").inner_text()

    assert "cos ≈ 0.0000" in readout(source)
    # P(1/2) is then 1/2, and z(1/2)² = (−7/25, 24/25).
    edited = re.sub(r"coefficients = \[.*?\]", "coefficients = [1, 0]", source, count=1)
    assert "cos ≈ -0.2800" in readout(edited).replace("−", "-")


def test_the_explorers_in_the_manual_work_in_a_new_folder(article, visit):
    manual = (REPOSITORY / "docs" / "figures.md").read_text(encoding="utf-8")
    article.write("posts/new/a.ipynb", notebook(*re.findall(r"```python\n(.*?)```", manual, re.S)))
    assert not article.build().stderr
    page = visit((article.site / "index.html").as_uri())
    page.locator(".post-list a").click()
    page.wait_for_url("**/a.html")
    flat, in_space = page.locator(".explorer").all()
    for explorer in (flat, in_space):
        explorer.scroll_into_view_if_needed()
        (slider := explorer.locator("input:enabled").first).wait_for()
        before = explorer.locator("svg.plot").screenshot()
        slider.press("PageUp")
        assert explorer.locator("svg.plot").screenshot() != before


def test_files_as_people_save_them(article, renderer, visit):
    stale = {"output_type": "stream", "name": "stdout", "text": "STALE"}
    used = {"cell_type": "code", "metadata": {"id": "x", "colab": {}}, "outputs": [stale]}
    pasted = {
        "cell_type": "markdown",
        "source": ["![A pixel](attachment:image.png)"],
        "attachments": {"image.png": {"image/png": PIXEL}},
    }
    foreign = {
        "kernelspec": {"name": "conda-env-nowhere-py"},
        "widgets": {"application/vnd.jupyter.widget-state+json": {"abc": {}}},
        "vscode": {"interpreter": {"hash": "0"}},
    }
    badge = {"cell_type": "markdown", "source": "Open in Colab"}
    files = {
        "saved/index.ipynb": notebook(
            badge,
            "---\ntitle: >\n  Saved\ndescription: |\n  Two\n  lines\n---\nSteps:\n- one",
            used | {"source": ["#@title Form\n", "%matplotlib inline\n", "print(6 * 7000)"]},
            pasted,
            metadata=foreign,
        ),
        "windows/index.ipynb": "\ufeff"
        + notebook("---\r\ntitle: Windows\r\n---\r\n", "#| echo: false\r\nprint(42_000)").replace(
            "\n", "\r\n"
        ),
        "café au lait/index.ipynb": notebook("# Crème\n\n![A dot](un%20point.svg)", "42 * 1000"),
        "bare/index.ipynb": notebook("import helper\nhelper.ANSWER"),
        "text/index.qmd": "\ufeff---\r\ntitle: Text\r\n---\r\n```{python}\r\n84_000 // 2\r\n```",
    }
    for path, content in files.items():
        article.write(f"posts/{path}", content)
    article.write("posts/bare/helper.py", "ANSWER = 42 * 1000")
    article.write("posts/café au lait/un point.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>")
    article.write("posts/draft/index.qmd", "---\ndraft: true\n---\n<a href='https://[host]'>x</a>")
    before = snapshot(article.root)

    assert not article.build(renderer).stderr
    for path, title in zip(files, ["Saved", "Windows", "Crème", "bare", "Text"], strict=True):
        html = article.html(f"posts/{path.rpartition('.')[0]}.html")
        assert "42000" in html and "STALE" not in html
        assert re.search(f'class="title[^>]*>{title}</h1>', html)
        assert title in article.html("index.html")
    assert "<li>one</li>" in article.html("posts/saved/index.html")
    assert not (article.site / "posts/draft").exists()
    page = visit((article.site / "posts/saved/index.html").as_uri(), article.site.as_uri())
    assert page.get_by_alt_text("A pixel").evaluate("image => image.naturalWidth") == 1
    after = snapshot(article.root)
    assert {p: after[p] for p in after if p.parts[0] not in ("_site", ".stereorot")} == before


def test_markup_in_titles_and_labels_stays_text(article, renderer, visit):
    text = "a <b> & </script><img src=x> &lt;"
    explorer = f"""#| label: fig-x
#| fig-cap: {json.dumps(text)}
from explorable import *
fig, ax = plane()
@explore(fig, alt={text!r}, t=Slider.over(["x", {text!r}], label={text!r}))
def draw(t):
    label(ax, 0, t)
    return t + "\\n```"
"""
    head = f"---\ntitle: {json.dumps(text)}\ndescription: {json.dumps(text)}\n---"
    article.write("posts/a/index.ipynb", notebook(head, explorer))
    article.build(renderer)
    page = visit((article.site / "posts/a/index.html").as_uri(), article.site.as_uri())
    page.locator(".explorer input").press("End")
    places = ["h1.title", ".description", "figcaption", "label span", ".explorer-value"]
    for place in [*places, ".explorer-readout", ".moving text"]:
        assert text in page.locator(f"main {place}").first.text_content(), place
    assert page.locator("svg.plot").get_attribute("aria-label") == text
    assert text in page.title()
    assert page.locator("b, img[src$=x]").count() == 0
    page.goto((article.site / "index.html").as_uri())
    assert page.locator("#posts, #listing-posts").first.text_content().count(text) == 2
    assert page.locator("b, img[src$=x]").count() == 0


@pytest.fixture
def prose(article):
    def build(text):
        article.write("posts/a/index.qmd", text)
        return article.build().stderr, article.html("posts/a/index.html")

    return build


def test_pandoc_numbers_and_folds(prose):
    warnings, html = prose(
        "## Part {#sec-a}\n\n@fig-b, @Fig-a, @tbl-c, @eq-d and @sec-a.[^n]\n\n[^n]: Note.\n\n"
        "![First](../../assets/icon.svg){#fig-a fig-alt='An icon'}\n\n"
        "```{python}\n#| label: fig-b\n#| fig-cap: Second\n#| fig-alt: A line\n"
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);\n```\n\n"
        "| a |\n|---|\n| 1 |\n\n: Third {#tbl-c}\n\n$$x$$ {#eq-d}\n\n"
        "::: {.callout-warning collapse=true}\n## Mind\nBody\n:::\n\n"
        "```{python}\n#| eval: false\nraise SystemExit\n```\n"
    )
    assert not warnings
    references = re.findall(r'class="quarto-xref">(.*?)<', html.replace("\xa0", " "))
    assert references == ["Figure 2", "Figure 1", "Table 1", "Equation 1", "Part"]
    for part in ('alt="An icon"', 'alt="A line"', "footnote-ref", '<details class="code-fold">'):
        assert part in html
    assert re.search(r'<details class="callout callout-warning">\s*<summary>\s*Mind', html)


def test_pandoc_names_what_it_does_not_cover(article, prose):
    html = {"lightbox": True, "theme": "darkly", "include-in-header": "counter.html"}
    article.configure(format={"html": html}, project={"pre-render": "before.py"})
    article.write("_environment", "A=1")
    article.write("posts/_metadata.yml", "number-sections: true")
    warnings, _ = prose(
        "---\nbibliography-style: x\n---\n\n@fig-none [@knuth] [gone](gone.qmd) `{python} 1`\n\n"
        "{{< video a.mp4 >}}\n\n::: {.panel-tabset}\nA\n:::\n\n```{mermaid}\nA\n```\n\n"
        "```{python}\n#| layout-ncol: 2\nimport ipywidgets\nipywidgets.IntSlider()\n```\n"
    )
    names = ["bibliography-style", "@fig-none", "@knuth", "gone.html", "inline code", "video"]
    names += ["theme", "include-in-header", "pre-render", "_environment", "number-sections"]
    for name in [*names, "panel-tabset", "mermaid", "layout-ncol", "IntSlider", "lightbox"]:
        assert name in warnings
