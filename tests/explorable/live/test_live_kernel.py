"""The page's kernel, run in this Python. IPython is the oracle for its stand-in."""

import builtins
import json
import re
import sys
from base64 import b64decode
from fractions import Fraction

import numpy as np
import pytest
from IPython.display import Audio as IPythonAudio

from explorable._live.kernel.audio import Audio
from explorable._live.kernel.session import MAX_DISPLAYS, Session


@pytest.fixture
def run(monkeypatch):
    """Runs a cell, and returns its outputs as pairs of kind and text. An error comes last."""
    for name in ("__main__", "IPython", "IPython.display"):
        monkeypatch.setitem(sys.modules, name, sys.modules[name])
    for name in ("display", "input"):
        monkeypatch.setattr(builtins, name, None, raising=False)
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.delitem(sys.modules, "matplotlib.pyplot", raising=False)
    sent = []
    session = Session(lambda output: sent.append(json.loads(output)), "")

    def run(source):
        sent.clear()
        failure = json.loads(session.run(0, source))
        outputs = [(output["kind"], output.get("text")) for output in sent]
        return [*outputs, ("error", failure["text"])] if failure else outputs

    return run


@pytest.mark.parametrize(
    "source",
    [
        "y = 1\n%time y = 2 + 2\ny",
        "y = %time 2 + 2\ny",
        "%time 2 + 2",
        "%%time\ny = 4\ny",
        "y = 0\nfor k in range(2):\n    %time y += 2\ny",
        "%time\n%time y = 3; y += 1\ny",
    ],
)
def test_time_runs_its_statement(run, source):
    (kind, note), value = run(source)
    assert kind == "note" and "does not time" in note and value == ("value", "4")


@pytest.mark.parametrize(
    "line", ["%timeit print(1)", "!pip install x", "%matplotlib widget", "%timer", "%run a.py"]
)
def test_a_line_that_needs_jupyter_is_named_and_the_rest_runs(run, line):
    (kind, note), value = run(f"{line}\n4")
    assert kind == "note" and note.endswith(f"skipped: {line}") and value == ("value", "4")


def test_a_cell_magic_skips_its_cell(run):
    assert run("%%bash\nls -l") == [("note", "%%bash needs Jupyter, so this cell was skipped.")]


def test_what_only_looks_like_a_magic_and_what_has_no_effect_draw_no_note(run):
    source = "%matplotlib inline\ntime = 4\n(9\n%time, '''\n%time 1''')"
    assert run(source) == [("value", repr((1, "\n%time 1")))]


def test_an_error_after_a_magic_names_its_own_line(run):
    assert "This cell, line 2\n    %time 1 / y" in run("%time y = 0\n%time 1 / y")[-1][1]


def test_a_loop_that_clears_its_output_ends_on_its_last(run):
    loop = f"for k in range({MAX_DISPLAYS + 9}):\n    display(k)\n    clear_output(wait=True)"
    outputs = run(f"from IPython.display import clear_output\n{loop}")
    assert outputs[-2:] == [("clear", None), ("value", str(MAX_DISPLAYS + 8))]
    assert run("1") == [("value", "1")]


NOISE = np.random.default_rng(0).uniform(-1, 1, (2, 500))


@pytest.mark.parametrize("normalize", [True, False])
@pytest.mark.parametrize(
    "samples",
    [NOISE[0] / 3, NOISE, list(NOISE), NOISE[0].astype("f4"), [0, 1, -1], (Fraction(1, 3), 0.5)],
    ids=["mono", "stereo", "list of rows", "float32", "integers", "fractions"],
)
def test_audio_makes_ipythons_file(samples, normalize):
    ours, theirs = (kind(samples, rate=8000, normalize=normalize) for kind in (Audio, IPythonAudio))
    assert ours.data == theirs.data


def test_audio_takes_bytes_or_a_file_and_never_starts_by_itself(tmp_path):
    wav, file = IPythonAudio(NOISE, rate=8000).data, tmp_path / "a.wav"
    file.write_bytes(wav)
    for sound in (Audio(wav, autoplay=True), Audio(file), Audio(str(file)), Audio(filename=file)):
        found = re.fullmatch(
            '<audio controls src="data:audio/wav;base64,(.*)"></audio>', sound._repr_html_()
        )
        assert b64decode(found[1]) == wav
    assert Audio([0, 0], rate=8000).data == IPythonAudio([0, 0], rate=8000, normalize=False).data
    assert 'preload="none" src="a&quot;.ogg"' in Audio(url='a".ogg')._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "needs samples"),
        ({"data": [1]}, "rate"),
        ({"data": [], "rate": 1}, "at least one sample"),
        ({"data": [[1], [1, 2]], "rate": 1}, "equal length"),
        ({"data": np.ones((2, 2, 2)), "rate": 1}, "one row for each channel"),
        ({"data": [np.nan], "rate": 1}, "finite"),
        ({"data": [2], "rate": 1, "normalize": False}, "between -1 and 1"),
    ],
)
def test_audio_names_what_is_wrong(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Audio(**arguments)
