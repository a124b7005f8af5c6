"""Cutting a long recording by its subtitles, whose cues are roughly timed and split sentences."""

import bisect
from collections.abc import Sequence

from voicebuilder_core.corpus.chapters.cutting import break_after
from voicebuilder_core.corpus.chapters.stretches import SoundStretch
from voicebuilder_core.corpus.readers.annotations import Interval

_REACH_SECONDS = 0.5  # how far a cue's edge may be from the pause that it means
_LONGEST_SENTENCE_SECONDS = 15.0  # a longer one is cut between cues, where there is a pause
_LONGEST_PIECE_SECONDS = 40.0  # a longer one is cut between cues, even without a pause


def pieces_from_cues(cues: Sequence[Interval], sounds: Sequence[SoundStretch]) -> list[Interval]:
    """Cues joined into sentences, each of which starts and ends with its sound."""
    if not sounds:
        return list(cues)
    starts, ends = [sound.start for sound in sounds], [sound.end for sound in sounds]
    is_punctuated = any(break_after(cue.text) == 2 for cue in cues)
    pieces: list[Interval] = []
    for cue in cues:
        start = _nearest(starts, cue.start)
        if pieces and cue.start - pieces[-1].end < 2 * _REACH_SECONDS:
            last = pieces[-1]
            pause = _pause_between(last.end, cue.start, starts, ends)
            runs_on = is_punctuated and break_after(last.text) < 2
            longest = _LONGEST_SENTENCE_SECONDS if pause else _LONGEST_PIECE_SECONDS
            if (runs_on or not pause) and cue.end - last.start <= longest:
                pieces[-1] = Interval(last.start, cue.end, f"{last.text} {cue.text}")
                continue
            if pause:
                pieces[-1] = Interval(last.start, max(last.start, pause[0]), last.text)
                start = pause[1]
            else:
                start = cue.start
        elif pieces:
            pieces[-1] = _ended(pieces[-1], ends)
        pieces.append(Interval(start, max(start, cue.end), cue.text))
    return [*pieces[:-1], *(_ended(piece, ends) for piece in pieces[-1:])]


def _ended(piece: Interval, ends: list[float]) -> Interval:
    return Interval(piece.start, max(piece.start, _nearest(ends, piece.end)), piece.text)


def _nearest(edges: list[float], time: float) -> float:
    """The edge within reach, or else the time itself."""
    index = bisect.bisect(edges, time)
    edge = min(edges[max(index - 1, 0) : index + 1], key=lambda edge: abs(edge - time))
    return edge if abs(edge - time) <= _REACH_SECONDS else time


def _pause_between(
    end: float, start: float, starts: list[float], ends: list[float]
) -> tuple[float, float] | None:
    """The pause that one cue's end and the next one's start mean: a long one, and a near one."""
    first = max(bisect.bisect_left(starts, end - _REACH_SECONDS), 1)
    stop = min(bisect.bisect(ends, start + _REACH_SECONDS) + 1, len(starts))

    def merit(pause: tuple[float, float]) -> float:
        distance = max(pause[0] - start, end - pause[1], 0)
        return pause[1] - pause[0] - distance

    return max(((ends[n - 1], starts[n]) for n in range(first, stop)), key=merit, default=None)
