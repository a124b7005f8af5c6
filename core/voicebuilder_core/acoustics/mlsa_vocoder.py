"""The device vocoder: mixed excitation (Yoshimura et al. 2001) through the MLSA filter.

Pulses and noise each pass a short zero-phase FIR filter, a weighted sum of fixed band filters.
Those filters reach ahead, so the MLSA filter runs one frame behind the excitation.
Everything is float32 in buffers of fixed size, with no FFT.
"""

import functools
from typing import NamedTuple

import numpy as np

from voicebuilder_core.acoustics import mlsa
from voicebuilder_core.acoustics.excitation import (
    NEPERS_PER_DB,
    NO_PULSE,
    NOISE_SEED,
    PULSE_LEAD,
    PULSE_TAPS,
    UNVOICED_CUTOFF_HZ,
    draw_noise,
    pulse_shape_index,
    pulse_shapes,
    track_pitch,
)
from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Array, Frames, Vector
from voicebuilder_core.execution.jit import kernel

_FIR_REACH_SECONDS = 0.001  # to either side: 33 taps at 16 kHz


class _Tables(NamedTuple):
    band_filters: Array  # (bands, taps); they add up to a centred impulse
    pulse_shapes: Array
    exponent_basis: Array
    high_pass: Vector  # for unvoiced noise: gain, and the two feedback coefficients
    alpha: np.float32


class _State(NamedTuple):
    frames: Frames  # (2, columns): the frames before and after the excitation in hand
    coefficients: Frames  # (2, order + 1): the filter's, one frame behind those
    phase: Vector
    seed: Array
    source: Array  # (2, hop): F0 and pulse times between the frames
    noise: Vector  # (taps - 1 + hop,): the end of the last noise, then the new
    high_pass_memory: Vector  # (2,)
    shaping: Array  # (2, taps): FIR filters for pulses and for noise
    excitation: Vector  # (2 * hop + reach,), from the filter's position on
    memory: Array


class MlsaSynthesiser:
    """The running state of one stream. See `vocoder.Synthesiser`."""

    def __init__(self, frame_format: FrameFormat) -> None:
        self._tables = filter_tables(frame_format)
        hop, order, taps = frame_format.hop, frame_format.order, self._tables.band_filters.shape[1]
        self.delay = hop
        self._state = _State(
            frames=np.zeros((2, order + frame_format.bands + 2), np.float32),
            coefficients=np.zeros((2, order + 1), np.float32),
            phase=np.ones(1, np.float32),
            seed=np.array([NOISE_SEED], np.uint32),
            source=np.zeros((2, hop), np.float32),
            noise=np.zeros(taps - 1 + hop, np.float32),
            high_pass_memory=np.zeros(2, np.float32),
            shaping=np.zeros((2, taps), np.float32),
            excitation=np.zeros(2 * hop + taps // 2 + PULSE_TAPS, np.float32),
            memory=mlsa.filter_memory(order),
        )

    def start(self, frame: Vector) -> None:
        self._state.frames[:] = frame
        _design_shaping(frame, self._tables.band_filters, self._state.shaping)
        _take_coefficients(frame, self._tables, self._state.coefficients)

    def advance(self, frames: Frames, samples: Frames) -> None:
        _advance(frames, samples, self._tables, self._state)


@functools.cache
def filter_tables(frame_format: FrameFormat) -> _Tables:
    reach = min(round(_FIR_REACH_SECONDS * frame_format.rate), frame_format.hop - PULSE_LEAD)
    arrays = (
        band_filters(frame_format, reach=reach),
        pulse_shapes(),
        mlsa.exponent_basis(frame_format.order, frame_format.alpha),
        _butterworth_high_pass(UNVOICED_CUTOFF_HZ / frame_format.rate),
    )
    for array in arrays:
        array.flags.writeable = False
    return _Tables(*arrays, np.float32(frame_format.alpha))


def band_filters(frame_format: FrameFormat, *, reach: int) -> Array:
    """(bands, 2 * reach + 1): windowed-sinc band-pass filters, which add up to an impulse."""
    time = np.arange(-reach, reach + 1)
    edges = np.array([0.0, *frame_format.band_edges_hz[1:-1], frame_format.rate / 2])[:, None]
    cutoffs = np.minimum(2 * edges / frame_format.rate, 1.0)
    window = np.cos(np.pi * time / (2 * reach + 2)) ** 2
    return (np.diff(cutoffs * np.sinc(cutoffs * time), axis=0) * window).astype(np.float32)


def _butterworth_high_pass(cutoff: float) -> Vector:
    """g, a1 and a2 of g (1 - 1/z)² / (1 + a1/z + a2/z²); `cutoff` is in cycles per sample."""
    k = np.tan(np.pi * cutoff)
    terms = np.array([1, 2 * (k * k - 1), 1 - np.sqrt(2) * k + k * k])
    return (terms / (1 + np.sqrt(2) * k + k * k)).astype(np.float32)


@kernel
def _advance(frames: Frames, samples: Frames, tables: _Tables, state: _State) -> None:
    before, after, excitation = state.frames[0], state.frames[1], state.excitation
    coefficients, hop = state.coefficients, samples.shape[1]
    for t in range(len(frames)):
        for column in range(len(after)):
            before[column], after[column] = after[column], frames[t, column]
        _excite(before, after, tables, state)
        _take_coefficients(before, tables, coefficients)
        for i in range(len(excitation)):
            if i < hop:
                samples[t, i] = excitation[i]
            excitation[i] = excitation[i + hop] if i + hop < len(excitation) else 0
        mlsa.filter_samples(
            samples[t], coefficients[0], coefficients[1], tables.alpha, state.memory
        )


@kernel
def _take_coefficients(frame: Vector, tables: _Tables, coefficients: Frames) -> None:
    for m in range(coefficients.shape[1]):
        coefficients[0, m] = coefficients[1, m]
    mlsa.filter_coefficients(frame, tables.alpha, coefficients[1])
    mlsa.keep_stable(coefficients[1], tables.alpha, tables.exponent_basis)


@kernel
def _excite(before: Vector, after: Vector, tables: _Tables, state: _State) -> None:
    """Add the excitation between two frames, from `hop` samples into its buffer."""
    frequency, early, noise = state.source[0], state.source[1], state.noise
    excitation, shaping, shapes = state.excitation, state.shaping, tables.pulse_shapes
    hop, taps = len(frequency), shaping.shape[1]
    reach, high_pass, memory = taps // 2, tables.high_pass, state.high_pass_memory
    for i in range(taps - 1):
        noise[i] = noise[hop + i]
    draw_noise(state.seed, noise[taps - 1 :])
    track_pitch(before[-1], after[-1], state.phase, frequency, early)
    pulse_sum = shaping[0].sum()
    for i in range(hop):
        if i == hop // 2:
            _design_shaping(after, tables.band_filters, shaping)
            pulse_sum = shaping[0].sum()
        if frequency[i] == 0:
            x = high_pass[0] * noise[i + reach]
            y = x + memory[0]
            memory[0], memory[1] = memory[1] - x - x - high_pass[1] * y, x - high_pass[2] * y
            excitation[hop + i] += y
            continue
        shaped = shaping[1, reach] * noise[i + reach]
        for tap in range(reach):
            shaped += shaping[1, tap] * (noise[i + tap] + noise[i + taps - 1 - tap])
        # Taking a period's mean out over that period removes DC and leaves every harmonic.
        mean = np.sqrt(frequency[i])
        excitation[hop + i] += shaped - mean * pulse_sum
        if early[i] != NO_PULSE:
            shape, start = pulse_shape_index(early[i]), hop + i - reach - PULSE_LEAD
            for offset in range(PULSE_TAPS):
                height = shapes[shape, offset] / mean
                for tap in range(taps):
                    excitation[start + offset + tap] += height * shaping[0, tap]


@kernel
def _design_shaping(frame: Vector, band_filters: Array, shaping: Array) -> None:
    """In each band, the powers of pulses and noise add up to 1."""
    shaping[:] = 0
    for band in range(len(band_filters)):
        noise = np.exp(np.float32(NEPERS_PER_DB) * frame[band - len(band_filters) - 1])
        periodic = np.sqrt(np.float32(1) - noise * noise)
        for tap in range(shaping.shape[1]):
            shaping[0, tap] += periodic * band_filters[band, tap]
            shaping[1, tap] += noise * band_filters[band, tap]
