"""A small network that says how much of each band of each frame is the speaker's direct sound.

Its first part hears all bands over half a second, and gives each band some hints. Its second part
is the same for every band, and weighs the hints against that band's own past and its noise.
`packaging/train_cleaner.py` trains it through these same functions, so they do only what numpy's
arrays and PyTorch's both can.
"""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import numpy as np
from scipy.ndimage import uniform_filter
from scipy.signal import lfilter

import voicebuilder_resources
from voicebuilder_core.acoustics.cleaning.spectra import SHIFT_SECONDS, inner_frames, noise_floor
from voicebuilder_core.arrays import Array, Frames

Weights: TypeAlias = Mapping[str, Array]

WEIGHTS_FILE = Path(voicebuilder_resources.__file__).parent / "cleaner.npz"
HEARD_BANDS = 96  # up to 8 kHz. Higher ones take the hints of one a little below
HINTS = 4
REACHES = (1, 2, 4, 8, 16)  # of each layer, in frames to either side
FAINTEST_POWER = 1e-13

_USUAL_LOG_POWER = -6.5  # of a band, with the speech at the level of a voice
_LAST_FULL_BAND = 93  # the bands above it lie on the slope of a 16 kHz recording's filter
_FRAME_STEPS = (-12, -8, -5, -3, -1, 1, 3, 6)
_BAND_STEPS = (-2, -1, 1, 2)
_ECHO_SECONDS, _ECHO_DELAY_FRAMES = (0.25, 0.7), 4
_ALL = slice(None)


def log_gains(power: Frames) -> Frames:
    """(frames, bands): natural logs of the factors that take each amplitude to the direct sound's.

    power: of each band, with the speech at the level of a voice.
    """
    weights = _shipped_weights()
    bands = np.arange(power.shape[1])
    hinted = np.where(len(bands) > HEARD_BANDS, np.minimum(bands, _LAST_FULL_BAND), bands)
    given = hints(weights, whole_frame_cues(power))[:, hinted]
    return band_log_gains(weights, band_cues(power), given)


def whole_frame_cues(power: Frames) -> Frames:
    """Each band's level and its height above the noise, with background before and after."""
    missing = max(HEARD_BANDS - power.shape[1], 0)
    power = np.pad(power[:, :HEARD_BANDS], ((0, 0), (0, missing)))
    noise = _log_noise(power)
    margin = np.tile(noise, (sum(REACHES), 1))
    level = np.vstack([margin, _log(power), margin])
    return np.hstack([level - _USUAL_LOG_POWER, level - noise]) / 2


def band_cues(power: Frames, frames: slice = _ALL) -> Array:
    """(frames, bands, cues): how each band stands to its noise, its neighbours and its past."""
    count, width = power.shape
    times, bands = np.arange(count)[frames], np.arange(width)
    levels, noise = _log(power), _log_noise(power)
    level = levels[frames]
    others = [levels[np.clip(times + step, 0, count - 1)] for step in _FRAME_STEPS]
    others += [level[:, np.clip(bands + step, 0, width - 1)] for step in _BAND_STEPS]
    for seconds in _ECHO_SECONDS:
        kept = 10 ** (-6 * SHIFT_SECONDS / seconds)
        past = lfilter([1 - kept], [1, -kept], power, axis=0)
        others.append(_log(past[np.maximum(times - _ECHO_DELAY_FRAMES, 0)]))
    cues = [
        *(other - level for other in others),
        np.minimum(level - noise, 3),
        np.minimum(_log(uniform_filter(power, (5, 3))[frames]) - noise, 3),
        (level - _USUAL_LOG_POWER) / 2,
        np.broadcast_to(np.minimum(bands, HEARD_BANDS) / HEARD_BANDS, level.shape),
    ]
    return np.stack(cues, axis=-1, dtype=np.float32)


def hints(weights: Weights, cues: Array, frames: slice = _ALL) -> Array:
    """From `whole_frame_cues` to (frames, HEARD_BANDS, HINTS). A batch's axis may come first."""
    state = _rectified(cues @ weights["in"] + weights["in bias"])
    for reach in REACHES:
        before, after = state[..., : -2 * reach, :], state[..., 2 * reach :, :]
        now = state[..., reach:-reach, :]
        # The mean over the whole take can tell how long this room rings.
        whole = state.mean(-2)[..., None, :] @ weights[f"{reach} whole"] + weights[f"{reach} bias"]
        state = now + _rectified(
            before @ weights[f"{reach} before"]
            + now @ weights[f"{reach} now"]
            + after @ weights[f"{reach} after"]
            + whole
        )
    given = state[..., frames, :] @ weights["hints"]
    return given.reshape(*given.shape[:-1], HEARD_BANDS, HINTS)


def band_log_gains(weights: Weights, cues: Array, given: Array) -> Array:
    """From `band_cues` and `hints`. The first hint is itself a guess at the result."""
    state = _rectified(cues @ weights["band"] + given @ weights["hinted"] + weights["band bias"])
    state = _rectified(state @ weights["middle"] + weights["middle bias"])
    return (state @ weights["out"])[..., 0] + given[..., 0]


def _rectified(values: Array) -> Array:
    return values.clip(min=0)


def _log(power: Array) -> Array:
    return np.log10(np.maximum(power, FAINTEST_POWER), dtype=np.float32)


def _log_noise(power: Frames) -> Array:
    return _log(noise_floor(inner_frames(power)))


@functools.cache
def _shipped_weights() -> Weights:
    with np.load(WEIGHTS_FILE) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}
