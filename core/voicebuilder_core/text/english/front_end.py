"""English text to sentences: cut, normalise, phrase and pronounce."""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal

from voicebuilder_core.text.english import (
    characters,
    homograph_choice,
    lexicon,
    notation,
    phrasing,
    resources,
    sentence_ends,
)
from voicebuilder_core.text.english.normalisation import SpokenToken, abbreviations, normalise
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.reading import TokenReader
from voicebuilder_core.text.sentence import CONTENT, Pronunciation, Sentence, Word
from voicebuilder_core.text.tokens import Token
from voicebuilder_core.text.user_lexicon import Lexicon, ParsedLexicon

BEFORE_VOWELS = {"the": syllabify(["DH", "IY0"]), "to": syllabify(["T", "UW0"])}


class EnglishFrontEnd(TokenReader):
    """See `languages.FrontEnd`. `kind` is the tag whose dates and money are meant: "en-AU"."""

    language = "en"
    spelling = None

    def __init__(
        self, preferred: Mapping[str, Pronunciation], own: Lexicon, kind: str = "en"
    ) -> None:
        self._kind = kind
        self.phone_set = resources.phone_set()
        self._preferred = dict(preferred)
        self._entries = ParsedLexicon(own, self.parse_entry)

    def from_tokens(self, tokens: Iterable[Token]) -> Iterator[tuple[Sentence, bool]]:
        tokens = self._entries.marked(tokens, plain=self.keeps_whole)
        for group, ends_paragraph in sentence_ends.split(tokens):
            spoken = normalise(group, self._kind)
            if not spoken and not ends_paragraph:
                continue
            # Figures can swell a few tokens into many words.
            written = [word.text + word.punctuation for word in spoken]
            edges = [0, *phrasing.cuts(written, phrasing.LONGEST_SENTENCE), len(spoken)]
            for start, end in pairwise(edges):
                sentence = self._sentence(spoken[start:end], group)
                yield sentence, ends_paragraph and end == len(spoken)

    def unspeakable(self, text: str) -> str:
        return characters.unspeakable(text)

    def parse_phones(self, phones: str, alphabet: Literal["ipa", "arpabet"]) -> Pronunciation:
        return notation.from_ipa(phones) if alphabet == "ipa" else notation.from_arpabet(phones)

    def parse_entry(self, phones: str) -> Pronunciation:
        is_ipa = not phones.isascii() or phones.strip().startswith(("/", "["))
        return self.parse_phones(phones, "ipa" if is_ipa else "arpabet")

    def format_entry(self, pronunciation: Pronunciation) -> str:
        return " ".join(lexicon.symbols_of(pronunciation))

    def keeps_whole(self, word: str) -> bool:
        """Whether the rules leave a word in lower case as it is."""
        is_plain = re.fullmatch("[a-z]+(?:'[a-z]+)?", word) and word not in abbreviations()
        return bool(is_plain)

    def _sentence(self, spoken: Sequence[SpokenToken], written: Sequence[Token]) -> Sentence:
        texts = [word.text.lower() for word in spoken]
        pauses = phrasing.pauses(texts, [word.punctuation for word in spoken]) if spoken else []
        ends = [index + 1 for index, pause in enumerate(pauses) if pause]
        readings = homograph_choice.choose(spoken, written)
        words: list[Word] = []
        for start, end in pairwise([0, *ends]):
            words += self._phrase(spoken[start:end], readings[start:end])
        return Sentence(tuple(words))

    def _phrase(
        self, spoken: Sequence[SpokenToken], readings: Sequence[Pronunciation | None]
    ) -> list[Word]:
        """From the last word back, because a word may depend on the sound that follows it."""
        words: list[Word] = []
        for item, reading in zip(reversed(spoken), reversed(readings), strict=True):
            text = item.text.lower()
            is_letter = len(text) == 1 and item.text.isupper()
            if item.pronunciation or is_letter:
                entry = lexicon.DictionaryEntry(
                    (item.pronunciation or lexicon.letter_name(text),), False
                )
                first, decided = entry.pronunciations[0], True
            elif own := self._own_entry(text):
                usual = self._preferred.get(text)
                entry, first, decided = own, own.pronunciations[0], False
                if usual:  # a habit counts only if the entry still has it
                    first, decided = usual if usual in own.pronunciations else first, True
            elif reading:
                listed = lexicon.look_up(text)
                entry = lexicon.DictionaryEntry((reading,), False) if listed.guessed else listed
                first, decided = reading, True
            else:
                entry = lexicon.look_up(text, item.text[:2].isupper() or item.text[1:] == "'s")
                first, decided = self._choose(text, entry, words[-1] if words else None)
            forms = entry.pronunciations
            for form in (first, None if decided else self._preferred.get(text)):
                if form and form is not forms[0]:
                    forms = (form, *(other for other in forms if other != form))
            word = Word(
                text=text,
                pronunciations=forms,
                word_class=CONTENT if is_letter else _groups("classes").get(text, CONTENT),
                punctuation=item.punctuation,
                pause_after=not words,
                guessed=entry.guessed,
                span=item.span,
                by_context=decided,
                role="" if is_letter else _groups("roles").get(text, ""),
            )
            words.append(word)
        return words[::-1]

    def _own_entry(self, text: str) -> lexicon.DictionaryEntry | None:
        forms = self._entries.get(text)
        if not forms and text.endswith("'s"):
            forms = tuple(map(lexicon.possessive, self._entries.get(text[:-2])))
        return lexicon.DictionaryEntry(forms, False) if forms else None

    def _choose(
        self, text: str, entry: lexicon.DictionaryEntry, following: Word | None
    ) -> tuple[Pronunciation, bool]:
        """The pronunciation to put first, and whether the context decided it."""
        known = entry.pronunciations
        if following is None and text in resources.word_list("full_before_pauses"):
            return next(form for form in known if form[0].stress), True
        if following and text in BEFORE_VOWELS and following.phones[0] in self.phone_set.vowels:
            return BEFORE_VOWELS[text], True
        return known[0], False


@functools.cache
def _groups(name: str) -> dict[str, str]:
    """Each listed word's class or role."""
    groups = resources.table("function_words")[name]
    return {word: group for group, words in groups.items() for word in words.split()}
