"""Records ipywidgets in a build, so that they move on a page with no kernel."""

import sys
from importlib.util import find_spec

from .._host import building


def record_widgets_in_builds() -> None:
    """Does nothing in a process without a kernel, such as the builder's own."""
    ipython = sys.modules.get("IPython")
    if building() and ipython and (shell := ipython.get_ipython()) and find_spec("ipywidgets"):
        from ._layouts import Displays

        Displays(shell)
