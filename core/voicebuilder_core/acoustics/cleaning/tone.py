"""The tone of a take: how much brighter or duller it is than the speaker's usual.

A sentence's mean spectrum depends on its words. So each frame is compared with the nearest of the
speaker's typical sounds, and the tone is the smooth difference that is common to all frames.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from voicebuilder_core.acoustics.cleaning.spectra import BIN_HZ, short_time_spectra
from voicebuilder_core.acoustics.loudness import decibels
from voicebuilder_core.arrays import Array, Frames, Indices, Samples, Vector

# Sixteen bands of equal width in mels, from 125 Hz to 7 kHz.
_EDGES = np.rint(700 * (np.geomspace(1 + 125 / 700, 1 + 7000 / 700, 17) - 1) / BIN_HZ).astype(int)
_SOUNDS = 32
_ROUNDS = 6
_RIPPLES = 5  # cosines across the bands: finer detail is the speaker's, not the microphone's
_LOUD_SHARE = 0.01  # of the power of the loudest frames
_USUAL_SCATTER_DB = 1.0  # between the takes of one sitting
_LARGEST_CHANGE_DB = 12.0
_ODD_PERCENTILE = 85


@dataclass(frozen=True)
class UsualTone:
    """sounds: typical spectra, in dB about their own means.

    spread_db: how far the tones of the odder takes are from it, as a root mean square.
    """

    sounds: tuple[tuple[float, ...], ...]
    spread_db: float

    def gains(self, spectra: Array) -> Vector:
        """For each bin of one take's spectra, the factor that gives it the usual tone."""
        shapes = _loud_shapes(spectra)
        sounds = np.array(self.sounds)[:, : shapes.shape[1]]  # fewer bands at a telephone's rate
        tone_db = _tone_db(shapes, sounds - sounds.mean(axis=1, keepdims=True))
        doubt = _USUAL_SCATTER_DB**2 / max(float(np.square(tone_db).mean()), _USUAL_SCATTER_DB**2)
        change_db = np.clip((doubt - 1) * tone_db, -_LARGEST_CHANGE_DB, _LARGEST_CHANGE_DB)
        edges = _edges(spectra)
        centres = (edges[:-1] + edges[1:] - 1) / 2
        return 10 ** (np.interp(np.arange(spectra.shape[1]), centres, change_db) / 20)


def usual_tone(clips: Sequence[Samples], rate: int) -> UsualTone:
    """That of most of the clips, of which there is at least one."""
    takes = [_loud_shapes(short_time_spectra(clip, rate)) for clip in clips]
    tones = np.array([_smooth(take.mean(axis=0)) for take in takes])
    evened = _evened(takes, tones)
    sounds = evened[np.linspace(0, len(evened) - 1, _SOUNDS).astype(int)]
    for _ in range(_ROUNDS):
        nearest = _nearest(evened, sounds)
        sounds = np.array([evened[nearest == one].mean(axis=0) for one in np.unique(nearest)])
        tones = np.array([_tone_db(take, sounds) for take in takes])
        evened = _evened(takes, tones)
    distances_db = np.sqrt(np.mean(np.square(tones - np.median(tones, axis=0)), axis=1))
    stored = tuple(tuple(sound) for sound in sounds.astype(float).round(1).tolist())
    return UsualTone(stored, round(float(np.percentile(distances_db, _ODD_PERCENTILE)), 1))


def _evened(takes: Sequence[Frames], tones: Frames) -> Frames:
    """All the takes' frames, brought to the median tone."""
    usual = np.median(tones, axis=0)
    return np.concatenate([take - tone + usual for take, tone in zip(takes, tones, strict=True)])


def _edges(spectra: Array) -> Indices:
    return _EDGES[spectra.shape[1] > _EDGES]


def _loud_shapes(spectra: Array) -> Frames:
    """The bands of every second loud frame, in dB about the frame's mean."""
    power = np.add.reduceat(np.square(np.abs(spectra[::2])), _edges(spectra), axis=1)[:, :-1]
    total = power.sum(axis=1)
    levels_db = decibels(power[total >= _LOUD_SHARE * np.percentile(total, 95)])
    return levels_db - levels_db.mean(axis=1, keepdims=True)


def _tone_db(shapes: Frames, sounds: Frames) -> Vector:
    tone_db = _smooth(shapes.mean(axis=0) - sounds.mean(axis=0))
    for _ in range(_ROUNDS):
        tone_db = _smooth((shapes - sounds[_nearest(shapes - tone_db, sounds)]).mean(axis=0))
    return tone_db


def _nearest(shapes: Frames, sounds: Frames) -> Indices:
    return np.argmin(np.square(sounds).sum(axis=1) - 2 * shapes @ sounds.T, axis=1)


def _smooth(levels_db: Vector) -> Vector:
    return fft.idct(fft.dct(levels_db)[:_RIPPLES], n=len(levels_db))
