"""An acoustic model with its global variances: all that a parametric voice is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Frames, Vector
from voicebuilder_core.generation.global_variance import (
    GlobalVariance,
    fit_global_variance,
    global_variance,
)
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.model import AcousticModel
from voicebuilder_core.hmm.observations import tracks
from voicebuilder_core.hmm.utterances import Aligned, speech_frames, whole_frames
from voicebuilder_core.parallel import ordered_map
from voicebuilder_core.progress import SILENT, Task
from voicebuilder_core.records import require

GV_STREAMS = ("spectrum", "f0")

_FEWEST_FRAMES = 20
_MOST_UTTERANCES = 400
_OCTAVE_ERROR = 0.5  # in log F0 from the utterance's median; an octave is 0.69


@dataclass(frozen=True)
class ParametricModel:
    acoustic: AcousticModel
    gv: Mapping[str, GlobalVariance]

    def __post_init__(self) -> None:
        require(set(self.gv) == set(GV_STREAMS), "a global variance is missing")
        for name, gv in self.gv.items():
            require(len(gv.mean) == self.acoustic.dimensions(name), "a GV has the wrong size")


def natural_speech(utterance: Aligned) -> dict[str, Frames]:
    """For each of GV_STREAMS, the frames that count: no pauses, and no octave errors in F0."""
    streams, speech = tracks(utterance.features), utterance.alignment.speech
    counted = {name: streams[name][0][streams[name][1] & speech] for name in GV_STREAMS}
    if len(log_f0 := counted["f0"]):
        counted["f0"] = log_f0[np.abs(log_f0 - np.median(log_f0))[:, 0] < _OCTAVE_ERROR]
    return counted


def add_global_variance(
    model: AcousticModel,
    utterances: Sequence[Aligned],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> ParametricModel:
    """Measure the recordings' GV, and that of the same sentences as the model speaks them."""

    def measure(utterance: Aligned) -> dict[str, tuple[Vector, Vector, Vector]]:
        contexts, natural = utterance.alignment.contexts, natural_speech(utterance)
        durations = whole_frames(model.expected_durations(contexts))
        sequences, speech = model.sequences(contexts, durations), speech_frames(contexts, durations)
        measured = {}
        for name in GV_STREAMS:
            counted = speech & sequences[name].active
            if min(int(counted.sum()), len(natural[name])) >= _FEWEST_FRAMES:
                generated = generate(sequences[name])
                measured[name] = (
                    natural[name].var(axis=0, dtype=float),
                    global_variance(generated, speech=counted),
                    generated[counted].mean(axis=0),
                )
        return measured

    sample = utterances[:: -(-len(utterances) // _MOST_UTTERANCES)]
    results = list(ordered_map(measure, sample, jobs=jobs, task=task))
    gv = {}
    for name in GV_STREAMS:
        rows = [result[name] for result in results if name in result]
        if rows:
            natural, generated, means = zip(*rows, strict=True)
            gv[name] = fit_global_variance(natural, generated, centre=np.mean(means, axis=0))
        else:  # a whisper has no F0 to widen
            centre = model.streams[name].gaussians.means[:, 0].mean(axis=0, dtype=float)
            gv[name] = GlobalVariance(0 * centre, 1 + 0 * centre, centre, 1 + 0 * centre)
    return ParametricModel(model, gv)
