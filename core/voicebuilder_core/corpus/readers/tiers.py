"""The layers of a timed transcript: which are speakers, and which a translation or phones."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from voicebuilder_core.corpus.choices import Answer, Question
from voicebuilder_core.corpus.readers.annotations import Annotation, BadLabels, Interval, tier_of
from voicebuilder_core.corpus.readers.cells import are_alike, kind_of, role_of
from voicebuilder_core.corpus.readers.lab_files import timed_annotation
from voicebuilder_core.corpus.readers.transcripts import Hints
from voicebuilder_core.corpus.readers.weighing import DECISIVE, language_evidence, weigh

MOST_TIERS = 64

_PARALLEL_SHARE = 0.8  # of the shorter tier's time, which the other covers too


@dataclass(frozen=True)
class Tier:
    """rough: its times are made for reading along, and may cut through a word."""

    name: str
    speaker: str
    intervals: tuple[Interval, ...]
    rough: bool = False

    @property
    def texts(self) -> list[str]:
        return [interval.text for interval in self.intervals]

    @property
    def roles(self) -> set[str]:
        """Of the name's parts, as in "ft@anna" or "A_phrase-gls-en"."""
        return {role_of(part) for part in (self.name, *re.split(r"[\W_]", self.name))}


def voices_of(tiers: Sequence[Tier], chosen: str) -> list[list[Tier]]:
    """For each speaker, the tiers that may be what is said. Raises BadLabels."""
    if len(tiers) > MOST_TIERS:
        raise BadLabels(f"has more than {MOST_TIERS} tiers or speakers. Keep one speaker's.")
    if own := [tier for tier in tiers if chosen and tier.name.casefold() == chosen.casefold()]:
        return [[tier] for tier in own]
    spoken = [tier for tier in tiers if "other" not in tier.roles]
    if not spoken and not (len(tiers) == 1 and tier_of(tiers[0].intervals) == "phones"):
        raise BadLabels(
            f'its tier "{tiers[0].name[:60]}" is not what is said. Export the transcription\'s '
            "tier too, or choose this one with --text-column."
        )
    voices: list[list[Tier]] = []
    for tier in [t for t in spoken if kind_of(t.texts) == "words"] or spoken or tiers:
        if voice := next((each for each in voices if _are_parallel(each[0], tier)), None):
            voice.append(tier)
        else:
            voices.append([tier])
    return [_rivals(voice) for voice in voices]


def choose_tier(voices: Sequence[Sequence[Tier]], place: str, hints: Hints) -> Question | None:
    """Which of the parallel tiers in all the files is the speech. None if no file has several."""
    by_name: defaultdict[str, list[Tier]] = defaultdict(list)
    for voice in voices:
        for tier in voice if len(voice) > 1 else ():
            by_name[tier.name].append(tier)
    if not by_name:
        return None
    spans = {name: [i for tier in own for i in tier.intervals] for name, own in by_name.items()}
    odds = {
        name: DECISIVE * bool(own[0].roles & {"text", "normalised"})
        + language_evidence([each.text for each in spans[name]], name, hints.language)
        for name, own in by_name.items()
    }
    order, certainty = weigh(odds, lambda name: ((i.text, i.end - i.start) for i in spans[name]))
    answers = tuple(Answer(name, spans[name][0].text) for name in order)
    return Question("text_column", place, answers, certainty)


def annotation_from_tier(tier: Tier) -> Annotation:
    """Raises BadLabels."""
    if not tier.rough:
        return timed_annotation(list(tier.intervals))
    cues = sorted(tier.intervals, key=lambda cue: cue.start)
    ends = [min(cue.end, after.start) for cue, after in itertools.pairwise(cues)]
    apart = (replace(cue, end=end) for cue, end in zip(cues, [*ends, cues[-1].end], strict=True))
    return Annotation(sentences=tuple(apart), rough=True)


def _rivals(voice: list[Tier]) -> list[Tier]:
    """Without the tiers that only split another into words, or that say the same."""
    whole = [tier for tier in voice if tier_of(tier.intervals) == "sentences"] or voice
    rivals: list[Tier] = []
    for tier in whole:
        if not any(are_alike([" ".join(each.texts)], [" ".join(tier.texts)]) for each in rivals):
            rivals.append(tier)
    return rivals


def _are_parallel(first: Tier, second: Tier) -> bool:
    if first.rough or (first.speaker and second.speaker and first.speaker != second.speaker):
        return False
    edges = sorted(
        (time, step)
        for interval in (*first.intervals, *second.intervals)
        for time, step in ((interval.start, 1), (interval.end, -1))
    )
    shared, depth, reached = 0.0, 0, 0.0
    for time, step in edges:
        shared += (time - reached) * (depth > 1)
        depth, reached = depth + step, time
    shorter = min(sum(i.end - i.start for i in tier.intervals) for tier in (first, second))
    return shared >= _PARALLEL_SHARE * shorter
