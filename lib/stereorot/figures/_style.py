"""The look of the figures."""

import matplotlib
from cycler import cycler

# Okabe and Ito's colour-blind-safe hues, darkened until text in them is legible on white.
BLUE, ORANGE, GREEN, PURPLE = "#0072b2", "#c45500", "#00805e", "#a8508a"
INK, GREY, FAINT, PAPER = "#20242e", "#687080", "#dfe2e8", "#ffffff"

# On the site each becomes a CSS variable, which the dark theme sets anew.
THEMED = {
    BLUE: "blue",
    ORANGE: "orange",
    GREEN: "green",
    PURPLE: "purple",
    INK: "ink",
    "#000000": "ink",
    GREY: "grey",
    FAINT: "faint",
    PAPER: "paper",
}

WIDTH = 5.4  # Inches. At this width 10-point text is still legible on a phone.


def use_style() -> None:
    """Make the publication's style matplotlib's default.

    Its colours are `BLUE`, `ORANGE`, `GREEN`, `PURPLE`, `INK`, `GREY`, `FAINT` and `PAPER`. On the
    site they follow the light or dark theme; any other colour stays as it is.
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
        }
    )
