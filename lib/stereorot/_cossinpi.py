"""cos πt and sin πt to full precision."""

import numbers
from typing import Any

import numpy as np

from ._arrays import CosSin, as_fraction, real_array
from ._kernels import plane as kernels

_COMPILED = kernels.Compiled(kernels.cossinpi)


def cossinpi(t: Any, out: Any = None) -> CosSin:
    """cos πt and sin πt, within 3 ULP for every finite float64 and float32.

    Multiples of 1/2 give exact results, with the signs of zero that IEEE 754 asks for. NaN and
    ±∞ give NaN. The result is always floating point, for a `Fraction` too.

    Args:
        t: The angle in half turns: a number, or an array of any shape.
        out: A pair of float arrays to write the result into.

    Examples:
        >>> from stereorot import cossinpi
        >>> cossinpi(0.5)
        CosSin(cos=0.0, sin=1.0)
        >>> cossinpi([0, 1 / 3, 1, 1e300]).cos
        array([ 1. ,  0.5, -1. ,  1. ])
    """
    if out is None:
        if pair := _COMPILED.scalar(t):
            return pair
    elif _COMPILED.straight_into(t, out):
        return CosSin._make(out)
    t = real_array(_reduced(t) if type(t) is int else t, "t")
    if t.dtype.kind == "O":
        t = np.vectorize(_reduced, otypes=[float])(t)
    return CosSin._make(_COMPILED.array(t, out))


def _reduced(t: Any) -> float:
    """Drop whole turns before rounding, which would lose the angle of a huge exact number."""
    if not isinstance(t, numbers.Rational):
        return float(t)
    exact = as_fraction(t)
    return float(abs(exact) % 2) * (-1 if exact < 0 else 1)
