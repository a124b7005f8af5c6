"""What the teacher's regressions go by: the bases' speech, and what the text says.

Each part has a weight, which sets how far apart it puts two frames.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.ndimage import gaussian_filter1d

from voicebuilder_core.adaptation.base import Base, BaseSpeech
from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import FIRST_TONE, column
from voicebuilder_core.text.phones import PhoneSet

_OUTLINE = 13  # coefficients that stand for the neighbouring frames
_NEIGHBOUR_FRAMES = 5
_MELODY_FRAMES = 20
_GLIDE_FRAMES = 1.5  # over which one phone's cues give way to the next one's
_EDGE_FRAMES = 60  # how far into a phrase its beginning and its end are felt
_USUAL_MELODY_SPREAD = 0.15  # in log F0
_PHONE = column("phone")


class Cues:
    """For one speaker's phones and a choice of bases."""

    def __init__(self, bases: Sequence[Base], phone_set: PhoneSet) -> None:
        self._bases, self._phone_set = bases, phone_set
        self._share = len(bases) ** -0.5  # so that two bases weigh as much as one

    def of_sound(self, contexts: Indices, durations: Indices, said: Sequence[BaseSpeech]) -> Frames:
        """For the spectrum, the voicing and the aperiodicity of each frame."""
        parts = []
        for weights, speech in zip(self._spectrum_weights, said, strict=True):
            spectrum = speech.mel_cepstrum * weights
            outline = spectrum[:, :_OUTLINE]
            own = (
                spectrum,
                0.5 * _shifted(outline, -_NEIGHBOUR_FRAMES),
                0.5 * _shifted(outline, _NEIGHBOUR_FRAMES),
                0.4 * _glided(speech.voicing),
                0.1 * speech.melody / _USUAL_MELODY_SPREAD,
            )
            parts.append(self._share * np.column_stack(own))
        phones = self._phones(contexts)
        parts.append(_glided(np.repeat(phones, durations.sum(axis=1), axis=0)))
        return np.hstack(parts, dtype=np.float32)

    def of_melody(
        self, contexts: Indices, durations: Indices, said: Sequence[BaseSpeech]
    ) -> Frames:
        """For the F0 of each frame."""
        lengths, speech = durations.sum(axis=1), is_speech(contexts)
        parts = []
        for one in said:
            melody = self._share * one.melody / _USUAL_MELODY_SPREAD
            around = (0.3 * _shifted(melody, way * _MELODY_FRAMES) for way in (-1, 1))
            parts += [0.5 * melody, *around, 0.4 * self._share * _glided(one.voicing)]

        opens_phrase = ~speech | np.concatenate([[True], ~speech[:-1]])
        since, until = _places(lengths, opens_phrase)
        parts += [np.exp(-since / _EDGE_FRAMES), 1.5 * np.exp(-until / _EDGE_FRAMES)]
        parts += [since / (since + until), np.linspace(0, 1, len(since))]

        opens_syllable = opens_phrase | (contexts[:, column("phone_in_syllable")] == 1)
        since, until = _places(lengths, opens_syllable)
        through = (since / (since + until))[:, None]
        kinds = np.repeat(self._syllable_kinds(contexts), lengths, axis=0)
        parts += [_glided(kinds * through), _glided(kinds * (1 - through))]
        ends = _one_of(contexts[:, column("end_tone")], range(len(intonation.END_TONES)))
        parts.append(0.5 * np.repeat(ends, lengths, axis=0))
        return np.column_stack(parts).astype(np.float32)

    def _phones(self, contexts: Indices) -> Frames:
        weights = {_PHONE - 1: 0.04, _PHONE: 0.1, _PHONE + 1: 0.04}
        places = self._phone_places
        return np.hstack([w * places[np.maximum(contexts[:, c], 0)] for c, w in weights.items()])

    def _syllable_kinds(self, contexts: Indices) -> Frames:
        """Stressed, accented, and each of the language's tones."""
        accents = range(1, FIRST_TONE + len(self._phone_set.tones))
        stressed = contexts[:, column("syllable_stressed")] == 1
        accent = _one_of(contexts[:, column("syllable_accented")], accents)
        return np.column_stack([0.5 * stressed, accent])

    @cached_property
    def _phone_places(self) -> Array:
        """A point for each phone. Those that share classes are near, and no two are the same."""
        names = self._phone_set.names
        classes = [np.isin(names, members) for members in self._phone_set.classes.values()]
        points = np.column_stack([*classes, 2 * np.eye(len(names))])
        # The same distances in no more dimensions than there are phones.
        return np.linalg.cholesky(points @ points.T).astype(np.float32)

    @cached_property
    def _spectrum_weights(self) -> list[Vector]:
        """For each base. They lift the fine coefficients a little, and hold the level back."""
        all_weights = []
        for base in self._bases:
            means = base.model.streams["spectrum"].gaussians.means[:, 0]
            spread = means.std(axis=0, dtype=float) + 1e-6
            weights = spread**-0.25
            weights[0] *= 0.3
            all_weights.append(weights / np.linalg.norm(weights * spread))
        return all_weights


def _shifted(track: Array, frames: int) -> Array:
    return track.take(np.arange(len(track)) + frames, axis=0, mode="clip")


def _glided(track: Array) -> Array:
    return gaussian_filter1d(track, _GLIDE_FRAMES, axis=0, mode="nearest", truncate=2.5)


def _one_of(values: Indices, choices: range) -> Array:
    return (values[:, None] == np.array(choices)).astype(float)


def _places(lengths: Indices, opens: Mask) -> tuple[Vector, Vector]:
    """For each frame, the frames since its unit began and until it ends.

    lengths, opens: for each phone, its frames and whether a unit begins with it.
    """
    edges = np.concatenate([[0], np.cumsum(lengths)])
    bounds = edges[np.append(opens, True)]
    frames = np.arange(edges[-1]) + 0.5
    unit = np.searchsorted(bounds, frames) - 1
    return frames - bounds[unit], bounds[unit + 1] - frames
