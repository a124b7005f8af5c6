"""One sentence's parameter trajectories, generated as they are asked for."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features
from voicebuilder_core.arrays import Frames, Indices, Mask
from voicebuilder_core.generation.blockwise import BlockGenerator, Blocks
from voicebuilder_core.generation.global_variance import fade_at_pauses, generate_with_gv, widen
from voicebuilder_core.generation.states import StateSequence, with_dynamics
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.observations import STREAMS
from voicebuilder_core.hmm.parametric import GV_STREAMS, ParametricModel
from voicebuilder_core.hmm.utterances import speech_frames
from voicebuilder_core.methods.gp.contour import Contours
from voicebuilder_core.methods.gp.processes import VOICING, GpModel
from voicebuilder_core.voice.settings import Synthesis


class Tracks:
    """`prosody`, if given, makes the F0 and the voicing in place of `model`.

    sequences: the HMM's Gaussians for each stream, frame by frame.
    solved: the streams that are generated from those, and not by Gaussian processes.
    """

    def __init__(
        self,
        model: ParametricModel,
        contexts: Indices,
        state_durations: Indices,
        synthesis: Synthesis,
        *,
        prosody: GpModel | None = None,
    ) -> None:
        owners = {name: prosody if prosody and name == "f0" else model for name in STREAMS}
        self.solved = tuple(name for name in STREAMS if not isinstance(owners[name], GpModel))
        speech = speech_frames(contexts, state_durations)
        self._contours, voiced = None, None
        if isinstance(gp := owners["f0"], GpModel):
            self._contours = Contours(gp.processes, gp.acoustic, contexts, state_durations)
            voiced = np.ones(len(speech), dtype=bool)  # any frame may turn out to be
        self.sequences: Mapping[str, StateSequence] = model.acoustic.sequences(
            contexts, state_durations, voiced=voiced
        )
        self._gv = {name: owners[name].gv[name] for name in GV_STREAMS if synthesis.has_gv(name)}
        self._fade = fade_at_pauses(speech)
        streaming = synthesis.gv_method == "streaming"
        self._solve = _solver(
            {name: self.sequences[name] for name in self.solved},
            synthesis.blocks if streaming else None,
        )
        self._climbed: dict[str, Frames] = {}
        if synthesis.gv_method != "streaming":
            for name, gv in self._gv.items():
                self._climbed[name], _ = generate_with_gv(
                    self.gaussians(name), gv, speech=speech, method=synthesis.gv_method
                )

    def __len__(self) -> int:
        return len(self._fade)

    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        span = slice(start, len(self) if stop is None else stop)
        streams = self._solve(span)
        if self._contours:
            streams |= {
                name: self._contours.mean(name, span) for name in STREAMS if name not in streams
            }
        for name, gv in self._gv.items():
            track = streams[name]
            if name in self._climbed:
                streams[name] = track + gv_strength * (self._climbed[name][span] - track)
            else:
                streams[name] = widen(track, gv, weight=gv_strength * self._fade[span])
        voiced = self._voiced(span)
        return Features(
            streams["spectrum"],
            np.where(voiced, streams["f0"][:, 0], UNVOICED),
            np.minimum(streams["aperiodicity"], 0) * voiced[:, None],
        )

    def gaussians(self, name: str) -> StateSequence:
        """Gaussians whose most likely trajectory is this stream's, before GV.

        For a Gaussian process they have its mean, with the HMM's precisions.
        """
        sequence, whole = self.sequences[name], slice(0, len(self))
        if self._contours is None or name in self.solved:
            return sequence
        return replace(
            sequence,
            means=with_dynamics(self._contours.mean(name, whole)),
            precisions=sequence.precisions[sequence.states],
            states=np.arange(len(self)),
            active=sequence.active if name == "spectrum" else self._voiced(whole),
        )

    def deviation(self, name: str) -> Frames | None:
        """Each frame's predictive standard deviation, where a Gaussian process gives one."""
        return (
            self._contours.deviation(name) if self._contours and name not in self.solved else None
        )

    def _voiced(self, span: slice) -> Mask:
        if self._contours:
            return self._contours.mean(VOICING, span)[:, 0] > 0
        return self.sequences["f0"].active[span]


def _solver(
    sequences: Mapping[str, StateSequence], blocks: Blocks | None
) -> Callable[[slice], dict[str, Frames]]:
    if blocks is None or not sequences:
        whole = {name: generate(sequence) for name, sequence in sequences.items()}
        return lambda span: {name: track[span] for name, track in whole.items()}
    generator = BlockGenerator(list(sequences.values()), blocks)
    edges = np.cumsum([0, *(sequence.dimensions for sequence in sequences.values())]).tolist()

    def solve(span: slice) -> dict[str, Frames]:
        frames = generator.frames(span.start, span.stop)
        return {name: frames[:, edges[n] : edges[n + 1]] for n, name in enumerate(sequences)}

    return solve
