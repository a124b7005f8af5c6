"""The comparison of Zen 2004 on the test split: Baum-Welch, Viterbi and trajectory training.

python -m tests.benchmarks.trajectory PROJECT     (a project that `building` made)
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.benchmarks.scoring import judge_voice
from voicebuilder_core.evaluation.scores import score
from voicebuilder_core.hmm.training import train_model
from voicebuilder_core.hmm.variances import hmm_global_variance
from voicebuilder_core.methods.trajectory.alignment import joint_log_likelihood, search
from voicebuilder_core.project.folder import Project


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    project = Project(parser.parse_args().project)
    build = project.last_build()
    training, validation, test = (
        [project.aligned(build.recordings[name]) for name in side]
        for side in (build.split.training, build.split.validation, build.split.test)
    )
    hmm, trajectory = build.voice.model("hmm"), build.voice.model("trajectory")
    frames = sum(len(one.features) for one in test)

    plain = np.array([joint_log_likelihood(trajectory.acoustic, one) for one in test])
    delayed = np.array([search(trajectory.acoustic, one)[1] for one in test])
    print(
        f"Trajectory log likelihood per frame: {plain.sum() / frames:.3f} on Viterbi's alignment, "
        f"{delayed.sum() / frames:.3f} on the delayed-decision search's, "
        f"which is higher on {np.sum(delayed > plain)} of {len(test)} recordings",
        flush=True,
    )

    # As in the paper, Viterbi training starts from what Baum-Welch has found.
    retrained = train_model(training, validation, hmm.acoustic.questions, estimation="viterbi")
    viterbi = replace(
        hmm, acoustic=retrained.model, gv=hmm_global_variance(retrained.model, training)
    )
    for name, model in {"Baum-Welch": hmm, "Viterbi": viterbi, "Trajectory": trajectory}.items():
        scores = score(model, test, frame_shift_ms=build.frame_format.frame_shift_ms)
        likelihood = sum(joint_log_likelihood(model.acoustic, one) for one in test) / frames
        print(f"{name}: log likelihood {likelihood:.2f}, {scores}", flush=True)
    voice = replace(build.voice, models={"hmm": viterbi}, default_method="hmm")
    print("Viterbi, with GV:", judge_voice(voice, "test"))


if __name__ == "__main__":
    main()
