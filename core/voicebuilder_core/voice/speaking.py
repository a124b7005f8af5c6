"""From text, SSML, labels or an aligned recording to a stream of speech."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from voicebuilder_core.arrays import Indices, Samples
from voicebuilder_core.hmm.utterances import Alignment, is_speech
from voicebuilder_core.methods.plan import SentencePlan, planned_words, state_durations, with_units
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.text.prosody import Prosody
from voicebuilder_core.text.ssml import Passage, passages
from voicebuilder_core.voice.hts.labels import answered_labels, takes_as_labels
from voicebuilder_core.voice.settings import Controls, Synthesis
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice

# The corpus's silences at either end say how it was cut, not how the speaker pauses.
_LEAD_IN_MS = 50.0
_SENTENCE_PAUSE_MS = 300.0
_PARAGRAPH_PAUSE_MS = 700.0
_NEUTRAL = Prosody()
_INSTANT = 1e-6  # frames: a phone of no length still has a place in time


def stream(
    voice: Voice,
    text: str | Iterable[str],
    *,
    controls: Controls | None = None,
    synthesis: Synthesis | None = None,
    ssml: bool | None = None,
) -> SpeechStream:
    """Blocks of speech, made as they are taken. Text without a word to speak gives none.

    `text` may be a stream of chunks, such as an open file. It is SSML if `ssml` says so or, by
    default, if it starts with `<speak` or `<?xml`.
    """
    method = synthesis.timing if synthesis else None
    plans = text_plans(voice, text, method=method, ssml=ssml)
    return SpeechStream(voice, plans, controls=controls, synthesis=synthesis)


def synthesize(
    voice: Voice,
    text: str | Iterable[str],
    *,
    controls: Controls | None = None,
    synthesis: Synthesis | None = None,
    ssml: bool | None = None,
) -> Samples:
    """All of `stream`, as mono float32 samples at `voice.rate`."""
    return stream(voice, text, controls=controls, synthesis=synthesis, ssml=ssml).collect()


def text_plans(
    voice: Voice, text: str | Iterable[str], *, method: str | None = None, ssml: bool | None = None
) -> Iterator[SentencePlan]:
    """A plan for each sentence, lazily. SSML is checked at once."""
    if takes_as_labels(voice, text):
        return iter([label_plan(voice, answered_labels(voice, "".join(text), place="The text"))])
    pitch_hz = math.exp(voice.model(method).gv["f0"].centre[0])
    read = passages(text, voice.front_end, ssml=ssml, pitch_hz=pitch_hz)
    return _passage_plans(voice, read, method)


def label_plan(
    voice: Voice, labels: ContextLabels, *, method: str | None = None, keep_times: bool = False
) -> SentencePlan:
    """The labels' own times count only if `keep_times`."""
    shift_ms = voice.frame_format.frame_shift_ms
    if keep_times and labels.times_ms is not None:
        lengths_ms = np.diff(labels.times_ms)
        durations = _durations(voice, method, labels.contexts, dict(enumerate(lengths_ms.tolist())))
        return SentencePlan(
            labels.contexts, durations, paced_frames=np.maximum(lengths_ms / shift_ms, _INSTANT)
        )
    if (model := voice.model(method).acoustic).patterns:  # timed as hts_engine times them
        frames = np.floor(model.expected_durations(labels.contexts) + 0.5)
        return SentencePlan(labels.contexts, frames.astype(np.int64))
    speech, ends = (
        is_speech(labels.contexts),
        {0: _LEAD_IN_MS, len(labels.contexts) - 1: _SENTENCE_PAUSE_MS},
    )
    pauses = {phone: length for phone, length in ends.items() if not speech[phone]}
    plan = SentencePlan(labels.contexts, _durations(voice, method, labels.contexts, pauses))
    return with_units(voice.model(method), plan)


def recording_plan(alignment: Alignment) -> SentencePlan:
    """A recording's own phones and timing, so that speech can be laid over it frame by frame."""
    words = planned_words(list(alignment.words), alignment.word_of_phone)
    return SentencePlan(
        alignment.contexts, alignment.state_durations, words, recording=alignment.id
    )


def _durations(
    voice: Voice, method: str | None, table: Indices, lengths_ms: dict[int, float]
) -> Indices:
    model, shift_ms = voice.model(method), voice.frame_format.frame_shift_ms
    return state_durations(model, table, frame_shift_ms=shift_ms, lengths_ms=lengths_ms)


def _passage_plans(
    voice: Voice, read: Iterator[Passage], method: str | None
) -> Iterator[SentencePlan]:
    spoken = False
    for passage in read:
        if passage.sentence.words:
            spoken = True
        elif passage.leading_break_ms is None and not passage.marks:
            if not (spoken and passage.ends_paragraph):
                continue
            # The sentence before was spoken before anyone knew that it ended a paragraph.
            passage = replace(passage, leading_break_ms=_PARAGRAPH_PAUSE_MS - _SENTENCE_PAUSE_MS)
        yield with_units(voice.model(method), _passage_plan(voice, passage, method))


def _passage_plan(voice: Voice, passage: Passage, method: str | None) -> SentencePlan:
    sentence = passage.sentence
    table = contexts(sentence, voice.phone_set)
    word_of_phone = np.array([word for _, word in sentence.phones()])
    texts, spans = [word.text for word in sentence.words], [word.span for word in sentence.words]
    words = planned_words(texts, word_of_phone, spans)

    breaks = {
        w.phones[1]: ms for w, ms in zip(words, passage.breaks_ms, strict=True) if ms is not None
    }
    breaks = {phone: ms for phone, ms in breaks.items() if word_of_phone[phone] < 0}
    if passage.leading_break_ms is not None or not words:
        breaks[0] = passage.leading_break_ms or 0.0
    closing_ms = _PARAGRAPH_PAUSE_MS if passage.ends_paragraph else _SENTENCE_PAUSE_MS
    durations = _durations(
        voice, method, table, {len(table) - 1: closing_ms, 0: _LEAD_IN_MS, **breaks}
    )
    starts = [*(word.phones[0] for word in words), words[-1].phones[1] if words else len(table)]
    marks = tuple((mark.name, starts[mark.word]) for mark in passage.marks)
    if not breaks and all(prosody == _NEUTRAL for prosody in passage.prosody):
        return SentencePlan(table, durations, words, marks=marks)

    # A pause goes with the word before it, and the first pause with the first word.
    owners = np.maximum(np.maximum.accumulate(word_of_phone), 0)
    directions = np.array(
        [
            (p.rate, p.pitch_semitones, p.pitch_range, p.volume_db)
            for p in passage.prosody or [_NEUTRAL]
        ]
    )[owners]
    paced = durations.sum(axis=1) / directions[:, 0]
    for phone, length_ms in breaks.items():
        paced[phone] = max(length_ms / voice.frame_format.frame_shift_ms, _INSTANT)
    return SentencePlan(table, durations, words, paced, directions[:, 1:], marks)
