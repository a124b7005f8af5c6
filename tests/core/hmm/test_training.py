"""Flat start to context-dependent models, on made-up frames whose true phones are known."""

import numpy as np
import pytest

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.execution.progress import Progress, Task
from voicebuilder_core.hmm.aligner import align_words, train_monophones, usual_pronunciations
from voicebuilder_core.hmm.training import train_model
from voicebuilder_core.hmm.utterances import Aligned, Transcribed
from voicebuilder_core.text.contexts import column
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.questions import questions

READER = front_end("en")
PHONES = READER.phone_set
WORDS = ["cat", "dog", "sun", "moon", "either", "fish", "stone", "cool", "mud", "shed", "kite"]
SOUNDS = np.random.default_rng(0).normal(scale=0.3, size=(len(PHONES.names), 40))
SOUNDS[:, 0] = np.where(np.arange(len(SOUNDS)), -3, -6)


def recording(rng, name, *, edge_pauses=True):
    """The speaker says "either" the second way, and pauses now and then."""
    sentence = READER.read(" ".join(rng.choice(WORDS, 5)))
    choices = [int(word.text == "either") for word in sentence.words]
    spoken = sentence.as_spoken(choices, rng.random(5) < 0.15)
    names = [phone for phone, _ in spoken.phones()][slice(None) if edge_pauses else slice(1, -1)]
    phones = np.array([PHONES.index(phone) for phone in names])
    lengths = rng.integers(8, 20, len(phones)) + 15 * (phones == 0)
    frames = np.repeat(phones, lengths)
    voiced = np.repeat([phone in PHONES.vowels for phone in names], lengths)
    features = Features(
        (SOUNDS[frames] + rng.normal(scale=0.15, size=(len(frames), 40))).astype(np.float32),
        (voiced * rng.normal(5, 0.02, len(frames))).astype(np.float32),
        rng.normal(-10, 1, (len(frames), 5)).astype(np.float32),
    )
    return Transcribed(name, sentence, features), phones, np.cumsum(lengths)


@pytest.fixture(scope="module")
def corpus():
    rng = np.random.default_rng(1)
    return [recording(rng, str(n), edge_pauses=n % 5 > 0) for n in range(50)]


@pytest.fixture(scope="module")
def monophones(corpus):
    return train_monophones([one for one, _, _ in corpus], PHONES)


def test_flat_start_finds_phones_pauses_and_pronunciations(corpus, monophones):
    errors, heard = [], []
    for transcribed, phones, ends in corpus:
        found = align_words(transcribed, monophones, PHONES)
        assert found.alignment.contexts[:, column("phone")].tolist() == phones.tolist()
        errors += [*(found.alignment.first_frame + found.alignment.phone_edges[1:] - ends)]
        heard.append((transcribed.sentence, found))
    assert np.mean(np.abs(errors) <= 1) > 0.95
    either = READER.read("either").words[0]
    assert usual_pronunciations(heard) == {"either": either.pronunciations[1]}


def test_a_recording_too_short_for_its_text_has_no_alignment(corpus, monophones):
    transcribed = corpus[0][0]
    clipped = Transcribed("short", transcribed.sentence, transcribed.features[:20])
    assert align_words(clipped, monophones, PHONES) is None


@pytest.mark.parametrize("estimation", ["baum-welch", "viterbi"])
def test_context_dependent_models_learn_each_phones_sound(corpus, monophones, estimation):
    class Curve(Progress):
        def __init__(self):
            self.values = []

        def point(self, step, curve, value):
            self.values += [value] * (curve == "training")

    alignments = [align_words(one, monophones, PHONES).alignment for one, _, _ in corpus]
    aligned = [
        Aligned(a, one.features[a.frames])
        for a, (one, _, _) in zip(alignments, corpus, strict=True)
    ]
    curve = Curve()
    trained = train_model(
        aligned[5:], aligned[:5], questions(PHONES), estimation=estimation, task=Task(curve, "")
    )
    assert curve.values[1] > curve.values[0] and curve.values[3] > curve.values[2]

    contexts = aligned[1].alignment.contexts
    phones = contexts[:, column("phone")]
    middles = trained.model.gaussians("spectrum", contexts).means[2::5, 0]
    assert np.abs(middles - SOUNDS[phones]).mean() < 0.05
    voiced = trained.model.gaussians("f0", contexts).presence[2::5] > 0.5
    assert voiced.tolist() == [PHONES.names[phone] in PHONES.vowels for phone in phones]
    lengths = trained.model.expected_durations(contexts).sum(axis=1)
    assert lengths[phones > 0].mean() == pytest.approx(13.5, abs=1.5)
