"""Cutting a long recording into sentences, given only its text."""

import itertools

from voicebuilder_core.corpus.audio import LongAudio
from voicebuilder_core.corpus.chapters.cutting import grouped, with_margins
from voicebuilder_core.corpus.chapters.letter_chain import LetterChain, spell
from voicebuilder_core.corpus.chapters.placing import WordPlacement, place_words
from voicebuilder_core.corpus.chapters.stretches import SoundStretch, find_stretches
from voicebuilder_core.corpus.readers.annotations import Interval
from voicebuilder_core.execution.progress import Task

_LONGEST_NOISE_SECONDS = 0.6  # a breath, or a page that is turned


def find_sentences(
    audio: LongAudio, text: str, task: Task
) -> tuple[list[Interval], list[Interval]]:
    """The pieces with their text, and the places where speech and text disagree."""
    stretches, spelling = find_stretches(audio, task), spell(text)
    placement = place_words(stretches, spelling, task)
    if placement is None:
        return [], []
    marked: list[tuple[Interval, bool]] = []
    reached_word, reached_stretch = 0, 0
    ending = [(len(stretches), spelling.words, spelling.words)]
    for run in [*_runs(stretches, spelling, placement), ending]:
        first_stretch, first_word, _ = run[0]
        between = [each for each in stretches[reached_stretch:first_stretch] if _is_speech(each)]
        missed = spelling.written(reached_word, first_word)
        if between:
            marked.append((Interval(between[0].start, between[-1].end, missed), False))
        elif missed:
            start = marked[-1][0].end if marked else 0.0
            end = stretches[first_stretch].start if run is not ending else start
            marked.append((Interval((start + end) / 2, (start + end) / 2, missed), False))
        if run is not ending:
            marked += [(piece, True) for piece in _pieces(run, stretches, spelling, placement)]
            reached_stretch, reached_word = run[-1][0] + 1, run[-1][2]
    widened = with_margins([each for each, _ in marked], 0, audio.length / audio.rate)
    pieces = [piece for piece, (_, usable) in zip(widened, marked, strict=True) if usable]
    return pieces, [gap for gap, usable in marked if not usable]


_Run = list[tuple[int, int, int]]  # stretches, each with its first word and the one after its last


def _is_speech(stretch: SoundStretch) -> bool:
    return stretch.end - stretch.start > _LONGEST_NOISE_SECONDS


def _runs(
    stretches: list[SoundStretch], spelling: LetterChain, placement: WordPlacement
) -> list[_Run]:
    """Where speech and text keep in step. Next to a gap, only punctuation vouches for an edge."""
    runs: list[_Run] = [[]]
    for number, (first, stop) in enumerate(placement.spans.tolist()):
        if first == stop:
            runs += [[]] if _is_speech(stretches[number]) else []
            continue
        if runs[-1] and runs[-1][-1][2] != first:
            runs.append([])
        runs[-1].append((number, first, stop))
    for run in runs:
        for edge, side in ((0, 1), (-1, 2)):
            for _ in range(2):
                if run and not spelling.breaks[run[edge][side]]:
                    run.pop(edge)
    return [run for run in runs if run]


def _pieces(
    run: _Run, stretches: list[SoundStretch], spelling: LetterChain, placement: WordPlacement
) -> list[Interval]:
    cuts = [n for n, (number, _, _) in enumerate(run) if n == 0 or placement.sure[number]]
    phrases = [run[a:b] for a, b in itertools.pairwise([*cuts, len(run)])]
    return grouped(
        [
            Interval(
                stretches[phrase[0][0]].start,
                stretches[phrase[-1][0]].end,
                spelling.written(phrase[0][1], phrase[-1][2]),
            )
            for phrase in phrases
        ]
    )
