"""The kinds of English that eSpeak NG pronounces, such as en-GB, read by the English rules."""

import re
from collections.abc import Iterable, Iterator

from voicebuilder_core.text.english import characters, homograph_choice, resources, sentence_ends
from voicebuilder_core.text.english.normalisation import SpokenToken, normalise
from voicebuilder_core.text.general.front_end import GeneralFrontEnd, Speller
from voicebuilder_core.text.general.syllables import syllabify
from voicebuilder_core.text.general.writing import WrittenWord
from voicebuilder_core.text.normalising.rules import letters
from voicebuilder_core.text.normalising.tables import tables
from voicebuilder_core.text.sentence import Pronunciation, phones_of
from voicebuilder_core.text.tokens import Token


class EnglishThroughEspeak(GeneralFrontEnd):
    """`kind` is the tag whose dates and money are meant."""

    def __init__(self, language: str, speller: Speller, kind: str) -> None:
        super().__init__(language, speller, self._tokens)
        self._kind = kind

    def unspeakable(self, text: str) -> str:
        return characters.unspeakable(text)

    def _tokens(self, tokens: Iterable[Token]) -> Iterator[Token]:
        for group, ends_paragraph in sentence_ends.split(tokens):
            spoken = normalise(group, self._kind)
            for word, reading in zip(spoken, homograph_choice.choose(spoken, group), strict=True):
                given = word.pronunciation or self._homograph(word.text.lower(), reading)
                for text in [word.text] if given else _for_espeak(word.text).split():
                    yield _token(text, word)._replace(pronunciation=given)
                if word.punctuation:
                    yield _token(word.punctuation, word)
            yield Token("", ends_sentence=True, ends_paragraph=ends_paragraph)

    def _homograph(self, word: str, reading: Pronunciation | None) -> Pronunciation | None:
        """The chosen reading in this accent, through a spelling that has no other."""
        for phone, spelling in tables("en")["respellings"].get(word, {}).items():
            if reading and phone in phones_of(reading):
                return syllabify(self._speller.spell([WrittenWord(spelling, (0, 0))])[0].sounds)
        return None


def _token(text: str, word: SpokenToken) -> Token:
    return Token(text, [word.span[0]] * len(text), [word.span[1]] * len(text))


def _for_espeak(word: str) -> str:
    if re.fullmatch("[A-Z]{2,3}s", word):  # whose plural it would not say
        return f"{letters(word[:-1])}'s"
    # It would spell what the rules have taken for a word.
    return word.lower() if word in resources.word_list("spelt_in_capitals") else word
