"""What the Prosody page plots. All of it runs in workers."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from voicebuilder_core.arrays import Frames, Samples, Vector
from voicebuilder_core.errors import TextError
from voicebuilder_core.evaluation.scores import VarianceProfile, variance_profiles
from voicebuilder_core.execution.progress import Progress, Task
from voicebuilder_core.generation.global_variance import GradientMethod, generate_with_gv
from voicebuilder_core.hmm.utterances import speech_frames
from voicebuilder_core.hmm.variances import GV_STREAMS
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice

_MOST_SENTENCES = 40


@dataclass(frozen=True)
class SpokenSentence:
    """f0_hz: NaN where there is no pitch."""

    samples: Samples
    f0_hz: Vector
    mel_cepstrum: Frames


def plans(voice: Voice, text: str, method: str | None) -> list[SentencePlan]:
    if result := list(text_plans(voice, text, method=method, ssml=False)):
        return [voice.model(method).plan(draft) for draft in result]
    raise TextError("There is no word here that the voice can say. Type a sentence.")


def speak(voice: Voice, text: str, synthesis: Synthesis, progress: Progress) -> SpokenSentence:
    blocks = []
    for block in SpeechStream(voice, plans(voice, text, synthesis.method), synthesis=synthesis):
        Task(progress, "speech").check()
        blocks.append(block)
    f0_hz = np.concatenate([block.features.f0_hz for block in blocks])
    return SpokenSentence(
        np.concatenate([block.samples for block in blocks]),
        np.where(f0_hz > 0, f0_hz, np.nan),
        np.concatenate([block.features.mel_cepstrum for block in blocks]),
    )


def speak_three_ways(
    voice: Voice, text: str, synthesis: Synthesis, progress: Progress
) -> tuple[SpokenSentence, SpokenSentence, SpokenSentence]:
    """Without GV, with it, and as `synthesis` has it."""
    ways = [*(replace(synthesis, gv_spectrum=on, gv_f0=on) for on in (False, True)), synthesis]
    spoken = {way: speak(voice, text, way, progress) for way in dict.fromkeys(ways)}
    return spoken[ways[0]], spoken[ways[1]], spoken[ways[2]]


def climbs(voice: Voice, text: str, method: str | None) -> dict[str, dict[str, Vector]]:
    """The criterion at each step on the first sentence, by stream and by gradient method."""
    plan, model = plans(voice, text, method)[0], voice.model(method)
    tracks = model.tracks(plan, Synthesis())
    sequences = {name: tracks.gaussians(name) for name in GV_STREAMS}
    speech = speech_frames(plan.contexts, plan.state_durations)
    return {
        name: {
            way: generate_with_gv(sequences[name], model.gv[name], speech=speech, method=way)[1]
            for way in get_args(GradientMethod)
        }
        for name in GV_STREAMS
    }


def measured_ids(build: Build) -> tuple[str, ...]:
    return (build.held_out or build.split.training)[:_MOST_SENTENCES]


def recorded_profiles(
    project: Project, build: Build, method: str | None, progress: Progress
) -> dict[str, VarianceProfile]:
    utterances = [project.aligned(build.recordings[name]) for name in measured_ids(build)]
    return variance_profiles(build.voice.model(method), utterances, task=Task(progress, "gv"))


def typed_profiles(voice: Voice, text: str, method: str | None) -> dict[str, VarianceProfile]:
    """For a voice without its recordings: one sentence, against the GV that the voice stores."""
    plan, model = plans(voice, text, method)[0], voice.model(method)
    tracks = model.tracks(plan, Synthesis())
    made = [tracks.frames(gv_strength=strength) for strength in (0, 1)]
    speech = speech_frames(plan.contexts, plan.state_durations)
    streams = {
        "spectrum": [one.mel_cepstrum[speech] for one in made],
        "f0": [one.log_f0[speech & one.voiced, None] for one in made],
    }
    return {
        name: VarianceProfile(model.gv[name].mean, plain.var(axis=0), widened.var(axis=0))
        for name, (plain, widened) in streams.items()
        if len(plain) > 1
    }
