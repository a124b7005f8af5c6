"""An acoustic model with its global variances: all that a parametric voice is."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.generation.global_variance import (
    GlobalVariance,
    fit_global_variance,
)
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.observations import tracks
from voicebuilder_core.hmm.utterances import Aligned, speech_frames, whole_frames
from voicebuilder_core.storage.records import require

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

    def expected_durations(self, contexts: Indices) -> Array:
        """(phones, STATES), in frames, not yet whole."""
        return self.acoustic.expected_durations(contexts)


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
    def speak(contexts: Indices) -> dict[str, Frames]:
        durations = whole_frames(model.expected_durations(contexts))
        sequences, speech = model.sequences(contexts, durations), speech_frames(contexts, durations)
        return {
            name: generate(sequences[name])[speech & sequences[name].active] for name in GV_STREAMS
        }

    return ParametricModel(
        model, measure_global_variance(model, speak, utterances, jobs=jobs, task=task)
    )


def measure_global_variance(
    model: AcousticModel,
    speak: Callable[[Indices], dict[str, Frames]],
    utterances: Sequence[Aligned],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> dict[str, GlobalVariance]:
    """The recordings' GV, and that of the same sentences as `speak` gives their speech frames."""

    def measure(utterance: Aligned) -> dict[str, tuple[Vector, Vector, Vector]]:
        natural, made = natural_speech(utterance), speak(utterance.alignment.contexts)
        return {
            name: (
                natural[name].var(axis=0, dtype=float),
                made[name].var(axis=0),
                made[name].mean(axis=0),
            )
            for name in GV_STREAMS
            if min(len(made[name]), len(natural[name])) >= _FEWEST_FRAMES
        }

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
    return gv
