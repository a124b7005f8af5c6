import hashlib
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy import signal

from tests.rooms import ROOMS, Simulated, in_room
from voicebuilder_core import BuildSettings, SettingsError, build_voice, load_corpus, synthesize
from voicebuilder_core.acoustics.cleaning.cleaner import NO_CLEANING
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.room_advice import with_findings
from voicebuilder_core.corpus.cleaning import CleaningPlan, survey_room, survey_sample
from voicebuilder_core.corpus.levels import levelled_audio


def changed(small_corpus, folder, change, count=12):
    folder.mkdir()
    for number, path in enumerate(sorted(small_corpus.glob("*.wav"))[:count]):
        samples, rate = read_audio(path)
        sound = change(np.pad(samples, rate // 4), rate, number)
        soundfile.write(folder / path.name, 0.5 * sound / np.abs(sound).max(), rate)
        (folder / f"{path.stem}.txt").write_bytes(path.with_suffix(".txt").read_bytes())
    return load_corpus(folder)


def recorded_in(room):
    return lambda samples, rate, number: in_room(samples, rate, room, number)


def on_two_days(samples, _, number):
    return signal.lfilter([1, -0.7], 1, samples) if number % 3 == 0 else samples


@pytest.mark.parametrize(
    ("change", "kinds", "steps"),
    [
        (recorded_in(ROOMS["noisy"]), ["room noise", "hum", "echo"], ("room", "hum")),
        (recorded_in(Simulated(None, 0.6)), ["echo"], ("room",)),
        (on_two_days, ["uneven tone"], ("tone",)),
    ],
)
def test_each_cause_is_named_once_and_cleaned(small_corpus, tmp_path, change, kinds, steps):
    corpus = changed(small_corpus, tmp_path / "corpus", change)
    survey = survey_room(survey_sample(corpus.utterances))
    assert [problem.kind for problem in with_findings(corpus, survey).problems] == kinds
    assert CleaningPlan("auto", survey).steps == steps
    assert CleaningPlan("off", survey).of(corpus.utterances[0]) == NO_CLEANING


def test_auto_leaves_a_studio_alone_but_for_a_noisy_take(small_corpus, tmp_path):
    def one_is_noisy(samples, rate, number):
        return samples if number else in_room(samples, rate, Simulated(14, 0), 0)

    corpus = changed(small_corpus, tmp_path / "corpus", one_is_noisy)
    noisy, *others = corpus.utterances
    plan = CleaningPlan("auto", survey_room(corpus.utterances))
    assert [(p.id, p.kind) for p in with_findings(corpus, plan.survey).problems] == [
        (noisy.id, "noisy")
    ]
    assert plan.of(noisy).room and replace(plan, mode="on").of(others[0]).room
    for one in others:
        assert np.array_equal(plan.audio(one, 16000), levelled_audio(one, rate=16000))


def test_test_recordings_have_no_say_in_the_survey(small_corpus):
    utterances = load_corpus(small_corpus).utterances
    assert utterances[3] not in survey_sample(utterances, [utterances[3].id])
    assert utterances[3] in survey_sample(utterances)


def test_a_voice_from_a_room_pauses_in_silence_and_the_files_stay(small_corpus, tmp_path):
    corpus = changed(small_corpus, tmp_path / "corpus", recorded_in(ROOMS["mild"]), count=6)

    def digests():
        return [hashlib.sha256(path.read_bytes()).digest() for path in corpus.root.iterdir()]

    def pauses_db(mode):
        settings = BuildSettings(methods=("hmm", "units"), base="none", clean=mode)
        build = build_voice(corpus, tmp_path / "project", settings=settings)
        assert "room noise" in [problem.kind for problem in build.problems]
        text = '<speak>Please hold <break time="2s"/> the line.</speak>'
        voices = (replace(build.voice, default_method=name) for name in settings.methods)
        said = [synthesize(voice, text) for voice in voices]
        return [20 * np.log10(1e-9 + one[len(one) // 2 :][:4000].std() / one.std()) for one in said]

    before = digests()
    assert max(pauses_db("auto")) < -45 < max(pauses_db("off"))
    assert digests() == before


def test_an_unknown_mode_is_refused():
    with pytest.raises(SettingsError, match="auto, on, off"):
        BuildSettings(clean="yes")
