"""Which prompt to read next, so that whenever the speaker stops, the takes hold the most."""

import re
from collections.abc import Collection, Iterable, Sequence

from voicebuilder_core.corpus.checks.amounts import (
    FEWEST_PHONES,
    FIRST_SENTENCES,
    MOST_PHONES,
    phone_count,
)
from voicebuilder_core.corpus.checks.coverage import Candidates, Coverage
from voicebuilder_core.text.sentence import Sentence

# Only a question teaches the melody of one. It falls due halfway through each such stretch.
_SENTENCES_PER_QUESTION = FIRST_SENTENCES
_QUESTION = re.compile(r"[?？؟\u037e]\W*$")
_NOT_PLAIN_WORDS = re.compile(r"[\d()\[\]{}<>/\\|@#&*_=+§]")


class PromptOrder:
    """Greedy, and the same for the same prompts and takes.

    While some phone is unheard, the prompt with most such phones comes next. After that it is the
    one that adds the most rare phones and diphones for its length. A prompt that is hard to read
    waits until no easier one would do.
    """

    def __init__(self, prompts: Sequence[str], sentences: Iterable[Sentence]) -> None:
        """sentences: the prompts as the front end reads them."""
        read = list(sentences)
        self._prompts = prompts
        self._candidates = Candidates(read)
        self._phones = [{phone for word in one.words for phone in word.phones} for one in read]
        self._obstacles = [_obstacles(*pair) for pair in zip(prompts, read, strict=True)]

    def next(
        self, recorded: Collection[str], coverage: Coverage, *, skipped: Collection[str] = ()
    ) -> str | None:
        """coverage: of the `recorded` texts and any others. None when no prompt is left."""
        past = {*recorded, *skipped}
        pool = [number for number, prompt in enumerate(self._prompts) if prompt not in past]
        if not pool:
            return None
        heard = {phone for phone, times in coverage.phones.items() if times}
        if with_new := [number for number in pool if not self._phones[number] <= heard]:
            pool = self._easiest(with_new)
            new = {number: len(self._phones[number] - heard) for number in pool}
            most = max(new.values())
            pool = [number for number in pool if new[number] == most]
        else:
            pool = self._easiest(pool)
            if _question_is_due(recorded):
                pool = [number for number in pool if _is_question(self._prompts[number])] or pool
        others = set(range(len(self._prompts))).difference(pool)
        (best,) = self._candidates.best(coverage, 1, without=others)
        return self._prompts[best]

    def _easiest(self, pool: list[int]) -> list[int]:
        fewest = min(self._obstacles[number] for number in pool)
        return [number for number in pool if self._obstacles[number] == fewest]


def _obstacles(prompt: str, sentence: Sentence) -> int:
    """How many things make it hard to read in one breath, and as a build expects it."""
    phones = phone_count(sentence)
    return (
        (phones < FEWEST_PHONES)
        + max(phones - 1, 0) // MOST_PHONES
        + bool(_NOT_PLAIN_WORDS.search(prompt))
        + any(word.guessed for word in sentence.words)
    )


def _is_question(text: str) -> bool:
    return bool(_QUESTION.search(text))


def _question_is_due(recorded: Collection[str]) -> bool:
    due = (len(recorded) + _SENTENCES_PER_QUESTION // 2) // _SENTENCES_PER_QUESTION
    return sum(map(_is_question, recorded)) < due
