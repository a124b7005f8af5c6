"""Where a label holds each column of a context, and how its writers spell the values."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from voicebuilder_core.text.contexts import ABSENT, COLUMNS, HTS_COLUMNS, LARGEST, column
from voicebuilder_core.text.hts_labels import LAYOUT, spellings
from voicebuilder_core.text.phones import PhoneSet

# The HTS demo changed its labels in version 2.3.1: hence "demo" and "new demo".
Dialect = Literal["festival", "demo", "new demo"]

PHONE_COLUMNS = tuple(index for index, name in enumerate(COLUMNS) if name.endswith("phone"))

# Open JTalk's labels, with a mora as a syllable and an accent phrase as a word. Every word is
# taken as unaccented, which such a label writes as an accent on the last mora.
_JAPANESE = (
    "{second_previous_phone}^{previous_phone}-{phone}+{next_phone}={second_next_phone}"
    "/A:{syllable_in_word_from_end}+{syllable_in_word}+{syllable_in_word_from_end}"
    "/B:{}-{}_{}/C:{}_{}+{}/D:{}+{}_{}"
    "/E:{previous_word_syllables}_{previous_word_syllables}!{}_{}-{}"
    "/F:{word_syllables}_{word_syllables}#{}_{}@{word_in_phrase}_{word_in_phrase_from_end}"
    "|{syllable_in_phrase}_{syllable_in_phrase_from_end}"
    "/G:{next_word_syllables}_{next_word_syllables}%{}_{}_{}"
    "/H:{previous_phrase_words}_{previous_phrase_syllables}"
    "/I:{phrase_words}-{phrase_syllables}@{phrase_in_utterance}+{phrase_in_utterance_from_end}"
    "&{phrase_in_utterance}-{phrase_words}|{phrase_in_utterance}+{phrase_syllables}"
    "/J:{next_phrase_words}_{next_phrase_syllables}"
    "/K:{utterance_phrases}+{utterance_words}-{utterance_syllables}"
)
_COUNTS_PLUS_ONE = re.compile("(stressed|accented)_(before|after)")
_ZERO_IS_NOTHING = re.compile("(since|until)_.*|(previous|next)_.*_(phones|syllables|words)")


@dataclass(frozen=True)
class Field:
    """before, after: the delimiters, empty at an end of the label. texts: by value."""

    column: int
    before: str
    after: str
    texts: Mapping[int, str]

    @property
    def opening(self) -> str:
        """How a pattern that asks about this field starts."""
        return f"*{self.before}" if self.before else ""

    @property
    def closing(self) -> str:
        return f"{self.after}*" if self.after else ""


def english_fields(phone_set: PhoneSet, dialect: Dialect = "festival") -> tuple[Field, ...]:
    """One for each of the first HTS_COLUMNS columns, in their order."""
    layout = LAYOUT if dialect == "festival" else LAYOUT.replace("/H:{}={}@", "/H:{}={}^")

    def texts(index: int, _: str) -> dict[int, str]:
        name, own = COLUMNS[index], dict(enumerate(spellings(index, phone_set), ABSENT))
        if dialect == "demo" and name == "content_before":
            return own | _numbers(offset=1)
        if dialect != "new demo":
            return own
        if _COUNTS_PLUS_ONE.fullmatch(name):
            own |= _numbers(offset=-1)
        return own | {ABSENT: "xx"} | ({0: "xx"} if _ZERO_IS_NOTHING.fullmatch(name) else {})

    return _fields(layout.format(*(f"{{{name}}}" for name in COLUMNS[:HTS_COLUMNS])), texts)


def japanese_fields(phone_set: PhoneSet) -> tuple[Field, ...]:
    """Those that have something like a counterpart among the columns."""

    def texts(index: int, before: str) -> dict[int, str]:
        if index in PHONE_COLUMNS:
            return dict(enumerate(("xx", *phone_set.names), ABSENT))
        if before == "/A:":  # moras past the accent
            return {count: str(1 - count) for count in range(1, LARGEST + 1)} | {ABSENT: "xx"}
        return _numbers() | {ABSENT: "xx", 0: "xx"}

    return _fields(_JAPANESE, texts)


def _numbers(*, offset: int = 0) -> dict[int, str]:
    return {value: str(value + offset) for value in range(LARGEST + 1)}


def _fields(layout: str, texts: Callable[[int, str], dict[int, str]]) -> tuple[Field, ...]:
    parts = re.split(r"\{(\w*)\}", layout)
    named = zip(parts[::2], parts[1::2], parts[2::2], strict=False)
    return tuple(
        Field(column(name), before, after, texts(column(name), before))
        for before, name, after in named
        if name
    )
