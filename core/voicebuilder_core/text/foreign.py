"""Words of another language, read by its rules and said with the nearest of a voice's phones."""

import functools
import unicodedata
from collections.abc import Iterable, Iterator

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.general import inventory, ipa, notation
from voicebuilder_core.text.languages import FrontEnd, front_end, rules_for, same_language
from voicebuilder_core.text.markup import resources
from voicebuilder_core.text.sentence import Pronunciation, Syllable
from voicebuilder_core.text.tokens import Token

_NASAL = "\u0303"
_AS_HEARD_IN_ENGLISH = {"ç": "ʃ", "χ": "k", "ɣ": "ɡ", "ʝ": "j", "ø": "ɜ", "œ": "ɜ", "øː": "ɜ"}
_STRESS_MARKS = ("", "ˈ", "ˌ")


def reader_for(language: str, own: FrontEnd) -> FrontEnd:
    """`own` for any kind of its language. Raises TextError if there are no rules for another."""
    if same_language(language, own.language):
        return own
    if (tag := rules_for(language)) is None:
        raise TextError(f'There are no rules for "{language}", so the voice\'s own are used.')
    return _reader(tag)


def borrowed(form: Pronunciation, source: FrontEnd, target: FrontEnd) -> Pronunciation:
    """`source` belongs to no voice, so its phones are IPA or else the built-in English ones."""
    to_ipa = resources.table("arpabet_to_ipa") if source.spelling is None else {}
    form = tuple(Syllable(tuple(to_ipa.get(p, p) for p in s.phones), s.stress) for s in form)
    if target.spelling is not None:
        return target.parse_phones(f"{notation.spell(form)} .", "ipa")
    syllables = (
        _STRESS_MARKS[syllable.stress] + " ".join(map(_english_sound, syllable.phones))
        for syllable in form
    )
    return target.parse_phones(" ".join(syllables), "ipa")


def borrowed_tokens(tokens: Iterable[Token], source: FrontEnd, target: FrontEnd) -> Iterator[Token]:
    """Each word that `source` reads, with its pronunciation, and the punctuation after it."""
    ending = Token("")

    def noting(token: Token) -> Token:
        nonlocal ending
        ending = Token("", ends_sentence=token.ends_sentence, ends_paragraph=token.ends_paragraph)
        return token

    for sentence, ends_paragraph in source.from_tokens(map(noting, tokens)):
        for word in sentence.words:
            (start, end), length = word.span, len(word.text)
            said = borrowed(word.pronunciations[0], source, target)
            yield Token(word.text, [start] * length, [end] * length, pronunciation=said)
            if marks := word.punctuation:
                yield Token(marks, [end] * len(marks), [end] * len(marks))
        if ends_paragraph or ending.ends_sentence:
            yield ending._replace(ends_paragraph=ends_paragraph)
    yield ending


@functools.lru_cache(maxsize=16)
def _reader(tag: str) -> FrontEnd:
    return front_end(tag)


@functools.lru_cache(maxsize=1024)
def _english_sound(phone: str) -> str:
    """In IPA. English ears hear an "n" after a nasal vowel."""
    phone = _AS_HEARD_IN_ENGLISH.get(phone, phone)
    try:
        _reader("en").parse_phones(phone, "ipa")
        sound = phone
    except TextError:
        sound = _english_stand_ins().by_name(phone)
    return f"{sound} n" if _NASAL in unicodedata.normalize("NFD", phone) else sound


@functools.cache
def _english_stand_ins() -> inventory.StandIns:
    sounds = set(resources.table("arpabet_to_ipa").values())
    return inventory.StandIns(inventory.phone_set_of(sounds, ipa.classes))
