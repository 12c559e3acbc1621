import itertools
import pickle
from fractions import Fraction as F
from functools import partial

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from scipy.spatial.transform import Rotation as SciPy

from stereorot import Rotation

close = partial(np.testing.assert_allclose, atol=1e-14, rtol=0)
RNG = np.random.default_rng(11)
CORNERS = np.array([q for q in itertools.product([-1, 0, 1], repeat=4) if any(q)])
QUATS = np.concatenate([CORNERS, RNG.normal(size=(2001, 4))])
VECTORS = RNG.normal(size=(len(QUATS), 3))
OURS, THEIRS = Rotation.from_quat(QUATS), SciPy.from_quat(QUATS)


def test_conversions_agree_with_scipy():
    close(OURS.as_quat(), THEIRS.as_quat())
    close(OURS.as_quat(True, scalar_first=True), THEIRS.as_quat(True, scalar_first=True))
    close(OURS.as_matrix(), THEIRS.as_matrix())
    close(OURS.as_mrp(), THEIRS.as_mrp())
    close(OURS.as_rotvec(), THEIRS.as_rotvec())
    close(OURS.as_rotvec(degrees=True), THEIRS.as_rotvec(degrees=True), atol=2e-13)
    close(OURS.magnitude(), THEIRS.magnitude())
    assert np.linalg.norm(OURS.as_mrp(), axis=1).max() <= 1


@pytest.mark.parametrize(
    "build",
    [
        lambda kind: kind.from_mrp(VECTORS),
        lambda kind: kind.from_rotvec(3 * VECTORS),
        lambda kind: kind.from_rotvec(100 * VECTORS, degrees=True),
        lambda kind: kind.from_quat(QUATS, scalar_first=True),
        lambda kind: kind.from_matrix(THEIRS[80:].as_matrix()),
        lambda kind: kind.from_quat(QUATS) * kind.from_mrp(VECTORS),
        lambda kind: kind.from_quat(QUATS[99]) * kind.from_mrp(VECTORS),
        lambda kind: kind.from_quat(QUATS).inv(),
        *(lambda kind, n=n: kind.from_quat(QUATS) ** n for n in (-2.5, -1, 0, 1 / 3, 1, 2, 5)),
    ],
)
def test_constructions_agree_with_scipy(build):
    close(build(Rotation).as_quat(), build(SciPy).as_quat())


@pytest.mark.parametrize("inverse", [False, True])
def test_apply_agrees_with_scipy_and_broadcasts(inverse):
    close(OURS.apply(VECTORS, inverse=inverse), THEIRS.apply(VECTORS, inverse=inverse))
    close(OURS[90].apply(VECTORS, inverse), THEIRS[90].apply(VECTORS, inverse))
    close(OURS.apply([1, 2, 3], inverse), THEIRS.apply([1, 2, 3], inverse))
    table = OURS[:5, None].apply(VECTORS[:7], inverse)
    close(table, [THEIRS[i].apply(VECTORS[:7], inverse) for i in range(5)])


def test_short_and_threaded_batches():
    for count in [*range(40), 300_001]:
        p = np.resize(VECTORS, (count, 3))
        expected = np.resize(SciPy.from_mrp(VECTORS).apply(VECTORS[::-1]), (count, 3))
        close(Rotation.from_mrp(p).apply(np.resize(VECTORS[::-1], (count, 3))), expected)


@pytest.mark.parametrize("size", [5e-324, 1e-200, 1e200, 1.7e308])
def test_extreme_sizes(size):
    close(Rotation.from_quat([size, 0, 0, size]).as_rotvec(), [np.pi / 2, 0, 0])
    close(Rotation.from_mrp([size, size, 0]).as_matrix(), np.eye(3))
    close(Rotation.between([size, 0, 0], [0, size, size]).apply([1, 0, 0]), [0, 0.5**0.5, 0.5**0.5])


def test_tiny_angles_keep_their_digits():
    v = VECTORS * 10.0 ** RNG.uniform(-300, -1, (len(VECTORS), 1))
    np.testing.assert_allclose(Rotation.from_rotvec(v).as_rotvec(), v, rtol=2e-15)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("gap", [1, 1e-4, 1e-8, 1e-12, 1e-16, 0])
def test_between_matches_mpmath_however_nearly_parallel(gap, sign):
    a = np.concatenate([np.eye(3), VECTORS[:40]])
    b = sign * 3 * a + gap * VECTORS[100:143]
    rotation = Rotation.between(a, b)
    unit_a, unit_b = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (a, b))
    close(rotation.apply(unit_a), unit_b, atol=2e-15)
    with mp.workdps(60):
        for u, v, found in zip(a, b, rotation.as_quat(), strict=True):
            u, v = (np.array([mp.mpf(x) for x in w]) for w in (u, v))
            normal = np.cross(u, v)
            if sine := mp.norm(normal):
                half = mp.atan2(sine, u @ v) / 2
                close(found, np.array([*(normal / sine * mp.sin(half)), mp.cos(half)], float))


def test_two_half_turns_are_the_identity():
    half = Rotation.from_mrp(VECTORS / np.linalg.norm(VECTORS, axis=1, keepdims=True))
    close((half * half).as_mrp(), 0)
    close((half * half).as_rotvec(), 0)
    assert np.linalg.norm(half.as_mrp(), axis=1).max() <= 1
    assert not (OURS * OURS.inv()).magnitude().any()


def test_long_products_keep_unit_length():
    r = OURS
    for _ in range(200):
        r = r * r
    close(np.linalg.norm(r.as_quat(), axis=1), 1, atol=1e-15)


@pytest.mark.parametrize("decimals", [2, 4, 17])
def test_a_typed_matrix_gives_the_nearest_rotation(decimals):
    typed = THEIRS.as_matrix().round(decimals)
    u, _, vt = np.linalg.svd(typed)
    close(Rotation.from_matrix(typed).as_matrix(), u @ vt)


def test_array_conventions():
    frozen = np.frombuffer(VECTORS.tobytes()).reshape(-1, 3)
    close(
        Rotation.from_mrp(frozen[::2, ::-1]).as_quat(), SciPy.from_mrp(VECTORS[::2, ::-1]).as_quat()
    )
    single = Rotation.from_mrp(VECTORS.astype(np.float32))
    results = [single.as_matrix(), single.magnitude(), (single**0.5 * single.inv()).as_mrp()]
    assert {r.dtype for r in [*results, single.apply(np.float32([1, 0, 0]))]} == {np.dtype("f4")}
    empty = Rotation.between(np.empty((0, 3)), [1, 0, 0]) * Rotation.from_rotvec(np.empty((0, 3)))
    assert (len(empty), empty.as_matrix().shape, empty.apply([1, 0, 0]).shape) == (
        0,
        (0, 3, 3),
        (0, 3),
    )
    assert np.isnan(OURS[0].apply([np.nan, 0, 0])).any()


def test_a_rotation_shares_no_memory_with_its_user():
    for q in (np.array([0.0, 0, 0, 1]), np.array([F(0), 0, 0, 1])):
        rotation = Rotation.from_quat(q)
        q[0] = rotation.as_quat()[1] = 1
        assert rotation.as_quat().tolist() == [0, 0, 0, 1]


def test_indexing_pickling_and_repr():
    for index in (3, -1, slice(2, 9, 3), [4, 1], QUATS[:, 0] > 0):
        close(OURS[index].as_quat(), THEIRS[index].as_quat())
    assert [r.single for r in OURS[:2]] == [True, True]
    close(pickle.loads(pickle.dumps(OURS)).as_quat(), OURS.as_quat())
    close(eval(repr(OURS[:2])).as_quat(), OURS[:2].as_quat())
    with pytest.raises(TypeError, match="single"):
        OURS[0][0]


def test_fractions_are_exact():
    p = Rotation.from_mrp([F(1, 2), F(-1, 3), 2])
    q = Rotation.from_quat([F(1), 2, 3, 4])  # Its length is irrational.
    expected = sp.Matrix(p.as_matrix()) * sp.Quaternion(4, 1, 2, 3).to_rotation_matrix().T ** 3
    product = Rotation.identity() ** 2 * Rotation.identity() * p * q.inv() * q**-2
    assert sp.Matrix(product.as_matrix()) == expected
    assert expected * expected.T == sp.eye(3)
    turned = product.apply([[1, 2, F(1, 7)]])
    assert all(type(x) is F for x in turned.flat)
    assert product.apply(turned, inverse=True).tolist() == [[1, 2, F(1, 7)]]
    assert sp.Matrix(Rotation.from_matrix(product.as_matrix()).as_matrix()) == expected
    assert Rotation.from_mrp([F(2), 0, 0]).as_mrp().tolist() == [F(-1, 2), 0, 0]
    assert Rotation.from_quat([0, 0, F(3), -4]).as_quat(True).tolist() == [0, 0, F(-3, 5), F(4, 5)]
    assert type((q**0).as_matrix()[0, 0]) is F


def test_fractions_meet_floats():
    huge = Rotation.from_quat([F(10**400), 0, 0, 10**400])
    close(huge.apply([0.0, 1.0, 0.0]), [0, 0, 1])
    close((huge * OURS).as_quat(), (SciPy.from_quat([1, 0, 0, 1]) * THEIRS).as_quat())
    close(huge.magnitude(), np.pi / 2)
    close(huge.as_mrp(), [2**0.5 - 1, 0, 0])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Rotation.from_matrix(np.diag([1, 1, -1])), "reflection"),
        (lambda: Rotation.from_matrix(2 * np.eye(3)), "far from orthogonal"),
        (lambda: Rotation.from_matrix(np.zeros((3, 3))), "far from orthogonal"),
        (lambda: Rotation.from_matrix(1e200 * THEIRS[99].as_matrix()), "far from orthogonal"),
        (lambda: Rotation.from_matrix(np.full((3, 3), np.nan)), "NaN"),
        (lambda: Rotation.from_matrix(np.eye(4)), "shape"),
        (lambda: Rotation.from_quat([[0, 0, 0, 1], [0, 0, 0, 0]]), "at index 1 is zero"),
        (lambda: Rotation.from_quat([F(0), 0, 0, 0]), "is zero"),
        (lambda: Rotation.from_quat([0, np.nan, 0, 0]), "NaN"),
        (lambda: Rotation.from_quat([np.inf, 0, 0, 1]), "infinite"),
        (lambda: Rotation.from_mrp([np.inf, np.nan, 0]), "NaN"),
        (lambda: Rotation.from_mrp([1, 2]), "shape"),
        (lambda: Rotation.from_mrp(1), "shape"),
        (lambda: Rotation.from_mrp([[1, 2, 3], [1]]), "shape"),
        (lambda: Rotation.from_rotvec([0, np.nan, 0]), "NaN"),
        (lambda: Rotation.from_rotvec([np.inf, 0, 0]), "infinite"),
        (lambda: Rotation.between([0, 0, 0], [1, 0, 0]), "direction a is zero"),
        (lambda: Rotation.between([1, 0, 0], [np.nan, 0, 0]), "direction b holds NaN"),
        (lambda: OURS.apply(VECTORS[:2]), "shapes"),
        (lambda: OURS * OURS[:2], "shapes"),
        (lambda: OURS**np.nan, "finite"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
