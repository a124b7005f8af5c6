import shutil
import unicodedata
from dataclasses import replace

import pytest
import soxr

from tests.core.corpus.recordings import load_list, messages, texts, write
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.errors import Cancelled, CorpusError
from voicebuilder_core.execution.progress import Progress
from voicebuilder_core.storage.records import from_plain, to_plain

THREE = "a|One.\nb|Two.\nc|Three.\n"


def test_festvox_from_its_folder_or_its_list(tmp_path):
    write(tmp_path / "recording" / "a.wav")
    corpus = load_list(tmp_path, '( a "One." )\n', ids="a", name="etc/txt.done.data")
    assert (corpus.layout, corpus.root, texts(corpus)) == ("festvox", tmp_path, {"a": "One."})
    assert corpus.utterances[0].path == tmp_path / "wavs" / "a.wav"
    assert "recording/a.wav" in messages(corpus, "warning")[""]
    listing = tmp_path / "etc" / "txt.done.data"
    assert load_corpus(str(listing), jobs=1) == replace(corpus, source=listing)


def test_text_files_in_nested_and_parallel_folders(tmp_path):
    pairs = {"one/1": "one/1", "two/1": "two/1", "wav/x": "txt/x", "two/y": "two/y.wav"}
    for recording, text in pairs.items():
        write(tmp_path / f"{recording}.wav")
        (tmp_path / text).parent.mkdir(exist_ok=True)
        (tmp_path / f"{text}.txt").write_text(f"From\r\n{recording}\n", encoding="utf-16")
    write(tmp_path / "three" / "1.wav")
    for name in ("one/lost.txt", "one/README.txt", "one/._1.wav"):
        (tmp_path / name).write_text("Words.")
    (tmp_path / "one" / "loop").symlink_to(tmp_path)
    corpus = load_corpus(tmp_path)
    assert texts(corpus) == {
        "one/1": "From one/1",
        "two/1": "From two/1",
        "x": "From wav/x",
        "y": "From two/y",
    }
    assert set(messages(corpus)) == {"lost", "three/1"}
    assert list(texts(load_corpus(tmp_path, speaker="two"))) == ["two/1", "y"]


def test_names_match_across_case_composition_and_spaces(tmp_path):
    ids = [unicodedata.normalize("NFD", "café 1"), "Take.2", "=SUM(A1)"]
    corpus = load_list(tmp_path, "CAFÉ 1|One.\n take.2 |Two.\n=SUM(A1)|Three.\n", ids=ids)
    assert list(texts(corpus)) == ["café 1", "Take.2", "=SUM(A1)"]


def test_leftovers_are_named_with_near_matches(tmp_path):
    listing = "take_0212|One.\nb|Two.\nb|Other.\nc|Three.\nc|Three.\n"
    corpus = load_list(tmp_path, listing, ids=["take_212", "b", "c"])
    errors = messages(corpus)
    assert list(texts(corpus)) == list(messages(corpus, "warning")) == ["c"]
    assert errors["take_0212"] == (
        'metadata.csv, line 1: no recording for "take_0212". Looked in wavs/. '
        "Did you mean wavs/take_212.wav?"
    )
    assert "take_0212" in errors["take_212"]
    assert "line 3" in errors["b"] and "line 2" in errors["b"]
    assert [from_plain(Problem, to_plain(p)) for p in corpus.problems] == list(corpus.problems)


def test_ids_do_not_reach_outside_the_folder(tmp_path):
    outside = write(tmp_path / "secret.wav")
    corpus = load_list(tmp_path / "corpus", f"{THREE}../secret|Four.\n{outside}|Five.\n")
    assert list(texts(corpus)) == ["a", "b", "c"]
    assert list(messages(corpus)) == ["../secret", str(outside)]


def test_a_missing_recording_is_not_replaced_by_a_namesake(tmp_path):
    write(tmp_path / "digits" / "1.wav")
    write(tmp_path / "letters" / "b.wav")
    corpus = load_list(tmp_path, "a|One.\ndigits/a|Two.\nletters/1|Three.\n", ids="a")
    assert texts(corpus) == {"a": "One."}


def test_lists_of_different_recordings_add_up_and_copies_do_not(tmp_path):
    (tmp_path / "val.txt").write_text("c|Three.\n")
    assert len(load_list(tmp_path, "a|One.\nb|Two.\n", name="train.txt").utterances) == 3
    corpus = load_list(tmp_path, THREE.upper())
    assert texts(corpus)["c"] == "THREE."
    assert len(corpus.problems) == 2 and not messages(corpus)


def test_takes_of_one_prompt_are_all_used(tmp_path):
    assert len(load_list(tmp_path, "a|Same.\nb|Same.\nc|Same.\n").utterances) == 3


def test_no_corpus_says_what_was_looked_for(tmp_path):
    with pytest.raises(CorpusError, match="no such folder"):
        load_corpus(tmp_path / "none")
    with pytest.raises(CorpusError, match=r"no corpus.*txt\.done\.data.*metadata\.csv"):
        load_corpus(tmp_path)
    with pytest.raises(CorpusError, match="Choose the folder"):
        load_corpus(write(tmp_path / "a.wav"))
    with pytest.raises(CorpusError, match="but no text"):
        load_corpus(tmp_path)


def test_progress_cancelling_and_an_untouched_folder(tmp_path):
    class Listener(Progress):
        def __init__(self, stop):
            self.stop, self.fractions = stop, [0]

        def update(self, step, fraction):
            self.fractions.append(fraction)

        def cancelled(self):
            return self.fractions[-1] >= self.stop

    load_list(tmp_path, THREE)
    before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}
    load_corpus(tmp_path, progress=(listener := Listener(2)))
    assert listener.fractions == sorted(listener.fractions) and listener.fractions[-1] == 1
    with pytest.raises(Cancelled):
        load_corpus(tmp_path, progress=Listener(0.3))
    assert before == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}


@pytest.mark.parametrize(
    ("name", "count", "rate"),
    [
        ("arctic_slt", 1132, 16000),
        ("ljspeech_100", 100, 22050),
        ("kerstin_de", 400, 16000),
        ("kathleen_takes", 20, 24000),
    ],
)
def test_real_corpora_load_whole(test_data, name, count, rate):
    corpus = load_corpus(test_data / name)
    assert (len(corpus.utterances), corpus.best_rate()) == (count, rate)
    assert not messages(corpus) and len(corpus.problems) <= count / 100


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [("arctic_slt/wav/*", 16000), ("kerstin_de/wav/*", 16000), ("ljspeech_100/wavs/*", 22050)],
)
def test_real_speech_upsampled(test_data, tmp_path, pattern, expected):
    for path in sorted(test_data.glob(pattern))[:12]:
        samples, rate = read_audio(path)
        write(tmp_path / f"{path.stem}.wav", 0.5 * soxr.resample(samples, rate, 48000), 48000)
        (tmp_path / f"{path.stem}.txt").write_text("Words.")
    assert load_corpus(tmp_path).best_rate() == expected


def test_the_list_that_a_spreadsheet_saved(test_data, tmp_path):
    (tmp_path / "wavs").symlink_to(test_data / "ljspeech_100" / "wavs")
    shutil.copy(test_data / "ljspeech_100_saved_by_a_spreadsheet.csv", tmp_path / "metadata.csv")
    lines = (test_data / "ljspeech_100" / "metadata.csv").read_text("utf-8").splitlines()
    expected = {line.split("|")[0]: line.split("|")[2] for line in lines}
    # The saved file no longer says where the quotations of these two lines begin.
    for id in ("LJ001-0022", "LJ001-0049"):
        expected[id] = expected[id].replace('"', "")
    assert texts(load_corpus(tmp_path)) == expected
