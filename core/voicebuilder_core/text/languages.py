"""What every language's front end offers, and how to get one."""

import difflib
import functools
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Literal, Protocol

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.english.front_end import EnglishFrontEnd
from voicebuilder_core.text.english.through_espeak import EnglishThroughEspeak
from voicebuilder_core.text.general import (
    espeak,
    inventory,
    japanese,
    kana_speller,
    kanji,
    notation,
    resources,
    rewriting,
)
from voicebuilder_core.text.general.espeak_speller import EspeakSpeller
from voicebuilder_core.text.general.fitted import FittedFrontEnd, FittedSpelling
from voicebuilder_core.text.general.front_end import GeneralFrontEnd, Speller
from voicebuilder_core.text.general.letter_speller import LetterSpeller, letter_sounds
from voicebuilder_core.text.general.syllables import sounds_of
from voicebuilder_core.text.general.writing import is_ideograph
from voicebuilder_core.text.lexicon_files import import_lexicon
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Pronunciation, Sentence
from voicebuilder_core.text.tokens import Token
from voicebuilder_core.text.user_lexicon import Lexicon, ParsedLexicon

ENGLISH = "en"
FEWEST_ENTRIES_TO_LEARN_FROM = 50

_MOST_ENTRIES_TO_LEARN_FROM = 10_000
_SHAVIAN = "en-shaw"  # English in another alphabet, which the English rules cannot read
_TAG = re.compile(r"[a-z]{2,3}(?:-[a-z0-9]{1,8})*|x(?:-[a-z0-9]{1,8})+")
_ALWAYS_ENGLISH = (ENGLISH, "en-us", "eng", "english")


class FrontEnd(Protocol):
    """Keeps no running state, so threads may share one."""

    @property
    def language(self) -> str: ...

    @property
    def phone_set(self) -> PhoneSet:
        """Outside English it comes from a corpus, and without one it holds only the pause."""

    @property
    def spelling(self) -> FittedSpelling | None:
        """None for the built-in English."""

    def read(self, text: str) -> Sentence:
        """A whole transcript as one utterance. It has no words if nothing is speakable."""

    def sentences(self, text: str | Iterable[str]) -> Iterator[Sentence]:
        """Sentences of bounded length, lazily, from a string or a stream of chunks."""

    def from_tokens(self, tokens: Iterable[Token]) -> Iterator[tuple[Sentence, bool]]:
        """Each sentence, and whether it ends a paragraph. Only one that does may lack words."""

    def unspeakable(self, text: str) -> str:
        """The distinct characters of `text` that are skipped, such as emoji or another script."""

    def parse_phones(self, phones: str, alphabet: Literal["ipa", "arpabet"]) -> Pronunciation:
        """A pronunciation in markup. Raises TextError on an unknown symbol."""

    def parse_entry(self, phones: str) -> Pronunciation:
        """A pronunciation in the user's lexicon. Raises TextError on an unknown symbol."""

    def format_entry(self, pronunciation: Pronunciation) -> str:
        """What `parse_entry` reads back."""


def front_end(
    language: str = ENGLISH,
    *,
    lexicon: Lexicon | None = None,
    letters: bool = False,
    preferred: Mapping[str, Pronunciation] | None = None,
    spelling: FittedSpelling | None = None,
    phone_set: PhoneSet = inventory.OPEN,
) -> FrontEnd:
    """With `letters`, or for a tag that has no rules, words are read from their letters.

    The rest is what a voice has learned. `preferred` holds a speaker's usual way to say a word,
    used unless the context decides.
    """
    lexicon, preferred = lexicon or {}, preferred or {}
    letters = spelling.letters if spelling else letters
    tag = _normal(language) if letters else rules_for(language)
    letters = letters or tag is None
    if tag == ENGLISH and not letters and spelling is None:
        return EnglishFrontEnd(preferred, lexicon, _kind(language, ENGLISH))
    if letters:
        base: GeneralFrontEnd | EnglishFrontEnd = _general(
            _normal(language), language, LetterSpeller()
        )
        symbols = {one for forms in lexicon.values() for form in forms for one in form.split()}
        tonal = notation.uses_tones(symbols)
    elif phone_set.tones == japanese.TONES and spelling and not spelling.rules:
        base = _general(language, "ja", kana_speller.KanaSpeller(), kana_speller.phone_set())
        tonal = False
    elif tag == ENGLISH:
        base, tonal = EnglishFrontEnd({}, {}, _kind(language, ENGLISH)), False
    else:
        speller = _speller(tag)
        base, tonal = (
            _general(tag or language, _kind(language, tag or language), speller),
            speller.tonal,
        )
    tonal = tonal or any(tone.isdecimal() for tone in phone_set.tones)
    if spelling is None:
        spelling = FittedSpelling(
            letters, _letter_rules(tuple(lexicon.items()), tonal) if letters else {}
        )
    return FittedFrontEnd(
        base, spelling, phone_set, lexicon=lexicon, preferred=preferred, tonal=tonal
    )


def read_lexicon(path: Path | None, language: str, *, letters: bool = False) -> Lexicon:
    """The entries of a user's file, if there is one. The language is checked either way."""
    reader = front_end(language, letters=letters)
    return import_lexicon(path, reader.parse_entry) if path else {}


def letters_warning(language: str, spelling: FittedSpelling | None) -> str:
    """For a user who did not ask for letters. Empty if the language has rules."""
    if rules_for(language) or (spelling and spelling.rules):
        return ""
    return (
        f'There are no rules for the language "{language}", so its letters serve as phones. '
        "Check the tag, or give a lexicon if the spelling is far from the sound."
    )


def is_english(language: str) -> bool:
    """Whether the built-in rules serve it."""
    try:
        return rules_for(language) == ENGLISH
    except TextError:
        return False


def same_language(one: str, other: str) -> bool:
    """Whether two tags or names mean one language, in any of its kinds."""
    tags = (rules_for(language) or _normal(language) for language in (one, other))
    # Private tags all start with "x-", and only the whole of one names its language.
    return len({tag if tag.startswith("x-") else tag.partition("-")[0] for tag in tags}) == 1


def language_names() -> dict[str, str]:
    """The languages that have rules, by tag, in the order of their names."""
    names = {tag: one.name for tag, one in espeak.languages().items() if tag not in _ALWAYS_ENGLISH}
    return dict(sorted((names | {ENGLISH: "English (America)"}).items(), key=lambda item: item[1]))


def rules_for(language: str) -> str | None:
    """The tag in `language_names` that serves a tag or a name. None for another well-formed tag."""
    wanted = _normal(language)
    if wanted in _ALWAYS_ENGLISH:
        return ENGLISH
    names = language_names()
    known = {name.lower().partition(" (")[0]: tag for tag, name in sorted(names.items())[::-1]}
    known |= {name.lower(): tag for tag, name in names.items()}
    known |= resources.table("languages")["aliases"] | {tag: tag for tag in names}
    parts = wanted.split("-")
    for count in range(len(parts), 0, -1):
        if tag := known.get("-".join(parts[:count])):
            return tag
    if _TAG.fullmatch(wanted):
        return None
    near = difflib.get_close_matches(wanted, known, 1)
    hint = f'Did you mean "{known[near[0]]}", {names[known[near[0]]]}? ' if near else ""
    raise TextError(
        f'"{language}" is not a language\'s tag. {hint}Use one such as "de" or "pt-BR"; '
        "`voicebuilder pronounce --languages` lists those that have rules."
    )


def skipping_advice(language: str, skipped: str) -> str:
    """What would make a voice read these characters, as a sentence. Mostly nothing."""
    has_kanji = any(map(is_ideograph, skipped)) and same_language(language, "ja")
    if has_kanji and not kanji.is_installed():
        return (
            'Kanji need the extra "japanese": pip install ".[japanese]" in Voicebuilder\'s folder.'
        )
    return ""


def _general(
    tag: str, kind: str, speller: Speller, phone_set: PhoneSet = inventory.OPEN
) -> GeneralFrontEnd:
    """`kind` is the tag whose conventions hold, which may be narrower than that of the rules."""
    if isinstance(speller, EspeakSpeller) and tag.startswith("en-") and tag != _SHAVIAN:
        return EnglishThroughEspeak(tag, speller, kind)
    # Here, since the built-in English starts sooner without the other languages' grammars.
    from voicebuilder_core.text.normalising.normaliser import Normaliser

    normalise = Normaliser(_normal(kind), speller.can_say).tokens
    if (
        tag.partition("-")[0] == "ja"
        and kanji.is_installed()
        and not isinstance(speller, LetterSpeller)
    ):
        return GeneralFrontEnd(
            tag, speller, lambda tokens: kanji.in_kana(normalise(tokens)), phone_set
        )
    return GeneralFrontEnd(tag, speller, normalise, phone_set)


def _kind(language: str, tag: str) -> str:
    """The tag as given if it only narrows that of the rules, as "es-MX" does "es-419"."""
    given = _normal(language)
    return given if "-" in given and given.partition("-")[0] == tag.partition("-")[0] else tag


def _normal(language: str) -> str:
    return language.strip().lower().replace("_", "-")


@functools.lru_cache(maxsize=4)
def _speller(tag: str) -> EspeakSpeller:
    return EspeakSpeller(espeak.languages()[tag])


@functools.lru_cache(maxsize=1)
def _letter_rules(entries: tuple[tuple[str, tuple[str, ...]], ...], tonal: bool) -> rewriting.Rules:
    """A few entries are corrections. Many show how the language's letters sound."""
    if len(entries) < FEWEST_ENTRIES_TO_LEARN_FROM:
        return {}
    chosen = dict(sorted(entries)[:: 1 + len(entries) // _MOST_ENTRIES_TO_LEARN_FROM])
    parsed = ParsedLexicon(chosen, functools.partial(notation.parse, tonal=tonal))
    pairs = [(letter_sounds(word), sounds_of(parsed.get(word)[0])) for word in chosen]
    return rewriting.learn(pairs, rewriting.align(pairs, learning=pairs))
