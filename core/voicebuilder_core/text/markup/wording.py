"""Tokens to the tokens that a front end reads: words for emoji, keys and named signs."""

import functools
from collections.abc import Callable, Container, Iterable, Iterator
from itertools import groupby

from voicebuilder_core.text.foreign import borrowed_tokens
from voicebuilder_core.text.languages import FrontEnd, skipping_advice
from voicebuilder_core.text.markup import emoji_names, keys, neighbours, spelling
from voicebuilder_core.text.markup.directions import Manner, Timeline
from voicebuilder_core.text.markup.pieces import is_free
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.resources import main_language
from voicebuilder_core.text.tokens import Token
from voicebuilder_core.text.user_lexicon import has_entry

_REMEMBERED = 4096  # tokens


class Wording:
    """entries: the words of the user's lexicon, which come before all of this."""

    def __init__(self, own: FrontEnd, entries: Container[str], remarks: Remarks) -> None:
        self._own, self._remarks = own, remarks
        self._is_entry = functools.partial(has_entry, entries)
        self._unspeakable: Callable[..., str] = functools.lru_cache(_REMEMBERED)(_unspeakable)

    def tokens(self, tokens: Iterable[Token], manners: Timeline[Manner]) -> Iterator[Token]:
        def manner_of(token: Token) -> Manner:
            return manners.at(token.starts[0]) if token.text else manners.present

        tokens = spelling.lone_characters(tokens, every_paragraph=manners.present.options.lines)
        for manner, stretch in groupby(tokens, manner_of):
            worded = self._stretch(stretch, manner)
            is_foreign = manner.reader is not self._own
            yield from borrowed_tokens(worded, manner.reader, self._own) if is_foreign else worded

    def _stretch(self, tokens: Iterable[Token], manner: Manner) -> Iterator[Token]:
        options, reader = manner
        if not options.is_literal:
            english = main_language(reader.language) == "en"
            tokens = neighbours.in_context(
                tokens, self._remarks, english=english, is_entry=self._is_entry
            )
        for token in tokens:
            for part in self._named(token, manner) if is_free(token) else [token]:
                for word in self._with_emoji(part, manner):
                    if word.text and not word.pronunciation:
                        self._note_skipped(reader, word)
                    if options.capitals and word.reading == "characters":
                        yield from spelling.with_capitals(word, reader.language)
                    else:
                        yield word

    def _note_skipped(self, reader: FrontEnd, word: Token) -> None:
        skipped = self._unspeakable(reader, word.text, word.reading)
        self._remarks.skip(skipped)
        if advice := skipping_advice(reader.language, skipped):
            self._remarks.warn(advice)

    def _named(self, token: Token, manner: Manner) -> list[Token]:
        options, language = manner.options, manner.reader.language
        if options.key:
            return keys.key_words(token, language)
        if options.spell:
            return spelling.spelt(token)
        if options.punctuation != "none":
            return spelling.with_punctuation(token, options.punctuation)
        parts = keys.with_shortcuts(token, language)
        return [token] if parts != [token] and self._is_entry(token.text) else parts

    def _with_emoji(self, token: Token, manner: Manner) -> list[Token]:
        if token.pronunciation or (token.text.isascii() and ":" not in token.text):
            return [token]
        return emoji_names.with_names(
            token, manner.reader, self._remarks, named=manner.options.emoji, is_entry=self._is_entry
        )


def _unspeakable(reader: FrontEnd, text: str, reading: str | None) -> str:
    if reading != "characters":
        return reader.unspeakable(text)
    return "".join(one for one in dict.fromkeys(text) if one.strip() and not _is_named(reader, one))


def _is_named(reader: FrontEnd, character: str) -> bool:
    """Some signs have a name though running text skips them, and some the other way round."""
    if character.isalnum() or not character.isprintable():
        return not reader.unspeakable(character)
    token = Token(character, [0], [1], reading="characters")
    return any(sentence.words for sentence, _ in reader.from_tokens([token]))
