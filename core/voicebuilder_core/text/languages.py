"""What every language's front end offers, and how to get one."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Protocol

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.english.front_end import EnglishFrontEnd
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Pronunciation, Sentence


class FrontEnd(Protocol):
    @property
    def language(self) -> str: ...

    @property
    def phone_set(self) -> PhoneSet: ...

    def read(self, text: str) -> Sentence: ...

    def sentences(self, text: str | Iterable[str]) -> Iterator[Sentence]: ...


def front_end(
    language: str = "en", *, preferred: Mapping[str, Pronunciation] | None = None
) -> FrontEnd:
    if language.lower().replace("_", "-").partition("-")[0] != "en":
        raise TextError(f'There is no front end for the language "{language}". Use "en".')
    return EnglishFrontEnd(preferred or {})
