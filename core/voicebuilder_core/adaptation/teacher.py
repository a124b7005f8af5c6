"""The teacher: it says any sentence as the speaker would, from how the bases say it.

Its Gaussian processes add to the bases' speech, and have that speech as their inputs too. So what
the speaker does with one sound carries over to all that sound like it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from voicebuilder_core.acoustics.features import UNVOICED, Features, FrameFormat
from voicebuilder_core.adaptation.alignment import pace
from voicebuilder_core.adaptation.base import Base
from voicebuilder_core.adaptation.cues import Cues
from voicebuilder_core.adaptation.regression import Regression, fit_regression
from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.utterances import Aligned, is_speech
from voicebuilder_core.hmm.variances import true_pitch
from voicebuilder_core.text.phones import PhoneSet

_STRIDE = 3  # neighbouring frames say nearly the same
_MOST_FRAMES = 30_000
_SOUND_CENTRES, _TRIAL_CENTRES, _OTHER_CENTRES = 2000, 400, 400
_HELD_OUT_EVERY = 5  # sentences
_OFFSET_PRIOR_FRAMES = 50.0  # draws the pitch offset of a recording with little voicing towards 0
_VOICING_GLIDE_FRAMES, _MELODY_GLIDE_FRAMES = 1.0, 3.0
_WHISPER_LOG_F0 = 5.0  # never heard, as a speaker without voicing is taught none


@dataclass(frozen=True)
class _Prior:
    """A sentence as the bases say it on average, and the cues that the regressions go by.

    sound: the mel-cepstrum in the speaker's format, and in the last column the voicing.
    """

    sound: Frames
    melody: Vector
    sound_cues: Frames
    melody_cues: Frames


class Bases:
    """Some bases together, for a speaker's phones and frame format."""

    def __init__(self, bases: Sequence[Base], phone_set: PhoneSet, frame_format: FrameFormat):
        self.members = tuple(bases)
        self.cues = Cues(bases, phone_set)
        self._mappings = [base.mapping_to(frame_format) for base in bases]

    def durations(self, contexts: Indices) -> Array:
        return np.mean([base.durations(contexts) for base in self.members], axis=0)

    def prior(self, contexts: Indices, durations: Indices) -> _Prior:
        said = [base.say(contexts, durations) for base in self.members]
        sounds = [
            np.column_stack([speech.mel_cepstrum @ mapping, speech.voicing])
            for speech, mapping in zip(said, self._mappings, strict=True)
        ]
        return _Prior(
            np.mean(sounds, axis=0),
            np.mean([speech.melody for speech in said], axis=0),
            self.cues.of_sound(contexts, durations, said),
            self.cues.of_melody(contexts, durations, said),
        )


@dataclass(frozen=True)
class Teacher:
    """pace: the speaker's durations over the bases'. The regressions add to the bases' values."""

    bases: Bases
    sound: Regression
    aperiodicity: Regression
    melody: Regression
    pace: float

    def durations(self, contexts: Indices) -> Array:
        """(phones, STATES), in frames, not yet whole. Pauses are as long as the bases'.

        Only the speaker's pace is taken over. Finer timing from a few sentences is mostly sounds
        that were hurried in those words, and it makes other words hard to catch.
        """
        usual = self.bases.durations(contexts)
        return np.maximum(np.where(is_speech(contexts)[:, None], self.pace * usual, usual), 1)

    def say(self, contexts: Indices, durations: Indices) -> Features:
        prior = self.bases.prior(contexts, durations)
        sound = prior.sound + self.sound.predict(prior.sound_cues)
        voiced = gaussian_filter1d(sound[:, -1], _VOICING_GLIDE_FRAMES) > 0.5
        change = self.melody.predict(prior.melody_cues)[:, 0]
        log_f0 = prior.melody + gaussian_filter1d(change, _MELODY_GLIDE_FRAMES)
        aperiodicity = np.zeros((len(sound), len(self.aperiodicity.mean)))
        aperiodicity[voiced] = np.minimum(self.aperiodicity.predict(prior.sound_cues[voiced]), 0)
        streams = (sound[:, :-1], np.where(voiced, log_f0, UNVOICED), aperiodicity)
        return Features(*(stream.astype(np.float32) for stream in streams))


@dataclass(frozen=True)
class _Examples:
    """Some frames of the recordings. sound, melody: what the speaker does that the bases do not."""

    sound_cues: Frames
    melody_cues: Frames
    sound: Frames
    melody: Vector
    aperiodicity: Frames
    pitched: Mask
    held_out: Mask


def trial_error(
    bases: Bases, training: Sequence[Aligned], *, jobs: int | None = None, task: Task = SILENT
) -> float:
    """How far a quick teacher's sound is from recordings that it has not heard."""
    seen = _examples(bases, training, jobs, task)
    return fit_regression(seen.sound_cues, seen.sound, seen.held_out, centres=_TRIAL_CENTRES).error


def train_teacher(
    bases: Bases, training: Sequence[Aligned], *, jobs: int | None = None, task: Task = SILENT
) -> Teacher:
    seen = _examples(bases, training, jobs, task.part(0, 0.3))
    sound = fit_regression(seen.sound_cues, seen.sound, seen.held_out, centres=_SOUND_CENTRES)
    task.report(0.8)
    rows, melody = seen.pitched, seen.melody
    if not rows.any():
        rows, melody = ~rows, np.full(len(rows), _WHISPER_LOG_F0)
    aperiodicity, pitch = (
        fit_regression(cues[rows], targets[rows], seen.held_out[rows], centres=_OTHER_CENTRES)
        for cues, targets in (
            (seen.sound_cues, seen.aperiodicity),
            (seen.melody_cues, melody[:, None]),
        )
    )
    task.report(0.9)
    return Teacher(bases, sound, aperiodicity, pitch, pace(bases.members, training))


def _examples(bases: Bases, training: Sequence[Aligned], jobs: int | None, task: Task) -> _Examples:
    stride = max(_STRIDE, math.ceil(sum(len(one.features) for one in training) / _MOST_FRAMES))

    def of(number: int) -> tuple[Array, ...]:
        alignment, features = training[number].alignment, training[number].features
        prior = bases.prior(alignment.contexts, alignment.state_durations)
        columns = (
            prior.sound_cues,
            prior.melody_cues,
            np.column_stack([features.mel_cepstrum, features.voiced]) - prior.sound,
            features.log_f0 - prior.melody,
            features.aperiodicity_db,
            true_pitch(training[number]),
            np.full(len(features), (number + 1) % _HELD_OUT_EVERY == 0),
            np.full(len(features), number),
        )
        return tuple(values[number % stride :: stride].copy() for values in columns)

    parts = ordered_map(of, range(len(training)), jobs=jobs, task=task)
    *columns, recording = map(np.concatenate, zip(*parts, strict=True))
    seen = _Examples(*columns)
    # A recording's own level of pitch varies with the day and the mood, and no cue tells it.
    if seen.pitched.any():
        excess = (seen.melody - seen.melody[seen.pitched].mean()) * seen.pitched
        frames = np.bincount(recording, seen.pitched) + _OFFSET_PRIOR_FRAMES / stride
        seen.melody[:] -= (np.bincount(recording, excess) / frames)[recording]
    return seen
