"""One clip's text as a recogniser hears it, and how far that can be trusted."""

import re
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.arrays import Samples
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.transcription.recogniser import (
    LONGEST_SECONDS,
    RATE,
    HeardWord,
    Hearing,
    Recogniser,
    most_characters,
)
from voicebuilder_core.transcription.voicing import voiced_seconds

DOUBTFUL = 0.5  # from here on, the recogniser thinks one of the words more likely wrong than right

_SUSPECT = 0.95  # the doubt of a text whose shape is wrong, however sure the recogniser is
_NO_SPEECH = 0.6  # Whisper's own limit (Radford et al. 2022, section 4.5)
_FEWEST_BYTES_PER_VOICED_SECOND = 8  # in UTF-8, which evens out scripts; English has about 25
_REPEATS = re.compile(r"(.{2,80}?)\1{3,}|(.{12,120}?)\2")
_SHORTEST_HALF_SECONDS = 1.0
_DIP_SAMPLES = RATE // 10
_PEAK = 0.5
_MARKS = ' ,.;:!?"'


@dataclass(frozen=True)
class Draft:
    """doubt: from 0 to 1, the chance that its weakest word is wrong. reason: what to listen for."""

    text: str
    doubt: float
    reason: str


def levelled(samples: Samples) -> Samples:
    """A recogniser takes faint speech for silence."""
    peak = np.abs(samples).max(initial=0)
    return samples * (_PEAK / peak) if peak else samples


def no_text(reason: str) -> Draft:
    return Draft("", 1.0, reason)


def draft_text(samples: Samples, recogniser: Recogniser, language: str, task: Task) -> Draft:
    """Where the recogniser would have to invent, the text stays empty."""
    if len(samples) > LONGEST_SECONDS * RATE:
        return no_text(f"It is longer than {LONGEST_SECONDS:.0f} s. List it as shorter stretches.")
    samples = levelled(samples)
    if not (voiced := voiced_seconds(samples)):
        return no_text("No speech was heard.")
    hearing = recogniser.hear(samples, language, task)
    if not _runs_on(hearing, samples):
        return _judged(hearing, voiced)
    # A loop feeds on its own text, and seldom starts again in other surroundings.
    words: list[HeardWord] = []
    for half in _halves(samples):
        if voiced_seconds(half):
            hearing = recogniser.hear(half, language, task)
            if _runs_on(hearing, half) or hearing.no_speech > _NO_SPEECH:
                words = []
                break
            words += hearing.words
    if not words:
        return no_text("The recogniser repeated itself without end.")
    draft = _judged(Hearing(tuple(words)), voiced)
    return _raised(draft, _SUSPECT, "It was heard in two halves, after a loop.")


def _runs_on(hearing: Hearing, samples: Samples) -> bool:
    return not hearing.finished or len(hearing.text) > most_characters(samples)


def _halves(samples: Samples) -> list[Samples]:
    """Cut at the quietest moment of the middle third. Nothing, if that leaves too little."""
    if len(samples) < 3 * _SHORTEST_HALF_SECONDS * RATE:
        return []
    third = len(samples) // 3
    middle = samples[third : third + third // _DIP_SAMPLES * _DIP_SAMPLES]
    dip = int(np.square(middle).reshape(-1, _DIP_SAMPLES).sum(axis=1).argmin())
    return np.split(samples, [third + dip * _DIP_SAMPLES + _DIP_SAMPLES // 2])


def _judged(hearing: Hearing, voiced: float) -> Draft:
    text = hearing.text
    if hearing.no_speech > _NO_SPEECH or not any(map(str.isalnum, text)):
        return no_text("No words were heard.")
    weakest = min(hearing.words, key=lambda word: word.probability)
    sureness = (1 - hearing.no_speech) * weakest.probability
    draft = Draft(text, 1 - sureness, f'Least sure of "{weakest.text.strip(_MARKS)}".')
    if any(map(str.isdigit, text)):  # "1908" does not tell how it was said
        draft = _raised(draft, DOUBTFUL, "Write its numbers as they are said.")
    if len(text.encode()) < _FEWEST_BYTES_PER_VOICED_SECOND * voiced:
        draft = _raised(draft, _SUSPECT, "Words seem to be missing.")
    if _REPEATS.search(" ".join(re.findall(r"[^\W\d]+", text.casefold())) + " "):
        draft = _raised(draft, _SUSPECT, "Words are repeated.")
    return draft


def _raised(draft: Draft, doubt: float, reason: str) -> Draft:
    """A second cause of doubt, taken as independent of the first."""
    if not draft.text:
        return draft
    both = f"{reason} {draft.reason}" if draft.doubt >= DOUBTFUL else reason
    return replace(draft, doubt=1 - (1 - draft.doubt) * (1 - doubt), reason=both)
