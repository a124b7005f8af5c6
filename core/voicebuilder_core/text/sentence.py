"""What a front end makes of text: words with their syllables, and where the pauses fall."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from voicebuilder_core.storage.records import SPARSE, require
from voicebuilder_core.text.phones import PAUSE

CONTENT = "content"
WORD_CLASSES = (CONTENT, "aux", "cc", "det", "in", "md", "pps", "to", "wp")
# Small words that recur often enough to earn models of their own. HTS's classes hide them: to
# those, "he" and "my" are content words. A word with a role takes no pitch accent by default.
ROLES = (
    "",
    "definite article",
    "indefinite article",
    "subject pronoun",
    "object pronoun",
    "possessive",
    "form of be",
    "form of have",
    "plain conjunction",
    "genitive preposition",
    "subordinator",
)


@dataclass(frozen=True)
class Syllable:
    phones: tuple[str, ...]
    stress: int  # 0 none, 1 primary, 2 secondary
    tone: str = field(default="", metadata=SPARSE)  # its name, in a language that has tones

    def __post_init__(self) -> None:
        require(self.phones and PAUSE not in self.phones, "a syllable is empty or holds a pause")
        require(0 <= self.stress <= 2, "a syllable's stress is not 0, 1 or 2")


Pronunciation: TypeAlias = tuple[Syllable, ...]


def phones_of(pronunciation: Pronunciation) -> tuple[str, ...]:
    return tuple([phone for syllable in pronunciation for phone in syllable.phones])


@dataclass(frozen=True)
class Word:
    text: str  # as spoken, in lower case
    pronunciations: tuple[Pronunciation, ...]  # the first is spoken; an aligner may pick another
    word_class: str = CONTENT
    punctuation: str = ""  # what follows the word
    pause_after: bool = False
    guessed: bool = False  # the lexicon lacks it
    span: tuple[int, int] = (0, 0)  # the characters of the input that it came from
    by_context: bool = False  # its neighbours chose the first pronunciation
    role: str = ""

    def __post_init__(self) -> None:
        require(self.pronunciations and all(self.pronunciations), "a word has no pronunciation")
        require(self.word_class in WORD_CLASSES, "a word's class is unknown")
        require(self.role in ROLES, "a word's role is unknown")
        require(0 <= self.span[0] <= self.span[1], "a word's span runs backwards")

    @property
    def phones(self) -> tuple[str, ...]:
        return phones_of(self.pronunciations[0])


@dataclass(frozen=True)
class Sentence:
    """One utterance. A phrase is the stretch between two pauses."""

    words: tuple[Word, ...]

    def as_spoken(self, choices: Sequence[int], pauses: Sequence[bool]) -> "Sentence":
        """Per word: the pronunciation to move first, and whether a pause follows."""
        words = []
        for word, choice, pause in zip(self.words, choices, pauses, strict=True):
            known = word.pronunciations
            require(0 <= choice < len(known), f'"{word.text}" has no pronunciation {choice}')
            ordered = (known[choice], *known[:choice], *known[choice + 1 :])
            words.append(replace(word, pronunciations=ordered, pause_after=bool(pause)))
        return Sentence(tuple(words))

    def phrases(self) -> list[tuple[Word, ...]]:
        last = len(self.words) - 1
        ends = [i + 1 for i, word in enumerate(self.words) if word.pause_after or i == last]
        return [self.words[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def phones(self) -> list[tuple[str, int]]:
        """Each phone with its word's index, -1 for a pause. No words give a single pause."""
        phones = [(PAUSE, -1)]
        for index, word in enumerate(self.words):
            phones += [(phone, index) for phone in word.phones]
            if word.pause_after or index == len(self.words) - 1:
                phones.append((PAUSE, -1))
        return phones
