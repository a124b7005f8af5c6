"""Cut a stream of tokens into sentences, looking at most one token ahead."""

import re
from collections.abc import Container, Iterable, Iterator

from voicebuilder_core.text.english import phrasing, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS, month_number
from voicebuilder_core.text.normalising.tables import tables
from voicebuilder_core.text.tokens import Token

_OPENERS = "\"'([{“‘«_*"
_CLOSERS = "\"')]}”’»_*"
_ANSWER = re.compile(r"\b(?:answer (?:is|was)|say|says|said|answered|voted|replied|or) no\.$")
_STOPS = (".", "?", "!", "…", "。", "？", "！")


def split(tokens: Iterable[Token]) -> Iterator[tuple[list[Token], bool]]:
    """Each sentence's tokens, and whether a paragraph ends with it."""
    held: list[Token] = []
    undecided = False
    for token in tokens:
        if undecided and token.text and _ends_before(held, token.text):
            yield held, False
            held = []
        if token.text:
            held.append(token)
        ends = _ends(token)
        undecided = ends is None
        if ends or token.ends_sentence or token.ends_paragraph:
            yield held, token.ends_paragraph
            held, undecided = [], False
        elif len(held) > phrasing.LONGEST_SENTENCE:
            cut = phrasing.best_cut([item.text for item in held])
            yield held[:cut], False
            held = held[cut:]
    yield held, False


def _ends(token: Token) -> bool | None:
    """None where the next token decides."""
    text = token.text.rstrip(_CLOSERS)
    if token.reading or token.pronunciation or not text.endswith(_STOPS):
        return False
    unsure = text != token.text or text.endswith(("..", "…")) or _is_abbreviation(text)
    return None if unsure or _stem(text) in _table("before_numbers") else True


def _ends_before(held: list[Token], following: str) -> bool:
    text, following = held[-1].text.rstrip(_CLOSERS), following.lstrip(_OPENERS)
    stem = _stem(text)
    if stem in _table("before_numbers") and following[:1].isdigit():
        before = " ".join(token.text for token in held[-3:]).lower()
        return text == "no." and _ANSWER.search(before) is not None
    if not following[:1].isupper():
        return text == held[-1].text and len(stem) > 1 and stem in resources.word_list("also_words")
    is_pronoun = text == "I." and len(held) > 1 and held[-2].text.islower()
    is_word = stem in resources.word_list("also_words") and (text.islower() or stem == "no")
    if not _is_abbreviation(text) or is_pronoun or is_word:
        return True
    opener = re.split("['’,]", following.lower())[0]
    return stem not in _table("titles") and opener in resources.word_list("sentence_openers")


def _is_abbreviation(text: str) -> bool:
    stem = _stem(text)
    if not text.endswith(".") or text.endswith(".."):
        return False
    if any(stem in _table(name) for name in ("titles", "others", "title_or_street")):
        return True
    last = stem.replace("–", "-").rpartition("-")[2]  # of a range such as "Mon.-Fri."
    is_dated = last in _table("weekdays") or (month_number(last) and last not in MONTHS)
    if text.lstrip(_OPENERS)[:1].isupper() and (is_dated or stem in tables("en")["streets"]):
        return stem != "way"
    if stem in resources.word_list("dotted_units"):
        return True
    return re.search(r"(?<![A-Za-z'’])(?:[A-Za-z]|[IVX]+)\.$", text) is not None


def _stem(text: str) -> str:
    return text.lstrip(_OPENERS).lower().removesuffix(".")


def _table(name: str) -> Container[str]:
    return resources.table("abbreviations")[name]
