"""Turning a stream's blocks into traces."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Frames, Samples, Vector
from voicebuilder_core.evaluation.scores import mel_cepstral_distortion
from voicebuilder_core.evaluation.views.trace import Phone, Trace
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.methods.plan import PlannedWord
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.text.contexts import column
from voicebuilder_core.voice.recorded_tracks import RecordedTracks
from voicebuilder_core.voice.stream import Block
from voicebuilder_core.voice.voice import Voice

_PHONE = column("phone")
_WINDOW_FRAMES = 3
_FLOOR_DB, _CEILING_DB = -92.0, -24.0  # of a sine, relative to full scale
_TILT_DB = 14.0  # from 0 Hz to half the rate, so that the upper formants show


def blocks_in_use(voice: Voice, synthesis: Synthesis) -> Blocks | None:
    """None where each sentence is solved whole, or the method has nothing to solve."""
    solves = voice.model(synthesis.method).capabilities.solves_blocks
    return synthesis.streamed_blocks if solves else None


def dimensions(frame_format: FrameFormat) -> int:
    """Those that share a schedule: the spectrum's, F0, then the aperiodicities."""
    return frame_format.order + 2 + frame_format.bands


class Spectrogram:
    """Column t is centred on sample `t * hop`, and holds levels from 0 to 255."""

    def __init__(self, hop: int) -> None:
        window = np.hanning(_WINDOW_FRAMES * hop)
        self._hop, self._window = hop, 2 * window / window.sum()
        self._held = np.zeros(len(window) // 2, np.float32)
        self._tilt_db = np.linspace(0, _TILT_DB, len(window) // 2 + 1)

    def push(self, samples: Samples) -> Frames:
        """The columns that these samples complete."""
        self._held = np.concatenate([self._held, samples])
        if len(self._held) < len(self._window):
            return np.zeros((0, len(self._tilt_db)), np.uint8)
        cuts = sliding_window_view(self._held, len(self._window))[:: self._hop]
        self._held = self._held[len(cuts) * self._hop :]
        level_db = 20 * np.log10(np.abs(np.fft.rfft(cuts * self._window)) + 1e-9) + self._tilt_db
        return np.interp(level_db, (_FLOOR_DB, _CEILING_DB), (0, 255)).astype(np.uint8)


class Tracer:
    """Give it every block of one stream, in order."""

    def __init__(self, voice: Voice, synthesis: Synthesis) -> None:
        self._voice, self._blocks = voice, blocks_in_use(voice, synthesis)
        self._spectrogram = Spectrogram(voice.frame_format.hop)
        self._samples = self._columns = 0
        self._tracks: object = None
        self._sentence = (0, 0)
        self._words: dict[int, PlannedWord] = {}
        self._word: PlannedWord | None = None
        self._row = -1
        self._whole = self._total_load = np.zeros(0)
        self._load_so_far = 0

    def trace(self, block: Block) -> Trace:
        if block.tracks is not self._tracks:
            self._begin_sentence(block)
        frames = block.positions.astype(np.int64)
        spectrum = block.tracks.sequences["spectrum"]
        states, columns = spectrum.states[frames], self._spectrogram.push(block.samples)
        trace = Trace(
            self._voice.frame_format,
            first_frame=block.first_frame,
            first_sample=self._samples,
            first_column=self._columns,
            samples=block.samples,
            spectrogram=columns,
            cepstrum=block.features.mel_cepstrum.astype(np.float32),
            f0_hz=block.features.f0_hz,
            means=spectrum.means[states, 0].astype(np.float32),
            deviations=(spectrum.precisions[states, 0] ** -0.5).astype(np.float32),
            phones=self._phones(block),
            sources=self._sentence[0] + block.positions,
            sentences=(self._sentence,),
            load=self._load(frames),
            distortion_db=self._distortion(block, frames),
        )
        self._samples += len(block.samples)
        self._columns += len(columns)
        return trace

    def _begin_sentence(self, block: Block) -> None:
        self._tracks, self._sentence = block.tracks, (sum(self._sentence), len(block.tracks))
        self._words = {row: word for word in block.plan.words for row in range(*word.phones)}
        self._row, self._word, self._load_so_far = -1, None, 0
        width, length = dimensions(self._voice.frame_format), len(block.tracks)
        if isinstance(block.tracks, RecordedTracks):  # nothing is solved, and so nothing is lost
            self._whole, self._total_load = block.tracks.frames().mel_cepstrum, np.zeros(length)
        elif self._blocks:
            self._whole = generate(block.tracks.sequences["spectrum"])
            self._total_load = np.cumsum(self._blocks.load(width, length))
        else:
            self._total_load = np.full(length, width * length)

    def _phones(self, block: Block) -> tuple[Phone, ...]:
        phones, seconds = [], self._voice.frame_format.frame_shift_ms / 1000
        for frame, row in enumerate(block.phones.tolist(), block.first_frame):
            if row != self._row:
                name = self._voice.phone_set.names[block.plan.contexts[row, _PHONE]]
                word = self._words.get(row)
                starts_word = word is not None and word is not self._word
                phones.append(Phone(frame * seconds, name, word, starts_word))
                self._row, self._word = row, word
        return tuple(phones)

    def _load(self, frames: Vector) -> Vector:
        totals = np.concatenate([[self._load_so_far], self._total_load[frames]])
        self._load_so_far = totals[-1]
        return np.diff(totals)

    def _distortion(self, block: Block, frames: Vector) -> Vector:
        """Before GV and without the gain c0, as the evaluation measures it."""
        if not self._blocks or not len(frames):
            return np.zeros(len(frames))
        made = block.tracks.frames(frames[0], frames[-1] + 1, gv_strength=0).mel_cepstrum
        return mel_cepstral_distortion(made[frames - frames[0], 1:], self._whole[frames, 1:])
