"""Formulas in each browser, judged by where their symbols are and by their pixels."""

import numpy as np
import pytest
from live_pages import Host

pytestmark = pytest.mark.parametrize("tab", ["firefox", "webkit", "chromium"], indirect=True)

SPECIMENS = {
    "aligned": r"$$\begin{aligned} u \cdot v &= 1 \\ u \times v \times w &= 2 \end{aligned}$$",
    "matrix": r"$$A\!\begin{pmatrix} 1 - \sqrt2 & a + b \\ 0 & 10000000 \end{pmatrix} k$$",
    "bracket": r"$$z\!\left(\frac ab\right)$$",
    "digit": r"$$8$$",
    "display": r"$$\frac88$$",
    "tfrac": r"$$\tfrac88$$",
    "inline": r"$\frac88$",
    "dfrac": r"$\dfrac88$",
    "root": r"$\sqrt8$",
    "eight": r"$8$",
    "letter": r"$$x$$",
    "square": r"$$x^2$$",
    "prime": r"$$x'$$",
    "star": r"$$x^*$$",
}
CELLS = [
    "# Formulas\n\n" + "\n\n".join(f"::: {{#{k}}}\n{tex}\n:::" for k, tex in SPECIMENS.items()),
    "# Asides\n\n<details open><summary>An aside</summary>\n\n$$a + b + c + d$$\n\n</details>",
]
UNFOLD = """
for (const aside of document.querySelectorAll("main details")) aside.open = true;
for (const callout of document.querySelectorAll("main .collapse")) callout.classList.add("show");
"""


def test_no_symbol_of_any_post_runs_into_another(tab, site):
    symbols, faults = 0, []
    with Host(site) as host:
        for page in sorted([site / "index.html", *site.glob("posts/**/*.html")]):
            tab.open(host, page.relative_to(site).as_posix())
            tab.run(UNFOLD)
            measured = tab.measure_formulas("main math")
            symbols += measured["symbols"]
            faults += measured["faults"]
    assert symbols > 100 and faults == []


@pytest.fixture
def specimens(tab, host):
    tab.open(host, "posts/post.html")
    return tab


def test_tables_and_brackets_keep_their_symbols_apart(specimens):
    measured = specimens.measure_formulas("#aligned math, #matrix math, #bracket math")
    assert measured["symbols"] > 25 and measured["faults"] == []


def test_fractions_are_small_where_tex_sets_them_small(specimens):
    def width(name):
        left, _, right, _ = specimens.box(f"#{name} mn")
        return right - left

    sizes = [width(name) / width("digit") for name in ("display", "dfrac", "tfrac", "inline")]
    assert sizes == pytest.approx([1, 1, 0.72, 0.72], abs=0.12)


def test_an_inline_root_stands_on_the_line(specimens):
    specimens.run("document.querySelector('main').style.fontSize = '60px'")

    def below_the_digit(name):
        specimens.scroll_to(f"#{name} math")
        lowest = np.nonzero(specimens.pixels(f"#{name} p") < 128)[0].max()
        return lowest + specimens.box(f"#{name} p")[1] - specimens.box(f"#{name} mn")[3]

    assert below_the_digit("root") - below_the_digit("eight") < 0.2 * 60


def test_a_prime_or_a_star_stands_where_an_exponent_does(specimens):
    specimens.run("document.querySelector('main').style.fontSize = '60px'")

    def ink(name):
        """The height and the width of what is printed, in ems."""
        specimens.scroll_to(f"#{name} math")
        rows, columns = np.nonzero(specimens.pixels(f"#{name} math") < 128)
        return np.array([np.ptp(rows), np.ptp(columns)]) / 60

    letter, square = ink("letter"), ink("square")
    for name in ("prime", "star"):
        height, width = ink(name)
        assert letter[0] + 0.1 < height < square[0] - 0.03
        assert letter[1] + 0.1 < width < square[1] + 0.03


def test_a_formula_that_fits_has_no_shadow(specimens):
    def has_shadow(width):
        specimens.run("arguments[0].style.width = arguments[1]", formula, f"{width}px")
        pixels = specimens.pixels("details math")
        return pixels[len(pixels) // 2, -4:].min() < 240

    formula = specimens.scroll_to("details math")
    specimens.run("arguments[0].style.color = 'transparent'", formula)
    assert not any(map(has_shadow, (300.2, 300.4, 300.6, 300.8)))


def test_a_formula_that_does_not_fit_scrolls_and_leaves_the_page_as_wide(specimens):
    specimens.run("arguments[0].style.fontSize = '400px'", specimens.find("details math"))
    assert specimens.run("return document.documentElement.scrollWidth <= innerWidth")
    _, _, edge, _ = specimens.box("main details")
    assert specimens.box("details mi:last-child")[2] > edge
    specimens.run("arguments[0].scrollIntoView()", specimens.find("details mi:last-child"))
    assert specimens.box("details mi:last-child")[2] < edge
