"""Whether a take says its prompt, judged against the base voices saying it."""

import functools
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat, log_amplitude
from voicebuilder_core.adaptation.base import Base
from voicebuilder_core.arrays import Array, Samples
from voicebuilder_core.corpus.checks.amounts import FEWEST_PHONES, phone_count
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.utterances import speech_frames, whole_frames
from voicebuilder_core.pipeline.bases import BaseVoice, open_bases
from voicebuilder_core.project.settings import BuildSettings
from voicebuilder_core.recording.folder import read_plan
from voicebuilder_core.recording.likeness import (
    BINS,
    FRAME_SECONDS,
    RATE,
    Likeness,
    band_powers,
    likeness,
)
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.recording.take_checks import HeardWords
from voicebuilder_core.recording.takes import Holdings, Takes
from voicebuilder_core.recording.warping import best_path
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.general import inventory
from voicebuilder_core.text.languages import ENGLISH, FrontEnd, front_end
from voicebuilder_core.text.sentence import Sentence
from voicebuilder_core.text.user_lexicon import Lexicon

_FORMAT = FrameFormat.for_rate(RATE)
_STRIDE = round(1000 * FRAME_SECONDS / _FORMAT.frame_shift_ms)
_OTHER_SENTENCES = 30
# Formants rise with a speaker's pitch, by about 15% from a man's to a woman's.
_MIDDLE_LOG_F0, _FORMANTS_BY_PITCH = np.log(145), 0.35

_LEAST_LIKENESS = 0.78  # for a sentence of ordinary length. A shorter one needs less in proportion
_LEAST_IN_WORST_SECOND = 0.1
_FEWEST_JUDGED_PHONES = 4
_MOST_GUESSED_SHARE = 1 / 3  # of the phones. Beyond it, nobody knows how the prompt should sound
# In another language the bases have only stand-ins for its sounds. They are believed once they have
# known this many of the speaker's takes this well, and then a take needs a share of the usual.
_TAKES_FOR_TRUST, _TRUSTED_LIKENESS, _SHARE_OF_USUAL = 3, 0.85, 0.4


def open_takes(
    folder: Path,
    *,
    holdings: Holdings | None = None,
    lexicon: Lexicon | None = None,
    task: Task = SILENT,
) -> Takes:
    """A recording folder, ready for takes whose words are checked."""
    reader = front_end(read_plan(folder).language, lexicon=lexicon)
    return Takes(folder, holdings=holdings, reader=reader, ear=WordCheck(reader), task=task)


class WordCheck:
    """The `Ear` of one sitting. Making one takes a moment, so that hearing a take does not.

    voices: in place of the base voices that come with Voicebuilder.
    earlier: the likeness of each take that it has heard.
    """

    def __init__(self, reader: FrontEnd, voices: Sequence[BaseVoice] | None = None) -> None:
        self._reader, self._voices = reader, tuple(voices or shipped_voices())
        self._in_english = reader.spelling is None
        self._others = _other_sentences(self._voices)
        self.earlier: list[float] = []
        best_path(np.zeros((1, 1)), whole=True)  # compiles it

    def __call__(self, samples: Samples, rate: int, sentence: Sentence) -> HeardWords | None:
        phones = phone_count(sentence)
        guessed = sum(len(word.phones) for word in sentence.words if word.guessed)
        if phones < _FEWEST_JUDGED_PHONES or guessed > _MOST_GUESSED_SHARE * phones:
            return None
        if (found := self.likeness(samples, rate, sentence)) is None:
            return None
        least = self._least_likeness()
        self.earlier.append(found.whole)
        if least is None:
            return None
        least *= min(1, phones / FEWEST_PHONES)
        # A whole sentence fits a little worse at its own pace than stretched to the bases'.
        is_part = found.part >= max(least, found.whole)
        # One second shows a few wrong words, but only where every word's sounds are known.
        slips = self._in_english and not guessed and found.worst < _LEAST_IN_WORST_SECOND
        is_right = found.whole >= least and not slips
        return HeardWords(is_right, found.missing_seconds if is_part else (0.0, 0.0))

    def likeness(self, samples: Samples, rate: int, sentence: Sentence) -> Likeness | None:
        reader = self._reader
        phone_set = reader.phone_set if self._in_english else inventory.gather([sentence])
        bases = [one.for_speaker(reader.language, phone_set) for one in self._voices]
        return likeness(samples, rate, _said(bases, sentence), self._others)

    def _least_likeness(self) -> float | None:
        if self._in_english:
            return _LEAST_LIKENESS
        if len(self.earlier) < _TAKES_FOR_TRUST or median(self.earlier) < _TRUSTED_LIKENESS:
            return None
        return _SHARE_OF_USUAL * median(self.earlier)


@functools.cache
def shipped_voices() -> tuple[BaseVoice, ...]:
    return open_bases(BuildSettings())


@functools.lru_cache(maxsize=1)
def _other_sentences(voices: tuple[BaseVoice, ...]) -> Array:
    """A minute or two from all over the built-in script."""
    reader, script = front_end(ENGLISH), built_in_script(ENGLISH)
    assert script is not None
    bases = [one.for_speaker(ENGLISH, reader.phone_set) for one in voices]
    prompts = script.prompts[:: len(script.prompts) // _OTHER_SENTENCES]
    return np.concatenate([_said(bases, reader.read(prompt)) for prompt in prompts], axis=1)


def _said(bases: Sequence[Base], sentence: Sentence) -> Array:
    """(bases, frames, bands): all at one pace, without pauses, and with their formants evened."""
    table = contexts(sentence, bases[0].speaker_phones)
    durations = whole_frames(np.mean([base.durations(table) for base in bases], axis=0))
    kept = np.flatnonzero(speech_frames(table, durations))[_STRIDE // 2 :: _STRIDE]
    said = []
    for base in bases:
        mel_cepstrum = base.say(table, durations).mel_cepstrum[kept] @ base.mapping_to(_FORMAT)
        spectra = np.exp(2 * log_amplitude(mel_cepstrum, _FORMAT, bins=BINS))
        scale = float(np.exp(_FORMANTS_BY_PITCH * (base.usual_log_f0 - _MIDDLE_LOG_F0)))
        said.append(band_powers(spectra, formant_scale=scale))
    return np.stack(said)
