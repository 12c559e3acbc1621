"""Lays a figure out for a phone. On a wider screen it grows, and its text grows less."""

import itertools
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text

from .._drawing.plane import has_layout_engine

# In points. Quarto leaves a column of 309 px on a 360 px phone, where 10 points are then 11 px.
WIDTH, SMALLEST_TEXT = 280, 10


def resize(figure: Figure) -> None:
    width, height = figure.get_size_inches()
    # A very wide figure cannot keep its shape: its labels would leave no room for its axes.
    height = max(height * WIDTH / 72 / width, min(0.55 * height, 2.2))
    figure.set_size_inches(WIDTH / 72, height, forward=False)
    if not has_layout_engine(figure) and any(axes.axison for axes in figure.axes):
        figure.set_layout_engine("tight", pad=0.4)  # Keeps labels inside the picture.


def lay_out(figure: Figure, only_if_needed: bool) -> None:
    """Make room for the text. With `only_if_needed`, panels that have room hold still."""
    for text in figure.findobj(Text):
        if float(text.get_fontsize()) < SMALLEST_TEXT:
            text.set_fontsize(SMALLEST_TEXT)
    for legend in figure.findobj(Legend):
        _narrow(legend)
    if not (only_if_needed and _has_room(figure)):
        figure.draw_without_rendering()
    # A list, so that `any` does not stop at the first panel.
    if any([_uncrowd(axes) for axes in figure.axes if axes.axison]):  # noqa: C419
        figure.draw_without_rendering()


def _has_room(figure: Figure) -> bool:
    artists = [*figure.axes, *figure.texts, *figure.legends]
    boxes = [box for artist in artists if (box := artist.get_tightbbox())]
    inside = all(figure.bbox.padded(1).count_contains(box.get_points()) == 2 for box in boxes)
    return inside and not any(a.fully_overlaps(b) for a, b in itertools.combinations(boxes, 2))


def _narrow(legend: Any) -> None:
    """Rearrange a legend in fewer columns until it fits."""
    columns = legend._legend_handle_box.get_children()  # PRIVATE: `set_ncols` rearranges nothing.
    while len(columns) > 1 and legend.get_window_extent().width > WIDTH:
        entries = [entry for column in columns for entry in column.get_children()]
        columns.pop()
        rows = -(-len(entries) // len(columns))
        for k, column in enumerate(columns):
            column.get_children()[:] = entries[k * rows : (k + 1) * rows]
        columns[:] = [column for column in columns if column.get_children()]


def _uncrowd(axes: Axes) -> bool:
    """Wrap long titles, and thin out or turn tick labels that touch. True if anything changed."""
    changed = False
    titles = [t for t in axes.get_children() if isinstance(t, Text) and t not in axes.texts]
    for text in (*titles, axes.xaxis.label):
        box = text.get_window_extent()
        if (box.x0 < 0 or box.x1 > WIDTH) and not text.get_wrap():
            text.set_wrap(True)
            changed = True
    if axes.name != "rectilinear":
        return changed
    for axis in (axes.xaxis, axes.yaxis):
        low, high = sorted(axis.get_view_interval())
        ticks = zip(axis.get_majorticklocs(), axis.get_major_ticks(), strict=False)
        labels = [
            label
            for at, tick in ticks
            for label in (tick.label1 if tick.label1.get_visible() else tick.label2,)
            if low <= at <= high and label.get_visible() and label.get_text()
        ]
        if not _touch(labels):
            continue
        changed = True
        if any(c.isalpha() and c not in "eπ" for t in labels for c in t.get_text().split("$")[0]):
            if axis is axes.xaxis:  # Unlike numbers, names cannot be left out.
                axis.set_tick_params(labelrotation=90)
            continue
        stride = next(n for n in itertools.count(2) if not _touch(labels[::n]))
        for label in set(labels) - set(labels[::stride]):
            label.set_visible(False)
    return changed


def _touch(labels: list[Text]) -> bool:
    if any(label.get_rotation() % 90 for label in labels):  # Slanted boxes overlap harmlessly.
        return False
    boxes = [label.get_window_extent().expanded(1.05, 0.9) for label in labels]
    return any(a.overlaps(b) for a, b in itertools.pairwise(boxes))
