"""Two versions of one sentence on the same timing, and a switch between them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.errors import CorpusError, TextError
from voicebuilder_core.evaluation.scores import (
    mel_cepstral_distortion,
    pitch_errors_cents,
    root_mean_square,
)
from voicebuilder_core.evaluation.views.reading import NOTHING_TO_SAY
from voicebuilder_core.evaluation.views.recorded import aligned_audio, utterance_of
from voicebuilder_core.evaluation.views.trace import HISTORY_SECONDS, Trace, joined
from voicebuilder_core.evaluation.views.tracer import Spectrogram, Tracer
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Recording
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice

_PIECE_SECONDS = 0.02  # also the length of the cross-fade


@dataclass(frozen=True)
class HeldOut:
    """corpus: None if it is not open."""

    project: Project
    recording: Recording
    corpus: Corpus | None


@dataclass(frozen=True)
class SpeechVersion:
    synthesis: Synthesis
    controls: Controls


def render(
    voice: Voice,
    sentence: str | HeldOut,
    versions: tuple[SpeechVersion | None, SpeechVersion | None],
) -> tuple[Trace, Trace]:
    """None stands for the recording. Its timing serves both, or else the first version's."""
    if isinstance(sentence, HeldOut):
        plans = [SentencePlan.of_recording(sentence.recording.alignment)]
    else:
        plans = _plans(voice, sentence, versions[0].synthesis.timing if versions[0] else None)

    def one(version: SpeechVersion | None) -> Trace:
        chosen = version or SpeechVersion(Synthesis(), Controls())
        speech = SpeechStream(voice, plans, controls=chosen.controls, synthesis=chosen.synthesis)
        tracer = Tracer(voice, chosen.synthesis)
        trace = joined([tracer.trace(block) for block in speech])
        return (
            _recorded(sentence, trace) if isinstance(sentence, HeldOut) and not version else trace
        )

    return one(versions[0]), one(versions[1])


def differences(one: Trace, other: Trace) -> tuple[float, float | None]:
    """Mean MCD in dB outside pauses, and RMS pitch difference in cents where both are voiced."""
    starts = [round(phone.seconds / one.frame_seconds) for phone in one.phones]
    spoken = [phone.word is not None for phone in one.phones]
    speech = np.repeat(spoken, np.diff([*starts, len(one.f0_hz)]))
    distortion = mel_cepstral_distortion(one.cepstrum[speech, 1:], other.cepstrum[speech, 1:])
    cents = pitch_errors_cents(one.f0_hz[speech], other.f0_hz[speech])
    return float(distortion.mean()), root_mean_square(cents) if len(cents) else None


class CrossFader:
    """Assign to `sides` (of the same length), `heard` and `repeat` at any time."""

    def __init__(self, sides: tuple[Trace, Trace], heard: int, *, repeat: bool) -> None:
        self.sides, self.heard, self.repeat = sides, heard, repeat

    def pieces(self) -> Iterator[Samples]:
        before = self.sides[self.heard].samples
        size = round(_PIECE_SECONDS * self.sides[0].frame_format.rate)
        while True:
            for start in range(0, len(before), size):
                now = self.sides[self.heard].samples
                piece = now[start : start + size]
                if now is not before:
                    fade = np.linspace(0, 1, len(piece), dtype=np.float32)
                    piece = fade * piece + (1 - fade) * before[start : start + size]
                    before = now
                yield piece
            if not self.repeat:
                return


def _plans(voice: Voice, text: str, method: str | None) -> list[SentencePlan]:
    plans, seconds = [], 0.0
    for plan in map(voice.model(method).plan, text_plans(voice, text, method=method)):
        plans.append(plan)
        seconds += plan.paced_edges[-1] * voice.frame_format.frame_shift_ms / 1000
        if seconds > HISTORY_SECONDS:
            raise TextError("The text is more than a minute of speech. Compare one sentence.")
    if not any(plan.words for plan in plans):
        raise TextError(NOTHING_TO_SAY)
    return plans


def _recorded(held_out: HeldOut, spoken: Trace) -> Trace:
    """The recording, with the phone marks of `spoken`, which has its timing."""
    recording, frame_format = held_out.recording, spoken.frame_format
    utterance = utterance_of(held_out.corpus, recording)
    if utterance is None:
        raise CorpusError(
            f'The recording "{recording.alignment.id}" is not at hand. '
            "Open its folder on the Corpus page, or compare two methods."
        )
    features = held_out.project.aligned(recording).features
    cut = aligned_audio(utterance, recording, frame_format)[: len(spoken.samples)]
    samples = np.pad(cut, (0, len(spoken.samples) - len(cut))).clip(-1, 1).astype(np.float32)
    return replace(
        spoken,
        samples=samples,
        spectrogram=Spectrogram(frame_format.hop).push(samples),
        cepstrum=features.mel_cepstrum,
        f0_hz=features.f0_hz,
        means=None,
        deviations=None,
    )
