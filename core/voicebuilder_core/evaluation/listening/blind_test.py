"""A blind paired comparison: what is played, in which order, and what the listener answered."""

import csv
import io
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soxr

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.signal_measures import measure
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.evaluation.listening.preference import Preference
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.voice.speaking import synthesize
from voicebuilder_core.voice.voice import Voice

_HIGHEST_PEAK = 0.98


@dataclass(frozen=True)
class Contender:
    title: str
    voice: Voice
    synthesis: Synthesis


@dataclass(frozen=True)
class BlindPair:
    """order: the numbers of the contenders, 0 and 1, as they are played."""

    sentence: str
    order: tuple[int, int]


@dataclass(frozen=True)
class BlindTest:
    """answers: for each pair so far, 0 for the sound played first, 1 for the second, or None."""

    contenders: tuple[Contender, Contender]
    pairs: tuple[BlindPair, ...]
    answers: tuple[int | None, ...] = ()

    @classmethod
    def shuffled(
        cls,
        contenders: tuple[Contender, Contender],
        sentences: Sequence[str],
        pairs: int,
        *,
        seed: int | None = None,
    ) -> "BlindTest":
        """Each contender is first equally often, which cancels a listener's bias for a place.

        No sentence comes twice, since its answers would not be independent; so there may be fewer
        than `pairs`.
        """
        one, other = contenders
        if one.voice is other.voice and one.synthesis == other.synthesis:
            raise SettingsError("Both sides are the same. Choose another method or voice for one.")
        chance = random.Random(seed)
        chosen = chance.sample(sentences, min(pairs, len(sentences)))
        odd_one = chance.randrange(2)
        firsts = [(number + odd_one) % 2 for number in range(len(chosen))]
        chance.shuffle(firsts)
        orders = ((first, 1 - first) for first in firsts)
        return cls(contenders, tuple(map(BlindPair, chosen, orders)))

    @property
    def rate(self) -> int:
        """One for both sides, or the sound device could give them away."""
        return max(contender.voice.rate for contender in self.contenders)

    @property
    def is_over(self) -> bool:
        return len(self.answers) == len(self.pairs)

    @property
    def winners(self) -> list[int | None]:
        """The number of the contender that each answer chose."""
        return [
            None if answer is None else pair.order[answer]
            for pair, answer in zip(self.pairs, self.answers, strict=False)
        ]

    @property
    def preference(self) -> Preference:
        """For contender 0."""
        return Preference(*map(self.winners.count, (0, 1, None)))

    def answered(self, answer: int | None) -> "BlindTest":
        return replace(self, answers=(*self.answers, answer))

    def taken_back(self) -> "BlindTest":
        return replace(self, answers=self.answers[:-1])

    def sounds(self, number: int) -> tuple[Samples, Samples]:
        """Of one pair, as they are played, and equally loud: listeners favour the louder."""
        pair = self.pairs[number]
        first, second = (self._levelled(self.contenders[n], pair.sentence) for n in pair.order)
        peak = max(float(np.abs(first).max()), float(np.abs(second).max()), _HIGHEST_PEAK)
        return first * (_HIGHEST_PEAK / peak), second * (_HIGHEST_PEAK / peak)

    def save_answers(self, path: Path) -> None:
        """As CSV, with the byte-order mark by which spreadsheets know UTF-8."""
        titles = [_as_text(contender.title) for contender in self.contenders]
        table = io.StringIO()
        writer = csv.writer(table)
        writer.writerow(["pair", "sentence", "first", "second", "preferred"])
        for number, (pair, winner) in enumerate(zip(self.pairs, self.winners, strict=False), 1):
            played = [titles[side] for side in pair.order]
            preferred = "" if winner is None else titles[winner]
            writer.writerow([number, _as_text(pair.sentence), *played, preferred])
        with atomic_write(path) as file:
            file.write(table.getvalue().encode("utf-8-sig", "replace"))

    def _levelled(self, contender: Contender, sentence: str) -> Samples:
        voice = contender.voice
        synthesis = replace(contender.synthesis, phrases=False)  # or both sides would be the same
        samples = synthesize(voice, sentence, synthesis=synthesis, ssml=False)
        if voice.rate != self.rate:
            samples = soxr.resample(samples, voice.rate, self.rate)
        return samples * 10 ** ((SPEECH_LEVEL_DB - measure(samples, self.rate).level_db) / 20)


def _as_text(cell: str) -> str:
    """A spreadsheet would take it for a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
