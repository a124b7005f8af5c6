"""Synthesis as a stream of blocks.

A read head moves along each sentence's trajectories, which are solved just ahead of it. The
listener's controls act on the frames that it reads, so they take effect at the next block.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features
from voicebuilder_core.acoustics.vocoder import open_vocoder
from voicebuilder_core.arrays import Indices, Samples, Vector
from voicebuilder_core.methods.interface import Sound
from voicebuilder_core.methods.plan import RecordedSentence, SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.methods.tracks import Tracks
from voicebuilder_core.text.contexts import column
from voicebuilder_core.voice.bleeps import Bleeper
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.recorded_tracks import RecordedTracks
from voicebuilder_core.voice.timestamps import Timekeeper, Timestamp
from voicebuilder_core.voice.voice import Voice

BLOCK_FRAMES = 32

_PHONE = column("phone")
_LOG_SEMITONE = math.log(2) / 12
_LOG_DECIBEL = math.log(10) / 20
_LIMITER_KNEE = 0.9


@dataclass(frozen=True)
class Block:
    """samples: float32, mono. They follow the previous block's, and trail `features` slightly.

    timestamps: what has ended within this block.
    features: the frames given to the vocoder; the first is number `first_frame` of the stream.
    positions: (frames,), where each was read in `tracks`, the trajectories of `plan`.
    """

    samples: Samples
    timestamps: tuple[Timestamp, ...]
    first_frame: int
    features: Features
    positions: Vector
    plan: SentencePlan
    tracks: Tracks

    @property
    def phones(self) -> Indices:
        """(frames,): each frame's row in the plan."""
        return np.searchsorted(self.plan.edges, self.positions, side="right") - 1


class SpeechStream:
    """An iterator of blocks. Assign to `controls` at any time, from any thread."""

    def __init__(
        self,
        voice: Voice,
        plans: Iterable[SentencePlan],
        *,
        controls: Controls | None = None,
        synthesis: Synthesis | None = None,
        block_frames: int = BLOCK_FRAMES,
    ) -> None:
        self.voice = voice
        self.controls = controls or Controls()
        self.synthesis = synthesis or Synthesis()
        self._model = voice.model(self.synthesis.method)
        self._lender = voice.lender(self.synthesis)
        self._sound = self._open_sound()
        self._block_frames = block_frames
        self._frames = 0
        self._bleeper = Bleeper(voice.frame_format)
        self._blocks = self._speak(plans)

    def __iter__(self) -> "SpeechStream":
        return self

    def __next__(self) -> Block:
        block = next(self._blocks)
        for first, end in block.plan.bleeps:
            self._bleeper.note(block.first_frame, (first <= block.phones) & (block.phones < end))
        return replace(block, samples=self._bleeper.cover(block.samples, self.controls.volume))

    def collect(self) -> Samples:
        """All the samples that remain."""
        return np.concatenate([np.zeros(0, np.float32), *(block.samples for block in self)])

    def _speak(self, plans: Iterable[SentencePlan]) -> Iterator[Block]:
        block = None
        for draft in plans:
            if draft.phrase and _suit_a_recording(self.controls):
                blocks = self._play(draft.phrase)
            else:
                blocks = self._speak_sentence(self._model.plan(draft, self._lender))
            for block in blocks:
                yield block
        if block is not None:
            yield replace(
                block,
                samples=_limit(self._sound.finish()),
                timestamps=(),
                first_frame=self._frames,
                features=block.features[:0],
                positions=block.positions[:0],
            )

    def _speak_sentence(self, plan: SentencePlan) -> Iterator[Block]:
        tracks = self._model.tracks(plan, self.synthesis, self._lender)
        timekeeper = self._timekeeper(plan)
        seconds_per_frame = self.voice.frame_format.frame_shift_ms / 1000
        edges = plan.paced_edges
        # The head is `steps` frames at `rate` past `origin`. Counting from the last change of rate
        # keeps rounding, and so the output, the same for every size of block.
        origin, rate, steps, left = 0.0, self.controls.rate, 0, 1
        while left > 0:
            controls = self.controls
            if controls.rate != rate:
                origin, rate, steps = origin + rate * steps, controls.rate, 0
            left = max(1, math.ceil((edges[-1] - origin) / rate - 1e-9) - steps)
            count = min(left, self._block_frames)
            heads = origin + rate * np.arange(steps, steps + count)
            positions = np.minimum(np.interp(heads, edges, plan.edges), len(tracks) - 1)
            source = None
            if tracks.source is not None:  # recorded frames cannot be blended
                positions = np.floor(positions + 1e-6)
                source = tracks.source[positions.astype(np.int64)]
            features = self._deliver(_read(tracks, positions, controls), plan, positions, controls)

            left -= count
            ahead = (edges[timekeeper.edges_passed :] - origin) / rate - steps
            if left:
                ahead = ahead[ahead < count]
            else:
                ahead[-1] = count
            stamps = timekeeper.passed(((self._frames + ahead) * seconds_per_frame).tolist())
            samples = _limit(self._sound.push(features, source))
            yield Block(samples, stamps, self._frames, features, positions, plan, tracks)
            self._frames += count
            steps += count

    def _play(self, phrase: RecordedSentence) -> Iterator[Block]:
        """To its end: a change of speed or pitch meanwhile waits for the next sentence."""
        plan, frame_format = phrase.plan, self.voice.frame_format
        tracks = RecordedTracks(self._model.acoustic, phrase)
        timekeeper, hop = self._timekeeper(plan), frame_format.hop
        times = (self._frames + plan.edges) * frame_format.frame_shift_ms / 1000
        owed = self._sound.finish()  # of the sentence before
        self._sound = self._open_sound()
        volume = self.controls.volume
        for start in range(0, len(tracks), self._block_frames):
            stop = min(start + self._block_frames, len(tracks))
            before, volume = volume, self.controls.volume
            gain = np.exp(_LOG_DECIBEL * np.linspace(before, volume, (stop - start) * hop))
            samples = phrase.samples[start * hop : stop * hop] * gain
            samples = _limit(np.concatenate([owed, samples], dtype=np.float32))
            features = tracks.frames(start, stop)
            features.mel_cepstrum[:, 0] += volume * _LOG_DECIBEL
            reached = np.searchsorted(plan.edges, stop, "left" if stop < len(tracks) else "right")
            stamps = timekeeper.passed(times[timekeeper.edges_passed : reached].tolist())
            positions = np.arange(start, stop, dtype=float)
            yield Block(samples, stamps, self._frames, features, positions, plan, tracks)
            self._frames += stop - start
            owed = owed[:0]

    def _open_sound(self) -> Sound:
        return self._model.sound(open_vocoder(self.synthesis.vocoder, self.voice.frame_format))

    def _timekeeper(self, plan: SentencePlan) -> Timekeeper:
        names = self.voice.phone_set.names
        return Timekeeper(plan, [names[n] for n in plan.contexts[:, _PHONE].tolist()])

    def _deliver(
        self, frames: Features, plan: SentencePlan, positions: Vector, controls: Controls
    ) -> Features:
        """Apply pitch, pitch range and volume."""
        pitch, pitch_range, volume = controls.pitch, controls.pitch_range, controls.volume
        if plan.prosody is not None:
            # Each phone's values hold at its middle, so that a change glides in.
            middles = (plan.edges[:-1] + plan.edges[1:]) / 2
            marked = [np.interp(positions, middles, values) for values in plan.prosody.T]
            pitch, pitch_range, volume = (
                pitch + marked[0],
                pitch_range * marked[1],
                volume + marked[2],
            )
        centre = (self._lender or self._model).gv["f0"].centre[0]
        log_f0 = centre + pitch_range * (frames.log_f0 - centre) + pitch * _LOG_SEMITONE
        frames.mel_cepstrum[:, 0] += volume * _LOG_DECIBEL
        return replace(frames, log_f0=np.where(frames.voiced, log_f0, UNVOICED))


def _suit_a_recording(controls: Controls) -> bool:
    return (controls.rate, controls.pitch, controls.pitch_range) == (1, 0, 1)


def _read(tracks: Tracks, positions: Vector, controls: Controls) -> Features:
    """New arrays of the frames at `positions`, which may fall between two."""
    start = int(positions[0])
    frames = tracks.frames(start, math.ceil(positions[-1]) + 1, gv_strength=controls.gv_strength)
    before = positions.astype(np.int64) - start
    between = positions - np.floor(positions)
    if not between.any():
        return Features(
            frames.mel_cepstrum[before], frames.log_f0[before], frames.aperiodicity_db[before]
        )
    after = before + (between > 0)
    voiced = frames.voiced
    # Across a voicing boundary there is nothing between two frames: the nearer one is taken.
    source = np.where(voiced[before] == voiced[after], between, np.round(between))

    def blend(values: Vector, weight: Vector) -> Vector:
        return (1 - weight) * values[before] + weight * values[after]

    return Features(
        blend(frames.mel_cepstrum, between[:, None]),
        blend(frames.log_f0, source),
        blend(frames.aperiodicity_db, source[:, None]),
    )


def _limit(samples: Samples) -> Samples:
    """Bend peaks that would clip, and leave all else as it is."""
    over = np.abs(samples) > _LIMITER_KNEE
    if over.any():
        room, peaks = 1 - _LIMITER_KNEE, samples[over]
        bent = _LIMITER_KNEE + room * np.tanh((np.abs(peaks) - _LIMITER_KNEE) / room)
        samples[over] = np.copysign(bent, peaks)
    return samples
