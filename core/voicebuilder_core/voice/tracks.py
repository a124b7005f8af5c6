"""One sentence's parameter trajectories, generated as they are asked for."""

from collections.abc import Mapping

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features
from voicebuilder_core.arrays import Frames, Indices
from voicebuilder_core.generation.blockwise import BlockGenerator
from voicebuilder_core.generation.global_variance import fade_at_pauses, generate_with_gv, widen
from voicebuilder_core.generation.states import StateSequence
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.observations import STREAMS
from voicebuilder_core.hmm.parametric import GV_STREAMS, ParametricModel
from voicebuilder_core.hmm.utterances import speech_frames
from voicebuilder_core.voice.settings import Synthesis


class Tracks:
    """sequences: each stream's Gaussians, frame by frame."""

    def __init__(
        self,
        model: ParametricModel,
        contexts: Indices,
        state_durations: Indices,
        synthesis: Synthesis,
    ) -> None:
        self.sequences: Mapping[str, StateSequence] = model.acoustic.sequences(
            contexts, state_durations
        )
        speech = speech_frames(contexts, state_durations)
        self._gv = {name: model.gv[name] for name in GV_STREAMS if synthesis.has_gv(name)}
        self._fade = fade_at_pauses(speech)
        sequences = [self.sequences[name] for name in STREAMS]
        edges = np.cumsum([0, *(sequence.dimensions for sequence in sequences)])
        self._columns = {name: slice(edges[n], edges[n + 1]) for n, name in enumerate(STREAMS)}
        self._climbed: dict[str, Frames] = {}
        if synthesis.gv_method != "streaming":
            for name, gv in self._gv.items():
                self._climbed[name], _ = generate_with_gv(
                    self.sequences[name], gv, speech=speech, method=synthesis.gv_method
                )
        if synthesis.blocks and synthesis.gv_method == "streaming":
            self._plain = BlockGenerator(sequences, synthesis.blocks).frames
        else:
            whole = np.hstack([generate(sequence) for sequence in sequences])
            self._plain = lambda start, stop: whole[start:stop]

    def __len__(self) -> int:
        return len(self._fade)

    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        span = slice(start, len(self) if stop is None else stop)
        plain = self._plain(span.start, span.stop)
        streams = {name: plain[:, columns] for name, columns in self._columns.items()}
        for name, gv in self._gv.items():
            track = streams[name]
            if name in self._climbed:
                streams[name] = track + gv_strength * (self._climbed[name][span] - track)
            else:
                streams[name] = widen(track, gv, weight=gv_strength * self._fade[span])
        voiced = self.sequences["f0"].active[span]
        return Features(
            streams["spectrum"],
            np.where(voiced, streams["f0"][:, 0], UNVOICED),
            np.minimum(streams["aperiodicity"], 0) * voiced[:, None],
        )
