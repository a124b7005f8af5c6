"""Weighing rival readings of a corpus, and saying how sure the outcome is.

Evidence is added up as natural logarithms of odds: 2.3 makes a reading ten times as likely.
"""

import itertools
import math
import re
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from voicebuilder_core.corpus.choices import Certainty
from voicebuilder_core.corpus.readers.cells import spoken_length

_Rival = TypeVar("_Rival")
Timed = Iterable[tuple[str, float | None]]  # texts, each with the seconds of its recording

DECISIVE = 12.0  # a header or a file extension, which no measurement need confirm

_SETTLED, _LIKELY = 5.0, 1.5  # leads over the next best
_FIRST_PLACE = 1.0  # too little to decide anything alone
_LANGUAGE = 5.0
_DEFAULT_LANGUAGE = 2.0  # English is what users get who have named none
_IMPOSSIBLE_PACE = -4.0
_LETTERS_A_SECOND = (2.5, 30.0)
_MOST_MEASURED = 200
_MOST_COUNTED = 40  # or a slight difference in a large corpus would seem to settle the matter
_BEST_CORRELATION = 0.97  # more than this, among few recordings, is luck
_ENGLISH = re.compile(
    r"\b(?:the|and|of|to|you|that|it|is|with|for|this|have|has|are|we|they|she|not|my|your|what|"
    r"at|but|his|be|from|were|there|would|please)\b",
    re.IGNORECASE,
)
_ENGLISH_SHARE = 0.15  # of the words. English has about 0.3; Dutch, the nearest, 0.04


def weigh(
    odds: Mapping[_Rival, float], timed: Callable[[_Rival], Timed]
) -> tuple[list[_Rival], Certainty]:
    """The rivals, likeliest first. odds: the evidence so far, in the order of their positions."""
    scores = {rival: odds[rival] + _FIRST_PLACE * (not place) for place, rival in enumerate(odds)}
    if _lead(scores.values()) < DECISIVE - 2 * _FIRST_PLACE:
        samples = {rival: _measured(timed(rival)) for rival in scores}
        count = min(_MOST_COUNTED, *map(len, samples.values()))
        for rival, sample in samples.items():
            scores[rival] += _length_evidence(sample, count)
    lead = _lead(scores.values())
    certainty: Certainty = "settled" if lead >= _SETTLED else "guessed"
    return sorted(
        scores, key=lambda rival: -scores[rival]
    ), certainty if lead >= _LIKELY else "open"


def language_evidence(texts: Sequence[str], name: str, language: str) -> float:
    """That texts are in `language`: by a tag in their source's name, or by being English."""
    wanted = language.casefold().partition("-")[0]
    is_english = wanted in ("en", "eng", "english")
    if wanted and wanted in re.split(r"[\W_]", name.casefold()):
        return _DEFAULT_LANGUAGE if is_english else _LANGUAGE
    text = " ".join(each[:1000] for each in texts[:_MOST_MEASURED])
    if not wanted or len(_ENGLISH.findall(text)) <= _ENGLISH_SHARE * len(text.split()):
        return 0.0
    return _DEFAULT_LANGUAGE if is_english else -_LANGUAGE


def agreement(lengths: Sequence[float], seconds: Sequence[float]) -> float:
    """The correlation of text length with audio length; 0 where either never changes."""
    try:
        return statistics.correlation(lengths, seconds)
    except statistics.StatisticsError:
        return 0.0


def _lead(scores: Iterable[float]) -> float:
    best, *others = sorted(scores, reverse=True)
    return best - others[0] if others else math.inf


def _measured(timed: Timed) -> list[tuple[int, float]]:
    sample = itertools.islice(((text, s) for text, s in timed if text and s), _MOST_MEASURED)
    return [(spoken_length(text), seconds) for text, seconds in sample]


def _length_evidence(sample: Sequence[tuple[int, float]], count: int) -> float:
    """The log-likelihood ratio of a line through `count` lengths and durations, against none."""
    if not sample:
        return 0.0
    lengths, seconds = zip(*sample, strict=True)
    correlation = min(max(agreement(lengths, seconds), 0), _BEST_CORRELATION)
    slowest, fastest = _LETTERS_A_SECOND
    is_possible = slowest <= sum(lengths) / sum(seconds) <= fastest
    fit = -max(count - 2, 0) / 2 * math.log(1 - correlation**2)
    return fit if is_possible else fit + _IMPOSSIBLE_PACE
