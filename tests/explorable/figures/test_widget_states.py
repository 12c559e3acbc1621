"""Recorded widgets show what Jupyter shows: linked, hidden, cleared, and with state."""

import re
import shutil

import pytest
from articles import Article, need_quarto, notebook
from playwright.sync_api import expect

CELLS = {
    "imports": """
import ipywidgets as w
import numpy as np
from IPython.display import clear_output
from explorable import Slider, explore, graph

def wired(*controls):
    def wire(update):
        for control in controls:
            control.observe(lambda change: update(), "value")
        update()
    return wire
""",
    "played": """
play, side, out = w.Play(2, 1, 4), w.IntSlider(2, 1, 4, description="side"), w.Output()
w.jslink((play, "value"), (side, "value"))
wired(side)(out.capture(clear_output=True)(lambda: print("area", side.value**2)))
w.VBox([play, side, out])
""",
    "boxed": """
box, cups, note = w.BoundedIntText(2, 1, 4), w.IntSlider(2, 1, 4, description="cups"), w.HTML()
w.jslink((box, "value"), (cups, "value"))
wired(box)(lambda: setattr(note, "value", f"{2 * box.value} spoons"))
w.VBox([box, cups, note])
""",
    "disabled": """
knocks, words = w.IntSlider(1, 1, 3), w.Text(disabled=True)
w.dlink((knocks, "value"), (words, "value"), lambda k: "tap" * k)
w.VBox([knocks, words])
""",
    "appended": """
k, log = w.IntSlider(2, 1, 3), w.Output()
wired(k)(lambda: (log.clear_output(), log.append_stdout(f"line {k.value}\\n")))
w.VBox([k, log])
""",
    "waiting": "w.interact(lambda n: (print('n is', n), clear_output(wait=True))[0], n=(0, 3));",
    "far": "w.interact(lambda n: print(n), n=w.IntSlider(min=1, max=10000));",
    "revealed": """
#| echo: false
reveal = w.IntSlider(0, 0, 1)
answer = w.VBox([w.HTML("The answer is 12")])
wired(reveal)(lambda: setattr(answer.layout, "display", None if reveal.value else "none"))
secrets = [w.Label("SECRET_label", layout={"visibility": "hidden"}), w.Text("SECRET_text")]
secrets[1].layout.display = "none"
w.VBox([reveal, w.Label("Asked"), answer, *secrets])
""",
    "stacked": """
stack, pick = w.Stack([w.HTML("First"), w.HTML("Second")]), w.Dropdown(options="ab")
w.jslink((pick, "index"), (stack, "selected_index"))
w.VBox([pick, stack])
""",
    "folded": "w.Accordion([w.HTML('A hint'), w.HTML('A solution')], titles=['Hint', 'Solution'])",
    "random": """
rng = np.random.default_rng(1)
w.interact(lambda n: print(rng.integers(100, size=n)), n=(1, 3));
""",
    "counted": """
calls = []
explore(graph()[0], alt="Empty", n=Slider(1, 3, value=2))(lambda n: calls.append(n) or len(calls));
""",
    "seeded": "w.interact(lambda n: print(np.random.default_rng(1).random(n)), n=(1, 3));",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    need_quarto()
    article = Article(tmp_path_factory.mktemp("states") / "article")
    shutil.rmtree(article.root / "posts")
    for name in ("index", "reference"):
        article.write(f"{name}.qmd", f"# {name}\n")
    article.write("posts/a/index.ipynb", notebook("# States", *map(str.strip, CELLS.values())))
    return article, article.build("quarto").stderr


@pytest.fixture
def cell(built, visit):
    site = built[0].site
    page = visit((site / "posts/a/index.html").as_uri(), home=site.as_uri())

    def loaded(name):
        found = page.locator(f'.cell[data-execution_count="{list(CELLS).index(name) + 1}"]')
        found.scroll_into_view_if_needed()
        expect(found.locator(".loading")).to_have_count(0)
        return found

    return loaded


@pytest.mark.parametrize(
    ("name", "at_first", "at_the_end"),
    [
        ("played", "area 4", "area 16"),
        ("boxed", "4 spoons", "8 spoons"),
        ("disabled", "tap", "taptaptap"),
        ("appended", "line 2", "line 3"),
        ("waiting", "n is 1", "n is 3"),
        ("far", "1", "10000"),
        ("revealed", "Asked", re.compile(r"^Asked\s*The answer is 12$")),
        ("stacked", "First", "Second"),
        ("random", "[47 51]", re.compile(r"^\[( *\d+){3}\]$")),
    ],
)
def test_one_control_moves_what_jupyter_shows(name, at_first, at_the_end, cell):
    found = cell(name)
    expect(found.locator(".outputs")).to_have_text(at_first)
    found.locator(".explorer").locator("input, select").press("End")
    expect(found.locator(".outputs")).to_have_text(at_the_end)
    expect(found.locator("button.play")).to_have_count(int(name == "played"))


def test_an_explorer_stays_on_its_opening_frame_and_folded_parts_stand_apart(built, cell):
    expect(cell("counted").locator(".explorer-readout")).to_have_text("2")
    hint, solution = (cell("folded").get_by_text(t).last for t in ("A hint", "A solution"))
    assert hint.bounding_box()["y"] + 10 < solution.bounding_box()["y"]
    assert "SECRET" not in built[0].published()


def test_each_difference_from_jupyter_draws_a_warning(built):
    said = re.findall(r"warning: posts/a/index.ipynb, cell (\d+): (.*)", built[1])
    causes = {"far": "thinned", "folded": "Accordion", "random": "`rng`", "counted": "`calls`"}
    assert [list(CELLS)[int(number) - 2] for number, _ in said] == list(causes), built[1]
    assert all(cause in text for cause, (_, text) in zip(causes.values(), said, strict=True))
