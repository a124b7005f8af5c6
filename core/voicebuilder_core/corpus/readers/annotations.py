"""What a label file says about a recording, and fitting that to the audio."""

import bisect
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.corpus.contents import CorpusLabels, LabelledWord
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.text.phones import PAUSE

_SILENCES = {"", "sil", "sp", "silb", "sile", "ssil", "h#", "#", "_", "<sil>", "<eps>", "<p:>"}
_SHORTEST_SECONDS = 0.005
_ROUNDING_SECONDS = 0.03  # a gap or overlap this small is no pause and no mistake
_OVERHANG_SECONDS = 0.1


class BadLabels(CorpusError):
    """The message lacks the file's name."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.line = line

    def about(self, name: str) -> str:
        return f"{name}, line {self.line}: {self}" if self.line else f"{name}: {self}"


@dataclass(frozen=True)
class Interval:
    """In seconds. context: a phone's full-context label. id: a listed sentence's own."""

    start: float
    end: float
    text: str
    context: str = ""
    id: str = ""

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Annotation:
    """One speaker's part of a recording. Words and sentences have no intervals for pauses.

    text: what is said, where the file gives it without times. timed: false if the phones have no
    times. shared: someone else speaks in the recording too. listed: a list names the sentences,
    which are used exactly as it cuts them. rough: the sentences are subtitles, whose times may
    cut through a word. source: the file, for messages.
    """

    phones: tuple[Interval, ...] = ()
    words: tuple[Interval, ...] = ()
    sentences: tuple[Interval, ...] = ()
    text: str = ""
    timed: bool = True
    speaker: str = ""
    shared: bool = False
    listed: bool = False
    rough: bool = False
    source: str = ""

    @property
    def transcript(self) -> str:
        return self.text or " ".join(each.text for each in self.sentences or self.words)

    def near(self, piece: Interval) -> "Annotation":
        """With only the phones and words in and next to a piece of a long recording."""

        def within(tier: tuple[Interval, ...]) -> tuple[Interval, ...]:
            first = bisect.bisect_left(tier, piece.start - 1, key=lambda each: each.end)
            return tier[first : bisect.bisect(tier, piece.end + 1, key=lambda each: each.start)]

        return replace(self, phones=within(self.phones), words=within(self.words))

    @property
    def has_contexts(self) -> bool:
        return any(phone.context for phone in self.phones)


def phone_name(written: str) -> str:
    """Every tool's name for silence becomes ours."""
    return PAUSE if written.casefold() in (*_SILENCES, PAUSE, "brth") else written


def tier_of(intervals: Sequence[Interval]) -> str:
    """Whether intervals hold "phones", "words" or "sentences", by their content."""
    said = [each for each in intervals if phone_name(each.text) != PAUSE]
    seconds = sum(each.end - each.start for each in said)
    if 5 * sum(" " in each.text for each in said) > len(said) or seconds > len(said):
        return "sentences"
    signs = sum(len(each.text) for each in said)
    return "phones" if signs <= 3 * len(said) and seconds <= 0.3 * len(said) else "words"


def annotation_of(**tiers: Sequence[Interval]) -> Annotation:
    """From tiers as they are written, by the names that `tier_of` gives."""

    def said(kind: str) -> tuple[Interval, ...]:
        return tuple(each for each in tiers.get(kind, ()) if each.text.casefold() not in _SILENCES)

    for intervals in tiers.values():
        for before, each in itertools.pairwise([Interval(-np.inf, -np.inf, ""), *intervals]):
            if max(before.end - each.start, each.start - each.end) > _ROUNDING_SECONDS:
                raise BadLabels(
                    f'the times run backwards at "{each.text[:40]}", near {each.start:g} s. '
                    "Keep one recording's labels in a file, in order."
                )
    phones = tuple(replace(each, text=phone_name(each.text)) for each in tiers.get("phones", ()))
    if all(phone.text == PAUSE for phone in phones):
        phones = ()
    return Annotation(phones, said("words"), said("sentences"))


def check_length(annotation: Annotation, seconds: float, *, speech_end: float) -> None:
    """Raises BadLabels if the times cannot be those of a recording of this length."""
    phones = [phone for phone in annotation.phones if phone.text != PAUSE and annotation.timed]
    said = phones or annotation.words or annotation.sentences
    if not said:
        return
    way_out = "Check that they belong to it, and that its sample rate is right."
    if said[-1].end > seconds + _OVERHANG_SECONDS and (phones or said[-1].middle > seconds):
        cause = f"the labels run to {said[-1].end:.2f} s, but the recording lasts {seconds:.2f} s."
        raise BadLabels(f"{cause} {way_out}")
    if phones and (end := annotation.phones[-1].end) < speech_end - 3 * _OVERHANG_SECONDS:
        cause = f"the labels end at {end:.2f} s, but the speech goes on to {speech_end:.2f} s."
        raise BadLabels(f"{cause} {way_out}")


def labels_between(annotation: Annotation, start: float, end: float) -> CorpusLabels | None:
    """The phones of this stretch, made to fill it without gaps or empty phones."""
    phones = list(annotation.phones)
    edges: tuple[float, ...] = ()
    if annotation.timed:
        sounds_end = max((p.end for p in phones if p.text != PAUSE), default=0)
        reach = _OVERHANG_SECONDS if sounds_end <= end + _OVERHANG_SECONDS else 0
        phones = [p for p in phones if _lies_in(p, start, end, reach)]
        if not annotation.has_contexts:
            phones = _with_single_pauses(phones, start, end)
    if all(phone.text == PAUSE for phone in phones):
        return None
    if annotation.timed:
        edges = _edges(phones, start, end)
    middles = [phone.middle for phone in phones]
    words: list[LabelledWord] = []
    for word in annotation.words if annotation.timed else ():
        first = bisect.bisect_left(middles, word.start)
        first = max(first, words[-1].stop) if words else first
        spoken = [
            n for n in range(first, bisect.bisect(middles, word.end)) if phones[n].text != PAUSE
        ]
        if spoken:
            words.append(LabelledWord(word.text, spoken[0], spoken[-1] + 1))
    contexts = tuple(phone.context for phone in phones) if annotation.has_contexts else ()
    return CorpusLabels(tuple(phone.text for phone in phones), edges, contexts, tuple(words))


def _lies_in(phone: Interval, start: float, end: float, reach: float) -> bool:
    if phone.text == PAUSE:
        return phone.end > start and phone.start < end
    return start <= phone.middle <= end + reach


def _with_single_pauses(phones: Sequence[Interval], start: float, end: float) -> list[Interval]:
    """One pause wherever there is room for one between the sounds, whether labelled or not."""
    result: list[Interval] = []
    reached, labelled = start, False
    for phone in [*phones, Interval(end, end, "")]:
        if phone.text == PAUSE:
            labelled = True
            continue
        if phone.start - reached > (_SHORTEST_SECONDS if labelled else _ROUNDING_SECONDS):
            result.append(Interval(reached, phone.start, PAUSE))
        result.append(phone)
        reached, labelled = phone.end, False
    return result[:-1]


def _edges(phones: Sequence[Interval], start: float, end: float) -> tuple[float, ...]:
    """An empty phone takes its time from the next, or at the very end from those before."""
    edges = np.array([*(phone.start for phone in phones), phones[-1].end]) - start
    for side, limit in ((0, 0.0), (-1, end - start)):
        if phones[side].text == PAUSE or abs(edges[side] - limit) <= _OVERHANG_SECONDS:
            edges[side] = limit
    room = _SHORTEST_SECONDS * np.arange(len(edges))
    if room[-1] > end - start:
        raise BadLabels("there are too many phones for the recording. Check that they are its own.")
    spare = np.maximum.accumulate(edges - room).clip(0, end - start - room[-1])
    return tuple((spare + room).round(7).tolist())
