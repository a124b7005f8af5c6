"""The speaker's recordings, cut into half-phone units.

Unit 2p is the first half of phone p, and unit 2p + 1 its second. Phones, frames and samples are
counted through all the recordings, so two units that were spoken in turn have successive numbers.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, FrameFormat
from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Samples, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.utterances import STATES, Aligned, is_speech
from voicebuilder_core.methods.units.audio import StoredAudio
from voicebuilder_core.methods.units.pitch_marks import longest_gap, mark_gaps
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import ABSENT, COLUMNS, LARGEST

HALVES = 2
# A unit has three parts, each within one state. The halves meet inside the middle state.
PART_STATES = np.array([[0, 1, 2], [2, 3, 4]])
PARTS = PART_STATES.shape[1]

_LARGEST_CODE = 127
_LEAST_STEP = 1e-9  # for a coefficient that never varies
_ROOM_PERCENTILE = 30  # of the level in pauses; the louder frames hold breaths and words' tails


@dataclass(frozen=True)
class Inventory:
    """recordings: their ids. first_phones: (recordings + 1,).

    first_frames: (recordings,), the frame of its file at which each begins.
    contexts, state_durations: as in `Alignment`. log_f0: (frames,).
    codes: (frames, order + 1), int8; a frame's mel-cepstrum is `centre` + `step` times them.
    gaps: samples from each pitch mark to the next.
    """

    frame_format: FrameFormat
    recordings: tuple[str, ...]
    first_phones: Indices
    first_frames: Indices
    contexts: Indices
    state_durations: Indices
    log_f0: Vector
    codes: Frames
    centre: Vector
    step: Vector
    gaps: Indices
    audio: StoredAudio

    def __post_init__(self) -> None:
        self._check_phones()
        self._check_recordings()
        self._check_frames()

    def _check_phones(self) -> None:
        contexts, durations = self.contexts, self.state_durations
        integers = contexts.dtype.kind == durations.dtype.kind == "i"
        require(integers, "the units' contexts or durations are not integers")
        require(len(contexts), "the inventory has no units")
        require(
            contexts.shape[1:] == (len(COLUMNS),),
            f"the units' contexts do not have {len(COLUMNS)} columns",
        )
        require(
            ABSENT <= contexts.min() <= contexts.max() <= LARGEST,
            f"a unit's context has a value outside {ABSENT} to {LARGEST}",
        )
        require(
            durations.shape == (len(contexts), STATES),
            f"the units do not have {STATES} state durations for each phone",
        )
        require((durations > 0).all(), "a unit has no frames")

    def _check_recordings(self) -> None:
        firsts, count = self.first_phones, len(self.recordings)
        integers = firsts.dtype.kind == self.first_frames.dtype.kind == "i"
        require(integers, "the recordings' first phones or frames are not integers")
        require(self.first_frames.shape == (count,), "there is not one first frame a recording")
        require(firsts.shape == (count + 1,), "there is not one first phone a recording")
        require(
            firsts[0] == 0 and firsts[-1] == len(self.contexts),
            "the recordings do not span all the units",
        )
        require(np.diff(firsts).min() > 0, "a recording has no units")

    def _check_frames(self) -> None:
        frames = int(self.state_durations.sum())
        width = self.frame_format.order + 1
        require(
            self.codes.shape == (frames, width),
            f"the units' spectra are not {frames} frames of {width} coefficients",
        )
        require(self.log_f0.shape == (frames,), f"the units' F0 does not have {frames} frames")
        require(
            self.centre.shape == self.step.shape == (width,),
            f"the spectra's centre or step does not have {width} coefficients",
        )
        gaps = self.gaps
        require(
            gaps.ndim == 1 and gaps.dtype.kind == "i", "the pitch marks are no list of integers"
        )
        require(
            gaps.sum() == frames * self.frame_format.hop,
            "the pitch marks do not end where the frames do",
        )
        longest = longest_gap(self.frame_format.rate)
        require(
            0 < gaps.min() <= gaps.max() <= longest,
            f"two pitch marks are not 1 to {longest} samples apart",
        )

    def __len__(self) -> int:
        return HALVES * len(self.contexts)

    @property
    def seconds(self) -> float:
        return len(self.log_f0) * self.frame_format.frame_shift_ms / 1000

    @cached_property
    def part_edges(self) -> Indices:
        """(units * PARTS + 1,), in frames. The first half of a state of one frame is empty."""
        durations = self.state_durations.astype(np.int64)
        middle = durations[:, 2:3]
        parts = np.hstack([durations[:, :2], middle // 2, middle - middle // 2, durations[:, 3:]])
        return np.concatenate([[0], np.cumsum(parts)])

    @cached_property
    def edges(self) -> Indices:
        """(units + 1,), in frames."""
        return self.part_edges[::PARTS].copy()

    @cached_property
    def marks(self) -> Indices:
        """The sample of each pitch mark, and the end of the audio."""
        return np.concatenate([[0], np.cumsum(self.gaps, dtype=np.int64)])

    @cached_property
    def voiced(self) -> Mask:
        return self.log_f0 != UNVOICED

    @cached_property
    def room_level(self) -> float:
        """c0 of the silence between words."""
        pauses = ~np.repeat(is_speech(self.contexts), self.state_durations.sum(axis=1))
        codes = self.codes[:, 0]
        quiet = np.percentile(codes[pauses], _ROOM_PERCENTILE) if pauses.any() else codes.min()
        return float(self.centre[0] + self.step[0] * quiet)

    def mel_cepstrum(self, frames: Array, count: int | None = None) -> Frames:
        """The first `count` coefficients of `frames`, or all."""
        return self.centre[:count] + self.step[:count] * self.codes[frames, :count]

    def units_of(self, recording: str | None) -> range:
        """Empty for a recording that is not here."""
        if recording not in self.recordings:
            return range(0)
        number = self.recordings.index(recording)
        return range(*(HALVES * self.first_phones[number : number + 2]))

    def recording_of(self, unit: int) -> str:
        return self.recordings[np.searchsorted(self.first_phones, unit // HALVES, "right") - 1]

    def span_in_file(self, unit: int) -> tuple[int, int]:
        """The unit's first frame and the one after its last, counted in its recording's file."""
        name = self.recording_of(unit)
        first_unit = self.units_of(name).start
        start = self.edges[first_unit] - self.first_frames[self.recordings.index(name)]
        return int(self.edges[unit] - start), int(self.edges[unit + 1] - start)

    def place_of(self, unit: int) -> tuple[str, int]:
        """The unit's recording, and the frame of that file at its middle."""
        return self.recording_of(unit), sum(self.span_in_file(unit)) // 2

    def unit_at(self, recording: str, frame: int) -> int | None:
        if not (units := self.units_of(recording)):
            return None
        ends = self.edges[units.start : units.stop + 1]
        start = self.span_in_file(units.start)[0]
        unit = units.start + bisect_right((ends - ends[0] + start).tolist(), frame) - 1
        return unit if unit in units else None


def collect_inventory(
    utterances: Sequence[Aligned],
    audio_of: Callable[[str], Samples],
    frame_format: FrameFormat,
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Inventory:
    """audio_of: a recording's samples, as they were analysed, from its id."""
    rate, hop = frame_format.rate, frame_format.hop
    gaps = []

    def cut(one: Aligned) -> tuple[Samples, Indices]:
        samples = audio_of(one.alignment.id)[one.alignment.first_frame * hop :]
        samples = np.pad(samples, (0, hop))[: len(one.features) * hop]
        return samples, mark_gaps(samples, one.features.f0_hz, rate=rate, hop=hop)

    def pieces() -> Iterator[Samples]:
        for samples, own in ordered_map(cut, utterances, jobs=jobs, task=task):
            gaps.append(own)
            yield samples

    audio = StoredAudio.of(pieces(), rate)
    spectra = [one.features.mel_cepstrum for one in utterances]
    lowest = np.min([frames.min(axis=0) for frames in spectra], axis=0)
    highest = np.max([frames.max(axis=0) for frames in spectra], axis=0)
    centre = (lowest + highest) / 2
    step = (highest - lowest) / (2 * _LARGEST_CODE) + _LEAST_STEP
    alignments = [one.alignment for one in utterances]
    return Inventory(
        frame_format,
        tuple(one.id for one in alignments),
        np.cumsum([0, *(len(one.contexts) for one in alignments)]),
        np.array([one.first_frame for one in alignments]),
        np.concatenate([one.contexts for one in alignments]),
        np.concatenate([one.state_durations for one in alignments]).astype(np.int32),
        np.concatenate([one.features.log_f0 for one in utterances]),
        np.concatenate([np.rint((frames - centre) / step).astype(np.int8) for frames in spectra]),
        centre,
        step,
        np.concatenate(gaps),
        audio,
    )
