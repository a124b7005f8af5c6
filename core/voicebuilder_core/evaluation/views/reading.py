"""One reading of a text, which can be made again sample for sample."""

import contextlib
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from voicebuilder_core.acoustics.vocoder import VOCODERS
from voicebuilder_core.arrays import Samples
from voicebuilder_core.errors import TextError
from voicebuilder_core.evaluation.views.trace import Trace
from voicebuilder_core.evaluation.views.tracer import Tracer
from voicebuilder_core.execution.progress import Progress
from voicebuilder_core.methods.synthesis import GV_METHODS, Synthesis
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.ssml import passages
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.hts.samples import sample_contexts
from voicebuilder_core.voice.planning import label_plan, text_plans
from voicebuilder_core.voice.stream import Block, SpeechStream
from voicebuilder_core.voice.voice import Voice

NOTHING_TO_SAY = "The text has nothing that this voice can say. Type some words."

_BLOCK_FRAMES = 16  # short, because a slider acts only between blocks
_MOST_UNSEEN_TRACES = 1024


@dataclass(frozen=True)
class ReadingOrder:
    """All that is fixed when a reading starts."""

    voice: Voice
    text: str
    synthesis: Synthesis
    options: TextOptions = field(default_factory=TextOptions)


class Reading:
    """Assign to `controls` at any time. Each change is noted with the block that first had it.

    traces: those not yet collected, oldest first.
    remarks: what has been skipped or not understood so far.
    """

    def __init__(self, script: ReadingOrder, controls: Controls) -> None:
        self.script = script
        self.controls = controls
        self.traces: deque[Trace] = deque(maxlen=_MOST_UNSEEN_TRACES)
        self.remarks = Remarks()
        self._changes = {0: controls}
        self._next_block = 0

    def perform(self) -> Iterator[Samples]:
        """The speech, once, under the controls of the moment."""
        tracer, held = Tracer(self.script.voice, self.script.synthesis), self._changes[0]
        speech = self._stream(held)
        while True:
            if (controls := self.controls) != held:
                self._changes[self._next_block] = speech.controls = held = controls
            self._next_block += 1
            if (block := self._next(speech, first=self._next_block == 1)) is None:
                return
            self.traces.append(tracer.trace(block))
            yield block.samples

    def replay(self) -> Iterator[Block]:
        """What has been performed by now, and the rest with the controls as they stand."""
        return self._replay({self._next_block: self.controls, **self._changes.copy()})

    def _replay(self, changes: dict[int, Controls]) -> Iterator[Block]:
        speech, number = self._stream(changes[0]), 0
        while (block := self._next(speech, first=number == 0)) is not None:
            yield block
            number += 1
            speech.controls = changes.get(number, speech.controls)

    def _stream(self, controls: Controls) -> SpeechStream:
        voice, synthesis = self.script.voice, self.script.synthesis
        plans = text_plans(
            voice,
            self.script.text,
            method=synthesis.timing,
            phrases=synthesis.phrases,
            options=self.script.options,
            remarks=self.remarks,
        )
        return SpeechStream(
            voice, plans, controls=controls, synthesis=synthesis, block_frames=_BLOCK_FRAMES
        )

    def _next(self, speech: SpeechStream, *, first: bool) -> Block | None:
        block = next(speech, None)
        if block is None and first:
            raise TextError(f"{NOTHING_TO_SAY} {self.remarks.summary()}".strip())
        return block


def skipped_note(voice: Voice, text: str) -> str:
    """What will be skipped or not understood in a short text. Empty if nothing will."""
    remarks = Remarks()
    with contextlib.suppress(TextError):  # speaking the text reports that
        list(passages(text, voice.front_end, remarks=remarks, entries=voice.lexicon))
    return remarks.summary()


def warm_up(voice: Voice, progress: Progress) -> None:
    """Load the lexicon and the compiled loops, so that no Play has to wait for them."""
    if voice.labels_only:
        plan = label_plan(voice, ContextLabels(sample_contexts(voice.phone_set)[0]))
        SpeechStream(voice, [plan]).collect()
        return
    text = "Ready, 1 snorkelate."  # a known word, a number and a word to guess
    first = voice.methods[0]
    for synthesis in [
        Synthesis(),
        *(Synthesis(name) for name in voice.methods if name != voice.default_method),
        *(Synthesis(first, vocoder=name) for name in VOCODERS[1:]),
        *(Synthesis(first, gv_method=name) for name in GV_METHODS[1:]),
    ]:
        for _ in Reading(ReadingOrder(voice, text, synthesis), Controls()).perform():
            if progress.cancelled():
                return
