"""The error bounds of docs/library.md, against mpmath. `pytest -s` prints the errors found."""

import mpmath as mp
import numpy as np
import pytest

from stereorot import Rotation

RNG = np.random.default_rng(13)
COUNT = 150
P, Q = Rotation.random(COUNT, rng=RNG), Rotation.random(COUNT, rng=RNG)
V = RNG.normal(size=(COUNT, 3))
UNITS = V / np.linalg.norm(V, axis=1, keepdims=True)
ANGLES = RNG.uniform(-4 * np.pi, 4 * np.pi, (COUNT, 3))


def unit(v):
    return v / mp.norm(v)


def times(p, q):
    vector = p[3] * q[:3] + q[3] * p[:3] + np.cross(p[:3], q[:3])
    return np.array([*vector, p[3] * q[3] - p[:3] @ q[:3]])


def rotate(q, v):
    return times(times(unit(q), np.array([*v, 0])), unit(q) * [-1, -1, -1, 1])[:3]


def exp(v):
    return np.array([*unit(v) * mp.sin(mp.norm(v) / 2), mp.cos(mp.norm(v) / 2)])


def log(q):
    return unit(q[:3]) * 2 * mp.atan(mp.norm(q[:3]) / q[3])


def euler(angles):
    x, y, z = map(exp, np.diag(angles))
    return times(z, times(y, x))


# Each case: the bound, what we compute, and the truth for one row of the inputs that follow.
CASES = {
    "apply": (1e-15, lambda: P.apply(UNITS), rotate, P, UNITS),
    "as_matrix": (1e-15, lambda: P.as_matrix()[..., 0], lambda q: rotate(q, [1, 0, 0]), P),
    "product": (1e-15, lambda: P * Q, lambda p, q: unit(times(p, q)), P, Q),
    "from_matrix": (1e-15, lambda: Rotation.from_matrix(P.as_matrix()), unit, P),
    "as_rotvec": (2e-15, P.as_rotvec, log, P),
    "from_rotvec": (5e-15, lambda: Rotation.from_rotvec(ANGLES), exp, ANGLES),
    "from_euler": (5e-15, lambda: Rotation.from_euler("xyz", ANGLES), euler, ANGLES),
    "as_euler": (5e-15, lambda: Rotation.from_euler("xyz", P.as_euler("xyz")), unit, P),
    "whole power": (2e-12, lambda: P**1000, lambda q: exp(1000 * log(q)), P),
    "real power": (2e-12, lambda: P**999.5, lambda q: exp(999.5 * log(q)), P),
}


@pytest.mark.parametrize("name", CASES)
def test_the_stated_bound_holds(name):
    bound, compute, truth, *inputs = CASES[name]
    result = compute()
    found, *tables = (x.as_quat() if isinstance(x, Rotation) else x for x in (result, *inputs))
    with mp.workdps(30):
        rows = zip(*map(np.frompyfunc(mp.mpf, 1, 1), tables), strict=True)
        true = np.array([truth(*row) for row in rows])
        errors = np.linalg.norm((found - true).astype(float), axis=1)
        if isinstance(result, Rotation):  # q and −q are one rotation, and q holds half the angle.
            errors = 2 * np.minimum(errors, np.linalg.norm((found + true).astype(float), axis=1))
    print(f"{name}: {errors.max():.1e}")
    assert errors.max() < bound
