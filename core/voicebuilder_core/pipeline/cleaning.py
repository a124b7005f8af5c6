"""Cleaning in a build: the room is surveyed once, and each recording is cleaned once."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.acoustics.cleaning.cleaner import NO_CLEANING
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.cleaning import (
    CleaningPlan,
    CleanMode,
    RoomSurvey,
    survey_room,
    survey_sample,
)
from voicebuilder_core.corpus.contents import Corpus, Utterance
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.project.cache import Cache, content_key

_SURVEYS, _CLEANED = "room", "cleaned"


@dataclass(frozen=True)
class _Cleaned:
    samples: Samples  # as float16, whose error is 66 dB below the sound at any level


@dataclass(frozen=True)
class CleanedAudio:
    """The recordings as a build learns from them."""

    plan: CleaningPlan
    cache: Cache

    def key(self, utterance: Utterance) -> str:
        """Stands for the recording's sound once it is cleaned."""
        cleaning = self.plan.of(utterance)
        if cleaning == NO_CLEANING:
            return utterance.digest
        hum = cleaning.hum and (cleaning.hum.hz, cleaning.hum.harmonics)  # whatever its level
        return content_key(utterance.digest, cleaning.room, hum, cleaning.tone, cleaning.echo)

    def read(self, utterance: Utterance, rate: int) -> Samples:
        if self.plan.of(utterance) == NO_CLEANING:
            return self.plan.audio(utterance, rate)
        key = content_key(self.key(utterance), rate)
        if (cleaned := self.cache.get(_CLEANED, key, _Cleaned)) is None:
            cleaned = _Cleaned(self.plan.audio(utterance, rate).astype(np.float16))
            self.cache.put(_CLEANED, key, cleaned)
        return cleaned.samples.astype(np.float32)

    def keep_only(self, utterances: Iterable[Utterance], rate: int) -> None:
        keys = {content_key(self.key(utterance), rate) for utterance in utterances}
        self.cache.tidy(_CLEANED, keep=keys, spare=0)


def plan_cleaning(
    corpus: Corpus, test_ids: Collection[str], mode: CleanMode, cache: Cache, task: Task
) -> CleanedAudio:
    sample = survey_sample(corpus.utterances, test_ids)
    key = content_key([utterance.digest for utterance in sample])
    if (survey := cache.get(_SURVEYS, key, RoomSurvey)) is None:
        survey = survey_room(sample, task=task)
        cache.put(_SURVEYS, key, survey)
    return CleanedAudio(CleaningPlan(mode, survey), cache)
