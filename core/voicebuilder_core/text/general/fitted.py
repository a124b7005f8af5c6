"""A front end fitted to one voice: the user's entries, the speaker's habits, and its phones."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from voicebuilder_core.text.english.front_end import EnglishFrontEnd
from voicebuilder_core.text.general import inventory, japanese, notation, rewriting
from voicebuilder_core.text.general.front_end import GeneralFrontEnd
from voicebuilder_core.text.general.syllables import Sound, sounds_of, syllabify
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.reading import TokenReader
from voicebuilder_core.text.sentence import Pronunciation, Sentence, Word
from voicebuilder_core.text.tokens import Token, tokenise
from voicebuilder_core.text.user_lexicon import Lexicon, ParsedLexicon


@dataclass(frozen=True)
class FittedSpelling:
    """How text leads to the phones of a voice that has phones of its own.

    letters: words start as their letters, and not as the language's rules say them.
    rules: from there to the phones of the user's lexicon or of the corpus's labels.
    """

    letters: bool = False
    rules: rewriting.Rules = field(default_factory=dict)


class FittedFrontEnd(TokenReader):
    """See `languages.FrontEnd`."""

    def __init__(
        self,
        base: GeneralFrontEnd | EnglishFrontEnd,
        spelling: FittedSpelling,
        phone_set: PhoneSet,
        *,
        lexicon: Lexicon,
        preferred: Mapping[str, Pronunciation],
        tonal: bool,
    ) -> None:
        self.language, self.phone_set, self.spelling = base.language, phone_set, spelling
        self._base, self._preferred, self._tonal = base, preferred, tonal
        self._entries = ParsedLexicon(lexicon, self.parse_entry)
        self._stand_ins = inventory.StandIns(phone_set)
        # Letters that stand for themselves are no guess: the user chose them.
        self._guesses = spelling.letters and bool(spelling.rules)

    def from_tokens(self, tokens: Iterable[Token]) -> Iterator[tuple[Sentence, bool]]:
        given: set[tuple[int, int]] = set()

        def noting(token: Token) -> Token:
            if token.pronunciation:
                given.add((token.starts[0], token.ends[-1]))
            return token

        for sentence, ends_paragraph in self._base.from_tokens(map(noting, self._marked(tokens))):
            words = tuple(
                word if word.span in given else self._word(word) for word in sentence.words
            )
            given.difference_update(word.span for word in words)
            yield Sentence(words), ends_paragraph

    def unspeakable(self, text: str) -> str:
        if not self._base.unspeakable(text):
            return ""
        unlisted = (token.text for token in self._marked(tokenise(text)) if not token.pronunciation)
        return self._base.unspeakable(" ".join(unlisted))

    def parse_phones(self, phones: str, alphabet: Literal["ipa", "arpabet"]) -> Pronunciation:
        if alphabet == "ipa":
            return self.parse_entry(phones)
        return self._converted(self._base.parse_phones(phones, alphabet))

    def parse_entry(self, phones: str) -> Pronunciation:
        form = notation.parse(phones, tonal=self._tonal, phone_set=self.phone_set)
        return self._toned(self._stand_ins.pronunciation(form))

    def format_entry(self, pronunciation: Pronunciation) -> str:
        return notation.spell(pronunciation, self.phone_set.vowels)

    def _marked(self, tokens: Iterable[Token]) -> Iterable[Token]:
        return self._entries.marked(tokens, plain=self._base.keeps_whole)

    def _word(self, word: Word) -> Word:
        usual = self._preferred.get(word.text)
        if forms := self._entries.get(word.text):
            forms = tuple(sorted(forms, key=lambda form: form != usual))
            return replace(word, pronunciations=forms, guessed=False, by_context=False)
        parts = [self._entries.get(part) for part in word.text.split("-")]
        if all(parts):
            joined = tuple(syllable for forms in parts for syllable in forms[0])
            return replace(word, pronunciations=(joined,), guessed=False)
        if usual and self.spelling.rules:
            return replace(word, pronunciations=(usual,), guessed=False)
        if self.phone_set is inventory.OPEN and not self.spelling.rules:
            return word
        forms = tuple(dict.fromkeys(map(self._converted, word.pronunciations)))
        return replace(word, pronunciations=forms, guessed=word.guessed or self._guesses)

    def _converted(self, form: Pronunciation) -> Pronunciation:
        if self.spelling.rules:
            source, sounds = sounds_of(form, self._base.phone_set.vowels), list[Sound]()
            for sound, given in zip(
                source, rewriting.rewrite(source, self.spelling.rules), strict=True
            ):
                sounds += (
                    [replace(sound, phone=self._nearest(sound.phone))] if given is None else given
                )
            if sounds:
                return self._toned(self._stand_ins.pronunciation(syllabify(sounds)))
        return self._toned(
            tuple(replace(s, phones=tuple(map(self._nearest, s.phones))) for s in form)
        )

    def _nearest(self, phone: str) -> str:
        return self._stand_ins.nearest(phone, inventory.classes_in(self._base.phone_set, phone))

    def _toned(self, form: Pronunciation) -> Pronunciation:
        return japanese.unaccented(form) if self.phone_set.tones == japanese.TONES else form
