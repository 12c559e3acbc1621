"""`explore` and `show`, through which an author puts a figure on the page."""

import logging
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from matplotlib.figure import Figure

from .._host import building, in_page
from .._svg.picture import as_it_was, still_svg
from .._svg.snapshot import snapshot_of
from ._function import with_readout
from ._names import with_its_names
from .controls import Point, grid_text, named_values, sliders_of
from .explorer import Explorer
from .present import present, present_still
from .scene import PlotScene
from .slider import MAX_FRAMES, Slider
from .sound import listening
from .thinning import thinned
from .widget_controls import as_control

Draw = TypeVar("Draw", bound=Callable[..., Any])


def explore(figure: Figure, /, *, alt: str, **controls: Any) -> Callable[[Draw], Draw]:
    """Decorate a function that draws on `figure`, and show the figure with its controls.

    What the function adds to the figure moves with the controls; what is there already stays. What
    it prints, and the text or number that it returns, is the read-out. In Jupyter the sliders are
    ipywidgets. In a site build the function is recorded at every position, of which there may be
    2001.

    Args:
        figure: A matplotlib figure.
        alt: What the figure shows, for those who cannot see it.
        controls: For each argument of the function a `Slider`, a `Point`, or an ipywidgets slider,
            dropdown or check box.
    """
    if not controls:
        raise TypeError("explore needs a Slider for each argument, as in t=Slider(-1, 1, 0.1)")
    ours = {name: as_control(control) for name, control in controls.items()}
    sliders = [slider for _, slider in sliders_of(ours)]
    if not all(isinstance(control, Slider | Point) for control in controls.values()):
        ours = thinned(ours) if building() else ours
    elif math.prod(len(slider.values) for slider in sliders) > MAX_FRAMES and not in_page():
        fault = f"the slider grid {grid_text(ours)} is past the limit of {MAX_FRAMES} positions"
        if building():
            raise ValueError(fault)
        logging.getLogger("stereorot").warning(f"{fault}: it runs here, but a build will refuse it")
    glides = any(slider._glides for slider in sliders)
    handles = any(isinstance(c, Point) or getattr(c, "_along", None) for c in ours.values())

    def decorate(draw: Draw) -> Draw:
        function = with_readout(draw if building() else with_its_names(draw))
        start = named_values(ours, [s.values[s.start_index] for _, s in sliders_of(ours)])
        with as_it_was(figure):
            with listening(), _refusing_pyplot():  # A new scene calls the function.
                if hasattr(figure, "_scene"):
                    scene = figure._scene(alt, function, start, handles)
                else:
                    scene = PlotScene(figure, alt, function, start, glides, handles)
            with _refusing_pyplot():
                present(Explorer(scene, ours, snapshot_of(figure)), alt)
        return draw

    return decorate


def show(figure: Figure, *, alt: str) -> None:
    """Show a figure as SVG. The figure itself is not changed.

    Args:
        figure: A matplotlib figure.
        alt: What the figure shows, for those who cannot see it.
    """
    if hasattr(figure, "_scene"):
        with as_it_was(figure):
            present(Explorer(figure._scene(alt, str, {}), {}, snapshot_of(figure)), alt)
    else:
        present_still(still_svg(figure, alt), alt)


@contextmanager
def _refusing_pyplot() -> Iterator[None]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    before = set(pyplot.get_fignums() if pyplot else ())
    yield
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot and (stray := set(pyplot.get_fignums()) - before):
        for number in stray:
            pyplot.close(number)
        raise RuntimeError("an explorer must draw on its own axes: ax.plot, not plt.plot")
