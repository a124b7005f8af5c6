"""Our questions about columns, as HTS's patterns on labels."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from voicebuilder_core.export.hts.clues import Clue, evidence
from voicebuilder_core.text.contexts import ABSENT, HTS_COLUMNS, column
from voicebuilder_core.text.phones import PAUSE
from voicebuilder_core.text.questions import Question
from voicebuilder_core.voice.hts.fields import PHONE_COLUMNS, Field, english_fields
from voicebuilder_core.voice.hts.patterns import Patterns
from voicebuilder_core.voice.hts.translation import ALLOPHONES, SILENCES
from voicebuilder_core.voice.voice import Voice

_NEVER = ("never",)  # no label is this word, and hts_engine needs some pattern
_VALUES = range(ABSENT, 16)  # all that a column after the HTS_COLUMNS can have


@dataclass(frozen=True)
class Asked:
    """patterns ask `question`. opposite: that is the opposite of what the tree asked."""

    question: Question
    patterns: Patterns
    opposite: bool = False


class Asker:
    """Serves the labels of Festival, the HTS demo, Merlin and Flite, which differ in spelling."""

    def __init__(self, voice: Voice) -> None:
        phone_set = voice.phone_set
        self._festival = english_fields(phone_set)
        self._demo = english_fields(phone_set, "demo")
        self._new_demo = english_fields(phone_set, "new demo")
        self._evidence = evidence(voice)
        others = dict.fromkeys(SILENCES, PAUSE) | (ALLOPHONES if voice.reads_english else {})
        self._other_names = {
            name: phone_set.indices[usual]
            for name, usual in others.items()
            if name not in phone_set.safe_names
        }

    @property
    def pause(self) -> Patterns:
        return tuple(self._about_field(column("phone"), 0))

    def ask(self, question: Question) -> Asked:
        if question.column < HTS_COLUMNS:
            found = (p for v in question.values for p in self._about_field(question.column, v))
            return Asked(question, tuple(dict.fromkeys(found)) or _NEVER)
        known = self._evidence[question.column]
        # Patterns cannot say "none of these", but a tree can take the other branch.
        if opposite := known.otherwise in question.values:
            others = tuple(value for value in _VALUES if value not in question.values)
            question = Question(f"it is false that {question.name}", question.column, others)
        clues = (clue for value in question.values for clue in known.clues.get(value, ()))
        found = (pattern for clue in clues for pattern in self._about_clue(clue))
        return Asked(question, tuple(dict.fromkeys(found)) or _NEVER, opposite)

    def _about_field(self, index: int, value: int) -> Iterator[str]:
        field = self._festival[index]
        if value not in field.texts:
            return
        texts = [field.texts[value]]
        if self._new_demo[index].texts[value] == "xx":
            texts.append("xx")
        if index in PHONE_COLUMNS or (index == column("syllable_vowel") and value):
            texts += [name for name, own in self._other_names.items() if own == value]
        if field.texts[value] == "content":
            texts.append("punc")
        for layout, text in itertools.product((field, self._demo[index]), texts):
            yield _anchored(layout, text)

    def _about_clue(self, clue: Clue) -> Iterator[str]:
        names = sorted(clue, key=column)
        fields = [self._festival[column(name)] for name in names]
        for values in itertools.product(*(clue[name] for name in names)):
            pattern, last = "", None
            for field, value in zip(fields, values, strict=True):
                # Neighbours share the delimiter between them.
                pattern += "" if last == field.column - 1 else field.opening
                pattern += field.texts[value] + field.after
                last = field.column
            yield f"{pattern}*"


def _anchored(field: Field, text: str) -> str:
    """Only two fields have the same delimiters, p5 and Festival's h2, and either may be absent."""
    if (field.before, field.after) != ("=", "@") or text not in ("x", "xx"):
        return field.opening + text + field.closing
    return f"*={text}@*/A:*" if field.column in PHONE_COLUMNS else f"*/H:*={text}@*"
