"""What a corpus's findings mean for its voice: which problems matter, and whether it is enough."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from voicebuilder_core.corpus.checks.amounts import (
    AMPLE_MINUTES,
    CLEAR_SENTENCES,
    FIRST_SENTENCES,
)
from voicebuilder_core.corpus.checks.coverage import Coverage
from voicebuilder_core.corpus.contents import Problem

_AMPLE_SHARE = 0.985  # of the diphones in new text
_NAMED_PHONES = 6
_RECORD_MORE = "Press Record more, which chooses sentences for what these recordings lack."
_ROOM_ADVICE = "The Recordings tab plays any take before and after cleaning."


class _Kind(NamedTuple):
    """weight: the harm if all recordings had it, where losing them all is 1."""

    title: str
    weight: float
    advice: str


_KINDS = {
    "mismatch": _Kind(
        "Text does not match the recording",
        4,
        "The last build could not find the text in these. Listen, correct the text, and build "
        "again. Where some are wrong, their neighbours often are too.",
    ),
    "pairing": _Kind(
        "The text may belong to other recordings",
        4,
        "Play a few, and compare them with their text.",
    ),
    "same audio": _Kind(
        "One recording, two texts", 4, "One of the texts teaches wrong sounds. Exclude that one."
    ),
    "clipped": _Kind(
        "Clipped", 2, "The voice learns the crackle. Exclude these, or record them with less gain."
    ),
    "noisy": _Kind(
        "Noisy", 2, "Cleaning helps only so far. Exclude these, or record them somewhere quieter."
    ),
    "dull": _Kind(
        "Duller than the rest",
        2,
        "The voice turns muffled in places. Exclude these if they are few.",
    ),
    "room noise": _Kind("Background noise", 0.9, _ROOM_ADVICE),
    "echo": _Kind("The room echoes", 0.9, _ROOM_ADVICE),
    "hum": _Kind("Mains hum", 0.1, _ROOM_ADVICE),
    "uneven tone": _Kind("Uneven tone", 0.1, _ROOM_ADVICE),
    "language": _Kind("The language may be wrong", 5, "Choose the language above."),
    "no text": _Kind("No text", 1, "These are left out until their words are written down."),
    "no words": _Kind("No words in the text", 1, "These are left out until you correct the text."),
    "too short": _Kind("Too much text", 1, "These are left out until you correct the text."),
    "no labels": _Kind(
        "No phone labels", 1, "The voice is built from labels, and these have none."
    ),
    "error": _Kind(
        "Cannot be used",
        1,
        "A build goes on without these. Mend the files, then open the folder again.",
    ),
    "little speech": _Kind("Little speech", 0.6, _RECORD_MORE),
    "telephone": _Kind("Telephone quality", 0.5, "No setting can restore what was not recorded."),
    "encoding": _Kind("Guessed encoding", 0.05, "Wrong letters give wrong sounds. Check the text."),
    "rare sounds": _Kind("Rare sounds", 0.02, _RECORD_MORE),
    "guessed words": _Kind("Guessed words", 0.005, "A wrong guess teaches a few wrong sounds."),
    "warning": _Kind("Worth a look", 0.001, "A build uses these as they are."),
    "excluded": _Kind("Excluded by you", 0, "Tick a recording in the table to use it again."),
}


@dataclass(frozen=True)
class Concern:
    """Problems of one kind. harm: its weight times the share of the recordings that have it."""

    kind: str
    title: str
    advice: str
    harm: float
    problems: tuple[Problem, ...]


def ranked(problems: Iterable[Problem], recordings: int) -> list[Concern]:
    """The most harmful first. `recordings` counts those left out too."""
    groups = defaultdict(list)
    for problem in problems:
        groups[problem.kind if problem.kind in _KINDS else problem.severity].append(problem)
    concerns = []
    for kind, group in groups.items():
        title, weight, advice = _KINDS[kind]
        ids = {problem.id for problem in group}
        share = 1 if "" in ids else len(ids) / max(recordings, len(ids))
        concerns.append(Concern(kind, title, advice, weight * share, tuple(group)))
    return sorted(concerns, key=lambda concern: -concern.harm)


@dataclass(frozen=True)
class Verdict:
    """wanted: the sounds that are missing most, if any."""

    grade: Literal["too little", "first", "clear", "ample"]
    answer: str
    next_step: str
    wanted: str = ""


def shortage(sentences: int) -> Verdict | None:
    """What to record while there is too little for a clear voice. See `sentence_count`."""
    if sentences < FIRST_SENTENCES:
        step = f"Record {_more(FIRST_SENTENCES - sentences)} for a first voice."
        return Verdict("too little", "Not enough yet.", step)
    if sentences < CLEAR_SENTENCES:
        step = f"Record {_more(CLEAR_SENTENCES - sentences)} for a clear one."
        return Verdict("first", "Enough for a first voice.", step)
    return None


def is_it_enough(sentences: int, seconds: float, coverage: Coverage) -> Verdict:
    """seconds: of speech, without silence."""
    verdict = shortage(sentences) or _beyond_clear(seconds, coverage)
    if sentences and (rare := coverage.rare_phones):
        others = f" and {len(rare) - _NAMED_PHONES} more" if len(rare) > _NAMED_PHONES else ""
        named = ", ".join(
            f"{phone} (as in {coverage.examples[phone]})" if phone in coverage.examples else phone
            for phone in rare[:_NAMED_PHONES]
        )
        return replace(verdict, wanted=f"These sounds would help most: {named}{others}.")
    return verdict


def _beyond_clear(seconds: float, coverage: Coverage) -> Verdict:
    minutes_left = math.ceil(AMPLE_MINUTES - seconds / 60)
    if minutes_left > 0:
        needed = f"another {minutes_left} min of speech"
    elif coverage.expected_share < _AMPLE_SHARE:
        needed = "sentences with other words, as many pairs of sounds are missing"
    else:
        return Verdict("ample", "Enough for every method.", "More speech still helps, but slowly.")
    step = f"More makes it clearer still. Unit selection needs {needed}."
    return Verdict("clear", "Enough for a clear voice.", step)


def _more(sentences: int) -> str:
    return f"{sentences} more sentence" + ("" if sentences == 1 else "s")
