"""One sentence's tokens to the words that a person would say."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from voicebuilder_core.text.english import (
    calendar_rules,
    characters,
    number_rules,
    numbers,
    resources,
    word_rules,
)
from voicebuilder_core.text.english.rules import Match, Rule, compiled
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Token

_MARKED_UP = "\ufffc"  # stands in the text for a token that markup says how to read
_MARKS = '.,;:?!…—()[]{}"'
_MOST_MARKS = 8
# Most words need no rule. This finds them, with the comma and space that may follow.
_ORDINARY = re.compile(r"([A-Za-z][a-z]+(?:'[a-z]+)?|[ai])(?:(,?) |(\.?)$)")
_FIGURE_RULES = (*calendar_rules.RULES, *number_rules.RULES)


@dataclass(slots=True)
class SpokenToken:
    """A word with its capitals: one alone is a letter's name, several may be an acronym."""

    text: str
    span: tuple[int, int]
    punctuation: str = ""
    pronunciation: Pronunciation | None = None


def normalise(tokens: Sequence[Token]) -> list[SpokenToken]:
    return _Reader(tokens).read()


class _Reader:
    """Joins the tokens into plain text, and applies the first rule that fits at each place."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._marked_up: dict[int, Token] = {}
        self._starts: list[int] = []
        self._ends: list[int] = []
        self._words: list[SpokenToken] = []
        self._text = "".join(piece for token in tokens for piece in self._pieces(token)).rstrip()

    def _pieces(self, token: Token) -> Iterator[str]:
        if token.reading or token.pronunciation:
            self._marked_up[len(self._starts)] = token
            yield self._placed(_MARKED_UP, token.starts[0], token.ends[-1])
        elif token.text.isascii() and token.text.isprintable() and "`" not in token.text:
            self._starts += token.starts
            self._ends += token.ends
            yield token.text
        else:
            for character, start, end in zip(token.text, token.starts, token.ends, strict=True):
                piece = characters.plain_text(character)
                if not piece and self._ends:
                    self._ends[-1] = end  # a combining accent belongs to its letter
                yield self._placed(piece, start, end)
        yield self._placed(" ", token.ends[-1], token.ends[-1])

    def _placed(self, piece: str, start: int, end: int) -> str:
        self._starts += [start] * len(piece)
        self._ends += [end] * len(piece)
        return piece

    def read(self) -> list[SpokenToken]:
        position = 0
        while position < len(self._text):
            match = _ORDINARY.match(self._text, position)
            if match and match[1].lower() not in abbreviations():
                span = self._span(position, match.end(1))
                self._words.append(SpokenToken(match[1], span, match[2] or match[3] or ""))
                position = match.end()
            elif self._text[position] == " ":
                position += 1
            elif position in self._marked_up:
                self._read_marked_up(self._marked_up[position])
                position += 1
            else:
                position = self._read_by_rule(position) or self._read_mark(position)
        return self._words

    def _span(self, start: int, end: int) -> tuple[int, int]:
        return self._starts[start], self._ends[end - 1]

    def _read_by_rule(self, position: int) -> int | None:
        for pattern, rule in self._rules(position):
            match = compiled(pattern).match(self._text, position)
            words = rule(match) if match else None
            if match and words is not None:
                self._say(words, self._span(position, match.end()))
                if _takes_last_stop(match):
                    self._punctuate(".")
                return match.end()
        return None

    def _rules(self, position: int) -> Sequence[Rule]:
        first, second = self._text[position], self._text[position + 1 : position + 2]
        if first.isascii() and first.isalnum():
            rules = _FIGURE_RULES if first.isdigit() else word_rules.LETTER_RULES
            has_dot = compiled(r"[^ ]*\.\w").match(self._text, position)
            return (*word_rules.ADDRESS_RULES, *rules) if has_dot else rules
        after_word = self._text[position - 1 : position].isalnum()
        if first in "$£€¥₹" or (first in "+(." and second.isdigit() and not after_word):
            return (*number_rules.RULES, *word_rules.SYMBOL_RULES)
        is_plain_mark = first in ".,;:?!\")'" and second in ' "'
        return () if is_plain_mark else word_rules.SYMBOL_RULES

    def _read_mark(self, position: int) -> int:
        mark = self._text[position]
        if self._words and compiled(r"'s\b").match(self._text, position):
            if not self._words[-1].pronunciation:
                self._words[-1].text += "'s"
            return position + 2
        if mark == "-":
            before, after = self._text[position - 1 : position], self._text[position + 1 :][:1]
            mark = "—" if after == "-" or (before == " " and after in " ") else ""
        if mark and mark in _MARKS:
            self._punctuate(mark)
        return position + 1

    def _read_marked_up(self, token: Token) -> None:
        span = (token.starts[0], token.ends[-1])
        if token.pronunciation:
            self._words.append(SpokenToken(token.text, span, "", token.pronunciation))
        elif (words := _read_as(token)) is not None:
            self._say(words, span)
        else:
            self._words += normalise([token._replace(reading=None)])

    def _say(self, words: str, span: tuple[int, int]) -> None:
        for word in words.split():
            if word == ",":
                self._punctuate(word)
            else:
                self._words.append(SpokenToken(word, span))

    def _punctuate(self, mark: str) -> None:
        if self._words and len(self._words[-1].punctuation) < _MOST_MARKS:
            self._words[-1].punctuation += mark


def _takes_last_stop(match: Match) -> bool:
    """An abbreviation's full stop serves the sentence too, if it is the last thing in it."""
    return match[0].endswith(".") and not match.string[match.end() :].strip("\"')] ")


def _read_as(token: Token) -> str | None:
    """None where the text is not what the markup calls it. It is then read as any other."""
    text = characters.plain_text(token.text).strip()
    if token.reading in ("characters", "digits"):
        return word_rules.characters(text)
    if token.reading == "date":
        return calendar_rules.date(text, token.date_order)
    if token.reading == "time":
        return calendar_rules.time_of_day(text)
    if token.reading == "telephone":
        groups = re.findall(r"\+?[A-Za-z\d]+", text)
        return " , ".join(word_rules.characters(group) for group in groups)
    if re.fullmatch("[IVXLCDM]{1,15}", text):
        text = str(numbers.roman_value(text))
    match = re.fullmatch(rf"(-?)({number_rules.NUMBER})(?:st|nd|rd|th|\.)?", text)
    if not match:
        return None
    read = numbers.ordinal if token.reading == "ordinal" else numbers.decimal
    figure = re.sub(r"^0+(?=\d)", "", match[2])
    return f"{'minus' if match[1] else ''} {read(figure)}"


@functools.cache
def abbreviations() -> frozenset[str]:
    """Words that may be abbreviations though no full stop follows."""
    tables = resources.table("abbreviations")
    names = ("titles", "others", "title_or_street", "weekdays")
    months = {month[:3] for month in calendar_rules.MONTHS} - {"may"} | {"sept"}
    return frozenset(months.union(*(tables[name] for name in names)))
