"""A voice from recordings alone, beside one from their true text. It needs the extra `transcribe`.

    python -m tests.benchmarks.transcribing FOLDER [--corpus NAME] [--model NAME] [--methods LIST]

Nobody corrects the transcript. FOLDER keeps it, so a second run does not transcribe again.
"""

import argparse
import contextlib
import itertools
import json
import random
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.benchmarks.first_release import ROOT, run
from tests.benchmarks.judging import data_folder
from tests.benchmarks.mismatches import _UntilTraining
from tests.benchmarks.scoring import judge_voice
from tests.benchmarks.small_corpora import fair_base
from voicebuilder_core import Cancelled, build_voice, load_corpus, load_voice
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.transcription.drafts import DOUBTFUL
from voicebuilder_core.transcription.models import DEFAULT_MODEL

_LINES_A_FAULT = 4
_INVENTED = ["Thank", "you", "for", "watching."]
_FAULTS = {
    "an invented line": lambda words: _INVENTED,
    "an invented ending": lambda words: words + _INVENTED,
    "the second half missing": lambda words: words[: len(words) // 2],
    "a loop": lambda words: words + 3 * words[-3:],
}


def as_spoken(text, reader):
    """The words that a build would take from `text`."""
    words = " ".join(word.text for word in reader.read(text).words)
    return re.findall(r"[^\W_]+", words.lower().replace("'", ""))


def edit_distance(one, other):
    costs = list(range(len(other) + 1))
    for row, own in enumerate(one, 1):
        above, costs = costs, [row]
        for column, theirs in enumerate(other):
            costs.append(min(above[column] + (own != theirs), above[column + 1] + 1, costs[-1] + 1))
    return costs[-1]


def score_transcript(lines, truth):
    """Prints the errors and how well doubt finds them. Gives each line's share of wrong letters."""
    reader = front_end()
    pairs = [(as_spoken(truth[one["id"]], reader), as_spoken(one["text"], reader)) for one in lines]
    words = sum(edit_distance(*pair) for pair in pairs) / sum(len(true) for true, _ in pairs)
    errors = np.array([edit_distance("".join(true), "".join(heard)) for true, heard in pairs])
    letters = np.array([len("".join(true)) for true, _ in pairs])
    print(f"  word errors {words:.1%}, letter errors {errors.sum() / letters.sum():.1%}")
    doubt, wrong = np.array([one["doubt"] for one in lines]), errors > 0
    flagged = doubt >= DOUBTFUL
    print(
        f"  {wrong.sum()} of {len(lines)} lines have an error; {flagged.sum()} are called "
        f"doubtful, and {(flagged & wrong).sum()} of those have one"
    )
    ahead = (1 + np.sign(doubt[wrong, None] - doubt[~wrong])).mean() / 2
    fifth = errors[: len(lines) // 5].sum() / errors.sum()
    print(
        f"  a wrong line comes before a right one in {ahead:.0%} of pairs (chance: 50%); the "
        f"first fifth of the list holds {fifth:.0%} of the wrong letters (chance: 20%)"
    )
    return {one["id"]: share for one, share in zip(lines, errors / letters, strict=True)}


def build(source, path, options):
    """Gives the ids that were left out."""
    built = json.loads(run(ROOT, "build", source, "-o", path, "--json", *options)[0])
    voice = load_voice(path)
    print(f"  {built['used']} recordings used; speaks with {voice.default_method}", flush=True)
    print(f"  Harvard sentences: {judge_voice(voice, 'harvard')}", flush=True)
    return [each["id"] for each in built["excluded"]]


def score_faults(path, project):
    """Whisper's gross faults are rare on clean speech, so they are put into its transcript."""
    corpus = load_corpus(path)
    utterances = sorted(corpus.utterances, key=lambda each: each.id)
    chosen = random.Random(1).sample(range(len(utterances)), _LINES_A_FAULT * len(_FAULTS))
    kinds = {}
    for number, kind in zip(chosen, itertools.cycle(_FAULTS)):
        own = utterances[number]
        utterances[number] = replace(own, text=" ".join(_FAULTS[kind](own.text.split())))
        kinds[own.id] = kind
    listener = _UntilTraining()
    with contextlib.suppress(Cancelled):
        build_voice(replace(corpus, utterances=tuple(utterances)), project, progress=listener)
    caught = Counter(kinds.get(name) for name in listener.left_out)
    for kind in _FAULTS:
        print(f"  {kind}: {caught[kind]} of {_LINES_A_FAULT} left out")
    print(f"  other lines: {caught[None]} of {len(utterances) - len(kinds)} left out")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--corpus", default="ljspeech_100")
    parser.add_argument("--model", default=DEFAULT_MODEL)
    parser.add_argument("--methods", default="hmm,trajectory")
    arguments = parser.parse_args()
    corpus = load_corpus(data_folder() / arguments.corpus)
    folder = arguments.folder.resolve()
    path = folder / f"{arguments.corpus}-{Path(arguments.model).name}.csv"
    recordings = corpus.utterances[0].path.parent
    output, seconds = run(
        ROOT,
        "transcribe",
        recordings,
        "-o",
        path,
        "--model",
        arguments.model,
        "--jobs",
        "1",
        "--json",
    )
    print(f"{arguments.model}: {seconds:.0f} CPU s for {corpus.seconds:.0f} s of speech")
    truth = {each.id: each.text for each in corpus.utterances}
    wrong_letters = score_transcript(json.loads(output)["lines"], truth)
    options = ("--methods", arguments.methods, "--base", fair_base(arguments.corpus))
    print("From the audio alone", flush=True)
    left_out = build(path, path.with_suffix(".voice"), options)
    shares = ", ".join(f"{wrong_letters[name]:.0%}" for name in left_out) or "none"
    worst = max(share for name, share in wrong_letters.items() if name not in left_out)
    print(f"  wrong letters of the lines left out: {shares}; of the worst one kept: {worst:.0%}")
    print("From the true text", flush=True)
    left_out = build(corpus.root, folder / f"{arguments.corpus}.voice", options)
    print(f"  left out: {len(left_out)}")
    print("With faults put into the transcript", flush=True)
    score_faults(path, path.with_suffix(".project"))


if __name__ == "__main__":
    main()
