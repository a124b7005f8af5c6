"""How near a voice comes to recordings that it was not trained on (see docs/measures.md)."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.arrays import Frames, Vector
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Progress, Step, Task
from voicebuilder_core.hmm.listener import Listener
from voicebuilder_core.hmm.utterances import (
    Aligned,
    Alignment,
    is_speech,
    whole_frames,
)
from voicebuilder_core.hmm.variances import GV_STREAMS, natural_speech
from voicebuilder_core.methods.clarity import measure_clarity
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.methods.tracks import Tracks
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build

_MCD_DB = 10 * math.sqrt(2) / math.log(10)
_CENTS_IN_AN_OCTAVE = 1200


@dataclass(frozen=True)
class Scores:
    """The F0 measures are None where nothing is voiced, and clarity without a listener."""

    mcd_db: float
    f0_rmse_cents: float | None
    vuv_f_score: float | None
    duration_rmse_ms: float
    gv_ratio: float
    gv_ratio_without_gv: float
    f0_gv_ratio: float | None
    f0_gv_ratio_without_gv: float | None
    clarity_percent: float | None = None


@dataclass(frozen=True)
class Evaluation:
    split: Literal["test", "validation"]
    recordings: int
    methods: Mapping[str, Scores]


@dataclass(frozen=True)
class VarianceProfile:
    """One stream's GV in each dimension, as the mean over sentences."""

    natural: Vector
    without_gv: Vector
    with_gv: Vector


def evaluate(
    project: str | os.PathLike[str], *, jobs: int | None = None, progress: Progress | None = None
) -> Evaluation:
    """Score the last build on its test recordings, or on its validation ones if it has none."""
    home, progress = Project(Path(project)), progress or Progress()
    build = home.last_build()
    if not build.held_out:
        raise ProjectError(
            f"{home.folder}: the corpus was too small to hold any recording back, so there is "
            "nothing to measure on. Build with test ids, or with more recordings."
        )
    progress.plan([Step("evaluation", "Comparing with held-out recordings", 1)])
    return evaluate_build(home, build, jobs=jobs, task=Task(progress, "evaluation"))


def evaluate_build(home: Project, build: Build, *, jobs: int | None, task: Task) -> Evaluation:
    utterances = [home.aligned(build.recordings[name]) for name in build.held_out]
    shift_ms, listener = build.frame_format.frame_shift_ms, build.voice.listener
    parts = task.parts(len(build.voice.models))
    methods = {
        name: score(
            model, utterances, frame_shift_ms=shift_ms, listener=listener, jobs=jobs, task=part
        )
        for (name, model), part in zip(build.voice.models.items(), parts, strict=True)
    }
    return Evaluation("test" if build.split.test else "validation", len(utterances), methods)


def mel_cepstral_distortion(one: Frames, other: Frames) -> Vector:
    """In dB for each frame, over all the coefficients given."""
    return _MCD_DB * np.linalg.norm(one - other, axis=1)


def pitch_errors_cents(one_hz: Vector, other_hz: Vector) -> Vector:
    """For each frame that is voiced in both. Unvoiced frames are 0 Hz."""
    voiced = (one_hz > 0) & (other_hz > 0)
    return _CENTS_IN_AN_OCTAVE * np.log2(one_hz[voiced] / other_hz[voiced])


def predicted_lengths(model: Method, alignment: Alignment) -> Vector:
    """(phones,), in frames."""
    return np.diff(own_plan(model, alignment).edges)


def spectral_error(
    model: Method,
    utterances: Sequence[Aligned],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> float:
    """`score`'s MCD alone."""
    errors = ordered_map(
        lambda one: _distortion(_over_recording(model, one), one), utterances, jobs=jobs, task=task
    )
    return float(np.concatenate(list(errors)).mean())


def score(
    model: Method,
    utterances: Sequence[Aligned],
    *,
    frame_shift_ms: float,
    listener: Listener | None = None,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Scores:
    def compare(utterance: Aligned) -> tuple[Vector, ...]:
        alignment, natural = utterance.alignment, utterance.features
        made, speech = _over_recording(model, utterance), alignment.speech
        errors = predicted_lengths(model, alignment) - np.diff(alignment.phone_edges)
        return (
            _distortion(made, utterance),
            pitch_errors_cents(made.f0_hz[speech], natural.f0_hz[speech]),
            made.voiced[speech].astype(int) + natural.voiced[speech],
            frame_shift_ms * errors[is_speech(alignment.contexts)],
        )

    results = ordered_map(compare, utterances, jobs=jobs, task=task.part(0, 0.5))
    distortions, cents, voiced, lengths = map(np.concatenate, zip(*results, strict=True))
    profiles = variance_profiles(model, utterances, jobs=jobs, task=task.part(0.5, 0.8))
    spectrum, f0 = profiles["spectrum"], profiles.get("f0")
    clarity = listener and measure_clarity(model, listener, jobs=jobs, task=task.part(0.8, 1))
    return Scores(
        mcd_db=float(distortions.mean()),
        f0_rmse_cents=root_mean_square(cents) if len(cents) else None,
        vuv_f_score=float(2 * len(cents) / voiced.sum()) if voiced.any() else None,
        duration_rmse_ms=root_mean_square(lengths),
        gv_ratio=float(np.mean((spectrum.with_gv / spectrum.natural)[1:])),
        gv_ratio_without_gv=float(np.mean((spectrum.without_gv / spectrum.natural)[1:])),
        f0_gv_ratio=float(f0.with_gv[0] / f0.natural[0]) if f0 else None,
        f0_gv_ratio_without_gv=float(f0.without_gv[0] / f0.natural[0]) if f0 else None,
        clarity_percent=clarity.percent if clarity else None,
    )


def variance_profiles(
    model: Method,
    utterances: Sequence[Aligned],
    *,
    synthesis: Synthesis | None = None,
    jobs: int | None = None,
    task: Task = SILENT,
) -> dict[str, VarianceProfile]:
    """For "spectrum" and, if anything is voiced, "f0", with the model's own durations."""

    def measure(utterance: Aligned) -> dict[str, list[Frames]]:
        plan, natural = own_plan(model, utterance.alignment), natural_speech(utterance)
        made = without_and_with_gv(model, plan, synthesis or Synthesis())
        return {name: [natural[name], *both] for name, both in made.items()}

    variances: dict[str, list[list[Vector]]] = {name: [] for name in GV_STREAMS}
    for result in ordered_map(measure, utterances, jobs=jobs, task=task):
        for name, versions in result.items():
            if min(map(len, versions)) > 1:
                variances[name].append([version.var(axis=0, dtype=float) for version in versions])
    return {
        name: VarianceProfile(*np.mean(rows, axis=0)) for name, rows in variances.items() if rows
    }


def without_and_with_gv(
    model: Method, plan: SentencePlan, synthesis: Synthesis
) -> dict[str, list[Frames]]:
    """For "spectrum" and "f0", the frames over which a sentence's variance is taken."""
    tracks, speech = model.tracks(plan, synthesis), plan.speech
    made = [tracks.frames(gv_strength=strength) for strength in (0, 1)]
    return {
        "spectrum": [one.mel_cepstrum[speech] for one in made],
        "f0": [one.log_f0[speech & one.voiced, None] for one in made],
    }


def _over_recording(model: Method, utterance: Aligned) -> Features:
    plain = Synthesis(blocks=None, gv_spectrum=False, gv_f0=False)
    return over_recording(model, utterance.alignment, plain).frames()


def over_recording(model: Method, alignment: Alignment, synthesis: Synthesis) -> Tracks:
    """A recording's sentence, on that recording's timing."""
    return model.tracks(model.plan(SentencePlan.of_recording(alignment)), synthesis)


def own_plan(model: Method, alignment: Alignment) -> SentencePlan:
    """A recording's sentence, on the model's own timing."""
    durations = whole_frames(model.durations(alignment.contexts))
    draft = SentencePlan(alignment.contexts, durations, timed_by=model.name, recording=alignment.id)
    return model.plan(draft)


def _distortion(made: Features, utterance: Aligned) -> Vector:
    speech = utterance.alignment.speech
    return mel_cepstral_distortion(
        made.mel_cepstrum[speech, 1:], utterance.features.mel_cepstrum[speech, 1:]
    )


def root_mean_square(errors: Vector) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))
