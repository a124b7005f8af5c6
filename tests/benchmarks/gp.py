"""The HMM, the paper's kernel alone and ours on a project's test recordings.

python -m tests.benchmarks.gp PROJECT [--parts size steps hmm paper ours]

PROJECT is one that `building` made. The processes learn F0 with each recording's
pitch level removed, so the HMM to compare their F0 with is the one that is given the same.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from voicebuilder_core import Synthesis
from voicebuilder_core.evaluation.scores import score
from voicebuilder_core.methods.gp.training import train_processes
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.trajectory.pitch import with_finer_f0_trees
from voicebuilder_core.project.folder import Project

PARTS = ("size", "steps", "hmm", "paper", "ours")
MDL_FACTORS = (0.125, 0.25, 0.5, 1.0, 2.0)


def megabytes(voice, *methods):
    models = {method: voice.model(method) for method in methods}
    with tempfile.TemporaryDirectory() as folder:
        replace(voice, models=models, default_method=methods[0]).save(path := Path(folder) / "a")
        return path.stat().st_size / 1e6


def report_steps(model, test):
    """F0's steps from frame to frame where the block changes, beside the recordings' there."""
    steps = []
    for one in test:
        contexts, durations = one.alignment.contexts, one.alignment.state_durations
        made = model.tracks(SentencePlan(contexts, durations), Synthesis(gv_f0=False)).frames()
        blocks = model.processes.blocks("f0", model.acoustic, contexts)
        changes = np.diff(np.repeat(blocks.ravel(), durations.ravel())) != 0
        voiced = made.voiced & one.features.voiced
        both = np.abs(np.diff([made.log_f0, one.features.log_f0])) * 1200 / np.log(2)
        steps.append(np.vstack([both, changes])[:, voiced[1:] & voiced[:-1]])
    made, natural, changes = np.hstack(steps)
    for name, cents in {
        "GP, at block edges": made[changes == 1],
        "GP, elsewhere": made[changes == 0],
        "recordings, at block edges": natural[changes == 1],
    }.items():
        high = np.percentile(cents, 99)
        print(f"F0 step, {name}: mean {cents.mean():.1f} cents, 99% under {high:.0f}")


def without_pitch_levels(hmm, training, validation, shift_ms):
    """The HMM with its F0 trees grown again, to the size that predicts validation's F0 best."""
    trials = []
    for factor in MDL_FACTORS:
        acoustic = with_finer_f0_trees(hmm.acoustic, training, mdl_factor=factor)
        model = replace(hmm, acoustic=acoustic)
        cents = score(model, validation, frame_shift_ms=shift_ms).f0_rmse_cents
        print(f"MDL factor {factor}: F0 RMSE {cents:.1f} cents on validation", flush=True)
        trials.append((cents, model))
    return min(trials, key=lambda trial: trial[0])[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    project, parts = Project(arguments.project), arguments.parts
    build = project.last_build()
    voice, shift_ms = build.voice, build.frame_format.frame_shift_ms
    training, validation, test = (
        [project.aligned(build.recordings[name]) for name in side]
        for side in (build.split.training, build.split.validation, build.split.test)
    )
    hmm, ours = voice.model("hmm"), voice.model("gp")

    def report(name, model):
        """Only the measures without GV, which is not fitted again to the variants."""
        scores = score(model, test, frame_shift_ms=shift_ms)
        print(
            f"{name}: MCD {scores.mcd_db:.2f} dB, F0 {scores.f0_rmse_cents:.1f} cents, "
            f"voicing F {scores.vuv_f_score:.3f}, durations {scores.duration_rmse_ms:.1f} ms",
            flush=True,
        )

    if "size" in parts:
        print(f"The models add {megabytes(voice, 'hmm', 'gp') - megabytes(voice, 'hmm'):.0f} MB")
    if "steps" in parts:
        report_steps(ours, test)
    if "hmm" in parts:
        report("HMM", hmm)
        levelled = without_pitch_levels(hmm, training, validation, shift_ms)
        report("HMM, pitch levels removed", levelled)
    if "paper" in parts:
        settings = {"frame_seconds": shift_ms / 1000, "interactions": False}
        with threadpool_limits(1):
            processes = train_processes(hmm.acoustic, training, voice.phone_set, **settings)
        report("Paper's kernel", replace(ours, processes=processes))
    if "ours" in parts:
        report("Ours", ours)
        cents = score(ours, validation, frame_shift_ms=shift_ms).f0_rmse_cents
        print(f"Ours: F0 RMSE {cents:.1f} cents on validation")


if __name__ == "__main__":
    main()
