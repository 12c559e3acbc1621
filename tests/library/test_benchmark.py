"""That the benchmark is honest and complete. How fast anything runs is not tested."""

import ctypes.util
import json
import math
import shutil
from pathlib import Path

import pytest

from stereorot import CUBIC, benchmark
from stereorot._cli import main
from stereorot.benchmark import _contenders, _timing


@pytest.fixture(scope="module")
def result():
    return benchmark.run(20_001, ["float64", "float32"], rotations=50, repeats=3)


def test_every_contender_computes_what_it_claims(result):
    coarse = {"CUBIC": 0.017, "polynomial, coarse": 0.017, "cheapest(1e-6)": 1e-6}
    bounds = coarse | {"cheapest(1e-12)": 1e-12}
    measured = [row for row in result.rows if row.cos]
    assert len(measured) >= 18
    for row in measured:
        bound = max(bounds.get(row.name, 0), 1e-15 if row.dtype == "float64" else 2e-6)
        assert max(row.cos.largest, row.sin.largest) <= bound, row
        assert len(row.samples) == 3


def test_sampled_errors_match_the_formulas(result):
    row, exact = result.row("CUBIC", dtype="float64"), CUBIC.errors()
    for sampled, expected in ((row.cos, exact.cos), (row.sin, exact.sin)):
        assert list(map(abs, sampled)) == pytest.approx(list(map(abs, expected)), rel=0.03)


def test_sleef_runs_where_it_is_installed(result):
    present = Path("/usr/include/sleef.h").exists() or ctypes.util.find_library("sleef")
    if not (present and shutil.which("cc")):
        pytest.skip("SLEEF or a C compiler is missing (Debian: libsleef-dev, gcc)")
    assert result.row("SLEEF u35", dtype="float64").unavailable is None


def test_a_missing_compiler_is_a_row_that_says_so(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    found = benchmark.run(100, only=["SLEEF u35", "CUBIC"], repeats=1)
    assert "SLEEF u35 (not run: no C compiler" in str(found)
    assert math.isnan(found.speedup("CUBIC", "SLEEF u35"))


def test_work_left_undone_is_caught(monkeypatch):
    monkeypatch.setitem(_contenders.PLANE, "CUBIC", lambda work: lambda: None)
    with pytest.raises(RuntimeError, match="unwritten"):
        benchmark.run(100, only=["CUBIC"])


def test_repeats_are_interleaved(monkeypatch):
    monkeypatch.setattr(_timing, "_SHORTEST_SAMPLE", 0)
    order = []
    _timing.interleaved([lambda: order.append("a"), lambda: order.append("b")], 3, lambda: None)
    assert "".join(order) == "ababab"


def test_it_prints_plots_and_round_trips(result):
    assert "libm sincos" in str(result) and "| CUBIC |" in result._repr_markdown_()
    assert len(result.plot().axes) == 5
    assert benchmark.Result.from_json(result.to_json()) == result


def test_format_1_still_opens():
    stored = benchmark.Result.from_json(Path(__file__).with_name("benchmark-1.json").read_bytes())
    assert stored.row("CUBIC").sin.largest == pytest.approx(0.016984, abs=1e-5)
    with pytest.raises(ValueError, match="format 1, found 2"):
        benchmark.Result.from_json('{"format": 2}')


def test_the_command_writes_json(tmp_path, capsys):
    target = tmp_path / "times.json"
    quick = ["bench", "--size", "100", "--rotations", "10", "--repeats", "1"]
    assert main([*quick, "--json", str(target)]) == 0
    assert "cossinpi" in capsys.readouterr().out
    assert benchmark.Result.from_json(target.read_text()).row("SciPy", task="p * q").size == 10
    assert main([*quick, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["format"] == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"size": 10**12}, "size"),
        ({"size": 0}, "size"),
        ({"rotations": 10**9}, "rotations"),
        ({"only": ["SciPy"]}, "nothing to time"),
        ({"repeats": 0}, "repeats"),
        ({"dtype": "int8"}, "dtype"),
        ({"only": ["cubic"]}, "no contender is called 'cubic'"),
    ],
)
def test_limits_are_refused_by_name(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        benchmark.run(**arguments)
