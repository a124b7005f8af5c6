"""Where to cut a long recording, once the times of its words are known."""

import difflib
import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from voicebuilder_core.corpus.readers.annotations import Interval

_MARGIN_SECONDS = 0.25  # of pause, kept at either end of a piece
_SHORTEST_PAUSE_SECONDS = 0.1
_CERTAIN_PAUSE_SECONDS = 1.5
_SHORTEST_PIECE_SECONDS = 1.0
# A piece longer than this is cut at a gap that follows no mark, a comma, or a full stop.
_LONGEST_SECONDS = (15.0, 10.0, 0.0)
_CLOSERS = "\"'’”»«“)]」』）*_ "
_FULL_STOPS = ".!?…。！？؟۔।॥։።"


def break_after(word: str) -> int:
    """2 after a sentence, 1 after other punctuation, else 0."""
    last = word.rstrip(_CLOSERS)[-1:]
    if word.endswith("\n") or (last and last in _FULL_STOPS):
        return 2
    return int(bool(last) and last in ",;:-–—、，；：،؛")


def grouped(words: Sequence[Interval]) -> list[Interval]:
    """Runs of words between pauses: sentences if they are short enough, or else phrases."""
    pieces, waiting = [], [(0, len(words))] if words else []
    while waiting:
        first, stop = waiting.pop()
        if cut := _best_cut(words, first, stop):
            waiting += [(cut, stop), (first, cut)]
        else:
            text = " ".join(" ".join(word.text for word in words[first:stop]).split())
            pieces.append(Interval(words[first].start, words[stop - 1].end, text))
    return pieces


def with_margins(pieces: Sequence[Interval], start: float, end: float) -> list[Interval]:
    """Each with some of the pause on either side, but none of its neighbour's half."""
    middles = [(a.end + b.start) / 2 for a, b in itertools.pairwise(pieces)]
    return [
        Interval(
            max(piece.start - _MARGIN_SECONDS, low),
            min(piece.end + _MARGIN_SECONDS, high),
            piece.text,
        )
        for piece, low, high in zip(pieces, [start, *middles], [*middles, end], strict=False)
    ]


def as_written(words: Sequence[Interval], text: str) -> list[Interval]:
    """An aligner's words, with the capitals and punctuation that they have in `text`."""

    def bare(word: str) -> str:
        return re.sub(r"[\W_]", "", word.casefold())

    written, result = text.split(), list(words)
    matcher = difflib.SequenceMatcher(
        None, [bare(word.text) for word in words], list(map(bare, written))
    )
    for kind, first, stop, low, high in matcher.get_opcodes():
        pairs = zip(range(first, stop), written[low:high], strict=False)
        for number, word in pairs if kind == "equal" or stop - first == high - low else ():
            if bare(word) == bare(words[number].text) or words[number].text == "<unk>":
                result[number] = replace(words[number], text=word)
    return result


def _best_cut(words: Sequence[Interval], first: int, stop: int) -> int | None:
    start, end = words[first].start, words[stop - 1].end
    merits = {}
    for cut in range(first + 1, stop):
        before, after = words[cut - 1], words[cut]
        pause, strength = after.start - before.end, break_after(before.text)
        shorter = min(before.end - start, end - after.start)
        if pause >= _CERTAIN_PAUSE_SECONDS or (
            pause >= _SHORTEST_PAUSE_SECONDS
            and shorter >= _SHORTEST_PIECE_SECONDS
            and end - start > _LONGEST_SECONDS[strength]
        ):
            merits[cut] = (strength, pause + 0.5 * shorter / (end - start))
    return max(merits, key=merits.__getitem__, default=None)
