"""Print lib/stereorot/_formulas/coefficients.py, the polynomials behind `cossinpi`."""

import mpmath as mp
import numpy as np

HEADER = '''"""P(t) ≈ tan(πt/2) on [0, 1/4]: the coefficients of t, t³, …

Written by scripts/make_coefficients.py.
"""'''


def coefficients(terms: int, rounded: type) -> list[float]:
    """Keep the first term at π/2, which decides tiny t, and fit the rest at Chebyshev nodes."""

    def remainder(square: mp.mpf) -> mp.mpf:
        t = mp.sqrt(square)
        return (mp.tan(mp.pi * t / 2) / t - mp.pi / 2) / square

    rest = mp.chebyfit(remainder, [0, mp.mpf(1) / 16], terms - 1)[::-1]
    return [float(rounded(c)) for c in [mp.pi / 2, *rest]]


def main() -> None:
    print(HEADER)
    with mp.workdps(60):
        for name, terms, rounded in (("FLOAT64", 10, np.float64), ("FLOAT32", 5, np.float32)):
            lines = "".join(f"    {c!r},\n" for c in coefficients(terms, rounded))
            print(f"\n{name} = (\n{lines})")


if __name__ == "__main__":
    main()
