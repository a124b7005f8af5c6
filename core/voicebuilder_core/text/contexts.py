"""Each phone's context as a row of small integers (Zen, Tokuda and Kitamura 2004, section 5.1).

The first HTS_COLUMNS columns are the fields of an HTS English label, in its order and with the
values that Festival 2.5 gives them. So a missing neighbour has 0 syllables, counts of stressed and
accented syllables are one too high, and what a label spells `x` is ABSENT. Where a syllable has a
tone, that takes the place of its accent, counted from FIRST_TONE.
"""

import struct
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.text import intonation
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import CONTENT, ROLES, WORD_CLASSES, Sentence, Word

ABSENT = -1
LARGEST = 254
NO_VOWEL = 0  # the pause's index, which no vowel has
ONSET, NUCLEUS, CODA = range(3)
FIRST_TONE = 2

_HTS_NAMES = (
    *("second_previous_phone", "previous_phone", "phone", "next_phone", "second_next_phone"),
    *("phone_in_syllable", "phone_in_syllable_from_end"),
    *("previous_syllable_stressed", "previous_syllable_accented", "previous_syllable_phones"),
    *("syllable_stressed", "syllable_accented", "syllable_phones"),
    *("syllable_in_word", "syllable_in_word_from_end"),
    *("syllable_in_phrase", "syllable_in_phrase_from_end"),
    *("stressed_before", "stressed_after", "accented_before", "accented_after"),
    *("since_stressed", "until_stressed", "since_accented", "until_accented", "syllable_vowel"),
    *("next_syllable_stressed", "next_syllable_accented", "next_syllable_phones"),
    *("previous_word_class", "previous_word_syllables"),
    *("word_class", "word_syllables", "word_in_phrase", "word_in_phrase_from_end"),
    *("content_before", "content_after", "since_content", "until_content"),
    *("next_word_class", "next_word_syllables"),
    *("previous_phrase_syllables", "previous_phrase_words"),
    *("phrase_syllables", "phrase_words", "phrase_in_utterance", "phrase_in_utterance_from_end"),
    *("end_tone", "next_phrase_syllables", "next_phrase_words"),
    *("utterance_syllables", "utterance_words", "utterance_phrases"),
)
HTS_COLUMNS = len(_HTS_NAMES)
COLUMNS = (
    *_HTS_NAMES,
    "syllable_part",  # ONSET, NUCLEUS or CODA
    "starts_word",
    "ends_word",
    "stress_level",  # as Syllable.stress
    "punctuation",  # index in PUNCTUATION_KINDS of what follows the word, or precedes the pause
    "word_role",  # index in ROLES
)
_INDICES = {name: index for index, name in enumerate(COLUMNS)}
_PHONE = _INDICES["phone"]
# Apart from the phone's neighbours, these change from phone to phone and the rest only by syllable.
_PHONE_COLUMNS = np.r_[
    _PHONE, _INDICES["phone_in_syllable"] + np.arange(2), HTS_COLUMNS + np.arange(3)
]
_SYLLABLE_COLUMNS = np.r_[
    _INDICES["previous_syllable_stressed"] : HTS_COLUMNS, _INDICES["stress_level"] : len(COLUMNS)
]

_Fields = tuple[int, ...]


def column(name: str) -> int:
    return _INDICES[name]


def contexts(sentence: Sentence, phone_set: PhoneSet) -> Indices:
    """(len(sentence.phones()), len(COLUMNS)) int16, from ABSENT to LARGEST."""
    utterance = _Utterance(sentence, phone_set)
    rows = _clamped(list(chain.from_iterable(utterance.rows()))).reshape(-1, len(_SYLLABLE_COLUMNS))
    by_phone = _clamped(utterance.phone_fields).reshape(-1, len(_PHONE_COLUMNS))
    table = np.full((len(by_phone), len(COLUMNS)), ABSENT, np.int16)
    table[:, _SYLLABLE_COLUMNS] = rows.repeat(utterance.row_phones, axis=0)
    table[:, _PHONE_COLUMNS] = by_phone
    for step in (1, 2):
        table[step:, _PHONE - step] = by_phone[:-step, 0]
        table[:-step, _PHONE + step] = by_phone[step:, 0]
    return table


def _clamped(values: list[int]) -> Indices:
    """`struct` packs a list of integers several times faster than NumPy converts it."""
    return np.minimum(np.frombuffer(struct.pack(f"{len(values)}i", *values), np.intc), LARGEST)


class _Utterance:
    """Walks a sentence. Each level's summaries have a blank at both ends, so that item i's
    neighbours are at i and i + 2."""

    def __init__(self, sentence: Sentence, phone_set: PhoneSet) -> None:
        self._phone_set = phone_set
        self._phrases = sentence.phrases()
        self._tones = intonation.end_tones(self._phrases)
        self._syllable_summaries: list[_Fields] = [(0, 0, 0)]
        self._word_summaries: list[_Fields] = [(ABSENT, 0)]
        self._phrase_summaries: list[_Fields] = [(0, 0)]
        tones = {tone: number for number, tone in enumerate(phone_set.tones, FIRST_TONE)}
        for phrase in self._phrases:
            syllables = [syllable for word in phrase for syllable in word.pronunciations[0]]
            self._syllable_summaries += [
                (min(syllable.stress, 1), tones.get(syllable.tone, accent), len(syllable.phones))
                for syllable, accent in zip(syllables, intonation.accents(phrase), strict=True)
            ]
            self._word_summaries += [
                (WORD_CLASSES.index(word.word_class), len(word.pronunciations[0]))
                for word in phrase
            ]
            self._phrase_summaries.append((len(syllables), len(phrase)))
        self._totals = (len(self._syllable_summaries) - 1, len(sentence.words), len(self._phrases))
        for summaries in (self._syllable_summaries, self._word_summaries, self._phrase_summaries):
            summaries.append(summaries[0])
        self._syllable = self._word = self._phrase = 0
        self.row_phones: list[int] = []
        self.phone_fields: list[int] = []

    def rows(self) -> Iterator[_Fields]:
        """A row for each syllable and pause. Fills `row_phones` and `phone_fields` on the way."""
        yield self._pause_row(intonation.NO_MARK)
        minor_breaks = 0
        for phrase in self._phrases:
            yield from self._phrase_rows(phrase, minor_breaks)
            self._phrase += 1
            kind = intonation.punctuation_kind(phrase[-1].punctuation)
            minor_breaks = 0 if kind in intonation.SENTENCE_ENDS else minor_breaks + 1
            yield self._pause_row(kind)

    def _pause_row(self, punctuation: int) -> _Fields:
        self.row_phones.append(1)
        self.phone_fields += (0, ABSENT, ABSENT, ABSENT, ABSENT, ABSENT)
        return (
            *self._syllable_summaries[self._syllable],
            *(ABSENT,) * 16,
            *self._syllable_summaries[self._syllable + 1],
            *self._word_summaries[self._word],
            *(ABSENT,) * 8,
            *self._word_summaries[self._word + 1],
            *self._phrase_summaries[self._phrase],
            *(ABSENT, ABSENT, 1, len(self._phrases), ABSENT),
            *self._phrase_summaries[self._phrase + 1],
            *self._totals,
            *(ABSENT, punctuation, ABSENT),
        )

    def _phrase_rows(self, phrase: Sequence[Word], minor_breaks: int) -> Iterator[_Fields]:
        before, this, after = self._phrase_summaries[self._phrase : self._phrase + 3]
        place = (minor_breaks + 1, len(self._phrases) - minor_breaks, self._tones[self._phrase])
        phrase_fields = (*before, *this, *place, *after, *self._totals)
        first = self._syllable + 1
        places = iter(_syllable_places(self._syllable_summaries[first : first + this[0]]))
        content = _surroundings([int(word.word_class == CONTENT) for word in phrase])
        for index, word in enumerate(phrase):
            before, this, after = self._word_summaries[self._word : self._word + 3]
            position = (index + 1, len(phrase) - index)
            outer = (*before, *this, *position, *content[index], *after, *phrase_fields)
            yield from self._word_rows(word, places, outer)
            self._word += 1

    def _word_rows(
        self, word: Word, places: Iterator[_Fields], outer: _Fields
    ) -> Iterator[_Fields]:
        syllables, index_of = word.pronunciations[0], self._phone_set.index
        extras = (intonation.punctuation_kind(word.punctuation), ROLES.index(word.role))
        for index, syllable in enumerate(syllables):
            before, this, after = self._syllable_summaries[self._syllable : self._syllable + 3]
            phones, count = syllable.phones, len(syllable.phones)
            nucleus = next((i for i in range(count) if phones[i] in self._phone_set.vowels), count)
            vowel = index_of(phones[nucleus]) if nucleus < count else NO_VOWEL
            position = (index + 1, len(syllables) - index)
            own = (*before, *this, *position, *next(places), vowel, *after)
            yield (*own, *outer, syllable.stress, *extras)
            self.row_phones.append(count)
            for i in range(count):
                part = ONSET if i < nucleus else NUCLEUS if i == nucleus else CODA
                starts, ends = index + i == 0, position[1] == count - i == 1
                self.phone_fields += (index_of(phones[i]), i + 1, count - i, part, starts, ends)
            self._syllable += 1


def _syllable_places(summaries: Sequence[_Fields]) -> list[_Fields]:
    """Fields b6 to b15 for the syllables of one phrase."""
    stressed = _surroundings([summary[0] for summary in summaries])
    accented = _surroundings([int(summary[1] == 1) for summary in summaries])
    places: list[_Fields] = []
    for index, (stress, accent) in enumerate(zip(stressed, accented, strict=True)):
        # Festival's counts of what came before pass over the phrase's first syllable.
        skipped = summaries[0] if index else (0, 0)
        stresses = (stress[0] - skipped[0] + 1, stress[1] + 1)
        accents = (accent[0] - (skipped[1] == 1) + 1, accent[1] + 1)
        position = (index + 1, len(summaries) - index)
        places.append((*position, *stresses, *accents, *stress[2:], *accent[2:]))
    return places


def _surroundings(flags: Sequence[int]) -> list[_Fields]:
    """Per item: flagged items before and after it, and steps back and ahead to the nearest."""
    marked = [index for index, flag in enumerate(flags) if flag]
    result: list[_Fields] = []
    before = 0
    for index, flag in enumerate(flags):
        after = len(marked) - before - flag
        back = index - marked[before - 1] if before else 0
        result.append((before, after, back, marked[-after] - index if after else 0))
        before += flag
    return result
