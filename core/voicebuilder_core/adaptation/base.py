"""A base voice as a new speaker's build sees it: it says that speaker's sentences."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat, cepstrum_mapping
from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.generation.whole import generate, generate_bridged
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.text.contexts import FIRST_TONE, LARGEST, column
from voicebuilder_core.text.general.inventory import StandIns, classes_in
from voicebuilder_core.text.phones import PhoneSet

_PHONE_COLUMNS = [
    column(name)
    for name in (
        *("second_previous_phone", "previous_phone", "phone", "next_phone", "second_next_phone"),
        "syllable_vowel",
    )
]
_ACCENT_COLUMNS = [column(f"{side}syllable_accented") for side in ("previous_", "", "next_")]


@dataclass(frozen=True)
class BaseSpeech:
    """mel_cepstrum: in the base's own frame format.

    melody: log F0 less the base's usual one, drawn straight through unvoiced frames.
    voicing: the chance that each frame is voiced.
    """

    mel_cepstrum: Frames
    melody: Vector
    voicing: Vector


@dataclass(frozen=True)
class Base:
    """Every method takes contexts in the speaker's phones.

    key: stands for the voice in the cache. credits: what a voice that learns from it must carry.
    phone_set, frame_format: the base's own.
    """

    name: str
    key: str
    credits: tuple[str, ...]
    model: AcousticModel
    usual_log_f0: float
    phone_set: PhoneSet
    frame_format: FrameFormat
    speaker_phones: PhoneSet
    same_language: bool

    @cached_property
    def stand_ins(self) -> tuple[str, ...]:
        """For each of the speaker's phones, the base's that is most like it."""
        finder, own = StandIns(self.phone_set), self.speaker_phones

        def stand_in(phone: str) -> str:
            # In another language, or another notation, the same name may mean another sound.
            same_kind = (phone in own.vowels) == (phone in self.phone_set.vowels)
            if self.same_language and same_kind and phone in self.phone_set.indices:
                return phone
            return finder.nearest(phone, classes_in(own, phone))

        return (own.names[0], *map(stand_in, own.names[1:]))

    def durations(self, contexts: Indices) -> Array:
        return self.model.expected_durations(self.translated(contexts)).astype(float)

    def say(self, contexts: Indices, state_durations: Indices) -> BaseSpeech:
        contexts = self.translated(contexts)
        sequences = self.model.sequences(contexts, state_durations)
        f0 = sequences["f0"]
        melody = generate_bridged(f0)[:, 0] - self.usual_log_f0
        voicing = self.model.gaussians("f0", contexts).presence[f0.states].astype(float)
        return BaseSpeech(generate(sequences["spectrum"]), melody, voicing)

    def mapping_to(self, frame_format: FrameFormat) -> Array:
        """Turns its mel-cepstra into those of another format."""
        return cepstrum_mapping(self.frame_format, frame_format)

    def translated(self, contexts: Indices) -> Indices:
        """With the base's phones and tones in place of the speaker's."""
        phones, accents = self._translations
        table = contexts.copy()
        table[:, _PHONE_COLUMNS] = phones[contexts[:, _PHONE_COLUMNS] + 1]
        table[:, _ACCENT_COLUMNS] = accents[contexts[:, _ACCENT_COLUMNS] + 1]
        return table

    @cached_property
    def _translations(self) -> tuple[Indices, Indices]:
        """For phones and for accents, indexed by a value plus 1. A foreign tone is no accent."""
        phones, accents = np.arange(-1, LARGEST + 1), np.arange(-1, LARGEST + 1)
        phones[1 : 1 + len(self.stand_ins)] = [self.phone_set.index(p) for p in self.stand_ins]
        tones = {tone: value for value, tone in enumerate(self.phone_set.tones, FIRST_TONE)}
        for value, tone in enumerate(self.speaker_phones.tones, FIRST_TONE):
            accents[value + 1] = tones.get(tone, 0)
        return phones, accents
