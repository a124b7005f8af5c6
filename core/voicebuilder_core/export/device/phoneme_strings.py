"""Phoneme strings, which a device speaks in any language: `hh ax . 'l ow |, 'w er l d |.`

The runtime's phonemes.c reads them. A string carries all that the trees ask about.
"""

from collections.abc import Iterator

from voicebuilder_core.text.contexts import FIRST_TONE
from voicebuilder_core.text.intonation import PUNCTUATION_KINDS, QUOTE, punctuation_kind
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import CONTENT, ROLES, WORD_CLASSES, Sentence, Syllable, Word

_STRESS_MARKS = ("", "'", ",")
_MARKS = dict(zip(range(len(PUNCTUATION_KINDS)), ["", *',.?!:-"'], strict=True))


def spellings(phone_set: PhoneSet) -> list[str]:
    """Each phone's own name, or its ASCII one where the notation would misread that."""
    return [
        safe if name[0] in ".',{" or "|" in name or not name.isprintable() else name
        for name, safe in zip(phone_set.names, phone_set.safe_names, strict=True)
    ]


def phone_numbers(phone_set: PhoneSet) -> dict[str, int]:
    """By both names. The pause has none: a word's end brings it."""
    names = [*enumerate(phone_set.safe_names), *enumerate(spellings(phone_set))]
    return {name: index for index, name in names if index}


def tags(phone_set: PhoneSet) -> dict[str, tuple[str, int]]:
    """Each tag's kind, and its value in the contexts."""
    return {
        **{_tag(name): ("class", n) for n, name in enumerate(WORD_CLASSES) if name != CONTENT},
        **{_tag(name): ("role", n) for n, name in enumerate(ROLES) if name},
        **{_tag(f"tone {name}"): ("tone", n) for n, name in enumerate(phone_set.tones, FIRST_TONE)},
    }


def phoneme_string(sentence: Sentence, phone_set: PhoneSet) -> str:
    names = dict(zip(phone_set.names, spellings(phone_set), strict=True))
    return " ".join(token for word in sentence.words for token in _tokens(word, names, phone_set))


def _tokens(word: Word, names: dict[str, str], phone_set: PhoneSet) -> Iterator[str]:
    yield from (_tag(name) for name in (word.word_class, word.role) if name not in (CONTENT, ""))
    for index, syllable in enumerate(word.pronunciations[0]):
        # A word with no dot would be divided at its vowels.
        if index or sum(phone in phone_set.vowels for phone in syllable.phones) > 1:
            yield "."
        yield from _syllable(syllable, names, phone_set)
    kind = punctuation_kind(word.punctuation)
    usual_pause = bool(kind) and kind != QUOTE
    yield "|" + _MARKS[kind] + ("" if word.pause_after == usual_pause else "|~"[usual_pause])


def _syllable(syllable: Syllable, names: dict[str, str], phone_set: PhoneSet) -> list[str]:
    first, *rest = (names[phone] for phone in syllable.phones)
    tone = [_tag(f"tone {syllable.tone}")] if syllable.tone in phone_set.tones else []
    return [_STRESS_MARKS[syllable.stress] + first, *rest, *tone]


def _tag(name: str) -> str:
    return "{" + "-".join(name.replace("|", " ").split()) + "}"
