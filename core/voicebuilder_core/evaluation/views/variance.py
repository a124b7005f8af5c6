"""What global variance (GV) does to a sentence, and how its gradient methods get there."""

from dataclasses import replace
from typing import get_args

from voicebuilder_core.arrays import Vector
from voicebuilder_core.evaluation.scores import (
    VarianceProfile,
    variance_profiles,
    without_and_with_gv,
)
from voicebuilder_core.evaluation.views.recorded import measured_ids
from voicebuilder_core.evaluation.views.spoken import SpokenSentence, spoken, typed_plans
from voicebuilder_core.execution.progress import Progress, Task
from voicebuilder_core.generation.global_variance import GradientMethod, generate_with_gv
from voicebuilder_core.hmm.variances import GV_STREAMS
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build
from voicebuilder_core.voice.voice import Voice


def speak_three_ways(
    voice: Voice, text: str, synthesis: Synthesis, progress: Progress
) -> tuple[SpokenSentence, SpokenSentence, SpokenSentence]:
    """Without GV, with it, and as `synthesis` has it."""
    ways = [*(replace(synthesis, gv_spectrum=on, gv_f0=on) for on in (False, True)), synthesis]
    plans, task = typed_plans(voice, text, synthesis.method), Task(progress, "speech")
    said = {way: spoken(voice, plans, way, task=task) for way in dict.fromkeys(ways)}
    return said[ways[0]], said[ways[1]], said[ways[2]]


def climbs(voice: Voice, text: str, method: str | None) -> dict[str, dict[str, Vector]]:
    """The criterion at each step on the first sentence, by stream and by gradient method."""
    plan, model = typed_plans(voice, text, method)[0], voice.model(method)
    tracks = model.tracks(plan, Synthesis())
    sequences = {name: tracks.gaussians(name) for name in GV_STREAMS}
    speech = plan.speech
    return {
        name: {
            way: generate_with_gv(sequences[name], model.gv[name], speech=speech, method=way)[1]
            for way in get_args(GradientMethod)
        }
        for name in GV_STREAMS
    }


def recorded_profiles(
    project: Project, build: Build, method: str | None, progress: Progress
) -> dict[str, VarianceProfile]:
    utterances = [project.aligned(build.recordings[name]) for name in measured_ids(build)]
    return variance_profiles(build.voice.model(method), utterances, task=Task(progress, "gv"))


def typed_profiles(voice: Voice, text: str, method: str | None) -> dict[str, VarianceProfile]:
    """For a voice without its recordings: one sentence, against the GV that the voice stores."""
    plan, model = typed_plans(voice, text, method)[0], voice.model(method)
    return {
        name: VarianceProfile(model.gv[name].mean, plain.var(axis=0), widened.var(axis=0))
        for name, (plain, widened) in without_and_with_gv(model, plan, Synthesis()).items()
        if len(plain) > 1
    }
