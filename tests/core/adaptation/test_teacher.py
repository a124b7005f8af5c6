"""A made-up speaker, whose speech is a known function of the base's."""

from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.adaptation.alignment import realigned
from voicebuilder_core.adaptation.lessons import give_lessons
from voicebuilder_core.adaptation.teacher import Bases, train_teacher, trial_error
from voicebuilder_core.hmm.utterances import STATES, Aligned, Alignment, is_speech, whole_frames
from voicebuilder_core.text.contexts import column

PACE, PITCH_HZ, NOISE = 1.3, 110.0, 0.1
MIXING = np.eye(40) + np.random.default_rng(0).normal(0, 0.08, (40, 40))
TILT = np.eye(40)[1] * 0.6
ACCENT = np.eye(40)[3] * 0.8  # what this speaker alone does with one vowel


def speech_of(base, contexts, noise=0.0):
    durations = whole_frames(PACE * base.durations(contexts))
    said = base.say(contexts, durations)
    accented = contexts[:, column("phone")] == base.phone_set.index("ih")
    spectrum = said.mel_cepstrum @ MIXING + TILT
    spectrum += np.repeat(accented, durations.sum(axis=1))[:, None] * ACCENT
    spectrum += np.random.default_rng(len(spectrum)).normal(0, noise, spectrum.shape)
    voiced = said.voicing > 0.5
    log_f0 = voiced * (np.log(PITCH_HZ) + 0.5 * said.melody)
    features = Features(spectrum, log_f0, voiced[:, None] * np.array([-30.0, -20, -10, -5, -2]))
    return Aligned(Alignment("", 0, (), np.full(len(contexts), -1), contexts, durations), features)


def together(*bases):
    return Bases(bases, bases[0].speaker_phones, bases[0].frame_format)


@pytest.fixture(scope="module")
def recordings(slt, sentences):
    return [speech_of(slt, one, NOISE) for one in sentences[:12]]


@pytest.fixture(scope="module")
def teacher(slt, recordings):
    return train_teacher(together(slt), recordings)


def test_it_says_new_sentences_as_the_speaker_would(slt, sentences, teacher):
    for contexts in sentences[12:]:
        true = speech_of(slt, contexts)
        durations, wanted = true.alignment.state_durations, true.features
        said = teacher.say(contexts, durations)
        shifted = slt.say(contexts, durations).mel_cepstrum - wanted.mel_cepstrum
        error = (said.mel_cepstrum - wanted.mel_cepstrum).std()
        assert error < 0.25 * (shifted - shifted.mean(axis=0)).std()
        assert (said.voiced == wanted.voiced).mean() > 0.97
        both = said.voiced & wanted.voiced
        assert np.abs(said.log_f0 - wanted.log_f0)[both].mean() < 0.015
        assert np.allclose(said.aperiodicity_db[both], wanted.aperiodicity_db[both], atol=0.1)
        speech = is_speech(contexts)
        assert np.abs(teacher.durations(contexts) - durations)[speech].mean() < 0.5


def test_it_keeps_the_speakers_accent(slt, sentences, teacher):
    contexts = np.concatenate(sentences[12:])
    durations = speech_of(slt, contexts).alignment.state_durations
    plain = slt.say(contexts, durations).mel_cepstrum @ MIXING + TILT
    departure = (teacher.say(contexts, durations).mel_cepstrum - plain)[:, 3]
    is_accented = contexts[:, column("phone")] == slt.phone_set.index("ih")
    accented = np.repeat(is_accented, durations.sum(axis=1))
    assert departure[accented].mean() > 0.6 * ACCENT[3] > 10 * abs(departure[~accented].mean())


def test_held_out_recordings_prefer_the_base_that_the_speaker_is_made_of(shipped, slt, recordings):
    bdl = shipped["bdl"].for_speaker("en", slt.speaker_phones)
    assert trial_error(together(slt), recordings) < 0.7 * trial_error(together(bdl), recordings)


def test_lessons_know_how_real_speech_scatters(sentences, recordings, teacher):
    lessons = give_lessons(teacher, sentences[12:], recordings)
    phones = [sum(map(len, part)) for part in (sentences[12:], sentences)]
    assert lessons.share == pytest.approx(phones[0] / phones[1])
    # White noise of variance 1 has 1/2 in its deltas, and 6 in their deltas.
    wanted = NOISE**2 * np.array([1, 0.5, 6])
    assert np.allclose(np.median(lessons.scatter["spectrum"], axis=1), wanted, rtol=0.1)


def test_states_that_were_shared_out_evenly_go_back_to_their_places(slt, recordings):
    def evened(one):
        lengths = one.alignment.state_durations.sum(axis=1, keepdims=True)
        durations = whole_frames(lengths / np.full(STATES, STATES))
        return replace(one, alignment=replace(one.alignment, state_durations=durations))

    def distance(found):
        pairs = zip(found, recordings, strict=True)
        gaps = (a.alignment.state_durations - b.alignment.state_durations for a, b in pairs)
        return np.abs(np.concatenate([np.cumsum(gap) for gap in gaps])).mean()

    rough = [evened(one) for one in recordings]
    assert distance(realigned([slt], rough[:9], rough[9:])) < 1 < 1.5 < distance(rough)  # frames


def test_one_whispered_sentence_teaches_a_whisper(slt, sentences, recordings):
    features = recordings[0].features
    whisper = replace(features, log_f0=0 * features.log_f0)
    teacher = train_teacher(together(slt), [replace(recordings[0], features=whisper)])
    said = teacher.say(sentences[0], recordings[0].alignment.state_durations)
    assert np.isfinite(said.mel_cepstrum).all() and not said.voiced.any()
