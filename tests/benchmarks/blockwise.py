"""The experiment of Nishizawa 2019: distortion of block-wise from whole-utterance generation.

    python -m tests.benchmarks.blockwise VOICE [--figure FILE.png]

As in the paper, c0 counts. Both sides have streaming GV, which is what is heard, and which
widens any error. The figure needs matplotlib.
"""

import argparse
import itertools

import numpy as np

from tests.benchmarks.scoring import prompt_file
from voicebuilder_core import Synthesis, load_voice
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts
from voicebuilder_core.evaluation.scores import mel_cepstral_distortion
from voicebuilder_core.generation.blockwise import SCHEDULES, Blocks
from voicebuilder_core.voice.planning import text_plans

LENGTHS = (16, 32, 64)
DISCARDED = (0, 2, 4, 8, 16, 24, 32, 48)


class Experiment:
    def __init__(self, voice, method):
        self._model = voice.model(method)
        texts = (text for _, text in read_prompts(prompt_file("harvard")))
        self._plans = [plan for text in texts for plan in text_plans(voice, text, method=method)]
        self._whole = self._generate(None)

    def _generate(self, blocks):
        synthesis = Synthesis(blocks=blocks)
        made = [self._model.tracks(p, synthesis).frames() for p in self._plans]
        return np.concatenate([f.mel_cepstrum for f in made]), np.concatenate(
            [f.log_f0 for f in made]
        )

    def errors(self, blocks):
        """Mean and largest distortion in dB, and the largest error of F0 in cents."""
        mel_cepstrum, log_f0 = self._generate(blocks)
        distortion = mel_cepstral_distortion(mel_cepstrum, self._whole[0])
        return (
            distortion.mean(),
            distortion.max(),
            np.abs(log_f0 - self._whole[1]).max() * 1200 / np.log(2),
        )


def draw(experiment, method, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4), layout="constrained")
    axes = figure.subplots(1, 2)
    colours = dict(zip(LENGTHS, ("#0072B2", "#D55E00", "#009E73"), strict=True))
    dashes = dict(zip(SCHEDULES, (":", "--", "-"), strict=True))
    for length, schedule in itertools.product(LENGTHS, SCHEDULES):
        errors = np.array([experiment.errors(Blocks(length, d, schedule)) for d in DISCARDED])
        for plot, values in zip(axes, errors.T, strict=False):
            plot.semilogy(
                DISCARDED,
                values,
                dashes[schedule],
                color=colours[length],
                label=f"L = {length}, {schedule}",
            )
    for plot, title in zip(axes, ("Mean", "Maximum"), strict=True):
        plot.set(title=f"{title}, method {method}", xlabel="Discarded frames, D", ylabel="MCD, dB")
        plot.grid(alpha=0.3)
    axes[0].legend(fontsize=8)
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--figure")
    arguments = parser.parse_args()
    voice, default = load_voice(arguments.voice), Blocks()
    for method in ("hmm", "trajectory"):
        experiment = Experiment(voice, method)
        mean, largest, cents = experiment.errors(default)
        print(
            f"{method}, {default}: mean {mean:.4f} dB, maximum {largest:.3f} dB; "
            f"F0 {cents:.1f} cents at most"
        )
        if arguments.figure and method == "trajectory":
            draw(experiment, method, arguments.figure)
    dimensions = voice.frame_format.order + 2 + voice.frame_format.bands
    for schedule in SCHEDULES:
        load = Blocks(default.length, default.discarded, schedule).load(dimensions, 1000)
        print(
            f"{schedule}: {load[0]} values solved before the first frame, "
            f"then at most {load[1:].max()} a frame"
        )


if __name__ == "__main__":
    main()
