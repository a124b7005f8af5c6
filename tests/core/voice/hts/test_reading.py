import fnmatch
import functools
import json
import re
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.hts_engine import TINY_LABELS, tiny_htsvoice
from voicebuilder_core import FileFormatError, TextError, load_voice, synthesize
from voicebuilder_core.export.hts.writing import hts_file
from voicebuilder_core.voice.hts.file import format_htsvoice, parse_htsvoice
from voicebuilder_core.voice.hts.importing import LARGEST_FILE_BYTES, voice_from
from voicebuilder_core.voice.hts.patterns import answers

TINY = tiny_htsvoice()
ONE_QUESTION = 'QS q { "*" }\n{*}[2]\n'


def chain(leaves):
    """A tree in which every leaf is the first."""
    rows = [f'{-node} q "a_1" {-node - 1}' for node in range(leaves - 2)]
    return "{\n" + "\n".join([*rows, f'{2 - leaves} q "a_1" "a_1"']) + "\n}\n"


def duration_tree(text):
    return tiny_htsvoice(dur_tree=text.encode())


def floats(count, values):
    return np.array([count], "<u4").tobytes() + np.array(values, "<f4").tobytes()


DAMAGED = {
    "does not start with": b"RIFF",
    "text mode": TINY.replace(b"\n", b"\r\n"),
    "text editor": b"\xef\xbb\xbf" + TINY,
    "Git LFS pointer": b"version https://git-lfs.github.com/spec/v1\n",
    "it ends before": TINY[:-10],
    "NUM_STATES is not": tiny_htsvoice({"NUM_STATES": 900_000}),
    "NUM_STREAMS is not": tiny_htsvoice({"NUM_STREAMS": 900, "STREAM_TYPE": "MCP," * 899 + "LF0"}),
    r"VECTOR_LENGTH\[MCP\] is not": tiny_htsvoice({"VECTOR_LENGTH[MCP]": 900_000}),
    "not a range": tiny_htsvoice({"STREAM_WIN[MCP]": ",".join(["0-2000"] * 900)}),
    "leaves take": tiny_htsvoice(dur=floats(4_000_000_000, [1] * 30)),
    "NaN": tiny_htsvoice(dur=floats(3, [np.nan] * 30)),
    "variance is negative": tiny_htsvoice(dur=floats(3, [-1] * 30)),
    "missing leaf": duration_tree('{*}[2]\n"a_4"\n'),
    "state 2 has no tree": duration_tree('{*}[3]\n"a_1"\n'),
    "two parents": duration_tree(ONE_QUESTION + '{\n0 q 0 "a_1"\n}\n'),
    "not defined": duration_tree(ONE_QUESTION + '{\n0 r "a_1" "a_1"\n}\n'),
    "spaced brace": duration_tree('QS q {*-a+*}\n{*}[2]\n"a_1"\n'),
    "too many patterns": duration_tree(f"QS q {{ {'a ' * 200_001}}}\n{{*}}[2]\n{chain(2)}"),
    "line spectral pairs": tiny_htsvoice({"OPTION[MCP]": "ALPHA=0.55,GAMMA=3,LN_GAIN=1"}),
    "delta windows": tiny_htsvoice(window1=b"5 -0.2 -0.1 0 0.1 0.2\n"),
    "96000 Hz": tiny_htsvoice({"SAMPLING_FREQUENCY": 96000}),
}


@pytest.mark.parametrize("cause", DAMAGED)
def test_a_bad_file_is_refused_with_its_cause(cause, tmp_path):
    (tmp_path / "bad.htsvoice").write_bytes(DAMAGED[cause])
    with pytest.raises(FileFormatError, match=rf"bad\.htsvoice: .*{cause}"):
        load_voice(tmp_path / "bad.htsvoice")


def test_size_limits_hold_before_memory_is_taken(tmp_path):
    shared = tiny_htsvoice(
        {"VECTOR_LENGTH[MCP]": 1024},
        mcp_tree=(
            "QS q { a }\n" + "".join(f"{{*}}[{n}]\n{chain(1000)}" for n in range(2, 7))
        ).encode(),
        mcp=np.ones(5, "<u4").tobytes() + np.ones(5 * 6 * 1024, "<f4").tobytes(),
    )
    (tmp_path / "shared.htsvoice").write_bytes(shared)
    with (tmp_path / "huge.htsvoice").open("wb") as file:
        file.truncate(LARGEST_FILE_BYTES + 1)
    tracemalloc.start()
    try:
        for name, cause in (("shared", "too many leaves"), ("huge", "far larger")):
            with pytest.raises(FileFormatError, match=cause):
                load_voice(tmp_path / f"{name}.htsvoice")
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def speaks_or_is_refused(data):
    try:
        voice = voice_from(parse_htsvoice(data), name="")
        samples = synthesize(voice, TINY_LABELS)
    except (ValueError, TextError):
        return False
    assert np.isfinite(samples).all()
    return True


def test_the_undamaged_file_speaks():
    assert speaks_or_is_refused(TINY)


@settings(max_examples=100)
@given(st.lists(st.tuples(st.integers(0, len(TINY) - 1), st.integers(0, 255)), max_size=3))
def test_changed_bytes_give_speech_or_an_error(changes):
    data = bytearray(TINY)
    for place, value in changes:
        data[place] = value
    speaks_or_is_refused(bytes(data))


@given(
    st.sampled_from(re.findall(r"(?m)^([^:\n]+):", TINY.partition(b"[DATA]")[0].decode())),
    st.one_of(
        st.integers(-1, 10**13), st.integers(0, 9), st.text("0123456789-,.=AM ", max_size=12)
    ),
)
def test_any_header_value_gives_speech_or_an_error(key, value):
    speaks_or_is_refused(tiny_htsvoice({key: value}))


@functools.cache
def own_file():
    return hts_file(voice_from(parse_htsvoice(TINY), name="tiny"))


@settings(max_examples=100)
@given(st.data(), st.sampled_from([None, -1, 10**400, 1e300, "", "x", [], [[1]], [1e30] * 4, {}]))
def test_any_value_in_our_own_block_gives_speech_or_an_error(data, value):
    content = node = json.loads(own_file().annex)
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 7))):
            break
        node = node[key]
    node[key] = value
    speaks_or_is_refused(format_htsvoice(replace(own_file(), annex=json.dumps(content).encode())))


@given(st.integers(0, len(TINY) - 1))
def test_a_file_cut_anywhere_is_refused(length):
    with pytest.raises(ValueError):
        parse_htsvoice(TINY[:length])


def test_writing_keeps_what_was_read():
    before = parse_htsvoice(TINY)
    after = parse_htsvoice(format_htsvoice(before))
    for one, other in zip(before.streams, after.streams, strict=True):
        assert one.trees.questions == other.trees.questions and one.windows == other.windows
        assert np.array_equal(one.trees.records, other.trees.records)


@settings(max_examples=200)
@given(st.text("ab+*?", max_size=7), st.text("ab+", max_size=7))
def test_patterns_match_as_the_shell_does(pattern, label):
    assert answers([(pattern,)], [label])[0, 0] == fnmatch.fnmatchcase(label, pattern)


def test_brackets_in_a_pattern_are_plain_and_many_stars_are_harmless():
    found = answers([("[ab]",), ("*a" * 40 + "*b",)], ["a", "[ab]", "a" * 200])
    assert found.tolist() == [[False, False], [True, False], [False, False]]
