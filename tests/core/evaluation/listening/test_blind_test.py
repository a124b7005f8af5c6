import csv
from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core import SettingsError, Synthesis, TextError, synthesize
from voicebuilder_core.corpus.checks.signal_measures import measure
from voicebuilder_core.evaluation.listening import blind_test
from voicebuilder_core.evaluation.listening.blind_test import BlindPair, BlindTest, Contender
from voicebuilder_core.evaluation.listening.preference import Preference
from voicebuilder_core.evaluation.listening.sentences import (
    learnt_from,
    new_sentences,
    speakable_lines,
)

SENTENCES = [f"Sentence {number}." for number in range(30)]


@pytest.fixture
def contenders(voice):
    return Contender("hmm", voice, Synthesis("hmm")), Contender("=é", voice, Synthesis("units"))


def judged(trial, choose):
    for pair in trial.pairs:
        trial = trial.answered(choose(pair))
    return trial


def test_orders_are_balanced_and_cannot_be_foreseen(contenders):
    many = [BlindTest.shuffled(contenders, SENTENCES, 7, seed=seed) for seed in range(400)]
    firsts = np.array([[pair.order[0] for pair in trial.pairs] for trial in many])
    assert set(firsts.sum(axis=1)) == {3, 4}
    assert firsts.mean(axis=0) == pytest.approx(0.5, abs=0.08)
    assert (firsts[:, 1:] == firsts[:, :-1]).mean() == pytest.approx(3 / 7, abs=0.04)
    assert all(len({pair.sentence for pair in trial.pairs}) == 7 for trial in many)
    assert len(BlindTest.shuffled(contenders, SENTENCES, 99).pairs) == 30


def test_a_taste_counts_and_a_bias_for_a_place_does_not(contenders):
    trial = BlindTest.shuffled(contenders, SENTENCES, 20)
    assert judged(trial, lambda pair: 1).preference == Preference(10, 10)
    fond = judged(trial, lambda pair: pair.order.index(1))
    assert fond.is_over and fond.preference == Preference(0, 20)
    assert fond.taken_back().answered(None).preference == Preference(0, 19, 1)


def test_a_side_cannot_meet_itself(contenders):
    with pytest.raises(SettingsError, match="the same"):
        BlindTest.shuffled((contenders[0], contenders[0]), SENTENCES, 20)


def test_sounds_come_in_the_order_of_the_pair_and_equally_loud(contenders, voice):
    sounds = BlindTest(contenders, (BlindPair("Good morning.", (1, 0)),)).sounds(0)
    for sound, method in zip(sounds, ("units", "hmm"), strict=True):
        spoken = synthesize(voice, "Good morning.", synthesis=Synthesis(method))
        assert np.corrcoef(sound, spoken)[0, 1] > 0.9999
    assert np.ptp([measure(sound, voice.rate).level_db for sound in sounds]) < 0.1


def test_voices_of_other_rates_and_levels_are_matched_without_clipping(
    contenders, voice, monkeypatch
):
    class Faint:
        rate = 8000

    def tone(speaker, *_, **__):
        samples = np.sin(2 * np.pi * 200 * np.arange(speaker.rate) / speaker.rate) / 1000
        samples[100] += 0.1 * (speaker is voice)
        return samples.astype(np.float32)

    monkeypatch.setattr(blind_test, "synthesize", tone)
    trial = BlindTest(
        (contenders[0], replace(contenders[1], voice=Faint)), (BlindPair("", (0, 1)),)
    )
    clicking, faint = trial.sounds(0)
    assert len(clicking) == len(faint) == trial.rate == voice.rate
    assert np.abs(clicking).max() == pytest.approx(0.98)
    assert np.ptp([measure(sound, trial.rate).level_db for sound in (clicking, faint)]) < 0.1


def test_saved_answers_are_text_to_a_spreadsheet(contenders, tmp_path):
    pairs = (
        BlindPair('-1, "two"', (1, 0)),
        BlindPair("Three", (0, 1)),
        BlindPair("Unheard", (0, 1)),
    )
    BlindTest(contenders, pairs, (0, None)).save_answers(tmp_path / "answers.csv")
    with (tmp_path / "answers.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["pair", "sentence", "first", "second", "preferred"],
            ["1", '\'-1, "two"', "'=é", "hmm", "'=é"],
            ["2", "Three", "hmm", "'=é", ""],
        ]


def test_sentences_that_were_learnt_are_known_and_never_suggested(small_project, voice):
    build = small_project.last_build()
    trained, tested = (build.recordings[n].text for n in (build.split.training[0], "take_07"))
    assert learnt_from([trained.upper() + "!", tested], build) == [trained.upper() + "!"]
    suggested = new_sentences(voice, build)
    assert len(speakable_lines("\n".join(suggested), [voice])) >= 40
    name = build.split.training[0]
    recordings = {**build.recordings, name: replace(build.recordings[name], text=suggested[0])}
    assert new_sentences(voice, replace(build, recordings=recordings)) == suggested[1:]
    assert tested in new_sentences(replace(voice, language="de"), build)


def test_lines_are_tidied_and_faults_are_placed(voice):
    assert speakable_lines(" One  two\r\n\nONE TWO\n3", [voice]) == ["One two", "3"]
    for text, message in [(" \n", "no sentences"), ("A\n\n...", "Line 3"), ("a " * 200, "Line 1")]:
        with pytest.raises(TextError, match=message):
            speakable_lines(text, [voice])
