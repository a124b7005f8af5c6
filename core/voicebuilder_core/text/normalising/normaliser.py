"""Tokens to tokens whose figures, signs and abbreviations are words, outside English.

English goes through the same rules in `text.english.normalisation`, beside its own.
"""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence

from voicebuilder_core.text.normalising import sign_rules, word_rules
from voicebuilder_core.text.normalising.grammars import wording_for
from voicebuilder_core.text.normalising.passage import Passage
from voicebuilder_core.text.normalising.readings import read_as
from voicebuilder_core.text.normalising.rule_book import RuleBook
from voicebuilder_core.text.normalising.rules import Place, Said, first_said
from voicebuilder_core.text.tokens import Token

_LONGEST_STRETCH = 40  # tokens, after which one is cut where no rule would mind
_MOST_TOKENS = 60  # after which it is cut anywhere
_STOPS = tuple(".?!…。？！।؟")
_CLOSERS = "\"')]”’»“"
_PIECE = re.compile(r"\d+|[^\W\d_²³¹⁰-⁹]+|\S")
_PLAIN = {
    **{"’": "'", "‐": "-", "‑": "-", "‒": "–", "℃": "°C", "℉": "°F", "˚": "°", "\u2126": "Ω"},
    **{"٪": "%", "٫": ".", "٬": ",", "ـ": "", "\ufffc": " ", "～": "–"},
    **{wide: chr(ord(wide) - 0xFEE0) for wide in "％＋－＜＝＞＄＃＆＠／"},
    **{"￥": "¥", "￡": "£", "￦": "₩"},
}


class Normaliser:
    """`can_say` tells which letters have a sound. Words with any other are not put in."""

    def __init__(self, tag: str, can_say: Callable[[str], bool]) -> None:
        self._say, self._can_say = wording_for(tag), can_say

    def tokens(self, tokens: Iterable[Token]) -> Iterator[Token]:
        for stretch in self._stretches(tokens):
            last = stretch[-1]
            *most, final = self._normalised([one for one in stretch if one.text]) or [Token("")]
            yield from most
            yield final._replace(
                ends_sentence=last.ends_sentence, ends_paragraph=last.ends_paragraph
            )

    def _stretches(self, tokens: Iterable[Token]) -> Iterator[list[Token]]:
        """Runs of tokens that no rule looks beyond, each as soon as it is known to be one."""
        held: list[Token] = []
        for token in tokens:
            if held and self._ends_before(held, token.text):
                yield held
                held = []
            held.append(token)
            if token.ends_sentence or token.ends_paragraph or self._surely_ends(token):
                yield held
                held = []
        if held:
            yield held

    def _surely_ends(self, token: Token) -> bool:
        text = token.text.rstrip(_CLOSERS)
        if token.reading or not text.endswith(_STOPS):
            return False
        may_go_on = re.search(r"(?:\d|\b[IVX]+|\b\w{1,4})\.$", text)
        return not (may_go_on or word_rules.is_abbreviation(self._say, text))

    def _ends_before(self, held: Sequence[Token], following: str) -> bool:
        last = held[-1].text
        if last.endswith(".") and not word_rules.is_abbreviation(self._say, last):
            is_number = re.search(r"(?:\d|\b[IVX]+)\.$", last)
            if self._say.opens_sentence(following) if is_number else following[:1].isupper():
                return True
        between_words = last.isalpha() and following.isalpha()
        return len(held) >= (_LONGEST_STRETCH if between_words else _MOST_TOKENS)

    def _normalised(self, tokens: Sequence[Token]) -> list[Token]:
        passage = Passage(tokens, _plain)
        text, output, done = passage.text, _Output(passage), 0
        for piece in _PIECE.finditer(text):
            start = piece.start()
            if start < done:
                continue
            if token := passage.marked_up.get(start):
                output.copy(done, start)
                self._read_marked_up(token, Place(text, start, start + 1), output)
                done = start + 1
            elif said := self._said(text, start):
                output.copy(done, start)
                output.say(said.words + " ." * passage.ends_with_stop(said.end), start, said.end)
                done = said.end + (_is_elided(said.words) and text.startswith(" ", said.end))
        output.copy(done, len(text))
        return output.tokens()

    def _read_marked_up(self, token: Token, place: Place, output: "_Output") -> None:
        text = "".join(map(_plain, token.text)).strip()
        if token.pronunciation:
            output.add([token])
        elif (words := read_as(self._say, token, text, place)) and self._is_sayable(words):
            output.say(words, place.start, place.end)
        else:
            output.add(self._normalised([token._replace(reading=None)]))

    def _said(self, text: str, position: int) -> Said | None:
        is_letter = text[position].isalpha() and text[position] not in "πµ"
        if is_letter and position and unicodedata.category(text[position - 1])[0] == "M":
            return None  # within a word
        said = first_said(self._rules.at(text, position, is_letter=is_letter), text, position)
        is_change = said and said.words != text[position : said.end]
        return said if said and is_change and self._is_sayable(said.words) else None

    def _is_sayable(self, words: str) -> bool:
        return all(self._can_say(character) for character in words if character.isalpha())

    @functools.cached_property
    def _rules(self) -> RuleBook:
        say, own = self._say, self._say.word_rules()
        return RuleBook(
            say, figures=say.figure_rules(), words=own, last_words=word_rules.rules(say), signs=own
        )


class _Output:
    """The new text as it grows, each character with its place in the input."""

    def __init__(self, passage: Passage) -> None:
        self._passage = passage
        self._tokens: list[Token] = []
        self._text = ""
        self._starts: list[int] = []
        self._ends: list[int] = []

    def copy(self, start: int, end: int) -> None:
        self._text += self._passage.text[start:end]
        self._starts += self._passage.starts[start:end]
        self._ends += self._passage.ends[start:end]

    def say(self, words: str, start: int, end: int) -> None:
        """Words stay joined to an apostrophe before them and a hyphen after: l'8, 20-jährig."""
        place = Place(self._passage.text, start, end)
        words = re.sub(r" (?=[.,](?: |$))", "", " ".join(words.split())).replace("..", ".")
        words = words.replace("' ", "'")
        if place.follows(r"^|\. "):  # or a short word before it would pass for an abbreviation
            words = words[:1].upper() + words[1:]
        before = "" if place.follows(r"[^\W\d]'") else " "
        after = "" if place.precedes(r"-[^\W\d]|[.,]") or _is_elided(words) else " "
        first, last = self._passage.span(start, end)
        piece = f"{before}{words}{after}"
        self._text += piece
        self._starts += [first] * len(piece)
        self._ends += [last] * len(piece)

    def add(self, tokens: Iterable[Token]) -> None:
        self._tokens = [*self.tokens(), *tokens]
        self._text, self._starts, self._ends = "", [], []

    def tokens(self) -> list[Token]:
        runs = (slice(*run.span()) for run in re.finditer(r"\S+", self._text))
        new = (Token(self._text[run], self._starts[run], self._ends[run]) for run in runs)
        return [*self._tokens, *new]


def _is_elided(words: str) -> bool:
    """Whether they run into the next word, as French "d'" does."""
    return words.rstrip().endswith("'")


@functools.lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    if character.isdecimal():
        return str(unicodedata.decimal(character))
    if unicodedata.category(character) in ("No", "Nl") and character not in sign_rules.SUPERSCRIPTS:
        parts = unicodedata.normalize("NFKC", character)  # ½, ₂, ① and Ⅳ
        return f" {parts}" if "⁄" in parts else parts
    return _PLAIN.get(character, character)
