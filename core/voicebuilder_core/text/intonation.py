"""Pitch accents and phrase-final tones, by rule from word classes and punctuation."""

import functools
from collections.abc import Sequence

from voicebuilder_core.text.sentence import CONTENT, Word

END_TONES = ("NONE", "L-L%", "L-H%", "H-H%")
_NO_TONE, _FALL, _CONTINUATION, _RISE = range(4)

PUNCTUATION_KINDS = (
    "none",
    "comma",
    "full stop",
    "question mark",
    "exclamation mark",
    "colon or semicolon",
    "dash or bracket",
    "quotation mark",
)
NO_MARK, COMMA, FULL_STOP, QUESTION, EXCLAMATION, COLON, DASH, QUOTE = range(8)
SENTENCE_ENDS = (FULL_STOP, QUESTION, EXCLAMATION)
_STRONGEST_FIRST = (
    (QUESTION, "?？؟"),
    (EXCLAMATION, "!！"),
    (FULL_STOP, ".…。।"),
    (COLON, ":;：；"),
    (COMMA, ",，、،"),
    (DASH, "-–—()[]{}"),
)


@functools.lru_cache(maxsize=256)
def punctuation_kind(marks: str) -> int:
    """The index in PUNCTUATION_KINDS of the strongest of these marks."""
    for kind, members in _STRONGEST_FIRST:
        if any(mark in members for mark in marks):
            return kind
    return QUOTE if marks else NO_MARK


def accents(phrase: Sequence[Word]) -> list[int]:
    """Per syllable, 1 on the main stress of a content word. Every phrase gets an accent."""
    chosen = [word.word_class == CONTENT and not word.role for word in phrase]
    chosen[-1] = chosen[-1] or not any(chosen)
    flags = []
    for word, accented in zip(phrase, chosen, strict=True):
        stresses = [syllable.stress for syllable in word.pronunciations[0]]
        main = stresses.index(1 if 1 in stresses else max(stresses)) if accented else -1
        flags += [int(index == main) for index in range(len(stresses))]
    return flags


def end_tones(phrases: Sequence[Sequence[Word]]) -> list[int]:
    """Per phrase, an index in END_TONES. A question rises unless a question word opens it."""
    tones = []
    open_question, starts_sentence = False, True
    for index, phrase in enumerate(phrases):
        asks = any(word.word_class == "wp" for word in _opening(phrase))
        open_question = asks or (open_question and not starts_sentence)
        kind = punctuation_kind(phrase[-1].punctuation)
        starts_sentence = kind in SENTENCE_ENDS
        if kind == QUESTION:
            tones.append(_FALL if open_question else _RISE)
        elif kind in (COMMA, DASH):
            tones.append(_CONTINUATION)
        elif kind in (NO_MARK, QUOTE) and index < len(phrases) - 1:
            tones.append(_NO_TONE)
        else:
            tones.append(_FALL)
    return tones


def _opening(phrase: Sequence[Word]) -> Sequence[Word]:
    """The first word, and the second after a conjunction or preposition ("and why")."""
    return phrase[: 2 if phrase[0].word_class in ("cc", "in", "to") else 1]
