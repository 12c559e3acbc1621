"""cos πt, sin πt and their inverse, to the last bit of a float."""

from collections.abc import Callable, Sequence

import numpy as np

from .coefficients import FLOAT64
from .plane import Number, Pair, odd_derivative, odd_polynomial, quick_point, wrap


def first_eighth(t: Number, coefficients: Sequence[float]) -> Pair:
    """z(P(t)) for 0 ≤ t ≤ 1/4, where P(t) is tan(πt/2) as nearly as a float can tell."""
    p = odd_polynomial(t, coefficients)
    _, sin = quick_point(p)
    # Each part is a main term less a small correction, and the rounding of the
    # division reaches the correction only.
    return 1 - p * sin, 2 * p - (p * p) * sin


def all_round(t: Number, eighth: Callable[[Number], Pair]) -> Pair:
    """Extend `eighth` from [0, 1/4] to every t, by mirror images. No step rounds."""
    wrapped = wrap(t)
    half = abs(wrapped)
    quarter = np.where(half > 0.5, 1 - half, half)
    steep = quarter > 0.25
    cos, sin = eighth(np.where(steep, 0.5 - quarter, quarter))
    # At whole t, IEEE 754 gives the zero sine the sign of t.
    side = np.where(quarter == 0, t, wrapped)
    return (
        np.copysign(np.where(steep, sin, cos), 0.5 - half),
        np.copysign(np.where(steep, cos, sin), side),
    )


def cossinpi(t: Number, coefficients: Sequence[float] = FLOAT64) -> Pair:
    return all_round(t, lambda folded: first_eighth(folded, coefficients))


def half_turns(cos: Number, sin: Number) -> Number:
    """The t in [−1, 1] at which `cossinpi` points along (cos, sin), which may have any length."""
    x, y = abs(cos), abs(sin)
    steep = y > x
    gradient = np.where(steep, x, y) / np.where(steep, y, x)
    p = gradient / (1 + np.sqrt(1 + gradient * gradient))
    t = p / FLOAT64[0]
    for _ in range(4):  # Newton's method squares the first error of 6% down to rounding.
        t = t - (odd_polynomial(t, FLOAT64) - p) / odd_derivative(t, FLOAT64)
    t = np.where(steep, 0.5 - t, t)
    return np.copysign(np.where(cos < 0, 1 - t, t), sin)
