"""Keeps what is written to an `Output` widget, which would otherwise go to a browser.

PRIVATE: IPython's `display_pub`, `type_printers` and `showtraceback`; ipywidgets' `_kwarg` and two
local names of its `interaction.py`; matplotlib_inline's `flush_figures` (test_widgets.py).
"""

import itertools
import logging
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, ClassVar

import matplotlib
from IPython import get_ipython
from IPython.core.displaypub import DisplayPublisher
from matplotlib.figure import Figure

from .._text import Stream
from ._pieces import Piece, drawn

_serial = itertools.count()


class Capture:
    """One output area. A piece of it is printed text, a MIME bundle, a figure or an error."""

    of: ClassVar[dict[Any, "Capture"]] = {}  # By `Output` widget.
    active: ClassVar[list["Capture"]] = []

    def __init__(self, output: Any = None) -> None:
        self.pieces: list[Piece] = []
        self._output, self._clears_next = output, False
        self.drivers: dict[Any, str] = {}  # The controls of its function, and their arguments.
        self.outdated = False  # The next run replaces the pieces, even without a clear.
        self.published = False
        self.seconds = 0.0  # How long the last output took to make.
        self._name = f"i{next(_serial)}"

    def add(self, piece: Piece) -> None:
        if self._clears_next:
            self.pieces, self._clears_next = [], False
        if piece.kind == "text" and self.pieces and self.pieces[-1].kind == "text":
            piece = Piece("text", self.pieces.pop().content + piece.content)
        self.pieces.append(piece)

    def clear(self, wait: bool) -> None:
        self.pieces, self._clears_next = self.pieces if wait else [], wait
        if self._output:
            self._output.outputs = ()  # In Jupyter the browser does this.

    @contextmanager
    def capturing(self) -> Iterator[None]:
        if self.outdated:
            self.pieces, self.outdated = [], False
        shell: Any = get_ipython()
        printers = shell.display_formatter.ipython_display_formatter.type_printers
        publisher, shell.display_pub = shell.display_pub, _Publisher(self)
        printer, printers[Figure] = printers.get(Figure), self._figure
        # IPython reports here what it cannot display, such as a figure that fails to draw.
        showtraceback, shell.showtraceback = shell.showtraceback, self._error
        stream: Any = Stream(lambda text: self.add(Piece("text", text)))
        Capture.active.append(self)
        began = time.perf_counter()
        try:
            with redirect_stdout(stream), redirect_stderr(stream), warnings.catch_warnings():
                warnings.showwarning = _without_paths
                yield
        except Exception:  # As in Jupyter, it shows in the output and the cell goes on.
            self._error()
        finally:
            self.seconds = time.perf_counter() - began
            Capture.active.pop()
            shell.display_pub, shell.showtraceback = publisher, showtraceback
            del printers[Figure]
            printers.update({Figure: printer} if printer else {})

    def _error(self, *_: Any, **__: Any) -> None:
        error = sys.exception()
        self.add(Piece("error", f"{type(error).__name__}: {error}"))

    def _figure(self, figure: Figure) -> None:
        self.add(drawn(figure, self._name))


def _without_paths(message: Any, category: Any, *place: Any, **more: Any) -> None:
    print(f"{category.__name__}: {message}")


class _Publisher(DisplayPublisher):
    def __init__(self, capture: Capture) -> None:
        super().__init__()
        self._capture = capture
        self._places: dict[str | None, Piece] = {}

    def publish(self, data: Any, metadata: Any = None, *rest: Any, **options: Any) -> None:
        name = (options.get("transient") or {}).get("display_id")
        if not options.get("update"):
            self._places[name] = Piece("bundle", dict(data), metadata or {})
            self._capture.add(self._places[name])
        elif name in self._places:
            self._places[name].content.clear()
            self._places[name].content.update(data)

    def clear_output(self, wait: bool = False) -> None:
        self._capture.clear(wait)

    def set_parent(self, parent: Any) -> None:
        """The kernel may call this on whichever publisher it finds."""


def show_figures() -> None:
    """Shows the open figures. ipywidgets' own version does nothing after `%matplotlib inline`."""
    inline = sys.modules.get("matplotlib_inline.backend_inline")
    if inline and matplotlib.get_backend().endswith("inline"):
        inline.flush_figures()


def capture_of(output: Any) -> Capture:
    if output not in Capture.of:
        Capture.of[output] = Capture(output)
    return Capture.of[output]


def pieces_of(output: Any) -> list[Piece]:
    """What was captured, and what `append_stdout` and similar methods have added."""
    added = [
        Piece("text", item["text"]) if "text" in item else Piece("bundle", item.get("data", {}))
        for item in output.outputs
    ]
    return capture_of(output).pieces + added


def all_drivers() -> set[Any]:
    return {widget for capture in Capture.of.values() for widget in capture.drivers}


def arguments_of(interactive: Any) -> dict[Any, str]:
    return {widget: widget._kwarg for widget in interactive.kwargs_widgets}


@contextmanager
def _in_this_cell() -> Iterator[None]:
    """An earlier cell's output cannot change, so what is added to it shows in the current cell."""
    try:
        yield
    except Exception as error:
        print(text := f"{type(error).__name__}: {error}")
        logging.getLogger("stereorot").warning(f"a widget's output shows an error ({text})")


def capture_outputs(output_class: Any) -> None:
    entered: list[ExitStack] = []

    def enter(output: Any) -> None:
        capture, caller = capture_of(output), sys._getframe(1)
        # Only the caller knows which controls an output belongs to: ipywidgets keeps no record.
        if caller.f_globals.get("__name__") == "ipywidgets.widgets.interaction":
            names = caller.f_locals
            if "controls" in names:
                capture.drivers = {widget: name for name, widget in names["controls"].items()}
            elif "self" in names:
                capture.drivers = arguments_of(names["self"])
        late = capture.published and not (capture.drivers or Capture.active)
        is_frame = capture.drivers or (capture.published and not late)
        if capture.drivers:
            show_figures()  # Figures that were open before belong to the cell, not the function.
        entered.append(ExitStack())
        entered[-1].enter_context(_in_this_cell() if late else capture.capturing())
        if is_frame:
            entered[-1].callback(show_figures)

    def leave(output: Any, *error: Any) -> bool | None:
        return entered.pop().__exit__(*error)

    output_class.__enter__, output_class.__exit__ = enter, leave
