from dataclasses import replace

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat, log_amplitude
from voicebuilder_core.hmm.utterances import whole_frames
from voicebuilder_core.pipeline.bases import SHIPPED_BASES
from voicebuilder_core.text.contexts import FIRST_TONE, column, contexts
from voicebuilder_core.text.general import inventory, ipa
from voicebuilder_core.text.sentence import Sentence, Syllable, Word


def test_a_woman_and_a_man_come_with_their_credit_in_15_megabytes(shipped):
    pitches = {name: np.exp(one.voice.model().gv["f0"].centre[0]) for name, one in shipped.items()}
    assert pitches["bdl"] < 140 and pitches["slt"] > 160
    assert all("CMU ARCTIC" in one.voice.credit and one.voice.licence for one in shipped.values())
    assert sum(path.stat().st_size for path in SHIPPED_BASES.values()) < 15e6


def test_in_its_own_language_a_base_takes_contexts_as_they_are(slt, sentences):
    assert np.array_equal(slt.translated(sentences[0]), sentences[0])


def test_foreign_phones_go_by_their_sound_and_foreign_tones_are_no_accents(shipped):
    phones = inventory.phone_set_of(["ʃ", "y", "j", "ŋ", "uː"], ipa.classes, ["35", "51"])
    base = shipped["slt"].for_speaker("x-own", phones)
    stand_ins = dict(zip(phones.names, base.stand_ins, strict=True))
    assert [stand_ins[name] for name in ("pau", "ʃ", "j", "ŋ", "uː")] == [
        "pau",
        "sh",
        "y",
        "ng",
        "uw",
    ]
    assert stand_ins["y"] in base.phone_set.vowels  # and not the English consonant of that name

    word = Word("shung", ((Syllable(("ʃ", "uː", "ŋ"), 1, "51"),),))
    own = contexts(Sentence((word,)), phones)
    table = base.translated(own)
    said = [base.phone_set.names[phone] for phone in table[:, column("phone")]]
    assert said == ["pau", "sh", "uw", "ng", "pau"]
    assert table[0, column("previous_phone")] == -1
    accent = column("syllable_accented")
    assert (own[2, accent], table[2, accent]) == (FIRST_TONE + 1, 0)
    tonal = replace(base, phone_set=replace(base.phone_set, tones=("51",)))
    assert tonal.translated(own)[2, accent] == FIRST_TONE


def test_its_spectra_stay_the_same_in_hertz_at_a_higher_rate(slt, sentences):
    frames = slt.say(sentences[0], whole_frames(slt.durations(sentences[0]))).mel_cepstrum
    higher = FrameFormat.for_rate(24000, order=59)
    before = log_amplitude(frames, slt.frame_format, bins=161)  # both in steps of 50 Hz
    after = log_amplitude(frames @ slt.mapping_to(higher), higher, bins=241)
    assert np.abs(after[:, :150] - before[:, :150]).mean() < 0.02 < before.std()
