"""What transcribing asks of a speech recogniser."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Protocol

from voicebuilder_core.arrays import Samples
from voicebuilder_core.execution.progress import Task

RATE = 16000
LONGEST_SECONDS = 30.0  # that a recogniser takes at once

_FASTEST_CHARACTERS_PER_SECOND = 32  # twice the pace of reading aloud
_SPARE_CHARACTERS = 16


@dataclass(frozen=True)
class HeardWord:
    """text: with its punctuation, and the space before it."""

    text: str
    probability: float


@dataclass(frozen=True)
class Hearing:
    """no_speech: the probability that nobody speaks. finished: false if it had to be stopped."""

    words: tuple[HeardWord, ...]
    no_speech: float = 0.0
    finished: bool = True

    @property
    def text(self) -> str:
        return "".join(word.text for word in self.words).strip()


class Recogniser(Protocol):
    """Samples are at `RATE`, and last at most `LONGEST_SECONDS`."""

    @property
    def languages(self) -> Collection[str]:
        """The codes of those that it knows, such as "de"."""

    def identify(self, samples: Samples) -> Mapping[str, float]:
        """The probability of each of `languages`."""

    def hear(self, samples: Samples, language: str, task: Task) -> Hearing:
        """It checks `task` for cancellation, and reports nothing."""


def most_characters(samples: Samples) -> int:
    """More text than this cannot have been said in the time."""
    return _SPARE_CHARACTERS + round(_FASTEST_CHARACTERS_PER_SECOND * len(samples) / RATE)
