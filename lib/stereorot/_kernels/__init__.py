"""The formulas as machine code. Numba loads with the first kernel, not with this package."""
