"""How many swapped transcripts a build finds, and how many right ones it doubts.

Usage: python -m tests.benchmarks.mismatches [PROJECT]
A project that has analysed arctic_slt saves that work. The build stops after the check.
"""

import contextlib
import random
import re
import sys
import tempfile
from dataclasses import replace

from tests.benchmarks.judging import data_folder
from voicebuilder_core import BuildSettings, Cancelled, Progress, build_voice, load_corpus
from voicebuilder_core.corpus.prompts import read_ids

_SWAPPED_SHARE = 0.05


class _UntilTraining(Progress):
    def __init__(self):
        self.left_out, self._training = {}, False

    def update(self, step, fraction):
        self._training = step == "hmm"

    def message(self, text):
        if text.startswith("Left out"):
            self.left_out[re.search(r"arctic_\w+", text)[0]] = text

    def cancelled(self):
        return self._training


def main(project):
    corpus = load_corpus(data_folder() / "arctic_slt", jobs=1)
    utterances = list(corpus.utterances)
    pairs = round(_SWAPPED_SHARE * len(utterances) / 2)
    chosen = random.Random(1).sample(range(len(utterances)), 2 * pairs)
    for one, other in zip(chosen, reversed(chosen), strict=True):
        utterances[one] = replace(utterances[one], text=corpus.utterances[other].text)
    test_ids = tuple(sorted(read_ids(data_folder() / "prompts" / "arctic_test66.txt")))
    listener = _UntilTraining()
    with contextlib.suppress(Cancelled):
        build_voice(
            replace(corpus, utterances=tuple(utterances)),
            project,
            settings=BuildSettings(test_ids=test_ids),
            jobs=1,
            progress=listener,
        )
    swapped = {utterances[number].id for number in chosen}
    others = {utterance.id for utterance in utterances} - swapped
    for name, ids in (("swapped", swapped), ("other", others)):
        flagged = len(ids & set(listener.left_out))
        print(f"{flagged} of {len(ids)} {name} recordings are flagged ({flagged / len(ids):.1%}).")
    for name in sorted(others & set(listener.left_out)):
        print(listener.left_out[name])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1] if len(sys.argv) > 1 else folder)
