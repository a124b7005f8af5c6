"""The global variances of the recordings and of a model's speech, which GV brings together."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from voicebuilder_core.arrays import Frames, Indices, Mask, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.generation.global_variance import (
    GlobalVariance,
    fit_global_variance,
)
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.utterances import Aligned, speech_frames, whole_frames

_Item = TypeVar("_Item")

GV_STREAMS = ("spectrum", "f0")

_FEWEST_FRAMES = 20
_MOST_UTTERANCES = 400
_OCTAVE_ERROR = 0.5  # in log F0 from the utterance's median; an octave is 0.69


def true_pitch(utterance: Aligned) -> Mask:
    """The voiced frames of speech, but for those whose F0 is an octave out."""
    log_f0 = utterance.features.log_f0
    voiced = utterance.features.voiced & utterance.alignment.speech
    if not voiced.any():
        return voiced
    return voiced & (np.abs(log_f0 - np.median(log_f0[voiced])) < _OCTAVE_ERROR)


def natural_speech(utterance: Aligned) -> dict[str, Frames]:
    """For each of GV_STREAMS, the frames that count: no pauses, and no octave errors in F0."""
    features = utterance.features
    return {
        "spectrum": features.mel_cepstrum[utterance.alignment.speech],
        "f0": features.log_f0[true_pitch(utterance), None],
    }


def generated_speech(
    model: AcousticModel, contexts: Indices, durations: Indices
) -> dict[str, Frames]:
    """For each of GV_STREAMS, the model's frames outside pauses, and for F0 the voiced ones."""
    sequences = model.sequences(contexts, durations)
    speech = speech_frames(contexts, durations)
    return {name: generate(sequences[name])[speech & sequences[name].active] for name in GV_STREAMS}


def hmm_global_variance(
    model: AcousticModel,
    utterances: Sequence[Aligned],
    *,
    unheard: Sequence[Indices] = (),
    jobs: int | None = None,
    task: Task = SILENT,
) -> dict[str, GlobalVariance]:
    """Trees so fine that they remember `utterances` say those with more variance than new text.

    They are given `unheard` sentences to say instead.
    """

    def speak(contexts: Indices) -> dict[str, Frames]:
        return generated_speech(model, contexts, whole_frames(model.expected_durations(contexts)))

    sentences = unheard or [one.alignment.contexts for one in utterances]
    return measure_global_variance(model, speak, sentences, utterances, jobs=jobs, task=task)


def measure_global_variance(
    model: AcousticModel,
    speak: Callable[[Indices], dict[str, Frames]],
    sentences: Sequence[Indices],
    recordings: Sequence[Aligned],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> dict[str, GlobalVariance]:
    """The GV of `recordings`, and that of the frames which `speak` gives for `sentences`."""
    natural = [_moments(natural_speech(one)) for one in _some(recordings)]
    generated = list(
        ordered_map(lambda one: _moments(speak(one)), _some(sentences), jobs=jobs, task=task)
    )
    gv = {}
    for name in GV_STREAMS:
        heard = [one[name] for one in natural if name in one]
        made = [one[name] for one in generated if name in one]
        if heard and made:
            gv[name] = fit_global_variance(
                [one.variance for one in heard],
                [one.variance for one in made],
                centre=np.mean([one.mean for one in made], axis=0),
            )
        else:  # a whisper has no F0 to widen
            centre = model.streams[name].gaussians.means[:, 0].mean(axis=0, dtype=float)
            gv[name] = GlobalVariance(0 * centre, 1 + 0 * centre, centre, 1 + 0 * centre)
    return gv


class _Moments(NamedTuple):
    mean: Vector
    variance: Vector


def _moments(streams: Mapping[str, Frames]) -> dict[str, _Moments]:
    return {
        name: _Moments(frames.mean(axis=0, dtype=float), frames.var(axis=0, dtype=float))
        for name, frames in streams.items()
        if len(frames) >= _FEWEST_FRAMES
    }


def _some(items: Sequence[_Item]) -> Sequence[_Item]:
    return items[:: math.ceil(len(items) / _MOST_UTTERANCES)]
