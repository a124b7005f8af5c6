"""Melody and rhythm, as the speaker had them and as the methods predict them."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.evaluation.scores import predicted_lengths, root_mean_square
from voicebuilder_core.evaluation.views.recorded import (
    RECORDING,
    measured_ids,
    recorded_span,
)
from voicebuilder_core.evaluation.views.spoken import spoken
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.gp.method import GpMethod
from voicebuilder_core.methods.hmm.method import HmmMethod
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.registry import METHODS
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build, Recording


@dataclass(frozen=True)
class Melodies:
    """Both mappings go by RECORDING, then the HMM's name, then the Gaussian process's.

    f0_hz: 0 where there is no pitch. deviation: the Gaussian process's, in log F0.
    """

    f0_hz: dict[str, Vector]
    samples: dict[str, Samples | None]
    deviation: Vector


@dataclass(frozen=True)
class PhoneLengths:
    """Of the phones that are not pauses. predicted_ms: by method."""

    spoken_ms: Vector
    predicted_ms: dict[str, Vector]

    def error_ms(self, method: str) -> float:
        return root_mean_square(self.predicted_ms[method] - self.spoken_ms)


def melodies(
    project: Project, build: Build, corpus: Corpus | None, recording: Recording
) -> Melodies:
    """On the recording's timing, and without GV on F0. The voice must have a Gaussian process."""
    voice, plan = build.voice, SentencePlan.of_recording(recording.alignment)
    f0_hz = {RECORDING: project.aligned(recording).features.f0_hz}
    samples = {RECORDING: recorded_span(corpus, recording, build.frame_format)}
    for method in (name for name in (HmmMethod.name, GpMethod.name) if name in voice.methods):
        said = spoken(voice, [plan], Synthesis(method, gv_f0=False))
        f0_hz[method], samples[method] = said.f0_hz, said.samples
    deviation = voice.model(GpMethod.name).melody(plan).deviation()
    return Melodies(f0_hz, samples, 0 * f0_hz[RECORDING] if deviation is None else deviation[:, 0])


def timing_methods() -> tuple[str, ...]:
    """The plainest method, and beside it those that lend their prosody."""
    plainest, *others = METHODS.values()
    return plainest.name, *(one.name for one in others if one.capabilities.lends_prosody)


def phone_lengths(build: Build) -> PhoneLengths:
    """By those of the `timing_methods` that the voice has."""
    alignments = [build.recordings[name].alignment for name in measured_ids(build)]
    speech = np.concatenate([is_speech(one.contexts) for one in alignments])

    def in_ms(frames: list[Vector]) -> Vector:
        return build.frame_format.frame_shift_ms * np.concatenate(frames)[speech]

    return PhoneLengths(
        in_ms([np.diff(one.phone_edges) for one in alignments]),
        {
            name: in_ms([predicted_lengths(build.voice.model(name), one) for one in alignments])
            for name in timing_methods()
            if name in build.voice.methods
        },
    )
