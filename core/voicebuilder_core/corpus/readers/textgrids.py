"""Praat's TextGrids, long and short, as the Montreal Forced Aligner reads and writes them.

Like Praat, this reads only the strings and the free-standing numbers, which the two forms share.
Libraries refuse the empty and overlapping intervals that aligners leave.
"""

import math
import re
from collections import defaultdict
from dataclasses import replace

from voicebuilder_core.corpus.readers.annotations import (
    Annotation,
    BadLabels,
    Interval,
    annotation_of,
    tier_of,
)

MOST_TIERS = 1000

_TOKEN = re.compile(
    r'"([^"]*(?:""[^"]*)*)"|![^\n]*|'
    r"(?<![^\s=])([-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?)(?!\S)"
)
_STRING, _NUMBER = 1, 2  # its groups
_KINDS = {
    "phones": r"phon(e|eme)?s?|segments?|mau",
    "words": r"words?|ort(-mau)?",
    "sentences": r"utterances?|sentences?|phrases?|texts?|transcript(ion)?s?|ortho(graphy)?|trn",
    "": r"notes?|comments?|translations?|gloss|syll(able)?s?|tones?|breaks?|misc|kan(-mau)?|mas",
}
_WAY_OUT = 'Open it in Praat and choose "Save as text file".'


def is_textgrid(text: str) -> bool:
    return "ooTextFile" in text[:200]


def parse_textgrid(text: str) -> list[Annotation]:
    """One annotation for each speaker. Raises BadLabels."""
    speakers: defaultdict[str, dict[str, list[Interval]]] = defaultdict(dict)
    unnamed = []
    for name, intervals in _tiers(text):
        if any(interval.text for interval in intervals):
            if (role := _role(name)) is None:
                unnamed.append((name, intervals))
                continue
            speaker, kind = role
            if kind:
                speakers[speaker].setdefault(kind, intervals)
    for name, intervals in unnamed:
        kind = tier_of(intervals)
        # Among tiers that say what they hold, one that does not is no further speaker.
        if "" in speakers or kind == "phones":
            speakers[""].setdefault(kind, intervals)
        else:
            speakers[name].setdefault(kind, intervals)
    if "" in speakers and len(speakers) == 2:
        common = speakers.pop("")
        next(iter(speakers.values())).update(common)
    found = [replace(annotation_of(**tiers), speaker=name) for name, tiers in speakers.items()]
    found = [each for each in found if each.phones or each.transcript]
    if not found:
        raise BadLabels("has no interval with text. Write down what is said in an interval tier.")
    return [replace(each, shared=len(found) > 1) for each in found]


def _role(name: str) -> tuple[str, str] | None:
    """The speaker and the kind in a tier's name, such as "anna - words"."""
    for kind, pattern in _KINDS.items():
        if match := re.fullmatch(rf"(?:(.*?)\s*[-_: ]\s*)??(?:{pattern})", name, re.IGNORECASE):
            return match[1] or "", kind
    return None


def _tiers(text: str) -> list[tuple[str, list[Interval]]]:
    tokens = (match for match in _TOKEN.finditer(text) if not match[0].startswith("!"))

    def take(group: int, what: str) -> str:
        match = next(tokens, None)
        if match is None:
            raise BadLabels("the TextGrid is cut short. Copy or save it again.")
        token = match[group]
        if token is None or (group == _NUMBER and math.isinf(float(token.replace(",", ".")))):
            line = text.count("\n", 0, match.start()) + 1
            raise BadLabels(f"expected {what}. Look for a missing or stray quote above.", line)
        return token

    def string() -> str:
        return " ".join(take(_STRING, "text in quotes").replace('""', '"').split())

    def number() -> float:
        return float(take(_NUMBER, "a number").replace(",", "."))

    if not is_textgrid(text) or not string().startswith("ooTextFile") or string() != "TextGrid":
        raise BadLabels(f"is not a TextGrid. {_WAY_OUT}")
    number(), number()  # the grid's start and end
    tiers = []
    if (size := int(number())) > MOST_TIERS:
        raise BadLabels(
            f"has more than {MOST_TIERS:,} tiers. Keep one speaker's, and save it again."
        )
    for _ in range(size):
        kind = string()
        name = string()
        number(), number()  # the tier's start and end
        count = int(number())
        if kind == "IntervalTier":
            tiers.append((name, [Interval(number(), number(), string()) for _ in range(count)]))
        else:
            for _ in range(count):
                number(), string()  # a point's time and mark
    if extra := next(tokens, None):
        line = text.count("\n", 0, extra.start()) + 1
        raise BadLabels('there is more here than "size" says. Correct the size above.', line)
    return tiers
