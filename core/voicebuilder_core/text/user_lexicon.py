"""The user's own pronunciations, which come before any dictionary or rule."""

import functools
import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import TypeAlias

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Token

# By `entry_key`: a word's pronunciations as they were typed, the usual one first.
Lexicon: TypeAlias = Mapping[str, tuple[str, ...]]

# Thai, Lao, Burmese, Khmer, kana and ideographs, which have no spaces between words.
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]")
_LONGEST_UNSPACED = 16
_OPENERS = "\"'([{“‘„«»¿¡"
_CLOSERS = "\"')]}”’“«».,;:?!…"


def entry_key(word: str) -> str:
    return unicodedata.normalize("NFC", word.strip().lower()).replace("’", "'")


def has_entry(words: Container[str], written: str) -> bool:
    """Whether `words` has what is written, with or without the punctuation around it."""
    bare = written.lstrip(_OPENERS).rstrip(_CLOSERS)
    return entry_key(written) in words or entry_key(bare) in words


def checked_lexicon(given: Lexicon) -> Lexicon:
    """From a caller, whose words may be in any case."""
    for word, forms in given.items():
        if isinstance(forms, str) or not forms:
            raise TextError(
                f'The lexicon\'s entry for "{word}" is no tuple of pronunciations. '
                'Write it as in {"cat": ("K AE1 T",)}.'
            )
    return {entry_key(word): tuple(forms) for word, forms in given.items()}


class ParsedLexicon:
    """A lexicon that is parsed as its words are needed."""

    def __init__(self, lexicon: Lexicon, parse: Callable[[str], Pronunciation]) -> None:
        self._lexicon, self._parse = lexicon, parse
        self._parsed = functools.lru_cache(maxsize=8192)(self._parse_entry)

    def get(self, word: str) -> tuple[Pronunciation, ...]:
        return self._parsed(word) if word in self._lexicon else ()

    def marked(self, tokens: Iterable[Token], *, plain: Callable[[str], object]) -> Iterable[Token]:
        """Gives its pronunciation to an entry that the rules would take apart, such as "R2D2".

        Entries that are `plain` come through the rules whole, and are left for `get`.
        """
        if not self._lexicon:
            return tokens
        return (piece for token in tokens for piece in self._pieces(token, plain))

    def _parse_entry(self, word: str) -> tuple[Pronunciation, ...]:
        try:
            return tuple(dict.fromkeys(map(self._parse, self._lexicon[word])))
        except TextError as error:
            raise TextError(f'The lexicon\'s entry for "{word}": {error}') from None

    def _pieces(self, token: Token, plain: Callable[[str], object]) -> Iterator[Token]:
        done = 0
        is_named_sign = token.reading == "characters" and len(token.text) == 1
        is_marked_up = token.pronunciation or (token.reading and not is_named_sign)
        for start, end in () if is_marked_up else self._find(token.text):
            key = entry_key(token.text[start:end])
            if (_UNSPACED.match(key) or not plain(key)) and (forms := self.get(key)):
                if start > done:
                    yield _part(token, done, start)
                yield _part(token, start, end)._replace(pronunciation=forms[0])
                done = end
        if done < len(token.text) or not done:
            yield _part(token, done, len(token.text)) if done else token

    def _find(self, text: str) -> Iterator[tuple[int, int]]:
        """The longest entries: the token less some punctuation, or words of an unspaced script."""
        start, bare = len(text) - len(text.lstrip(_OPENERS)), len(text.rstrip(_CLOSERS))
        for end in range(len(text), max(bare, start + 1) - 1, -1):
            if entry_key(text[start:end]) in self._lexicon:
                yield start, end
                return
        while match := _UNSPACED.search(text, start):
            start = match.start()
            ends = range(min(start + _LONGEST_UNSPACED, len(text)), start, -1)
            end = next((end for end in ends if entry_key(text[start:end]) in self._lexicon), 0)
            if end:
                yield start, end
            start = end or start + 1


def _part(token: Token, start: int, end: int) -> Token:
    part = token.part(start, end)
    if end < len(token.text):
        return part
    return part._replace(ends_sentence=token.ends_sentence, ends_paragraph=token.ends_paragraph)
