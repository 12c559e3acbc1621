"""Reads the numbers that users pass in."""

import math
import numbers
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

SINGLE, DOUBLE = np.dtype(np.float32), np.dtype(np.float64)


class CosSin(NamedTuple):
    """A point on the unit circle, or an array of them.

    Attributes:
        cos: The real part.
        sin: The imaginary part.
    """

    cos: Any
    sin: Any


def real_array(value: Any, name: str) -> Array:
    """`value` as an array of floats, integers or objects (fractions and SymPy expressions)."""
    if type(value) is not np.ndarray:
        if isinstance(value, np.ndarray) and hasattr(value, "mask"):
            raise TypeError(f"{name} is a masked array; fill it first, with .filled(np.nan)")
        try:
            value = np.asarray(value)
        except ValueError as error:
            raise ValueError(f"{name} has no regular shape: its rows differ in length") from error
    kind = value.dtype.kind
    if kind == "O":
        for item in value.flat:
            if not (isinstance(item, numbers.Real) or is_symbolic(item)):
                raise TypeError(f"{name} must hold real numbers, not {type(item).__name__}")
    elif kind not in "fiub":
        found = {"U": "text", "S": "bytes"}.get(kind, value.dtype)
        raise TypeError(f"{name} must hold real numbers, not {found}")
    elif value.itemsize > 8:
        raise TypeError(f"{name} is {value.dtype}, whose extra digits would be lost; use float64")
    return value


def float_type(array: Array) -> np.dtype[Any]:
    return SINGLE if array.itemsize <= 4 and array.dtype.kind == "f" else DOUBLE


def is_symbolic(value: Any) -> bool:
    return hasattr(value, "free_symbols")


def whole_number(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def as_fraction(value: Any) -> Fraction:
    """The exact value of a finite number, in Python integers, which cannot overflow."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):  # The long floats of mpmath and SymPy.
        sign, mantissa, exponent, _ = value._mpf_
        return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
    return Fraction(float(value))


def exact_root(square: Fraction) -> Fraction | None:
    """The square root, if it is a fraction."""
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return root if root * root == square else None


def map_objects(function: Callable[[Any], tuple[Any, Any]], t: Array) -> CosSin:
    return CosSin(*np.frompyfunc(lambda item: tuple(function(item)), 1, 2)(t))
