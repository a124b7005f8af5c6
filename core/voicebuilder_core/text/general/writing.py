"""Tokens to sentences of written words, by what most writing systems share."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from voicebuilder_core.text import intonation
from voicebuilder_core.text.general import resources
from voicebuilder_core.text.general.apostrophes import Apostrophes
from voicebuilder_core.text.general.syllables import Sound
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Token

_LONGEST_SENTENCE = 40  # words
_LONGEST_PHRASE = 20
_LONGEST_ABBREVIATION = 4
_MOST_MARKS = 8
_SIGNS = "%‰‱&§¶@#†‡\\"  # which Unicode counts as punctuation
_MARKS = {
    **{mark: mark for mark in ".,;:?!…—()[]{}"},
    **dict.fromkeys("。．।॥։።۔။។", "."),
    **dict.fromkeys("，、،՝፣၊", ","),
    **dict.fromkeys("？؟՞፧\u037e", "?"),
    **dict.fromkeys("：；؛፤\u0387", ";"),
    **dict.fromkeys("–―•（）", "—"),
    **dict.fromkeys('"“”„«»‹›「」『』', '"'),
    "！": "!",
}
# Over the kinds of characters: L letter, D digit, H ideograph, S sign, and others as they are.
_PIECE = re.compile(r"(?P<word>H|S|(?:^-(?=D))?[LD]+(?:(?:[-'.]|(?<=D)[,:/](?=D))[LD]+)*|\+)|\S")
# In Cyrillic, stress is shown by a plus sign before the vowel or an accent on it.
_PLUS_FOR_STRESS = re.compile(r"\+(?=[аеёиоуыэюяіїє])", re.IGNORECASE)
_STRESS = re.compile(rf"{_PLUS_FOR_STRESS.pattern}|(?<=[аеёиоуыэюяіїєъ])\u0301", re.IGNORECASE)
_AS_TYPED = str.maketrans("’ʼˑ", "''·")  # from the letters that `Apostrophes` puts in
_TITLE = re.compile(r"[B-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]{1,3}|Prof|Mme|Mlle|Sra|Dra|Sig")


@dataclass(slots=True)
class WrittenWord:
    """abbreviated: a dot follows that ends no sentence. pronunciation: one that markup gave.

    stressed: the index in `text` of a letter that was marked as the stressed one.
    """

    text: str
    span: tuple[int, int]
    punctuation: str = ""
    abbreviated: bool = False
    pronunciation: Pronunciation | None = None
    stressed: int | None = None


class SpeltWord(NamedTuple):
    """weak: a small word, such as an article, that takes no accent."""

    sounds: Sequence[Sound]
    guessed: bool = False
    weak: bool = False


def is_ideograph(character: str) -> bool:
    return unicodedata.name(character, "").startswith("CJK")


class WritingSystem:
    """`can_say` tells which letters, digits and signs have a sound."""

    def __init__(self, language: str, can_say: Callable[[str], bool]) -> None:
        self._can_say = can_say
        self._apostrophes = Apostrophes(language)
        self._dotted_ordinals = resources.has(language, "dotted ordinals")
        self._marks = _MARKS | ({";": "?"} if language in ("el", "grc") else {})
        self._kind = functools.lru_cache(maxsize=4096)(self._kind_of)

    def unspeakable(self, text: str) -> str:
        unified = self._apostrophes.unified(text)
        return "".join(c for c in dict.fromkeys(unified) if self._kind(c) is None)

    def words(self, token: Token) -> Iterator[WrittenWord]:
        return (piece for piece in self._pieces(token) if isinstance(piece, WrittenWord))

    def sentences(self, tokens: Iterable[Token]) -> Iterator[tuple[list[WrittenWord], bool]]:
        """Each sentence's words, and whether a paragraph ends with it."""
        held: list[WrittenWord] = []
        for token in tokens:
            for piece in self._pieces(token):
                if isinstance(piece, str):
                    if held and len(held[-1].punctuation) < _MOST_MARKS:
                        held[-1].punctuation += piece
                    continue
                if held and self._abbreviates(held[-1], piece):
                    held[-1].abbreviated, held[-1].punctuation = True, held[-1].punctuation[1:]
                if held and (_ends_sentence(held[-1]) or len(held) >= _LONGEST_SENTENCE):
                    cut = len(held) if _ends_sentence(held[-1]) else _best_cut(held)
                    yield held[:cut], False
                    held = held[cut:]
                held.append(piece)
            surely_ends = held and _ends_sentence(held[-1]) and not self._may_abbreviate(held[-1])
            if surely_ends or token.ends_sentence or token.ends_paragraph:
                yield held, token.ends_paragraph
                held = []
        yield held, False

    def _pieces(self, token: Token) -> Iterator[WrittenWord | str]:
        """Words, and marks of punctuation."""
        if token.pronunciation:
            yield WrittenWord(
                token.text, (token.starts[0], token.ends[-1]), "", False, token.pronunciation
            )
            return
        text = self._apostrophes.unified(token.text)
        kinds = "".join(self._kind(character) or " " for character in text)
        for mark in _PLUS_FOR_STRESS.finditer(text):
            kinds = f"{kinds[: mark.start()]}{kinds[mark.end()]}{kinds[mark.end() :]}"
        for match in _PIECE.finditer(kinds):
            start, end = match.span()
            if match["word"]:
                word = re.sub(r"[\xad\u200b\u2060\ufeff]", "", text[start:end])
                word = unicodedata.normalize("NFC", word).translate(_AS_TYPED)
                stress = _STRESS.search(word)
                letter = stress.start() - (stress[0] != "+") if stress else None
                if word := _STRESS.sub("", word):
                    yield WrittenWord(
                        word, (token.starts[start], token.ends[end - 1]), stressed=letter
                    )
            elif match[0] == "-":
                yield "—" * (not kinds.strip("- "))
            else:
                yield self._marks.get(text[start], "")

    def _kind_of(self, character: str) -> str | None:
        """None if the character ought to have a sound, and has none."""
        category = unicodedata.category(character)
        if character in "\xad\u200c\u200d\u2060ʼˑ":  # within a word
            return "L"
        if character in "\ufe0e\ufe0f" or category[0] in "ZC":
            return " "
        if character in "’‐‑":
            return "'" if character == "’" else "-"
        if character == "+" or (category[0] == "P" and character not in _SIGNS):
            return character
        if character in "`´":
            return " "
        if category[0] in "LM":
            kind = "H" if is_ideograph(character) else "L"
        elif category == "Nd":
            kind = "D"
        elif category in ("Sc", "Sm", "No") or character in f"{_SIGNS}°^":
            kind = "S"
        else:
            return None
        return kind if self._can_say(character) else None

    def _may_abbreviate(self, word: WrittenWord) -> bool:
        short = len(word.text) <= _LONGEST_ABBREVIATION or "." in word.text
        return short and word.punctuation in (".", ".,") and not word.pronunciation

    def _abbreviates(self, word: WrittenWord, following: WrittenWord) -> bool:
        if not self._may_abbreviate(word):
            return False
        text = word.text
        if text.isdecimal():
            return following.text[0].islower() or (self._dotted_ordinals and len(text) <= 2)
        is_initial = len(text) == 1 and text.isupper()
        has_initials = re.fullmatch(r"(?:[^\W\d]{1,2}\.)+[^\W\d]", text)
        continues = following.text[0].islower() or word.punctuation == ".,"
        return bool(is_initial or has_initials or continues or _TITLE.fullmatch(text))


def phrases(words: Sequence[WrittenWord]) -> Iterator[Sequence[WrittenWord]]:
    """The stretches between pauses: at punctuation, and within a long run without any."""
    start = 0
    for end, word in enumerate(words, 1):
        if _pauses(word) or end == len(words):
            while end - start > _LONGEST_PHRASE:
                cut = start + _best_cut(words[start : min(end, start + 3 * _LONGEST_PHRASE // 2)])
                yield words[start:cut]
                start = cut
            yield words[start:end]
            start = end


def _pauses(word: WrittenWord) -> bool:
    kind = intonation.punctuation_kind(word.punctuation)
    return kind not in (intonation.NO_MARK, intonation.QUOTE)


def _ends_sentence(word: WrittenWord) -> bool:
    return intonation.punctuation_kind(word.punctuation) in intonation.SENTENCE_ENDS


def _best_cut(words: Sequence[WrittenWord]) -> int:
    """At punctuation, or else where a short word follows a long one, as a conjunction would."""

    def merit(index: int) -> float:
        before, after = words[index - 1], words[index]
        step = min(len(before.text), 6) - min(len(after.text), 6)
        return 20 * _pauses(before) + step - 8 * abs(index / len(words) - 0.5)

    return max(range(len(words) // 4, 3 * len(words) // 4 + 1), key=merit)
