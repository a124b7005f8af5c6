"""Characters by name, as screen readers ask for them: alone, spelt out, or by punctuation level."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from voicebuilder_core.text.markup import keys
from voicebuilder_core.text.markup.options import PUNCTUATION_LEVELS, PunctuationLevel
from voicebuilder_core.text.markup.pieces import ending_as, in_place_of, is_free, pause_at
from voicebuilder_core.text.tokens import Token

_SOME = "#%&*/@\\_•§¶†‡"  # and the signs of mathematics and money
_ONLY_ALL = ".,!?…'’¿¡。，、！？،؟।"
_PHRASING = ".,;:!?…。，、！？；：،؟।"  # these still shape the melody when they are named
# A number's signs and a word's apostrophe are heard in the number and the word.
_WHOLE_OR_SIGN = re.compile(
    r"(?<!\w)[-−]?[$£€¥]?\d+(?:[.,:]\d+)*%?|\w['’](?=\w)|[#*]\ufe0f?\u20e3|(?P<sign>[\W_])"
)


def lone_characters(tokens: Iterable[Token], *, every_paragraph: bool) -> Iterator[Token]:
    """Names a character that is all of the first paragraph, or of any."""
    held: list[Token] = []
    opens = True
    for token in tokens:
        if held and token.text:
            yield from held
            held = []
        if held:
            held = [held[0], token]
        elif opens and is_free(token) and _is_one_character(token.text):
            held = [token]
        else:
            yield token
        if held and token.ends_paragraph:
            yield from (held[0]._replace(reading="characters"), *held[1:])
            held = []
        opens = (opens and not token.text) or (every_paragraph and token.ends_paragraph)
    if held:
        yield from (held[0]._replace(reading="characters"), *held[1:])


def spelt(token: Token) -> list[Token]:
    letters = token.part(0)._replace(reading="characters")
    return ending_as(token, [letters, pause_at(token.ends[-1])])


def with_capitals(token: Token, language: str) -> list[Token]:
    """For a token that is spelt."""
    parts, done = [], 0
    for index, character in enumerate(token.text):
        if character.isupper():
            parts.append(token.part(done, index)._replace(reading="characters"))
            parts += in_place_of(token.part(index, index + 1), keys.word_for("capital", language))
            done = index
    return ending_as(token, [*parts, token.part(done)._replace(reading="characters")])


def with_punctuation(token: Token, level: PunctuationLevel) -> list[Token]:
    """Each sign that the level includes becomes a token to name."""
    parts, done = [], 0
    named_levels = PUNCTUATION_LEVELS[1 : PUNCTUATION_LEVELS.index(level) + 1]
    for match in _WHOLE_OR_SIGN.finditer(token.text):
        if match["sign"] and _level(match["sign"]) in named_levels:
            sign = token.part(*match.span())
            parts += [token.part(done, match.start()), sign._replace(reading="characters")]
            done = match.end()
            if sign.text in _PHRASING and (done == len(token.text) or not sign.text.isascii()):
                parts.append(sign)
    return ending_as(token, [*parts, token.part(done)]) if done else [token]


def _level(sign: str) -> PunctuationLevel | None:
    """The lowest level that names it."""
    category = unicodedata.category(sign)
    if sign in _SOME or category in ("Sm", "Sc", "Sk"):
        return "some"
    if category[0] == "P":
        return "all" if sign in _ONLY_ALL else "most"
    return None


def _is_one_character(text: str) -> bool:
    """Not a syllable's or a word's sign, which is named by reading it."""
    composed = unicodedata.normalize("NFC", text)
    is_wide_letter = composed[0].isalpha() and unicodedata.east_asian_width(composed[0]) == "W"
    return len(composed) == 1 and not is_wide_letter
