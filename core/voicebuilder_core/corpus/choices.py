"""Which file and which columns hold a corpus's text: what was taken, and what the user may say."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from voicebuilder_core.errors import CorpusError

Subject = Literal["transcript", "id_column", "text_column"]
# settled: beyond doubt, or chosen. guessed: the likeliest is taken, with a warning. open: none is.
Certainty = Literal["settled", "guessed", "open"]

_PROMPTS: dict[Subject, str] = {
    "transcript": "Which file says what is spoken?",
    "id_column": "Which column names the recordings?",
    "text_column": "Which column says what is spoken?",
}
_NAMED_ANSWERS = 8
_NAMED_READINGS = 4
_LONGEST_EXAMPLE = 50


@dataclass(frozen=True)
class Choices:
    """The user's answers. An empty one leaves the matter to the readers.

    transcript: a list's name, or a pattern such as "*.de.srt". A column goes by its header or its
    number from 1. A JSON key and an ELAN tier count as columns.
    """

    transcript: str = ""
    id_column: str = ""
    text_column: str = ""

    def __bool__(self) -> bool:
        return bool(self.transcript or self.id_column or self.text_column)


@dataclass(frozen=True)
class Answer:
    """value: as `Choices` takes it. example: some of what the file or column holds."""

    value: str
    example: str

    def __str__(self) -> str:
        cut = len(self.example) > _LONGEST_EXAMPLE
        example = " ".join(self.example[:_LONGEST_EXAMPLE].split()) + ("…" if cut else "")
        return f'{self.value[: 2 * _LONGEST_EXAMPLE]} ("{example}")'


@dataclass(frozen=True)
class Question:
    """place: for messages. answers: the likeliest first. unknown: a choice that fits nothing."""

    subject: Subject
    place: str
    answers: tuple[Answer, ...]
    certainty: Certainty
    unknown: str = ""

    @property
    def prompt(self) -> str:
        return _PROMPTS[self.subject]

    @property
    def has_options(self) -> bool:
        """Whether there is anything to ask."""
        return len(self.answers) > 1 or self.certainty != "settled"

    @property
    def message(self) -> str:
        option = "--" + self.subject.replace("_", "-")
        first, *others = map(str, self.answers[:_NAMED_ANSWERS])
        if self.certainty == "guessed":
            besides = f", or else it is {' or '.join(others)}" if others else ""
            return (
                f"{self.place}: {self.prompt} It was taken to be {first}{besides}. "
                f"To settle that, choose one with {option}."
            )
        cause = f'has no "{self.unknown}"' if self.unknown else "can be read in several ways"
        return (
            f"{self.place}: {cause}. {self.prompt} "
            f"Choose with {option}: {' or '.join([first, *others])}."
        )


class ChoiceNeeded(CorpusError):
    """The corpus can be read in several ways. At least one of `questions` is open."""

    def __init__(self, questions: Sequence[Question]) -> None:
        super().__init__(" ".join(one.message for one in questions if one.certainty == "open"))
        self.questions = tuple(questions)


@dataclass(frozen=True)
class Reading:
    """A list that was taken, or a pattern for many files. The columns are empty if it has none."""

    file: str
    id_column: str = ""
    text_column: str = ""
    speaker_column: str = ""

    def __str__(self) -> str:
        roles = {"ids": self.id_column, "text": self.text_column, "speakers": self.speaker_column}
        columns = ", ".join(f"{role} in column {name}" for role, name in roles.items() if name)
        return f"{self.file} ({columns})" if columns else self.file


def describe_readings(readings: Sequence[Reading]) -> str:
    others = len(readings) - _NAMED_READINGS
    more = f" and {others:,} more" if others > 0 else ""
    return f"The text is from {'; '.join(map(str, readings[:_NAMED_READINGS]))}{more}."
