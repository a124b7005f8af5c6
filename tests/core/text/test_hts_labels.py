import re

import numpy as np
import pytest

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.contexts import column, contexts
from voicebuilder_core.text.hts_labels import format_labels, read_labels
from voicebuilder_core.text.languages import front_end

PHONES = front_end().phone_set
CONTEXTS = contexts(front_end().read("Alice was tired, and the book had no pictures."), PHONES)
TIMES = np.arange(len(CONTEXTS) + 1) * 50.0
LABELS = format_labels(CONTEXTS, PHONES, times_ms=TIMES)
CARRIED = slice(column("word_role"))


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "a.lab").write_bytes(text.encode(encoding))
    return read_labels(tmp_path / "a.lab", PHONES)


def one_more_content_word(text):
    return re.sub(r"&(\d+)\+", lambda match: f"&{int(match[1]) + 1}+", text)


def by_state(text):
    return "".join(
        f"{int(start) + 100_000 * i} {int(start) + 100_000 * (i + 1)} {label}[{i + 2}]\n"
        for start, _, label in map(str.split, text.splitlines())
        for i in range(5)
    )


def missing_throughout(text):
    text = text.replace("A:0_0_0", "A:x_x_x").replace("D:0_0", "D:x_x").replace("G:0_0", "G:x_x")
    text = text.replace("!0-", "!x-").replace("@1=2|0", "@x=x|x")
    return re.sub(r"(?<![a-z])x", "xx", text)


DIALECTS = {
    "festival": lambda text: text,
    "hts demo": lambda text: re.sub(r"(/H:\w+=\w+)@", r"\1^", one_more_content_word(text)),
    "merlin": lambda text: by_state(one_more_content_word(text).replace("pau", "sil")),
    "flite": missing_throughout,
    "h#": lambda text: text.replace("pau", "h#"),
    "breath": lambda text: text.replace("pau", "brth"),
    "seconds": lambda text: re.sub(r"(?<!\S)\d+(?= )", lambda m: f"{int(m[0]) / 1e7:.3f}", text),
    "untidy": lambda text: "# a comment\r\n\r\n" + text.replace("\n", " \r\n"),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialects_read_alike(tmp_path, dialect):
    labels = read(tmp_path, DIALECTS[dialect](LABELS))
    np.testing.assert_array_equal(labels.contexts[:, CARRIED], CONTEXTS[:, CARRIED])
    np.testing.assert_allclose(labels.times_ms, TIMES)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_labels_without_times_in_any_encoding(tmp_path, encoding):
    labels = read(tmp_path, format_labels(CONTEXTS, PHONES), encoding)
    assert labels.times_ms is None
    np.testing.assert_array_equal(labels.contexts[:, CARRIED], CONTEXTS[:, CARRIED])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no labels"),
        ("0 50000 pau\n", "line 1: not an HTS English"),
        (LABELS.replace("-ae+", "-qq+", 1), 'line 2: the phone is "qq"'),
        (LABELS.replace("/J:12", "/J:many", 1), "line 1: .* Use a number"),
        (LABELS.replace("1000000", "1e6", 1), 'line 2: "1e6" is not a time'),
        (LABELS + LABELS, f"line {len(CONTEXTS) + 1}: the times run backwards"),
        (LABELS + format_labels(CONTEXTS, PHONES), "only some lines have times"),
    ],
)
def test_errors_name_the_file_and_line(tmp_path, text, message):
    with pytest.raises(TextError, match=rf"a\.lab.*{message}"):
        read(tmp_path, text)


def test_a_missing_file(tmp_path):
    with pytest.raises(TextError, match="no such file"):
        read_labels(tmp_path / "none.lab", PHONES)


def test_real_labels_are_written_back_unchanged(test_data):
    for path in sorted((test_data / "hts_baseline" / "labels").glob("*.lab"))[::8]:
        labels = read_labels(path, PHONES)
        written = format_labels(labels.contexts, PHONES, times_ms=labels.times_ms)
        assert DIALECTS["hts demo"](written).split() == path.read_text().split()


def test_merlins_states_make_its_phones(test_data):
    states, phones = (
        read_labels(test_data / "labels" / f"arctic_a0009_{level}.lab", PHONES)
        for level in ("state", "phone")
    )
    np.testing.assert_array_equal(states.contexts, phones.contexts)
    np.testing.assert_array_equal(states.times_ms, phones.times_ms)
