"""Frame contexts from temporal events (section 4.2).

An event is a yes-or-no fact about a unit of speech, such as "the syllable is stressed". A frame's
context is those facts for the unit that it lies in and for both neighbours, and its distance from
each of them on several scales. All of it comes from the phone set and the context columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.hmm.forest import Answers
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.storage.records import require
from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import ABSENT, COLUMNS, LARGEST, column
from voicebuilder_core.text.phones import VOWEL, PhoneSet
from voicebuilder_core.text.questions import Question
from voicebuilder_core.text.sentence import ROLES, WORD_CLASSES

UNITS = ("phone", "syllable", "word", "phrase", "sentence")
NEIGHBOURS = (-1, 0, 1)

_PHONE_CLASSES = 18
_LIKENESS_PER_DIFFERENCE = 0.25  # each class that tells two phones apart scales their likeness


@dataclass(frozen=True)
class Term:
    """A unit's events, placed at its `anchor`, on a `scale`: "time", or a unit of length 1.

    anchor: 0 is the unit's beginning and 1 its end. reach: a first guess at how far they act.
    """

    unit: str
    anchor: float
    scale: str
    reach: float


# On a unit's own scale its beginning and end are always 1 apart, so its middle stands for both.
TERMS = (
    Term("phone", 0.5, "phone", 0.8),
    Term("phone", 0.0, "time", 0.05),
    Term("phone", 1.0, "time", 0.05),
    Term("syllable", 0.5, "syllable", 0.8),
    Term("syllable", 0.0, "time", 0.15),
    Term("syllable", 1.0, "time", 0.15),
    Term("word", 0.5, "word", 0.8),
    Term("word", 0.0, "syllable", 1.2),
    Term("word", 1.0, "syllable", 1.2),
    Term("phrase", 0.5, "phrase", 0.5),
    Term("phrase", 0.0, "syllable", 3.0),
    Term("phrase", 1.0, "syllable", 3.0),
    Term("phrase", 1.0, "time", 0.3),
    Term("sentence", 0.0, "time", 1.5),
    Term("sentence", 1.0, "time", 1.5),
    Term("sentence", 0.0, "word", 3.0),
    Term("sentence", 1.0, "word", 3.0),
)


@dataclass(frozen=True)
class Events:
    """For each of UNITS, its events, as questions about its first phone."""

    by_unit: tuple[tuple[Question, ...], ...]

    def __post_init__(self) -> None:
        require(len(self.by_unit) == len(UNITS) and all(self.by_unit), "a unit has no events")
        known = all(0 <= q.column < len(COLUMNS) for events in self.by_unit for q in events)
        require(known, "an event asks about an unknown column of the contexts")

    @classmethod
    def of(cls, phone_set: PhoneSet) -> "Events":
        def event(name: str, field: str, *values: int) -> Question:
            return Question(name, column(field), values)

        def basics(unit: str) -> tuple[Question, ...]:
            return event(f"any {unit}", "phone", *range(LARGEST + 1)), event("pause", "phone", 0)

        classes = [
            event(name, "phone", *map(phone_set.index, phone_set.classes[name]))
            for name in _telling_classes(phone_set)
        ]
        syllables = (
            event("stressed syllable", "syllable_stressed", 1),
            event("syllable with the main stress", "stress_level", 1),
            event("accented syllable", "syllable_accented", 1),
            event("syllable that opens a word", "syllable_in_word", 1),
            event("syllable that closes a word", "syllable_in_word_from_end", 1),
            event("syllable with no accent after it", "accented_after", 1),
            event("syllable of one or two phones", "syllable_phones", 1, 2),
        )
        words = (
            event("content word", "word_class", 0),
            event("word of one syllable", "word_syllables", 1),
            event(
                "word before punctuation",
                "punctuation",
                *range(1, len(intonation.PUNCTUATION_KINDS)),
            ),
            event("small frequent word", "word_role", *range(1, len(ROLES))),
            event("subject pronoun", "word_role", ROLES.index("subject pronoun")),
            event("determiner", "word_class", WORD_CLASSES.index("det")),
            event("preposition", "word_class", *map(WORD_CLASSES.index, ("in", "to"))),
            event("auxiliary verb", "word_class", *map(WORD_CLASSES.index, ("aux", "md"))),
            event("conjunction", "word_class", WORD_CLASSES.index("cc")),
        )
        phrases = (
            event("falling phrase", "end_tone", intonation.END_TONES.index("L-L%")),
            event("rising question", "end_tone", intonation.END_TONES.index("H-H%")),
            event("first phrase", "previous_phrase_words", 0, ABSENT),
            event("last phrase", "next_phrase_words", 0, ABSENT),
        )
        return cls(
            (
                (*basics("phone"), *classes, event("stressed phone", "syllable_stressed", 1)),
                (*basics("syllable"), *syllables),
                (*basics("word"), *words),
                (*basics("phrase"), *phrases),
                basics("sentence")[:1],
            )
        )

    @cached_property
    def answers(self) -> tuple[Answers, ...]:
        return tuple(map(Answers.of, self.by_unit))

    @cached_property
    def spans(self) -> Indices:
        """(terms, 2): where each term's events start among all events, and how many they are."""
        counts = np.array([len(events) for events in self.by_unit])
        units = [UNITS.index(term.unit) for term in TERMS]
        return np.stack([np.cumsum(counts) - counts, counts], axis=1)[units]


def _telling_classes(phone_set: PhoneSet) -> list[str]:
    """A few phonetic classes, each chosen to tell apart the most phones that are still alike."""
    members = {
        name: np.isin(phone_set.names, phones).astype(int)
        for name, phones in phone_set.classes.items()
    }
    chosen = [VOWEL] if VOWEL in members else []
    while len(chosen) < min(_PHONE_CLASSES, len(members)):
        differences = sum(
            (members[name][:, None] != members[name] for name in chosen),
            np.zeros((len(phone_set.names),) * 2),
        )
        likeness = _LIKENESS_PER_DIFFERENCE**differences
        gains = {
            name: likeness[own[:, None] != own].sum()
            for name, own in members.items()
            if name not in chosen
        }
        chosen.append(max(gains, key=gains.__getitem__))
    return chosen


@dataclass(frozen=True)
class Points:
    """Instants in speech, with their contexts (eq. 9).

    distances: (points, terms, NEIGHBOURS), from each unit's anchor.
    phone: (points,), a row of `events`: (phones, NEIGHBOURS, events), +1 or -1, or 0 for no unit.
    recording, seconds: (points,), which utterance each lies in, and when.
    """

    distances: Array
    phone: Indices
    events: Array
    recording: Indices
    seconds: Vector

    def __post_init__(self) -> None:
        count = len(self.phone)
        terms, neighbours = len(TERMS), len(NEIGHBOURS)
        require(
            self.distances.shape == (count, terms, neighbours),
            f"the points do not each have {terms} by {neighbours} distances",
        )
        require(
            self.recording.shape == self.seconds.shape == (count,),
            "the points do not each have one recording and one time",
        )
        require(
            self.events.ndim == 3 and self.events.shape[1] == neighbours,
            "the phones do not each have events for their own unit and its two neighbours",
        )
        require(self.phone.dtype.kind == "i", "the points' phones are not integers")
        inside = (self.phone >= 0) & (self.phone < len(self.events))
        require(inside.all(), "a point lies in a phone that does not exist")

    def __len__(self) -> int:
        return len(self.phone)

    def states(self, count: int) -> Indices:
        """Which of its phone's `count` states each lies in. The first term measures just that."""
        within = self.distances[:, 0, NEIGHBOURS.index(0)].astype(float) + 0.5
        return np.clip(within * count, 0, count - 1).astype(int)

    @classmethod
    def join(cls, parts: Sequence["Points"]) -> "Points":
        """Each part becomes one recording."""
        firsts = np.cumsum([0, *(len(part.events) for part in parts)])
        return cls(
            np.concatenate([part.distances for part in parts]),
            np.concatenate(
                [part.phone + first for part, first in zip(parts, firsts, strict=False)],
                dtype=np.int32,
            ),
            np.concatenate([part.events for part in parts]),
            np.repeat(np.arange(len(parts), dtype=np.int32), [len(part) for part in parts]),
            np.concatenate([part.seconds for part in parts]),
        )


def locate(events: Events, contexts: Indices, state_seconds: Array, seconds: Vector) -> Points:
    """The contexts of the instants `seconds` of one utterance.

    state_seconds: (phones, states), each state's length. On the phone scale the states are equally
    long, so that a like part of a sound has a like place however the phone is stretched.
    """
    state_edges = np.concatenate([[0], np.cumsum(state_seconds)])
    states = state_seconds.shape[1]
    phone_edges = state_edges[::states]
    firsts = _first_phones(contexts)
    edges = {unit: phone_edges[np.append(first, len(contexts))] for unit, first in firsts.items()}

    def on_scale(scale: str, times: Vector) -> Vector:
        if scale == "time":
            return times
        if scale == "phone":
            return np.interp(times, state_edges, np.arange(len(state_edges)) / states)
        return np.interp(times, edges[scale], np.arange(len(edges[scale])))

    phone = np.clip(np.searchsorted(phone_edges, seconds, side="right") - 1, 0, len(contexts) - 1)
    around = {}  # for each kind of unit: (phones, NEIGHBOURS), the units around each phone
    facts = []
    for unit, answers in zip(UNITS, events.answers, strict=True):
        own = np.searchsorted(firsts[unit], np.arange(len(contexts)), side="right") - 1
        wanted = own[:, None] + NEIGHBOURS
        around[unit] = np.clip(wanted, 0, len(firsts[unit]) - 1)
        exists = wanted == around[unit]  # the first unit has none before it, the last none after
        values = contexts[firsts[unit]][:, answers.columns]
        holds = answers.table[np.arange(len(answers.columns)), values + 1]
        signs = 2 * holds - 1
        facts.append(signs[around[unit]] * exists[:, :, None])

    places = {scale: on_scale(scale, seconds) for scale in {term.scale for term in TERMS}}
    distances = np.empty((len(seconds), len(TERMS), len(NEIGHBOURS)), np.float16)
    for number, term in enumerate(TERMS):
        bounds = on_scale(term.scale, edges[term.unit])
        anchors = bounds[:-1] + term.anchor * np.diff(bounds)
        distances[:, number] = places[term.scale][:, None] - anchors[around[term.unit][phone]]
    facts_of_phones = np.concatenate(facts, axis=2).astype(np.int8)
    return Points(
        distances,
        phone,
        facts_of_phones,
        np.zeros(len(phone), np.int32),
        seconds.astype(np.float32),
    )


def _first_phones(contexts: Indices) -> dict[str, Indices]:
    """Where each unit begins. A pause is a syllable, a word and a phrase of its own."""
    pause = ~is_speech(contexts)
    phrase = pause | np.concatenate([[True], pause[:-1]])
    word = phrase | (contexts[:, column("starts_word")] == 1)
    syllable = word | (contexts[:, column("phone_in_syllable")] == 1)
    begins = (np.ones(len(contexts)), syllable, word, phrase, np.ones(1))
    return dict(zip(UNITS, map(np.flatnonzero, begins), strict=True))
