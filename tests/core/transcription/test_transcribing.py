import shutil

import numpy as np
import pytest

from tests.core.corpus.recordings import speech, texts, write
from tests.core.transcription.fakes import FakeRecogniser, Messages, hearing, record, transcribed
from voicebuilder_core import (
    Cancelled,
    CorpusError,
    Progress,
    SettingsError,
    VoicebuilderError,
    load_corpus,
)
from voicebuilder_core.transcription.listing import lacking_text, list_recordings

THREE = {10: hearing("The first.", 0.9), 11: hearing("The second.", 0.2), 12: hearing("The third.")}


@pytest.fixture
def folder(tmp_path):
    return record(tmp_path / "takes", "a.wav", "b.wav", "c.flac")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "elsewhere" / "list.csv"


def test_a_list_far_from_its_recordings_is_a_corpus_with_its_doubtful_lines_first(folder, path):
    before = {file: file.read_bytes() for file in folder.iterdir()}
    written = transcribed(folder, path, FakeRecogniser(THREE))
    assert path.read_text() == "b|The second.\na|The first.\nc|The third.\n"
    assert [line.doubtful for line in written.lines()] == [True, False, False]
    corpus = load_corpus(path)
    assert texts(corpus) == {"a": "The first.", "b": "The second.", "c": "The third."}
    assert (corpus.root, corpus.problems) == (folder, ())
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_a_list_and_its_recordings_may_move(folder, path, tmp_path):
    transcribed(folder, path, FakeRecogniser(THREE))
    alone = shutil.copytree(path.parent, tmp_path / "deep" / "alone") / path.name
    assert load_corpus(alone).root == folder
    (both := tmp_path / "both").mkdir()
    for part in (folder, path.parent):
        part.rename(both / part.name)
    assert load_corpus(both / "elsewhere" / path.name).root == both / "takes"
    with pytest.raises(CorpusError, match=r"no longer in .*takes"):
        load_corpus(alone)
    list_recordings(both / "takes", alone, progress=Progress())
    assert len(load_corpus(alone).utterances) == 3


def test_odd_names_and_texts_come_back_paired(tmp_path, path):
    names = ["take.wav", "day 2/take.wav", "a|b.WAV", '"é" #1.wav', "two\nlines.wav", "x.wav.wav"]
    names += ["# 7.wav", "07.wav", "7.wav"]
    said = ["Yes | no.", '"Quoted."', 'An "odd one.', "Bell\a ring.", *"ABCDE"]
    answers = {10 + number: hearing(text) for number, text in enumerate(said)}
    folder = record(tmp_path / "takes", *names)
    shutil.copy(folder / "take.wav", folder / "take.aiff")
    transcribed(folder, path, FakeRecogniser(answers))
    found = {each.path: each.text for each in load_corpus(path).utterances}
    said[3] = "Bell ring."
    assert found == {folder / name: text for name, text in zip(names, said, strict=True)}


def test_a_run_that_is_stopped_resumes_and_keeps_corrections_made_meanwhile(folder, path):
    def stop():
        raise Cancelled("Stopped.")

    with pytest.raises(Cancelled):
        transcribed(folder, path, FakeRecogniser(THREE | {11: stop}))
    assert path.read_text() == "b|\nc|\na|The first.\n"

    def correct_in_an_editor():
        path.write_bytes("# Notes\r\nb|\r\nc|Typed.\r\na | Café\r\ngone|Kept.".encode("utf-16"))
        return THREE[11]

    recogniser = FakeRecogniser(THREE | {11: correct_in_an_editor})
    transcribed(folder, path, recogniser)
    assert path.read_text("utf-8") == "# Notes\nb|The second.\nc|Typed.\na | Café\ngone|Kept.\n"
    assert 10 not in dict(recogniser.asked)


def test_a_long_recording_is_cut_in_its_pauses(tmp_path, path):
    spans = [(1, 10), (11, 19), (25, 33)]
    samples = 1e-4 * np.random.default_rng(0).standard_normal(35 * 8000)
    for start, end in spans:
        time = np.arange((end - start) * 8000) / 8000
        samples[start * 8000 : end * 8000] += np.sin(900 * time) * (1.2 + np.sin(20 * time)) / 9
    folder = write(tmp_path / "takes" / "talk.wav", samples, 8000).parent
    written = list_recordings(folder, path, progress=Progress())
    clips = [line.clip for line in written.lines()]
    assert np.array([clip.times for clip in clips]) == pytest.approx(np.array(spans), abs=0.3)
    written.correct(clips[1], "In the middle.")
    assert len(list_recordings(folder, path, progress=Progress()).lines()) == 3


def test_stretches_of_speech_without_a_pause_fit_the_recogniser_and_are_read_back(tmp_path, path):
    samples = np.tile(speech(0.25, 8000), 4 * 45)
    folder = write(tmp_path / "takes" / "talk.wav", samples, 8000).parent
    written = list_recordings(folder, path, progress=Progress())
    for line in written.lines():
        written.correct(line.clip, "On and on.")
    seconds = [each.seconds for each in load_corpus(path).utterances]
    assert max(seconds) <= 30 and sum(seconds) == pytest.approx(45, abs=0.1)


def test_unusable_recordings_are_named_and_stop_nothing(folder, path):
    (folder / "broken.wav").write_text("no sound")
    write(folder / "back\\slash.wav")
    progress = Messages()
    assert len(transcribed(folder, path, FakeRecogniser(), progress=progress).lines()) == 3
    assert "slash.wav: its name" in progress.said[0] and "broken.wav: it is dam" in progress.said[1]


@pytest.mark.parametrize("name", ["letter.txt", "a.wav", "new.xlsx", "."])
def test_a_file_that_is_no_list_is_left_alone(folder, name):
    (folder / "letter.txt").write_text("Dear Ann,\nb\n")
    before = {file: file.read_bytes() for file in folder.iterdir()}
    with pytest.raises(VoicebuilderError, match="Choose another name"):
        transcribed(folder, folder / name, FakeRecogniser())
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("given", "spoken", "code", "told"),
    [(None, "de", "de", '"de".'), ("de-AT", "de", "de", ""), ("cmn", "en", "zh", 'as "cmn"')],
)
def test_the_language_is_found_or_checked(folder, path, given, spoken, code, told):
    recogniser, progress = FakeRecogniser(spoken=spoken), Messages()
    transcribed(folder, path, recogniser, language=given, progress=progress)
    assert {language for _, language in recogniser.asked} == {code}
    assert [told in each for each in progress.said] == [True] * bool(told)


def test_a_language_that_the_model_lacks_is_refused(folder, path):
    with pytest.raises(SettingsError, match=r'not know the language "fr".*de en zh'):
        transcribed(folder, path, FakeRecogniser(), language="fr")


def test_a_list_can_fill_the_gaps_in_the_users_own(folder, path):
    own = folder / "metadata.csv"
    own.write_text("a|Her own.\nb|\n")
    lacking = lacking_text(load_corpus(folder))
    written = list_recordings(folder, path, adds_to=folder, only=lacking, progress=Progress())
    assert [line.clip.id for line in written.lines()] == ["b", "c"]
    for line in written.lines():
        written.correct(line.clip, "Added.")
    assert texts(load_corpus(path)) == {"a": "Her own.", "b": "Added.", "c": "Added."}
    own.write_text("a|Changed.\nb|Hers too.\n")
    corpus = load_corpus(path)
    assert texts(corpus) == {"a": "Changed.", "b": "Hers too.", "c": "Added."}
    assert not corpus.problems
