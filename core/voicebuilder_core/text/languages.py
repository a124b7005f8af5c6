"""What every language's front end offers, and how to get one."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, Protocol

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.english.front_end import EnglishFrontEnd
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Pronunciation, Sentence
from voicebuilder_core.text.tokens import Token


class FrontEnd(Protocol):
    """Keeps no running state, so threads may share one."""

    @property
    def language(self) -> str: ...

    @property
    def phone_set(self) -> PhoneSet: ...

    def read(self, text: str) -> Sentence:
        """A whole transcript as one utterance. It has no words if nothing is speakable."""

    def sentences(self, text: str | Iterable[str]) -> Iterator[Sentence]:
        """Sentences of bounded length, lazily, from a string or a stream of chunks."""

    def from_tokens(self, tokens: Iterable[Token]) -> Iterator[tuple[Sentence, bool]]:
        """Each sentence, and whether it ends a paragraph. Only one that does may lack words."""

    def unspeakable(self, text: str) -> str:
        """The distinct characters of `text` that are skipped, such as emoji or another script."""

    def parse_phones(self, phones: str, alphabet: Literal["ipa", "arpabet"]) -> Pronunciation:
        """A pronunciation that a user typed. Raises TextError on an unknown symbol."""


def front_end(
    language: str = "en", *, preferred: Mapping[str, Pronunciation] | None = None
) -> FrontEnd:
    """`preferred` holds a speaker's usual way to say a word, used unless the context decides."""
    if language.strip().lower().replace("_", "-").partition("-")[0] not in ("en", "eng", "english"):
        raise TextError(
            f'Voicebuilder cannot read the language "{language}". It reads English: use "en".'
        )
    return EnglishFrontEnd(preferred or {})
