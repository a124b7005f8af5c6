"""The ways to read text that follow from reading its tokens."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator

from voicebuilder_core.text.sentence import Sentence
from voicebuilder_core.text.tokens import Token, tokenise


class TokenReader(ABC):
    @abstractmethod
    def from_tokens(self, tokens: Iterable[Token]) -> Iterator[tuple[Sentence, bool]]: ...

    def read(self, text: str) -> Sentence:
        return Sentence(tuple(word for part in self.sentences(text) for word in part.words))

    def sentences(self, text: str | Iterable[str]) -> Iterator[Sentence]:
        return (sentence for sentence, _ in self.from_tokens(tokenise(text)) if sentence.words)
