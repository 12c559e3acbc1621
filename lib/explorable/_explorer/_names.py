"""Lets a live explorer's function find the names of its own cell, though later cells reuse them.

A frame calls a twin of the function that has those names, so the notebook's own stay as they are.
"""

import dis
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any


def with_its_names(draw: Callable[..., Any]) -> Callable[..., Any]:
    """The same goes for the notebook's functions that `draw` calls by name, and for no others."""
    if isinstance(draw, partial):
        return partial(with_its_names(draw.func), *draw.args, **draw.keywords)
    if isinstance(draw, MethodType):
        return partial(with_its_names(draw.__func__), draw.__self__)
    if not isinstance(draw, FunctionType):
        return draw
    notebook = draw.__globals__
    read, assigned = _names_in(draw, notebook)
    then = {name: notebook[name] for name in read - assigned if name in notebook}
    read_by = {name: _names_in(value, notebook)[0] for name, value in then.items()}
    cells = zip(draw.__code__.co_freevars, draw.__closure__ or (), strict=True)
    closure = tuple(cell if name in assigned else _detached(cell) for name, cell in cells)

    def call(*arguments: Any, **values: Any) -> Any:
        reused = {name for name, value in then.items() if notebook.get(name) is not value}
        names = notebook | then if reused else notebook
        for name in (name for name in then if read_by[name] & reused):
            names[name] = _twin(then[name], names, then[name].__closure__)
        before = {name: names.get(name) for name in assigned if reused}
        try:
            return _twin(draw, names, closure)(*arguments, **values)
        finally:  # Its own `global` assignments are meant for the notebook.
            new = (name for name, old in before.items() if names.get(name, old) is not old)
            notebook.update({name: names[name] for name in new})

    return call


def _names_in(function: Any, notebook: dict[str, Any]) -> tuple[set[str], set[str]]:
    """The outer names that a function reads and assigns, with those of the helpers it names."""
    read, assigned, waiting = set(), set(), [function]
    while waiting:
        code = waiting.pop()
        if isinstance(code, FunctionType) and code.__globals__ is notebook:
            waiting.append(code.__code__)
        for step in dis.get_instructions(code) if isinstance(code, CodeType) else ():
            is_nonlocal = step.opname == "STORE_DEREF" and step.argval in code.co_freevars
            if is_nonlocal or step.opname == "STORE_GLOBAL":
                assigned.add(step.argval)
            elif step.opname == "LOAD_GLOBAL" and step.argval not in read:
                read.add(step.argval)
                waiting.append(notebook.get(step.argval))
            elif isinstance(step.argval, CodeType):  # A lambda, or an inner function.
                waiting.append(step.argval)
    return read, assigned


def _detached(cell: CellType) -> CellType:
    with suppress(ValueError):  # Its name has no value yet.
        return CellType(cell.cell_contents)
    return cell


def _twin(function: Any, names: dict[str, Any], closure: Any) -> FunctionType:
    twin = FunctionType(function.__code__, names, function.__name__, function.__defaults__, closure)
    twin.__kwdefaults__, twin.__dict__ = function.__kwdefaults__, function.__dict__
    return twin
