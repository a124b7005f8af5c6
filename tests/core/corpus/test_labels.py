import contextlib
import itertools
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.core.corpus.recordings import load_list, messages, speech, textgrid, texts, write
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.contents import LabelledWord
from voicebuilder_core.corpus.loading import RateNeeded, load_corpus
from voicebuilder_core.corpus.readers.annotations import BadLabels, labels_between
from voicebuilder_core.corpus.readers.lab_files import parse_lab
from voicebuilder_core.corpus.readers.textgrids import parse_textgrid
from voicebuilder_core.errors import CorpusError, SettingsError

PHONES, EDGES = ("pau", "g", "ow", "N", "pau"), (0, 0.1, 0.2, 0.3, 0.5, 0.6)
WRITTEN = [
    (*times, name)
    for times, name in zip(itertools.pairwise(EDGES), ("sil", *PHONES[1:4], "sp"), strict=True)
]
WORDS = [(0, 0.1, ""), (0.1, 0.3, "gö"), (0.3, 0.5, "on"), (0.5, 0.6, "")]
FULL = [(start, end, f"x^x-{name}+x=x/A:-1+2+3/K:1") for start, end, name in WRITTEN]
XWAVES = "".join(f"{end:.3f} 125 {name}\n" for _, end, name in WRITTEN)


def htk(intervals, tail=""):
    return "".join(f"{a * 1e7:10.0f} {b * 1e7:10.0f} {name}{tail}\n" for a, b, name in intervals)


def states(start, end, name):
    edges = np.linspace(start, end, 6)
    return [(edges[n], edges[n + 1], f"{name}[{n + 2}]") for n in range(5)]


LABS = {
    "xwaves": "#\n" + XWAVES,
    "xwaves with a header": "separator ;\nnfields 1\n#\n" + XWAVES.replace("\n", " ; stress 1\n"),
    "xwaves without one": XWAVES,
    "marytts": "format: end time, unit index, phone\n#\n" + XWAVES.replace("sil", "_"),
    "mono": htk(WRITTEN),
    "mono with scores": htk(WRITTEN, " -71.25 WORD") + ".\n",
    "seconds": "".join(f"{a}\t{b}\t{name}\n" for a, b, name in WRITTEN),
    "decimal commas": "".join(f"{a} {b} {name}\n" for a, b, name in WRITTEN).replace(".", ","),
    "pauses left out": htk(WRITTEN[1:4]),
    "two pauses": htk([(0, 0.05, "h#"), (0.05, 0.1, "pau"), *WRITTEN[1:]]),
    "an empty pause": htk([*WRITTEN[:2], (0.2, 0.2, "sp"), *WRITTEN[2:]]),
    "ends late": htk([*WRITTEN[:4], (0.5, 0.63, "sil")]),
    "ends early": htk([*WRITTEN[:4], (0.5, 0.57, "sil")]),
    "full": htk(FULL),
    "full by states": htk(state for phone in FULL for state in states(*phone)),
}


def load_one(folder, name, content):
    write(folder / "a.wav")
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_corpus(folder)


@pytest.mark.parametrize("form", LABS)
def test_lab_files_are_told_apart_by_content(tmp_path, form):
    corpus = load_one(tmp_path, "a.lab", LABS[form])
    (utterance,) = corpus.utterances
    assert (utterance.text, utterance.labels.phones, corpus.problems) == ("", PHONES, ())
    assert utterance.labels.edges == pytest.approx(EDGES)
    assert utterance.labels.contexts == tuple(name for *_, name in FULL if "full" in form)


@pytest.mark.parametrize("text", ["Go on.", "10 20 and 30", "1.5 125 times", "a\nb\nc", "x-ray+1"])
def test_a_lab_file_may_be_plain_text(tmp_path, text):
    corpus = load_one(tmp_path, "a.lab", text)
    assert (corpus.layout, texts(corpus)) == ("mfa", {"a": " ".join(text.split())})
    assert corpus.utterances[0].labels is None


def test_an_empty_phone_gets_a_frame():
    lab = htk([*WRITTEN[:2], (0.2, 0.2, "w"), *WRITTEN[2:4], (0.5, 0.62, "t"), (0.62, 0.62, "s")])
    labels = labels_between(parse_lab(lab), 0, 0.6)
    assert labels.phones == ("pau", "g", "w", "ow", "N", "t", "s")
    assert labels.edges == pytest.approx((0, 0.1, 0.2, 0.205, 0.3, 0.5, 0.595, 0.6))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (htk(WRITTEN).replace("3000000 ow", "3OOOOOO ow"), "line 3: expected a start time"),
        (htk(WRITTEN + WRITTEN), "backwards"),
        (htk((2 * a, 2 * b, name) for a, b, name in WRITTEN), "run to 1.00 s"),
        (htk([(0, 0.3, "sil"), (0.3, 0.6, "sil")]), "nothing but pauses"),
        ("", "empty"),
        (b"\x00\x01\x02\x03\xff", "binary"),
    ],
)
def test_bad_labels_are_named_and_text_stands_in(tmp_path, content, cause):
    corpus = load_one(tmp_path, "a.lab", content)
    assert not corpus.utterances and cause in messages(corpus)["a"]
    (tmp_path / "a.txt").write_text("Go on.")
    corpus = load_corpus(tmp_path)
    assert texts(corpus) == {"a": "Go on."} and corpus.utterances[0].labels is None
    assert "a.lab" in messages(corpus, "warning")["a"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("short", [False, True])
def test_textgrids(tmp_path, short, encoding):
    grid = textgrid({"words": WORDS, "bell": [(0.2, "H*")], "phones": WRITTEN}, short=short)
    corpus = load_one(tmp_path, "a.TextGrid", grid.encode(encoding))
    (utterance,) = corpus.utterances
    assert (corpus.layout, utterance.text, utterance.labels.phones) == ("mfa", "gö on", PHONES)
    assert utterance.labels.words == (LabelledWord("gö", 1, 3), LabelledWord("on", 3, 4))
    assert utterance.labels.edges == pytest.approx(EDGES)


def test_text_in_a_textgrid_may_look_like_its_syntax():
    text = 'He said "xmin = 3"! Then 4 [5]'
    assert parse_textgrid(textgrid({"anna": [(0, 2, text)]}))[0].transcript == text


def test_a_damaged_textgrid_is_named(tmp_path):
    grid = textgrid({"words": WORDS, "phones": WRITTEN})
    for content, cause in {
        grid[:-60]: "cut short",
        grid.replace('"on"', '"on'): "line",
        grid.replace("size = 5", "size = 4"): "size",
        "Go on.": "not a TextGrid",
    }.items():
        assert cause in messages(load_one(tmp_path, "a.TextGrid", content))["a"]


def test_the_aligners_output_adds_to_its_input(tmp_path):
    for speaker in ("ann", "bob"):
        write(tmp_path / "corpus" / speaker / "1.wav")
        (tmp_path / "corpus" / speaker / "1.lab").write_text(f"Go on, {speaker}.")
    (tmp_path / "aligned" / "ann").mkdir(parents=True)
    (tmp_path / "aligned/ann/1.TextGrid").write_text(textgrid({"ann - phones": WRITTEN}), "utf-8")
    ann, bob = load_corpus(tmp_path).utterances
    assert (ann.text, bob.text, bob.labels) == ("Go on, ann.", "Go on, bob.", None)
    assert ann.labels.phones == PHONES
    assert load_corpus(tmp_path, speaker="bob").utterances == (bob,)


def test_one_of_two_speakers_in_a_textgrid_is_cut_out(tmp_path):
    write(tmp_path / "a.wav", speech(4))
    tiers = {"ann": [(0, 1, "Well?"), (1, 3, ""), (3, 4, "Good.")], "bob": [(1, 3, "Go on.")]}
    (tmp_path / "a.TextGrid").write_text(textgrid(tiers))
    with pytest.raises(CorpusError, match="2 speakers"):
        load_corpus(tmp_path)
    found = load_corpus(tmp_path, speaker="ann").utterances
    assert [(u.text, u.span) for u in found] == [("Well?", (0, 16000)), ("Good.", (48000, 64000))]


def test_festvox_takes_lab_and_not_the_labels_of_its_prompts(tmp_path):
    for name, content in {"lab/a": XWAVES, "lab/c": XWAVES, "prompt-lab/b": XWAVES}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.lab").write_text(f"#\n{content}")
    corpus = load_list(tmp_path, '( a "Go on." )\n( b "No." )\n', name="etc/txt.done.data")
    a, b = corpus.utterances
    assert (corpus.layout, a.text, a.labels.phones, b.labels) == ("festvox", "Go on.", PHONES, None)
    assert list(messages(corpus)) == ["c"]


def test_marytts(tmp_path):
    write(tmp_path / "wav" / "a.wav")
    for name, content in {
        "text/a.txt": "Go on.\n",
        "lab/a.lab": LABS["marytts"],
        "halfphonelab/a.lab": "#\n0.3 1 g_L\n0.6 2 g_R\n",
        "prompt_allophones/a.xml": "<maryxml/>",
        "basenames.lst": "a\n",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content)
    corpus = load_corpus(tmp_path)
    assert (corpus.layout, texts(corpus), corpus.problems) == ("marytts", {"a": "Go on."}, ())
    assert corpus.utterances[0].labels.phones == PHONES


@pytest.mark.parametrize("byte_order", "<>")
def test_the_hts_demo(tmp_path, byte_order):
    samples, data = speech(0.6, 48000), tmp_path / "data"
    for name, content in {
        "raw/a.raw": (samples * 2**15).astype(f"{byte_order}i2").tobytes(),
        "labels/mono/a.lab": htk(WRITTEN).encode(),
        "labels/full/a.lab": "\n".join(name for *_, name in FULL).encode(),
        "labels/gen/alice01.lab": htk(FULL).encode(),
        "questions/questions_qst001.hed": b'QS "C-g" {*-g+*}\n',
        "questions/questions_utt_qst001.hed": b'QS "K" {*/K:1}\n',
    }.items():
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        (data / name).write_bytes(content)
    with pytest.raises(RateNeeded, match="suggest 48000 Hz"):
        load_corpus(tmp_path)
    with pytest.raises(SettingsError):
        load_corpus(tmp_path, raw_rate=48)
    assert "sample rate" in messages(load_corpus(tmp_path, raw_rate=16000))["a"]
    corpus = load_corpus(tmp_path, raw_rate=48000)
    (utterance,) = corpus.utterances
    assert (corpus.layout, corpus.problems) == ("hts", ())
    assert corpus.question_file == data / "questions" / "questions_qst001.hed"
    assert utterance.labels.contexts == tuple(name for *_, name in FULL)
    assert utterance.labels.edges == pytest.approx(EDGES)
    np.testing.assert_allclose(utterance_audio(utterance)[0], samples, atol=1e-3)
    assert load_corpus(tmp_path, raw_rate=44100).utterances[0].digest != utterance.digest


def test_real_state_labels_give_the_phones_of_their_phone_labels(test_data, tmp_path):
    shutil.copy(test_data / "labels" / "arctic_a0009.wav", tmp_path)
    found = []
    for kind in ("phone", "state"):
        shutil.copy(test_data / f"labels/arctic_a0009_{kind}.lab", tmp_path / "arctic_a0009.lab")
        found.append(load_corpus(tmp_path).utterances[0].labels)
    assert found[0].phones == found[1].phones and found[0].phones[:3] == ("pau", "hh", "iy")
    assert found[0].edges == pytest.approx(found[1].edges, abs=0.05)
    japanese = parse_lab((test_data / "labels" / "nitech_jp_atr503_m001_a01.lab").read_text())
    assert [phone.text for phone in japanese.phones[:3]] == ["pau", "a", "r"]


@given(st.lists(st.sampled_from(["0", "0.2", "3000000", "1e9", "#", "sil", "a^b-c+d[2]", "\n"])))
def test_any_lab_file_gives_rising_edges_or_a_clear_error(tokens):
    with contextlib.suppress(BadLabels):
        labels = labels_between(parse_lab(" ".join(tokens)), 0, 1)
        assert labels is None or (np.diff([-1e-9, *labels.edges, 1 + 1e-9]) > 0).all()


@pytest.mark.parametrize(
    "content",
    [
        "0.100000\t0.300000\tGo on\n\\\t100.0\t900.0\n0.300000\t0.500000\tthen, now.\n",
        "Chapter 1\n\n1.0E-01\t0.3\tGo on\n0.3\t0.5\tthen, now.\n",
        '"0.1","0.3","Go on"\n"0.3","0.5","then, now."\n',
        "0,1;0,3;Go on\n0,3;0,5;then, now.\n",
    ],
)
def test_the_times_of_audacitys_labels_are_not_taken_for_words(tmp_path, content):
    assert texts(load_one(tmp_path, "a.txt", content)) == {"a": "Go on then, now."}
    damaged = load_one(tmp_path, "a.txt", f"{content}n/a\t0.6\tWell.\n")
    assert "a.txt, line" in messages(damaged)["a"]


def test_a_label_files_suffix_may_be_in_capitals(tmp_path):
    assert load_one(tmp_path, "a.LAB", LABS["mono"]).utterances[0].labels.phones == PHONES
