"""A whole sentence, spoken: its sound and the frames that it was made from."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Frames, Samples, Vector
from voicebuilder_core.errors import TextError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice


@dataclass(frozen=True)
class SpokenSentence:
    """f0_hz: 0 where there is no pitch."""

    samples: Samples
    f0_hz: Vector
    mel_cepstrum: Frames

    @property
    def melody_hz(self) -> Vector:
        """NaN where there is no pitch, which leaves a gap in a line."""
        return np.where(self.f0_hz > 0, self.f0_hz, np.nan)


def typed_plans(voice: Voice, text: str, method: str | None) -> list[SentencePlan]:
    """Of plain text, with every choice made. Raises TextError if there is nothing to say."""
    if drafts := list(text_plans(voice, text, method=method, ssml=False)):
        return [voice.model(method).plan(draft) for draft in drafts]
    raise TextError("There is no word here that the voice can say. Type a sentence.")


def spoken(
    voice: Voice, plans: Iterable[SentencePlan], synthesis: Synthesis, *, task: Task = SILENT
) -> SpokenSentence:
    blocks = []
    for block in SpeechStream(voice, plans, synthesis=synthesis):
        task.check()
        blocks.append(block)
    return SpokenSentence(
        np.concatenate([block.samples for block in blocks]),
        np.concatenate([block.features.f0_hz for block in blocks]),
        np.concatenate([block.features.mel_cepstrum for block in blocks]),
    )
