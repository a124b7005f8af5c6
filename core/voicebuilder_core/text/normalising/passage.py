"""Tokens joined into one text that rules can search, and the way back to the input."""

from collections.abc import Callable, Iterable

from voicebuilder_core.text.tokens import Token

MARKED_UP = "\ufffc"  # stands in the text for a token that markup says how to read


class Passage:
    """`plain` gives what stands in `text` for a character that is not printable ASCII."""

    def __init__(self, tokens: Iterable[Token], plain: Callable[[str], str]) -> None:
        self.marked_up: dict[int, Token] = {}  # by position in the text
        self.starts: list[int] = []  # per character, as a token's
        self.ends: list[int] = []
        self._pieces: list[str] = []
        for token in tokens:
            self._add(token, plain)
        self.text = "".join(self._pieces).rstrip()

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The characters of the input that a stretch of the text came from."""
        return self.starts[start], self.ends[end - 1]

    def ends_with_stop(self, end: int) -> bool:
        """Whether a stretch that ends here took the text's last full stop, as "etc." may."""
        return self.text[end - 1] == "." and not self.text[end:].strip("\"')] ")

    def _add(self, token: Token, plain: Callable[[str], str]) -> None:
        if token.reading or token.pronunciation:
            self.marked_up[len(self.starts)] = token
            self._place(MARKED_UP, token.starts[0], token.ends[-1])
        elif token.text.isascii() and token.text.isprintable() and "`" not in token.text:
            self.starts += token.starts
            self.ends += token.ends
            self._pieces.append(token.text)
        else:
            for character, start, end in zip(token.text, token.starts, token.ends, strict=True):
                piece = plain(character)
                if not piece and self.ends:
                    self.ends[-1] = end  # a combining accent belongs to its letter
                self._place(piece, start, end)
        self._place(" ", token.ends[-1], token.ends[-1])

    def _place(self, piece: str, start: int, end: int) -> None:
        self.starts += [start] * len(piece)
        self.ends += [end] * len(piece)
        self._pieces.append(piece)
