"""The yes-or-no questions that decision trees may ask of a phone's context."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Mask
from voicebuilder_core.storage.records import require
from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import ABSENT, COLUMNS, FIRST_TONE, LARGEST, NO_VOWEL, column
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import ROLES, WORD_CLASSES


@dataclass(frozen=True)
class Question:
    """Yes where `contexts[:, column]` is one of `values`."""

    name: str
    column: int
    values: tuple[int, ...]

    def __post_init__(self) -> None:
        require(0 <= self.column < len(COLUMNS), "a question asks about an unknown column")
        in_range = self.values and min(self.values) >= ABSENT and max(self.values) <= LARGEST
        require(in_range, "a question's values are missing or out of range")


_PHONES = {
    "phone": "the phone",
    "previous_phone": "the previous phone",
    "next_phone": "the next phone",
    "second_previous_phone": "the phone two back",
    "second_next_phone": "the phone two ahead",
}
_WORDS = {"word": "the word", "previous_word": "the previous word", "next_word": "the next word"}
_CLASS_NAMES = (
    *("a content word", "an auxiliary verb", "a conjunction", "a determiner", "a preposition"),
    *("a modal verb", "a possessive pronoun", "an infinitive marker", "a question word"),
)
_TONE_NAMES = ("no tone", "a fall", "a slight rise", "a high rise")
# Column, what it counts, its least value, and the greatest value worth asking about.
_COUNTS = (
    ("phone_in_syllable", "the phone's place in its syllable", 1, 6),
    ("phone_in_syllable_from_end", "the phone's place from its syllable's end", 1, 6),
    ("previous_syllable_phones", "the number of phones in the previous syllable", 0, 6),
    ("syllable_phones", "the number of phones in the syllable", 1, 6),
    ("next_syllable_phones", "the number of phones in the next syllable", 0, 6),
    ("syllable_in_word", "the syllable's place in its word", 1, 5),
    ("syllable_in_word_from_end", "the syllable's place from its word's end", 1, 5),
    ("syllable_in_phrase", "the syllable's place in its phrase", 1, 20),
    ("syllable_in_phrase_from_end", "the syllable's place from its phrase's end", 1, 20),
    ("stressed_before", "the number of earlier stresses in the phrase, plus one,", 1, 12),
    ("stressed_after", "the number of later stresses in the phrase, plus one,", 1, 12),
    ("accented_before", "the number of earlier accents in the phrase, plus one,", 1, 7),
    ("accented_after", "the number of later accents in the phrase, plus one,", 1, 7),
    ("since_stressed", "the number of syllables since a stress", 0, 5),
    ("until_stressed", "the number of syllables until a stress", 0, 5),
    ("since_accented", "the number of syllables since an accent", 0, 8),
    ("until_accented", "the number of syllables until an accent", 0, 8),
    ("previous_word_syllables", "the number of syllables in the previous word", 0, 5),
    ("word_syllables", "the number of syllables in the word", 1, 5),
    ("next_word_syllables", "the number of syllables in the next word", 0, 5),
    ("word_in_phrase", "the word's place in its phrase", 1, 12),
    ("word_in_phrase_from_end", "the word's place from its phrase's end", 1, 12),
    ("content_before", "the number of earlier content words in the phrase", 0, 8),
    ("content_after", "the number of later content words in the phrase", 0, 8),
    ("since_content", "the number of words since a content word", 0, 4),
    ("until_content", "the number of words until a content word", 0, 4),
    ("previous_phrase_syllables", "the number of syllables in the previous phrase", 0, 20),
    ("previous_phrase_words", "the number of words in the previous phrase", 0, 12),
    ("phrase_syllables", "the number of syllables in the phrase", 1, 24),
    ("phrase_words", "the number of words in the phrase", 1, 16),
    ("next_phrase_syllables", "the number of syllables in the next phrase", 0, 20),
    ("next_phrase_words", "the number of words in the next phrase", 0, 12),
    ("phrase_in_utterance", "the phrase's place in the sentence", 1, 4),
    ("phrase_in_utterance_from_end", "the phrase's place from the sentence's end", 1, 4),
    ("utterance_syllables", "the number of syllables in the sentence", 1, 32),
    ("utterance_words", "the number of words in the sentence", 1, 24),
    ("utterance_phrases", "the number of phrases in the sentence", 1, 4),
)
_LARGEST_EXACT = 6  # one exact larger count singles out a few sentences, and does not generalise
_EVERY_STEP_UNTIL = 12

_Candidate = tuple[str, str, Iterable[int]]


def questions(phone_set: PhoneSet) -> tuple[Question, ...]:
    """No two ask for the same values of the same column."""
    distinct: dict[tuple[int, tuple[int, ...]], Question] = {}
    sources = (_about_phones(phone_set), _about_tones(phone_set), _about_categories())
    for source in (*sources, _about_counts()):
        for name, column_name, values in source:
            key = (column(column_name), tuple(sorted(set(values))))
            if key[1] and key not in distinct:
                distinct[key] = Question(name, *key)
    return tuple(distinct.values())


def answer_table(questions: Sequence[Question]) -> Mask:
    """(questions, 256), indexed by [question, value + 1]."""
    table = np.zeros((len(questions), LARGEST + 2), bool)
    rows = np.repeat(np.arange(len(questions)), [len(question.values) for question in questions])
    table[rows, [value + 1 for question in questions for value in question.values]] = True
    return table


def _with_article(noun: str) -> str:
    return f"{'an' if noun[:1] in 'aeiou' else 'a'} {noun}"


def _about_phones(phone_set: PhoneSet) -> Iterator[_Candidate]:
    groups: list[tuple[str, tuple[str, ...]]] = [
        (f'"{name}"', (name,)) for name in phone_set.names[1:]
    ]
    for name, members in phone_set.classes.items():
        is_adjective = name.endswith("voiced")
        groups.append((name if is_adjective else _with_article(name), members))
    for name, subject in _PHONES.items():
        yield f"{subject} is a pause", name, [0]
        if name != "phone":
            yield f"{subject} is absent", name, [ABSENT]
            yield f"{subject} is a pause or absent", name, [ABSENT, 0]
        for description, members in groups:
            yield f"{subject} is {description}", name, map(phone_set.index, members)
    yield "the syllable has no vowel", "syllable_vowel", [NO_VOWEL]
    for description, members in groups:
        if phone_set.vowels.issuperset(members):
            indices = map(phone_set.index, members)
            yield f"the syllable's vowel is {description}", "syllable_vowel", indices


def _about_tones(phone_set: PhoneSet) -> Iterator[_Candidate]:
    """Tones in pitch numbers, such as 214, are also grouped by where they start and end."""
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for value, tone in enumerate(phone_set.tones, FIRST_TONE):
        groups[f"tone {tone}"].append(value)
        if len(tone) > 1 and tone.isdecimal():
            for edge, level in (("starts", tone[0]), ("ends", tone[-1])):
                groups[f"a tone that {edge} {'high' if level > '3' else 'low'}"].append(value)
    for side in ("", "previous_", "next_"):
        for description, values in groups.items():
            subject = f"the {side.replace('_', ' ')}syllable"
            yield f"{subject} has {description}", f"{side}syllable_accented", values


def _about_categories() -> Iterator[_Candidate]:
    for quality in ("stressed", "accented"):
        yield f"the syllable is {quality}", f"syllable_{quality}", [1]
        yield f"the syllable is un{quality}", f"syllable_{quality}", [0]
        for side in ("previous", "next"):
            yield f"the {side} syllable is {quality}", f"{side}_syllable_{quality}", [1]
    for word, subject in _WORDS.items():
        for index, description in enumerate(_CLASS_NAMES):
            yield f"{subject} is {description}", f"{word}_class", [index]
        yield f"{subject} is a function word", f"{word}_class", range(1, len(WORD_CLASSES))
    for index, description in enumerate(_TONE_NAMES):
        yield f"the phrase ends with {description}", "end_tone", [index]
    yield "the phrase ends with a rise", "end_tone", [2, 3]
    for index, part in enumerate(("onset", "nucleus", "coda")):
        yield f"the phone is in its syllable's {part}", "syllable_part", [index]
    yield "the phone starts a word", "starts_word", [1]
    yield "the phone ends a word", "ends_word", [1]
    yield "the syllable has primary stress", "stress_level", [1]
    yield "the syllable has secondary stress", "stress_level", [2]
    for index, kind in enumerate(intonation.PUNCTUATION_KINDS):
        description = _with_article(kind) if index else "no punctuation"
        yield f"the word is followed by {description}", "punctuation", [index]
    yield "the word ends a sentence", "punctuation", intonation.SENTENCE_ENDS
    for index, role in enumerate(ROLES[1:], 1):
        yield f"the word is {_with_article(role)}", "word_role", [index]
    yield "the word is one of the commonest small words", "word_role", range(1, len(ROLES))
    pronouns = [ROLES.index(role) for role in ("subject pronoun", "object pronoun", "possessive")]
    yield "the word is a pronoun", "word_role", pronouns


def _about_counts() -> Iterator[_Candidate]:
    for name, subject, least, greatest in _COUNTS:
        for count in range(least, greatest + 1):
            if count <= _LARGEST_EXACT:
                yield f"{subject} is {count}", name, [count]
            if count <= _EVERY_STEP_UNTIL or count % 2 == 0:
                yield f"{subject} is at most {count}", name, range(least, count + 1)
            if least == 0 and 1 < count <= 3:  # 0 stands for "there is none", not for "near"
                yield f"{subject} is 1 to {count}", name, range(1, count + 1)
