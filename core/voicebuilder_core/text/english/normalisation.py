"""One sentence's tokens to the words that a person would say."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from voicebuilder_core.text.english import (
    address_rules,
    calendar_rules,
    characters,
    lexicon,
    number_rules,
    resources,
    word_rules,
)
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.english.wording import english_wording
from voicebuilder_core.text.normalising.passage import Passage
from voicebuilder_core.text.normalising.readings import read_as
from voicebuilder_core.text.normalising.rule_book import RuleBook
from voicebuilder_core.text.normalising.rules import Place, Rule, compiled, first_said
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Token

_MARKS = '.,;:?!…—()[]{}"'
_MOST_MARKS = 8
_CLITIC = r"'s\b|(?:(?<=\S)|(?<=\ufffc ))'(?:S|ll|d|ve|re)\b"
# Most words need no rule. This finds them, with the comma and space that may follow.
_ORDINARY = re.compile(r"([A-Za-z][a-z]+(?:'[a-z]+)?|[ai](?! [-+*/=<>|]))(?:(,?) (?!-)|(\.?)$)")


@dataclass(slots=True)
class SpokenToken:
    """A word with its capitals: one alone is a letter's name, several may be an acronym."""

    text: str
    span: tuple[int, int]
    punctuation: str = ""
    pronunciation: Pronunciation | None = None


def normalise(tokens: Sequence[Token], kind: str = "en") -> list[SpokenToken]:
    """`kind` is a tag such as "en-GB", which sets how dates, numbers and money are said."""
    return _Reader(tokens, kind).read()


@functools.lru_cache(maxsize=8)
def _rule_book(kind: str) -> RuleBook:
    say = english_wording(kind)
    return RuleBook(
        say,
        figures=[
            *address_rules.figure_rules(say),
            *calendar_rules.rules(say),
            *number_rules.rules(say),
        ],
        words=[
            *calendar_rules.month_range_rules(say),
            *address_rules.word_rules(say),
            *number_rules.extension_rules(say),
        ],
        last_words=word_rules.letter_rules(say),
        signs=word_rules.sign_rules(say),
    )


class _Reader:
    """Joins the tokens into plain text, and applies the first rule that fits at each place."""

    def __init__(self, tokens: Sequence[Token], kind: str) -> None:
        self._passage = Passage(tokens, characters.readable_text)
        self._text, self._kind = self._passage.text, kind
        self._words: list[SpokenToken] = []

    def read(self) -> list[SpokenToken]:
        position = 0
        while position < len(self._text):
            match = _ORDINARY.match(self._text, position)
            if match and match[1].lower() not in abbreviations():
                span = self._passage.span(position, match.end(1))
                self._words.append(SpokenToken(match[1], span, match[2] or match[3] or ""))
                position = match.end()
            elif self._text[position] == " ":
                position += 1
            elif position in self._passage.marked_up:
                self._read_marked_up(position)
                position += 1
            else:
                position = self._read_by_rule(position) or self._read_mark(position)
        return self._words

    def _read_by_rule(self, position: int) -> int | None:
        said = first_said(self._rules(position), self._text, position)
        if said is None:
            return None
        self._say(said.words, self._passage.span(position, said.end))
        if self._passage.ends_with_stop(said.end):
            self._punctuate(".")
        return said.end

    def _rules(self, position: int) -> Sequence[Rule]:
        first, second = self._text[position], self._text[position + 1 : position + 2]
        if first in ".,;:?!\")'" and second in ' "':
            return ()
        return _rule_book(self._kind).at(
            self._text, position, is_letter=first.isascii() and first.isalpha()
        )

    def _read_mark(self, position: int) -> int:
        mark = self._text[position]
        if self._words and (ending := compiled(_CLITIC).match(self._text, position)):
            self._attach(ending[0].lower(), self._passage.span(*ending.span())[1])
            return ending.end()
        if mark == "·":
            mark = "—"
        elif mark == "-":
            before, after = self._text[position - 1 : position], self._text[position + 1 :][:1]
            mark = "—" if after == "-" or (before == " " and after in " ") else ""
        if mark and mark in _MARKS:
            self._punctuate(mark)
        return position + 1

    def _attach(self, ending: str, end: int) -> None:
        """An ending such as "'s" joins the last word, even one whose phones markup gave."""
        word = self._words[-1]
        word.text += ending
        word.span = (word.span[0], end)
        if word.pronunciation and ending == "'s":
            word.pronunciation = lexicon.possessive(word.pronunciation)
        elif word.pronunciation:
            stem = lexicon.symbols_of(word.pronunciation)
            word.pronunciation = syllabify([*stem, *lexicon.CLITICS[ending].split()])

    def _read_marked_up(self, position: int) -> None:
        token, place = self._passage.marked_up[position], Place(self._text, position, position + 1)
        span = self._passage.span(place.start, place.end)
        if token.pronunciation:
            self._words.append(SpokenToken(token.text, span, "", token.pronunciation))
        elif words := read_as(english_wording(self._kind), token, _text_of(token), place):
            self._say(words, span)
        else:
            self._words += normalise([token._replace(reading=None)], self._kind)

    def _say(self, words: str, span: tuple[int, int]) -> None:
        for word in words.split():
            if word == ",":
                self._punctuate(word)
            else:  # Unicode's names of units and currencies may hold hyphens and accents
                parts = compiled("[A-Za-z]+(?:'[A-Za-z]+)*").findall(characters.plain_text(word))
                self._words += [SpokenToken(part, span) for part in parts]

    def _punctuate(self, mark: str) -> None:
        if self._words and len(self._words[-1].punctuation) < _MOST_MARKS:
            self._words[-1].punctuation += mark


def _text_of(token: Token) -> str:
    """A mark that is to be named keeps its own form: a left quote is not just a quote."""
    if token.reading != "characters":
        return characters.readable_text(token.text).strip()
    greek = english_wording("en").tables["greek"]
    return "".join(
        c if c in "“”–•…¿¡`" or c.lower() in greek else characters.readable_text(c)
        for c in token.text
    )


@functools.cache
def abbreviations() -> frozenset[str]:
    """Words that may be abbreviations though no full stop follows."""
    tables = resources.table("abbreviations")
    names = ("titles", "others", "title_or_street", "weekdays")
    months = {month[:3] for month in calendar_rules.MONTHS} - {"may"} | {"sept"}
    own = english_wording("en").tables
    further = {word.lower() for word in (*own["streets"], *own["terms"], "rs")} - {"way", "led"}
    return frozenset(months.union(further, *(tables[name] for name in names)))
