"""From a stranger's questions about labels to a phone set, and questions about columns.

Text and phoneme strings are spoken through these. Labels are not: see `labels`.
"""

import functools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from voicebuilder_core.text.contexts import ABSENT, column
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.phones import MAX_PHONES, PAUSE, VOWEL, PhoneSet
from voicebuilder_core.text.questions import Question
from voicebuilder_core.voice.hts.fields import (
    PHONE_COLUMNS,
    Dialect,
    Field,
    english_fields,
    japanese_fields,
)
from voicebuilder_core.voice.hts.file import ENGLISH_LABELS, JAPANESE_LABELS
from voicebuilder_core.voice.hts.patterns import expression
from voicebuilder_core.voice.hts.trees import HtsQuestion

UNKNOWN_PHONE = "(other)"
SILENCES = (PAUSE, "sil", "h#", "brth")
# Festival's "radio" phone set has these beyond ours.
ALLOPHONES = {"axr": "er", "dx": "d", "el": "l", "em": "m", "en": "n", "hv": "hh", "nx": "n"}

_ASKS_PHONE = re.compile(r"\*(?:-([^\s*?/]+)\+|\^([^\s*?/]+)-|\+([^\s*?/]+)=)\*")
_NEVER: tuple[int, tuple[int, ...]] = (column("phone"), (ABSENT,))
_ENGLISH_SHARE = 0.85  # of the phones asked about: the rest may be a lexicon's own variants


def language_and_phones(
    questions: Sequence[HtsQuestion], label_format: str
) -> tuple[str, PhoneSet]:
    """Voices of many languages keep the HTS demo's HTS_TTS_ENG, so the phones must agree too."""
    phones = sorted({phone for question in questions for phone in _phones(question)})
    phones = [phone for phone in phones if phone not in (*SILENCES, "xx")]
    english = front_end("en").phone_set
    familiar = sum(phone in (*english.names, *ALLOPHONES, "ix", "x") for phone in phones)
    claimed = label_format == ENGLISH_LABELS or familiar > len(english.names) * _ENGLISH_SHARE
    if claimed and familiar >= len(phones) * _ENGLISH_SHARE:
        return "en", english
    phones = phones[: MAX_PHONES - 2]
    listed = {
        phone
        for question in questions
        if re.fullmatch("C-(Phone_)?(Vowel|Boin)s?", question.name, re.IGNORECASE)
        for phone in _phones(question)
    }
    vowels = [phone for phone in phones if phone in listed]
    vowels = vowels or [phone for phone in phones if phone[0].lower() in "aeiou"]
    phone_set = PhoneSet((PAUSE, *phones, UNKNOWN_PHONE), {VOWEL: tuple(vowels)} if vowels else {})
    return "ja" if label_format == JAPANESE_LABELS else "und", phone_set


def column_questions(
    questions: Sequence[HtsQuestion], phone_set: PhoneSet, language: str
) -> tuple[Question, ...]:
    """A question about no column, such as a Japanese word's conjugation, is always answered no."""
    patterns = {pattern for question in questions for pattern in question.patterns}
    asked = {phone for question in questions for phone in _phones(question)}
    silence = next((name for name in SILENCES if name in asked), PAUSE)
    names = dict(enumerate((silence, *phone_set.names[1:])))
    layout = (
        japanese_fields(phone_set)
        if language == "ja"
        else english_fields(phone_set, _dialect(patterns))
    )
    fields = [_with_names(field, names) for field in layout]

    @functools.cache
    def matches(pattern: str) -> list[tuple[int, list[int]]]:
        return [(f.column, values) for f in fields if (values := _values(pattern, f))]

    translated = []
    for name, own in questions:
        found = [match for pattern in own for match in matches(pattern)]
        # Two fields may share their delimiters. The question is about the one that it fits best.
        index, values = _NEVER
        if found:
            index = Counter(index for index, _ in found).most_common(1)[0][0]
            values = tuple(sorted({v for other, some in found if other == index for v in some}))
        translated.append(Question(name, index, values))
    return tuple(translated)


def _phones(question: HtsQuestion) -> Iterator[str]:
    for pattern in question.patterns:
        if match := _ASKS_PHONE.fullmatch(pattern):
            yield "".join(match.groups(""))


def _dialect(patterns: set[str]) -> Dialect:
    if any(re.search(r"(?<![a-z])xx(?![a-z])", pattern) for pattern in patterns):
        return "new demo"
    carets = any(re.fullmatch(r"\*(=[\d?]+\^|\^[\d?]+=)\*", pattern) for pattern in patterns)
    return "demo" if carets else "festival"


def _with_names(field: Field, names: dict[int, str]) -> Field:
    """The file's own names for phones, which need not be safe ones."""
    if field.column == column("syllable_vowel"):
        names = {value: name for value, name in names.items() if value}
    elif field.column not in PHONE_COLUMNS:
        return field
    return replace(field, texts={**field.texts, **names})


def _values(pattern: str, field: Field) -> list[int]:
    if not (pattern.startswith(field.opening) and pattern.endswith(field.closing)):
        return []
    text = pattern[len(field.opening) : len(pattern) - len(field.closing)]
    if "*" in text or ("?" in text and field.column in PHONE_COLUMNS):  # `?` is meant for a digit
        return []
    if "?" not in text:
        return [value for value, own in field.texts.items() if own == text]
    return [value for value, own in field.texts.items() if expression(text).search(own)]
