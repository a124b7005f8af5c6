"""How much more a take sounds like one expected sentence than like others of its length.

The expected speech is given the take's own tone and noise, and both lose their mean spectrum, so
that speaker, microphone and room count for little. What they still cost, they cost the rivals too.
"""

import functools
from dataclasses import dataclass

import numpy as np
import soxr
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import dct, rfft
from scipy.signal import lfilter

from voicebuilder_core.acoustics.loudness import BLOCK_SECONDS
from voicebuilder_core.arrays import Array, Frames, Indices, Samples, Vector
from voicebuilder_core.corpus.checks.speech_time import block_variances, speech_stretches
from voicebuilder_core.recording.warping import best_path

RATE = 16000
BINS = 257  # of a power spectrum, from 0 Hz to half the rate
FRAME_SECONDS = BLOCK_SECONDS

_WINDOW = np.hanning(400).astype(np.float32)
_BANDS, _LOWEST_HZ, _HIGHEST_HZ = 22, 120.0, 6500.0
_COEFFICIENTS = 12
_FORMANT_SCALES = (0.92, 1.0, 1.08)  # a longer vocal tract than the usual one, and a shorter
_LONGEST_GAP_SECONDS = 0.12  # longer ones are pauses, which a reader may make anywhere
_QUIET_PERCENTILE = 10
_LEAST_SPEECH_SHARE = 0.1  # of a band's power, however loud the noise
_FLOOR = 0.01  # of a band's mean power: what lies below differs from room to room
_ECHO, _ECHO_DECAY = 0.3, 0.56  # of an ordinary room: its share of the power; its fall each frame
_EVENING = 0.6  # 0 leaves the coefficients their own spreads, and 1 gives them all the same
_RIVALS = 16
_STRETCH_FRAMES = 50  # a second, or about three words
_FEWEST_FRAMES = 4
_TINY = 1e-12


@dataclass(frozen=True)
class Likeness:
    """Each is about 0 for other words, and 1 or more for the expected ones.

    whole: of all of the take to all of the sentence. worst: the same in its worst second.
    part: of the take to the part of the sentence that fits it best.
    missing_seconds: of the sentence, before that part and after it.
    """

    whole: float
    worst: float
    part: float
    missing_seconds: tuple[float, float]


def band_powers(spectra: Frames, *, formant_scale: float = 1.0) -> Frames:
    """(frames, BINS) to mel bands. formant_scale: the speaker's formants over the usual ones."""
    return spectra.astype(np.float32) @ _filter_bank(formant_scale)


def likeness(samples: Samples, rate: int, expected: Array, others: Array) -> Likeness | None:
    """None if the take holds no speech.

    expected, others: (voices, frames, bands), the `band_powers` of the sentence and of a long run
    of other sentences, without pauses, as each of a few voices says them.
    """
    speech, noise = _speech_and_noise(samples, rate)
    frames = expected.shape[1]
    if min(len(speech), frames) < _FEWEST_FRAMES:
        return None
    starts = np.linspace(0, others.shape[1], _RIVALS, endpoint=False).astype(int)
    rivals = others.take(starts[:, None] + np.arange(frames), axis=1, mode="wrap")
    sentences = np.concatenate([expected[:, None], rivals], axis=1)
    as_if_heard = _in_room(sentences, band_powers(speech).mean(axis=0), band_powers(noise))
    models = _unit_length(_cepstra(as_if_heard).mean(axis=0))

    versions = [band_powers(speech, formant_scale=scale) for scale in _FORMANT_SCALES]
    same_pace = np.linspace(0, len(speech) - 1, frames).round().astype(int)
    leads = [_leads(bands[same_pace], models, whole=True)[1] for bands in versions]
    best = int(np.argmax([lead.mean() for lead in leads]))
    path, part = _leads(versions[best], models, whole=False)
    stretch = min(_STRETCH_FRAMES, frames)
    return Likeness(
        _weighed(leads[best].mean(), frames),
        _weighed(np.convolve(leads[best], np.ones(stretch), "valid").min() / stretch, stretch),
        _weighed(part.mean(), min(len(part), frames)),
        (FRAME_SECONDS * int(path[0]), FRAME_SECONDS * int(frames - 1 - path[-1])),
    )


def _leads(bands: Frames, models: Array, *, whole: bool) -> tuple[Indices, Vector]:
    """The first model's path, and how far it is ahead of the others' mean in each heard frame."""
    heard = _unit_length(_cepstra(bands + _FLOOR * bands.mean(axis=0)))
    (path, own), *rivals = (best_path(heard @ model.T, whole=whole) for model in models)
    return path, own - np.mean([gains for _, gains in rivals], axis=0)


def _weighed(mean_lead: float, frames: int) -> float:
    """A few frames gain a lead by chance more easily than many."""
    return float(mean_lead * frames ** (1 / 3))


def _speech_and_noise(samples: Samples, rate: int) -> tuple[Frames, Vector]:
    """The power spectra of the frames of speech, and the mean one of the quietest frames."""
    signal = soxr.resample(samples.astype(np.float32), rate, RATE)
    powers = block_variances(signal, RATE)
    if not len(powers):
        return np.zeros((0, BINS)), np.zeros(BINS)
    half_frame = round(FRAME_SECONDS * RATE / 2)
    padded = np.pad(signal, (len(_WINDOW) // 2 - half_frame // 2, len(_WINDOW)))
    windows = sliding_window_view(padded, len(_WINDOW))[::half_frame][: 2 * len(powers)]
    halves = np.abs(rfft(windows * _WINDOW, 2 * (BINS - 1))) ** 2
    spectra = halves[::2] + halves[1::2]
    is_speech = np.zeros(len(powers), bool)
    for first, stop in speech_stretches(powers, longest_gap_seconds=_LONGEST_GAP_SECONDS):
        is_speech[first:stop] = True
    quiet = powers <= np.percentile(powers, _QUIET_PERCENTILE)
    return spectra[is_speech], spectra[quiet].mean(axis=0)


def _in_room(bands: Array, mean: Vector, noise: Vector) -> Array:
    """With some echo, and with the `mean` power and the `noise` that each band has in the take."""
    echo = lfilter([0, 1 - _ECHO_DECAY], [1, -_ECHO_DECAY], bands, axis=-2).astype(np.float32)
    bands = bands + _ECHO * echo
    speech = np.maximum(mean - noise, _LEAST_SPEECH_SHARE * mean)
    return bands * (speech / bands.mean(axis=-2, keepdims=True)) + noise + _FLOOR * mean


def _cepstra(bands: Array) -> Array:
    """(..., frames, 2 * _COEFFICIENTS): each outline less the mean one, and its slope."""
    outlines = dct(np.log(bands + _TINY), norm="ortho")[..., :_COEFFICIENTS]
    outlines -= outlines.mean(axis=-2, keepdims=True)
    both = np.concatenate([outlines, 2 * np.gradient(outlines, axis=-2)], axis=-1)
    return both / (both.std(axis=-2, keepdims=True) + _TINY) ** _EVENING


def _unit_length(frames: Array) -> Array:
    return frames / (np.linalg.norm(frames, axis=-1, keepdims=True) + _TINY)


@functools.cache
def _filter_bank(formant_scale: float) -> Frames:
    """(BINS, _BANDS): triangles, evenly spaced in mels."""

    def mels(hertz: Vector) -> Vector:
        return np.log1p(hertz / 700)

    lowest, highest = mels(np.array([_LOWEST_HZ, _HIGHEST_HZ]))
    edges = np.linspace(lowest, highest, _BANDS + 2)
    bins = mels(np.linspace(0, RATE / 2, BINS) / formant_scale)
    distances = np.abs(bins[:, None] - edges[1:-1]) / (edges[1] - edges[0])
    return np.maximum(1 - distances, 0).astype(np.float32)
