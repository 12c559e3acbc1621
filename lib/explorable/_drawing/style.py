"""The look of the figures."""

from functools import lru_cache

import matplotlib
from cycler import cycler
from matplotlib.colors import to_hex
from matplotlib.typing import ColorType

# Okabe and Ito's colour-blind-safe hues, darkened until text in them is legible on white.
BLUE, ORANGE, GREEN, PURPLE = "#0072b2", "#c45500", "#00805e", "#a8508a"
INK, GREY, FAINT, PAPER = "#20242e", "#687080", "#dfe2e8", "#ffffff"

# In a page each becomes a CSS variable, which the dark theme sets anew.
_PALETTE = {BLUE: "blue", ORANGE: "orange", GREEN: "green", PURPLE: "purple"}
_PALETTE |= {INK: "ink", GREY: "grey", FAINT: "faint", PAPER: "paper"}
_THEMED = _PALETTE | {"#000000": "ink"}  # Matplotlib's default for text and axes.

WIDTH = 5.4  # Inches.


def themed(color: ColorType) -> str:
    """A colour for CSS, without its opacity. One of ours follows the theme."""
    code = to_hex(color)
    return f"var(--fig-{_THEMED[code]},{code})" if code in _THEMED else code


@lru_cache(4096)
def defies_theme(fill: tuple[float, float, float, float]) -> bool:
    """Whether an area is so dark that a dark page hides it, or so pale that it hides light ink."""
    lightness = 0.3 * fill[0] + 0.6 * fill[1] + 0.1 * fill[2]
    return fill[3] > 0.5 and not 0.1 < lightness < 0.7 and to_hex(fill) not in _PALETTE


def use_style() -> None:
    """Make the publication's style matplotlib's default.

    Its colours are `BLUE`, `ORANGE`, `GREEN`, `PURPLE`, `INK`, `GREY`, `FAINT` and `PAPER`. In a
    figure from `plane`, `graph` or `space` they follow the page's light or dark theme.
    """
    matplotlib.rcParams.update(
        {
            "font.size": 10,
            "text.color": INK,
            "figure.figsize": (WIDTH, 3.2),
            "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE]),
            "axes.edgecolor": GREY,
            "axes.labelcolor": INK,
            "axes.titlesize": 10,
            "axes.titlelocation": "left",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.axisbelow": True,
            "axes.grid": True,
            "grid.color": FAINT,
            "grid.linewidth": 0.6,
            "xtick.color": GREY,
            "ytick.color": GREY,
            "lines.linewidth": 1.7,
            "legend.frameon": False,
            # Room is scarce on a phone.
            "axes.labelpad": 2,
            "axes.titlepad": 4,
            "xtick.major.pad": 2,
            "ytick.major.pad": 2,
            "xtick.major.size": 2.5,
            "ytick.major.size": 2.5,
            "legend.borderaxespad": 0.2,
            "legend.borderpad": 0.2,
            "legend.columnspacing": 1,
            "legend.handlelength": 1.4,
            "legend.handletextpad": 0.4,
            "legend.labelspacing": 0.2,
        }
    )
