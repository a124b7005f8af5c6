"""How well long recordings are cut, given only their text.

Usage: python -m tests.benchmarks.chapters [CORPUS...]
Each corpus's first half hour is joined into chapters.
"""

import itertools
import sys
import time

import numpy as np

from tests.benchmarks.judging import data_folder
from tests.core.corpus.chapters import RATE, chapter
from voicebuilder_core import load_corpus
from voicebuilder_core.corpus.chapters.sentences import find_sentences
from voicebuilder_core.execution.progress import SILENT

_SECONDS = 1800


def parts(utterances, seconds, most):
    ends = np.cumsum([utterance.seconds for utterance in utterances])
    groups = itertools.groupby(zip(ends // seconds, utterances, strict=True), lambda each: each[0])
    whole = [[one for _, one in group] for _, group in groups]
    return whole[: min(most, max(1, len(whole) - 1))]


def cases(utterances):
    (whole,) = parts(utterances, _SECONDS, 1)
    count = len(whole)
    unwritten = {0, 1, 2, *range(15, count, 40), count - 1}
    unspoken = {*range(35, count, 40), *range(60, 68)}
    yield "whole", [chapter(whole)]
    yield "with omissions", [chapter(whole, unwritten=unwritten, unspoken=unspoken)]
    yield "a quarter not read", [chapter(whole, unspoken=range(3 * count // 4, count))]
    yield "unpunctuated", [chapter(whole, punctuated=False)]
    yield "noise at 20 dB", [chapter(whole, noise_db=-20)]
    yield "3 min", [chapter(part) for part in parts(whole, 180, 5)]
    yield "40 s", [chapter(part) for part in parts(whole, 45, 20)]


def main(folders):
    for folder in folders:
        utterances = load_corpus(folder).utterances
        for name, chapters in cases(utterances):
            verdicts, kept, refused, started = [], 0.0, 0, time.process_time()
            for one in chapters:
                pieces, _ = find_sentences(one.audio, one.text, SILENT)
                verdicts += one.right([(piece.start, piece.end, piece.text) for piece in pieces])
                kept += sum(len(piece.text.split()) for piece in pieces)
                refused += not pieces
            words = sum(len(one.text.split()) for one in chapters)
            minutes = sum(len(one.samples) for one in chapters) / RATE / 60
            print(
                f"{folder.name}, {name}: {sum(verdicts)} of {len(verdicts)} pieces are right, with "
                f"{kept / words:.1%} of the words; {refused} of {len(chapters)} files are not cut; "
                f"{time.process_time() - started:.1f} CPU s for {minutes:.0f} min."
            )
        chapters = [chapter(part) for part in parts(utterances, 70, 10)]
        others = zip(chapters, np.roll([one.text for one in chapters], 1), strict=True)
        cut = sum(bool(find_sentences(one.audio, str(text), SILENT)[0]) for one, text in others)
        print(f"{folder.name}, another chapter's text: {cut} of {len(chapters)} files are cut.")


if __name__ == "__main__":
    names = sys.argv[1:] or ["arctic_slt", "ljspeech_100", "kerstin_de"]
    main([data_folder() / name for name in names])
