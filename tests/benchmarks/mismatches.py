"""How many swapped transcripts a build finds, and how many right ones it doubts.

Usage: python -m tests.benchmarks.mismatches [--corpus NAME] [--language TAG] [--project DIR]
A project that has analysed the corpus saves that work. The build stops after the check.
"""

import argparse
import contextlib
import random
import re
import tempfile
from dataclasses import replace

from tests.benchmarks.judging import data_folder
from voicebuilder_core import BuildSettings, Cancelled, Progress, build_voice, load_corpus
from voicebuilder_core.corpus.readers.prompt_lists import read_ids

_SWAPPED_SHARE = 0.05


class _UntilTraining(Progress):
    def __init__(self):
        self.left_out, self._training = {}, False

    def update(self, step, fraction):
        self._training = step == "hmm"

    def message(self, text):
        if text.startswith("Left out"):
            name = re.match(r'Left out: (?:The recording ")?([^".]+)', text)[1]
            self.left_out[name.rpartition("/")[2]] = text

    def cancelled(self):
        return self._training


def main(name, language, project):
    corpus = load_corpus(data_folder() / name, jobs=1)
    utterances = list(corpus.utterances)
    pairs = max(1, round(_SWAPPED_SHARE * len(utterances) / 2))
    chosen = random.Random(1).sample(range(len(utterances)), 2 * pairs)
    for one, other in zip(chosen, reversed(chosen), strict=True):
        utterances[one] = replace(utterances[one], text=corpus.utterances[other].text)
    test_ids = tuple(sorted(read_ids(data_folder() / "prompts" / "arctic_test66.txt")))
    listener = _UntilTraining()
    with contextlib.suppress(Cancelled):
        build_voice(
            replace(corpus, utterances=tuple(utterances)),
            project,
            settings=BuildSettings(language=language, test_ids=test_ids * (name == "arctic_slt")),
            jobs=1,
            progress=listener,
        )
    swapped = {utterances[number].id for number in chosen}
    others = {utterance.id for utterance in utterances} - swapped
    for kind, ids in (("swapped", swapped), ("other", others)):
        flagged = len(ids & set(listener.left_out))
        print(f"{flagged} of {len(ids)} {kind} recordings are flagged ({flagged / len(ids):.1%}).")
    for id in sorted(others & set(listener.left_out)):
        print(listener.left_out[id])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", default="arctic_slt")
    parser.add_argument("--language", default="en")
    parser.add_argument("--project")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        main(options.corpus, options.language, options.project or folder)
