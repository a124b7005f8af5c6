"""How the default voice changes with the number of sentences, for two speakers.

    python -m tests.benchmarks.amounts FOLDER [SPEAKER ...] [--figure FILE]

Each voice says the first fifty Harvard sentences. Scores that FOLDER already holds are kept.
"""

import argparse
import json
from pathlib import Path

from tests.benchmarks.judging import described, judge
from tests.benchmarks.scoring import prompt_file
from tests.benchmarks.small_corpora import fair_base, recordings_of, write_corpus, write_examples
from voicebuilder_core import BuildSettings, build_voice, load_corpus, synthesize
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts
from voicebuilder_core.voice.wav import write_wav

SPEAKERS = ("arctic_bdl", "arctic_slt")
AMOUNTS = (10, 20, 50, 150, 400, 1066)
PROMPTS = 50
METHODS = ("trajectory", "gp")  # the others are not chosen for these speakers
PANELS = {
    "predicted_mos": "Predicted MOS",
    "cer_percent": "Character errors, %",
    "likeness": "Likeness to the speaker",
}


def measure(folder, speaker, amount):
    recordings = recordings_of(speaker)
    write_corpus(recordings[:amount], folder / "corpus")
    settings = BuildSettings(methods=METHODS, base=fair_base(speaker))
    build = build_voice(load_corpus(folder / "corpus"), folder / "project", settings=settings)
    voice, prompts = build.voice, read_prompts(prompt_file("harvard"))[:PROMPTS]
    (said := folder / "said").mkdir(exist_ok=True)
    for name, text in prompts:
        write_wav(said / f"{name}.wav", [synthesize(voice, text)], voice.rate)
    (listed := folder / "prompts.txt").write_text("".join(f"{n}|{t}\n" for n, t in prompts))
    scores = judge(said, listed, speaker=write_examples(recordings, folder / "speaker"))
    clarity = build.clarity[voice.default_method].percent
    return scores | {"method": voice.default_method, "clarity": clarity}


def draw(scores, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.2), layout="constrained")
    limits = {"predicted_mos": (3, 4.5), "cer_percent": (0, 10), "likeness": (0.75, 0.95)}
    for plot, (key, title) in zip(figure.subplots(1, 3), PANELS.items(), strict=True):
        for speaker, colour, marker in zip(scores, ("#0072B2", "#D55E00"), "os", strict=False):
            values = [one[key] for one in scores[speaker]]
            plot.plot(AMOUNTS, values, marker=marker, color=colour, label=speaker)
        plot.set(xscale="log", xlabel="Sentences", title=title, ylim=limits[key])
        plot.set_xticks(AMOUNTS, [*map(str, AMOUNTS[:-1]), "all"])
        plot.minorticks_off()
        plot.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("speakers", nargs="*", default=SPEAKERS)
    parser.add_argument("--figure", type=Path)
    arguments = parser.parse_args()
    scores = {speaker: [] for speaker in arguments.speakers}
    for speaker, own in scores.items():
        folder = arguments.folder / speaker
        for amount in AMOUNTS:
            if not (kept := folder / f"{amount}.json").exists():
                kept.write_text(json.dumps(measure(folder, speaker, amount)))
            own.append(one := json.loads(kept.read_text()))
            method = f"{one['method']}, clarity {one['clarity']:.0f}%"
            print(f"{speaker}, {amount} sentences ({method}): {described(one)}", flush=True)
    if arguments.figure:
        draw(scores, arguments.figure)


if __name__ == "__main__":
    main()
