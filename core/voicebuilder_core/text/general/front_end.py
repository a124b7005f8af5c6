"""Text to sentences in any language, with a speller that gives each word its sounds."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, Protocol, TypeAlias

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.general import inventory, notation
from voicebuilder_core.text.general.syllables import syllabify
from voicebuilder_core.text.general.writing import SpeltWord, WritingSystem, WrittenWord, phrases
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.reading import TokenReader
from voicebuilder_core.text.sentence import CONTENT, Pronunciation, Sentence, Word
from voicebuilder_core.text.tokens import Token, tokenise

_SMALL_WORD = "det"  # the kinds of function word cannot be told apart, so they share one class


Normalise: TypeAlias = Callable[[Iterable[Token]], Iterable[Token]]


class Speller(Protocol):
    tonal: bool

    def can_say(self, character: str) -> bool:
        """Asked of letters, digits and signs."""

    def spell(self, phrase: Sequence[WrittenWord]) -> list[SpeltWord]: ...


class GeneralFrontEnd(TokenReader):
    """See `languages.FrontEnd`. `normalise` puts figures, signs and abbreviations into words."""

    def __init__(
        self,
        language: str,
        speller: Speller,
        normalise: Normalise,
        phone_set: PhoneSet = inventory.OPEN,
    ) -> None:
        self._normalise = normalise
        self.language, self.phone_set, self._speller = language, phone_set, speller
        self._writing = WritingSystem(language, speller.can_say)

    def from_tokens(self, tokens: Iterable[Token]) -> Iterator[tuple[Sentence, bool]]:
        for written, ends_paragraph in self._writing.sentences(self._normalise(tokens)):
            words = tuple(word for phrase in phrases(written) for word in self._phrase(phrase))
            if words or ends_paragraph:
                yield Sentence(words), ends_paragraph

    def unspeakable(self, text: str) -> str:
        """What is left without a sound once the text is normalised."""
        skipped: dict[str, None] = {}
        for token in self._normalise(tokenise(text)):
            skipped |= dict.fromkeys(self._writing.unspeakable(token.text))
            for word in self._writing.words(token):
                if not self._speller.spell([word])[0].sounds:
                    skipped |= dict.fromkeys(text[slice(*word.span)].replace(" ", ""))
        return "".join(skipped)

    def parse_phones(self, phones: str, alphabet: Literal["ipa", "arpabet"]) -> Pronunciation:
        if alphabet != "ipa":
            raise TextError("ARPAbet has English sounds only. Write this voice's phones in IPA.")
        return notation.parse(phones, tonal=self._speller.tonal)

    def keeps_whole(self, word: str) -> bool:
        """Whether a word in lower case comes through as one word."""
        return all(unicodedata.category(c)[0] in "LM" and self._speller.can_say(c) for c in word)

    def _phrase(self, phrase: Sequence[WrittenWord]) -> list[Word]:
        said = [
            (written, spelt, form)
            for written, spelt in zip(phrase, self._speller.spell(phrase), strict=True)
            if (form := written.pronunciation or syllabify(spelt.sounds))
        ]
        return [
            Word(
                text=written.text.lower(),
                pronunciations=(form,),
                word_class=_SMALL_WORD if spelt.weak and not written.pronunciation else CONTENT,
                punctuation=(phrase[-1] if number == len(said) else written).punctuation,
                pause_after=number == len(said),
                guessed=spelt.guessed and not written.pronunciation,
                span=written.span,
                by_context=True,
            )
            for number, (written, spelt, form) in enumerate(said, 1)
        ]
