"""Making one transcript of all that a folder has.

Transcripts of different recordings add up. Of those that give the same recordings different text,
one is taken.
"""

import fnmatch
import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from voicebuilder_core.corpus.choices import Answer, Question
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.beside import BESIDE_LAYOUTS, BESIDE_SUFFIXES
from voicebuilder_core.corpus.readers.cells import are_alike, is_prose
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File, Folder
from voicebuilder_core.corpus.readers.transcripts import Hints, Transcript, recordings_of
from voicebuilder_core.corpus.readers.weighing import DECISIVE, Timed, language_evidence, weigh

STANDARD_NAME = re.compile(r"txt\.done\.data|metadata\.\w+", re.IGNORECASE)

_REJECTS = re.compile(r"invalidated|reject|exclude|discard", re.IGNORECASE)
_NOT_SPEECH = re.compile(r"translat|gloss|\bnotes?\b|comment|descript|summary", re.IGNORECASE)
_NORMALISED = re.compile(r"normali[sz]ed|\.norm\.", re.IGNORECASE)
_RIVALLING_SHARE = 0.8  # of the best transcript's recordings
_STANDARD_ODDS = 6.0  # as `weighing` counts evidence
_MOST_RIVALS = 20

_Key = tuple[File, int | None]  # a recording, and the tenth of a second at which a stretch starts


@dataclass(frozen=True, eq=False)
class Candidate:
    transcript: Transcript
    folder: Folder

    @property
    def name(self) -> str:
        """A list's path in the corpus, or the pattern of many files."""
        return self.transcript.readings[0].file

    @property
    def base_name(self) -> str:
        return self.name if self.is_beside else self.name.rpartition("/")[2]

    @property
    def is_beside(self) -> bool:
        return self.transcript.layout in BESIDE_LAYOUTS

    @property
    def is_standard(self) -> bool:
        return bool(STANDARD_NAME.fullmatch(self.base_name))

    @functools.cached_property
    def keys(self) -> list[_Key | None]:
        """One for each entry; None where it has no recording."""
        found = ((entry, recordings_of(entry, self.folder)) for entry in self.transcript.entries)
        return [
            (files[0], int(10 * entry.segment.start) if entry.segment else None) if files else None
            for entry, files in found
        ]

    @functools.cached_property
    def texts(self) -> dict[_Key, str]:
        pairs = zip(self.keys, self.transcript.entries, strict=True)
        return {key: entry.text for key, entry in pairs if key and entry.text.strip()}

    @functools.cached_property
    def recordings(self) -> set[File]:
        return {file for file, _ in self.texts}

    @functools.cached_property
    def is_wordy(self) -> bool:
        return is_prose(list(self.texts.values()))

    def is_named(self, pattern: str) -> bool:
        wanted = pattern.replace("\\", "/").removeprefix("./").casefold()
        names = (self.name.casefold(), self.base_name.casefold())
        return any(name == wanted or fnmatch.fnmatchcase(name, wanted) for name in names)

    def timed(self) -> Timed:
        for (file, start), text in self.texts.items():
            length = self.folder.length(file) if start is None else None
            yield text, length.seconds if length else None


def merged(candidates: Sequence[Candidate], hints: Hints) -> Transcript:
    """candidates: at least one, in order of preference where nothing else tells them apart."""
    everything = ranked = sorted(candidates, key=_rank)
    losers: list[Candidate] = []
    if wanted := hints.choices.transcript:
        ranked = [each for each in ranked if each.is_named(wanted)]
        question = _question(ranked[:1] + everything, wanted)
        ranked = ranked or everything
    elif len(rivals := _rivals(ranked)) > 1:
        (best, *losers), certainty = weigh(
            {each: _odds(each, hints) for each in rivals}, Candidate.timed
        )
        question = Question(
            "transcript", str(best.folder.title), _answers([best, *losers]), certainty
        )
        ranked = [best, *(each for each in ranked if each is not best)]
    else:
        question = _question(ranked)
    parts, warnings = _parts(ranked, {each.base_name for each in losers} - {ranked[0].base_name})
    first, used = ranked[0].transcript, sorted(parts, key=lambda each: each.name)
    transcripts = [each.transcript for each in used if not _is_rejects(each, ranked[0])]
    return Transcript(
        first.layout,
        first.source if len(transcripts) == 1 else f"{first.source} or the other transcripts",
        tuple(entry for each in used for entry in parts[each]),
        (*(problem for each in transcripts for problem in each.problems), *warnings),
        tuple(reading for each in transcripts for reading in each.readings),
        (question, *(own for each in transcripts for own in each.questions)),
    )


def _rank(candidate: Candidate) -> tuple[int, ...]:
    name = candidate.base_name
    suffix = "." + name.rpartition(".")[2]
    return (
        not candidate.texts,
        any(question.unknown for question in candidate.transcript.questions),
        bool(_REJECTS.search(name) or _NOT_SPEECH.search(name)),
        not candidate.is_standard,
        not candidate.is_wordy,
        -len(candidate.recordings),
        not candidate.is_beside,
        not _NORMALISED.search(name),
        BESIDE_SUFFIXES.index(suffix) if candidate.is_beside else 0,
        len(name) if candidate.is_beside else 0,
    )


def _is_rejects(candidate: Candidate, best: Candidate) -> bool:
    return candidate is not best and bool(_REJECTS.search(candidate.base_name))


def _overlap(texts: dict[_Key, str], other: dict[_Key, str]) -> tuple[list[str], list[str]]:
    """What each says of the recordings that both have."""
    shared = [key for key in other if key in texts]
    return [texts[key] for key in shared], [other[key] for key in shared]


def _rivals(ranked: Sequence[Candidate]) -> list[Candidate]:
    """The best, and those that give most of its recordings other words."""
    best, rivals = ranked[0], [ranked[0]]
    for each in ranked[1:]:
        shared = len(_overlap(best.texts, each.texts)[0])
        if (
            shared >= max(_RIVALLING_SHARE * len(best.texts), 1)
            and (each.is_wordy or not best.is_wordy)
            and not _is_rejects(each, best)
            and not any(question.unknown for question in each.transcript.questions)
            and not any(are_alike(*_overlap(rival.texts, each.texts)) for rival in rivals)
        ):
            rivals.append(each)
    return rivals[:_MOST_RIVALS]


def _odds(candidate: Candidate, hints: Hints) -> float:
    return (
        language_evidence(list(candidate.texts.values()), candidate.name, hints.language)
        + _STANDARD_ODDS * candidate.is_standard
        - DECISIVE * bool(_NOT_SPEECH.search(candidate.base_name))
    )


def _answers(candidates: Sequence[Candidate]) -> tuple[Answer, ...]:
    """A bare name, where it will do, also takes the namesakes in other folders."""
    is_enough = len({each.base_name for each in candidates}) == len(candidates)
    return tuple(
        Answer(each.base_name if is_enough else each.name, next(iter(each.texts.values()), ""))
        for each in candidates
    )


def _question(candidates: Sequence[Candidate], chosen: str = "") -> Question:
    """Where nothing is in doubt but perhaps the user's choice, and any transcript may be chosen."""
    answers = _answers(list(dict.fromkeys(candidates))[:_MOST_RIVALS])
    place = str(candidates[0].folder.title)
    if chosen and not candidates[0].is_named(chosen):
        return Question("transcript", place, answers, "open", chosen)
    return Question("transcript", place, answers, "settled")


def _parts(
    ranked: Sequence[Candidate], losers: set[str]
) -> tuple[dict[Candidate, list[TranscriptEntry]], list[Problem]]:
    """The entries that each candidate adds to those before it, and a warning for the unused."""
    best = ranked[0]
    texts, recordings = dict(best.texts), set(best.recordings)
    parts = {best: list(zip(best.keys, best.transcript.entries, strict=True))}
    warnings = []

    def is_covered(key: _Key) -> bool:
        return key in texts or (key[0], None) in texts or (key[1] is None and key[0] in recordings)

    for each in ranked[1:]:
        pairs = list(zip(each.keys, each.transcript.entries, strict=True))
        fresh = [(key, entry) for key, entry in pairs if key and not is_covered(key)]
        if _is_rejects(each, best):
            fault = "this is a list of rejected recordings. To use it, move its line to another."
            parts[each] = [(key, replace(entry, text="", fault=fault)) for key, entry in fresh]
            continue
        taken, own = _overlap(texts, each.texts)
        agrees = not own or are_alike(taken, own)
        # Beside a standard list, a stray one more likely holds rejects than more of the corpus.
        is_stray = best.is_standard and not each.is_standard
        is_other = each.base_name in losers or bool(_NOT_SPEECH.search(each.base_name))
        adds = (agrees or each.is_beside) and not is_stray and not is_other
        if adds and fresh and (each.texts or each.is_beside):
            parts[each] = pairs if len(fresh) == sum(map(bool, each.keys)) else [*fresh]
            added = {key: entry.text for key, entry in fresh if entry.text.strip()}
            texts |= added
            recordings |= {file for file, _ in added}
        differs = [text.split() for text in taken] != [text.split() for text in own]
        is_printed_form = agrees and bool(_NORMALISED.search(best.name))
        if (differs and not is_printed_form) or (each.texts and fresh and not adds):
            warnings.append(_unused(each, best, in_part=each in parts))
    return {
        each: [
            entry
            for key, entry in own
            if not (key and key in texts and key not in each.texts)  # another has its text
        ]
        for each, own in parts.items()
    }, warnings


def _unused(candidate: Candidate, best: Candidate, *, in_part: bool) -> Problem:
    extent = "was used only for what others lack" if in_part else "was not used"
    message = (
        f"{candidate.name}: {extent}, as the text comes from {best.transcript.source}. "
        "To use it instead, name it with --transcript."
    )
    return Problem("", "warning", message)
