"""Samples to frames: WORLD's envelope and aperiodicity, coded as a mel-cepstrum and bands."""

import functools

import numpy as np
import soxr
from scipy.signal import butter, sosfiltfilt

from voicebuilder_core.acoustics.features import UNVOICED, Features, FrameFormat
from voicebuilder_core.acoustics.pitch import PitchRange, track_f0
from voicebuilder_core.acoustics.toolkits import pysptk, pyworld
from voicebuilder_core.arrays import Frames, Samples, Vector

_CHEAPTRICK_FLOOR_HZ = 71.0  # WORLD's default, which sets its FFT size
_D4C_LOWEST_RATE = 16000  # below it D4C's voicing test reads past the end of its spectrum
_RUMBLE_EDGE = 0.7  # of the lowest F0
_DITHER = 1e-5  # -100 dB: gives digital silence a spectrum like that of quiet audio


def analyse(samples: Samples, frame_format: FrameFormat, *, pitch_range: PitchRange) -> Features:
    """One frame for every `hop` samples of mono audio at the format's rate."""
    rate = frame_format.rate
    signal = samples + _DITHER * np.random.default_rng(0).standard_normal(len(samples))
    signal = without_rumble(signal, rate, pitch_range)
    f0 = track_f0(signal, rate=rate, hop=frame_format.hop, pitch_range=pitch_range)
    times = np.arange(len(f0)) * frame_format.hop / rate
    floor_hz = min(pitch_range.floor_hz, _CHEAPTRICK_FLOOR_HZ)
    envelope = pyworld.cheaptrick(signal, f0, times, rate, f0_floor=floor_hz)
    mel_cepstrum = np.log(envelope) @ _mel_cepstrum_matrix(frame_format, envelope.shape[1])
    log_f0 = np.log(f0, where=f0 > 0, out=np.full(len(f0), UNVOICED))
    aperiodicity_db = _band_aperiodicity(signal, f0, times, frame_format)
    return Features(*(x.astype(np.float32) for x in (mel_cepstrum, log_f0, aperiodicity_db)))


def without_rumble(signal: Samples, rate: int, pitch_range: PitchRange) -> Samples:
    """CheapTrick's window is short in unvoiced frames, and would smear rumble up into speech."""
    high_pass = butter(4, _RUMBLE_EDGE * pitch_range.floor_hz, "highpass", fs=rate, output="sos")
    return np.ascontiguousarray(
        sosfiltfilt(high_pass, signal, padlen=min(len(signal) - 1, rate // 10))
    )


@functools.cache
def _mel_cepstrum_matrix(frame_format: FrameFormat, bins: int) -> Frames:
    """`sp2mc` is linear in the log spectrum, so its answers to unit vectors say everything."""
    return pysptk.sp2mc(np.exp(np.eye(bins)), frame_format.order, frame_format.alpha)


def _band_aperiodicity(
    signal: Samples, f0: Vector, times: Vector, frame_format: FrameFormat
) -> Frames:
    rate = max(frame_format.rate, _D4C_LOWEST_RATE)
    if rate != frame_format.rate:
        signal = soxr.resample(signal, frame_format.rate, rate)
    # D4C is the dearest part of analysis and its result moves slowly, so within a voiced stretch
    # every second frame repeats the one before.
    voiced, numbers = f0 > 0, np.arange(len(f0))
    measured = (numbers % 2 == 0) | (voiced != np.roll(voiced, 1))
    # Voicing is the F0 stream's decision, so D4C's own is switched off. Its result is a few
    # straight lines, and `fft_size` only says how finely they are drawn.
    aperiodicity = pyworld.d4c(
        signal, f0[measured], times[measured], rate, threshold=0.0, fft_size=256
    )
    frequencies = np.linspace(0, rate / 2, aperiodicity.shape[1])[:, None]
    edges = np.array(frame_format.band_edges_hz)
    in_band = (frequencies >= edges[:-1]) & (frequencies <= edges[1:])
    bands = 20 * np.log10(aperiodicity) @ (in_band / in_band.sum(axis=0))
    return bands[np.cumsum(measured) - 1]
