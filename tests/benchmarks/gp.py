"""The HMM, the paper's kernel alone and ours on a project's test recordings.

python -m tests.benchmarks.gp PROJECT     (one that `building` or `other_corpora` made)
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from voicebuilder_core import Synthesis
from voicebuilder_core.evaluation.scores import score
from voicebuilder_core.methods.gp.training import train_gp_model
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.project.folder import Project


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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    project = Project(parser.parse_args().project)
    build = project.last_build()
    voice, shift_ms = build.voice, build.frame_format.frame_shift_ms
    training, validation, test = (
        [project.aligned(build.recordings[name]) for name in side]
        for side in (build.split.training, build.split.validation, build.split.test)
    )
    print(f"The models add {megabytes(voice, 'hmm', 'gp') - megabytes(voice, 'hmm'):.0f} MB")
    report_steps(voice.model("gp"), test)
    hmm, settings = voice.model("hmm"), {"frame_seconds": shift_ms / 1000, "interactions": False}
    with threadpool_limits(1):
        paper = train_gp_model(hmm.acoustic, training, validation, voice.phone_set, **settings)
    for name, model in {"HMM": hmm, "Paper's kernel": paper, "Ours": voice.model("gp")}.items():
        print(name, score(model, test, frame_shift_ms=shift_ms), flush=True)


if __name__ == "__main__":
    main()
