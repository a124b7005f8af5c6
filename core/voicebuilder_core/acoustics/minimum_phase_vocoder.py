"""The desktop vocoder: WORLD's model of speech (Morise et al. 2016), synthesised as a stream.

The excitation is cut into segments: at every pulse, and between unvoiced frames. Each segment
is filtered by the minimum-phase response of its moment, and the results are overlapped and added.
That response needs no cepstral transform, since log H(ω) = Σ c(m) exp(-j m ω̃).
"""

import functools
import math
from typing import NamedTuple

import numpy as np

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
from voicebuilder_core.acoustics.features import FrameFormat, band_interpolation, warped_frequencies
from voicebuilder_core.acoustics.fourier import bit_reversal, fft, twiddle_factors
from voicebuilder_core.arrays import Array, Frames, Indices, Samples, Vector
from voicebuilder_core.execution.jit import kernel, vector_kernel

_RESPONSE_SECONDS = 0.032
_LEAD_SECONDS = 0.004  # room for what zero-phase weighting spreads ahead of a segment
_LONGEST_SEGMENT_SECONDS = 0.008
# The envelope is not measured below F0. Left in, that region gives DC and thumps.
_CUTOFF_PER_F0 = 0.6
_LOWEST_CUTOFF_HZ = 35.0  # a lower one would ring for longer than a response lasts
_QUIETEST, _LOUDEST = -30.0, 5.0  # log |H|: above denormal numbers, and beyond full scale
_WIDEST_PHASE = 64.0


class _Tables(NamedTuple):
    """Spectra leave out the bin at half the rate, so that their length suits SIMD."""

    cepstrum_basis: Array  # (order + 1, 2 * bins): cos(m ω̃), then -sin(m ω̃)
    band_basis: Array  # (bands, bins), from dB to nepers
    bilinear_frequencies: Vector  # (bins,): tan(ω / 2)
    pulse_shapes: Array
    twiddles: Array
    reversal: Indices
    lead: int
    longest_segment: int
    rate: int


class _State(NamedTuple):
    frames: Frames  # (2, columns): the frames before and after the samples in hand
    phase: Vector
    seed: Array
    source: Array  # (3, hop): F0, pulse times and noise between those frames
    segment: Array  # (2, size): the open segment's periodic part and noise, from `lead` on
    segment_frame: Vector  # its parameters
    segment_length: Indices  # (1,)
    spectra: Array  # (3 * bins,): real part, imaginary part, aperiodicity
    work: Vector
    overlap: Samples  # output that is still being added to


class MinimumPhaseSynthesiser:
    """The running state of one stream. See `vocoder.Synthesiser`."""

    def __init__(self, frame_format: FrameFormat) -> None:
        self._tables = tables = _tables(frame_format)
        size, hop = len(tables.reversal), frame_format.hop
        columns = frame_format.order + frame_format.bands + 2
        self.delay = tables.lead + tables.longest_segment
        self._state = _State(
            frames=np.zeros((2, columns), np.float32),
            phase=np.ones(1, np.float32),
            seed=np.array([NOISE_SEED], np.uint32),
            source=np.zeros((3, hop), np.float32),
            segment=np.zeros((2, size), np.float32),
            segment_frame=np.zeros(columns, np.float32),
            segment_length=np.zeros(1, np.int64),
            spectra=np.zeros(3 * size // 2, np.float32),
            work=np.zeros(4 * size, np.float32),
            overlap=np.zeros(tables.longest_segment + hop + size, np.float32),
        )

    def start(self, frame: Vector) -> None:
        self._state.frames[:] = self._state.segment_frame[:] = frame

    def advance(self, frames: Frames, samples: Frames) -> None:
        _advance(frames, samples, self._tables, self._state)


@functools.cache
def _tables(frame_format: FrameFormat) -> _Tables:
    rate, order, alpha = frame_format.rate, frame_format.order, abs(frame_format.alpha)
    # A finer envelope rings for longer: the warping stretches quefrency by up to this much.
    ringing = min(4 * order * (1 + alpha) / (1 - alpha), 4 * _RESPONSE_SECONDS * rate)
    size = 2 ** math.ceil(math.log2(max(_RESPONSE_SECONDS * rate, ringing)))
    bins = size // 2
    angles = np.outer(np.arange(order + 1), warped_frequencies(frame_format.alpha, bins + 1)[:-1])
    arrays = (
        np.hstack([np.cos(angles), -np.sin(angles)]).astype(np.float32),
        (NEPERS_PER_DB * band_interpolation(frame_format, bins + 1)[:, :-1]).astype(np.float32),
        np.tan(np.pi * np.arange(bins) / size).astype(np.float32),
        pulse_shapes(),
        twiddle_factors(size),
        bit_reversal(size),
    )
    for array in arrays:
        array.flags.writeable = False
    lead = PULSE_LEAD + round(_LEAD_SECONDS * rate)
    return _Tables(*arrays, lead, round(_LONGEST_SEGMENT_SECONDS * rate), rate)


@kernel
def _advance(frames: Frames, samples: Frames, tables: _Tables, state: _State) -> None:
    before, after, overlap = state.frames[0], state.frames[1], state.overlap
    frequency, early, noise = state.source[0], state.source[1], state.source[2]
    segment, segment_frame, shapes = state.segment, state.segment_frame, tables.pulse_shapes
    hop, lead, longest = len(noise), tables.lead, tables.longest_segment
    length = state.segment_length[0]
    for t in range(len(frames)):
        for column in range(len(after)):
            before[column], after[column] = after[column], frames[t, column]
        draw_noise(state.seed, noise)
        track_pitch(before[-1], after[-1], state.phase, frequency, early)
        for i in range(hop):
            pulse = early[i] != NO_PULSE
            unvoiced_frame = i == hop // 2 and after[-1] == 0
            if pulse or unvoiced_frame or length == longest:
                if length > 0:
                    _filter_segment(overlap[longest + i - length :], length, tables, state)
                length = 0
                position = np.float32(1 if unvoiced_frame else i / hop)
                for column in range(len(after)):
                    step = after[column] - before[column]
                    segment_frame[column] = before[column] + position * step
                if before[-1] == 0 or after[-1] == 0:  # unvoiced frames say nothing of the mix
                    for column in range(len(tables.cepstrum_basis), len(after)):
                        segment_frame[column] = before[column] if after[-1] == 0 else after[column]
                segment_frame[-1] = frequency[i]
            if pulse:
                shape, height = pulse_shape_index(early[i]), 1 / np.sqrt(frequency[i])
                for tap in range(PULSE_TAPS):
                    segment[0, lead - PULSE_LEAD + tap] = height * shapes[shape, tap]
            segment[1, lead + length] = noise[i]
            length += 1
        _shift_out(overlap, samples[t])
    state.segment_length[0] = length


@kernel
def _shift_out(overlap: Samples, samples: Samples) -> None:
    rest = overlap[len(samples) :]
    for i in range(len(samples)):
        samples[i] = overlap[i]
    for i in range(len(rest)):
        overlap[i] = rest[i]
    overlap[len(rest) :] = 0


@vector_kernel
def _filter_segment(output: Samples, length: int, tables: _Tables, state: _State) -> None:
    """Add the open segment's response to `output`, and empty the segment."""
    frame, segment, work, reversal = state.segment_frame, state.segment, state.work, tables.reversal
    size, bins = len(reversal), len(reversal) // 2
    spectra = state.spectra
    real, imag, aperiodic = spectra[:bins], spectra[bins:size], spectra[size:]
    _combine(frame, tables.cepstrum_basis, spectra[:size])
    if frame[-1] > 0:
        _combine(frame[len(tables.cepstrum_basis) :], tables.band_basis, aperiodic)
        _exponentiate_real(aperiodic)
        cutoff = max(_CUTOFF_PER_F0 * frame[-1], _LOWEST_CUTOFF_HZ / tables.rate)
    else:
        aperiodic[:] = 1
        cutoff = UNVOICED_CUTOFF_HZ / tables.rate
    _exponentiate(real, imag)
    _high_pass(real, imag, tables.bilinear_frequencies, cutoff)

    # The periodic part goes in as the real signal and the noise as the imaginary one.
    work[: 2 * size] = 0
    work_imag = work[size:]
    for n in range(tables.lead + length + PULSE_TAPS):
        work[reversal[n]], work_imag[reversal[n]] = segment[0, n], segment[1, n]
        segment[0, n] = segment[1, n] = 0
    _apply_source(fft(work, tables.twiddles), aperiodic, real, imag)

    # With the positive frequencies doubled, the real part of their inverse is the signal.
    work[: 2 * size] = 0
    for k in range(bins):
        work[reversal[k]], work_imag[reversal[k]] = real[k], -imag[k]
    response = fft(work, tables.twiddles)
    scale = np.float32(1 / size)
    for n in range(size):
        output[n] += scale * response[n]


@vector_kernel
def _apply_source(both: Vector, aperiodic: Vector, real: Vector, imag: Vector) -> None:
    """Multiply a response by the mix of two real signals, given the FFT of the first + j second.

    The result is doubled. DC, which the high-pass filter has emptied, is left alone.
    """
    size, one = np.uint64(len(both) // 2), np.float32(1)
    for index in range(1, len(real)):
        k = np.uint64(index)
        mirror = size - k
        a, b, c, d = both[k], both[size + k], both[mirror], both[size + mirror]
        noise = aperiodic[k]
        periodic = np.sqrt(max(one - noise * noise, np.float32(0)))
        x, y = periodic * (a + c) + noise * (b + d), periodic * (b - d) + noise * (c - a)
        real[k], imag[k] = real[k] * x - imag[k] * y, real[k] * y + imag[k] * x


@vector_kernel
def _high_pass(real: Vector, imag: Vector, bilinear_frequencies: Vector, cutoff: float) -> None:
    """Multiply by a second-order Butterworth filter; `cutoff` is in cycles per sample."""
    scale = np.float32(1 / math.tan(math.pi * cutoff))
    for k in range(len(real)):
        w = bilinear_frequencies[k] * scale
        gain = w * w / (np.float32(1) + w * w * w * w)
        x, y = gain * (w * w - np.float32(1)), gain * np.float32(math.sqrt(2)) * w
        real[k], imag[k] = real[k] * x - imag[k] * y, real[k] * y + imag[k] * x


@vector_kernel
def _combine(weights: Vector, basis: Array, total: Vector) -> None:
    """total = weights @ basis, four rows to a pass."""
    total[:] = 0
    whole = len(basis) // 4 * 4
    for m in range(0, whole, 4):
        a, b, c, d = weights[m], weights[m + 1], weights[m + 2], weights[m + 3]
        for k in range(len(total)):
            total[k] += (
                a * basis[m, k] + b * basis[m + 1, k] + c * basis[m + 2, k] + d * basis[m + 3, k]
            )
    for m in range(whole, len(basis)):
        a = weights[m]
        for k in range(len(total)):
            total[k] += a * basis[m, k]


@vector_kernel
def _exponentiate(real: Vector, imag: Vector) -> None:
    """exp(z) in place, as a Taylor series of z / 128 squared seven times. libm has no SIMD."""
    one, widest = np.float32(1), np.float32(_WIDEST_PHASE)
    for k in range(len(real)):
        x = min(max(real[k], np.float32(_QUIETEST)), np.float32(_LOUDEST)) * np.float32(1 / 128)
        y = min(max(imag[k], -widest), widest) * np.float32(1 / 128)
        u, v = one, np.float32(0)
        for term in range(5):
            inverse = np.float32(1 / (5 - term))
            u, v = one + (u * x - v * y) * inverse, (u * y + v * x) * inverse
        for _ in range(7):
            u, v = u * u - v * v, (u + u) * v
        real[k], imag[k] = u, v


@vector_kernel
def _exponentiate_real(values: Vector) -> None:
    """exp(x) in place and at most 1, likewise."""
    one = np.float32(1)
    for k in range(len(values)):
        x = min(max(values[k], np.float32(-16)), np.float32(0)) * np.float32(1 / 64)
        u = one + x * (one + x * (np.float32(1 / 2) + x * np.float32(1 / 6)))
        for _ in range(6):
            u *= u
        values[k] = u
