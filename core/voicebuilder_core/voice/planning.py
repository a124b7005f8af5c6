"""From text, SSML or labels to drafts of sentence plans, which a method then completes."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.hmm.utterances import STATES, is_speech, whole_frames
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.plan import SentencePlan, planned_words
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.prosody import Prosody
from voicebuilder_core.text.ssml import Passage, passages
from voicebuilder_core.voice.hts.labels import answered_labels, takes_as_labels
from voicebuilder_core.voice.voice import Voice

# The corpus's silences at either end say how it was cut, not how the speaker pauses.
_LEAD_IN_MS = 50.0
_SENTENCE_PAUSE_MS = 300.0
_PARAGRAPH_PAUSE_MS = 700.0
_INNER_PAUSE_MS = (80.0, 450.0)
_NEUTRAL = Prosody()
_INSTANT = 1e-6  # frames: a phone of no length still has a place in time


def text_plans(
    voice: Voice,
    text: str | Iterable[str],
    *,
    method: str | None = None,
    ssml: bool | None = None,
    phrases: bool = False,
    options: TextOptions | None = None,
    remarks: Remarks | None = None,
) -> Iterator[SentencePlan]:
    """One for each sentence, lazily, with the durations of `method`. SSML is checked at once.

    phrases: whether a sentence that the speaker recorded brings that recording with it.
    remarks: is told what is skipped or not understood.
    """
    if takes_as_labels(voice, text):
        return iter([label_plan(voice, answered_labels(voice, "".join(text), place="The text"))])
    model = voice.model(method)
    pitch_hz = math.exp(model.gv["f0"].centre[0])
    read = passages(
        text,
        voice.front_end,
        ssml=ssml,
        options=options,
        remarks=remarks,
        entries=voice.lexicon,
        pitch_hz=pitch_hz,
    )
    return _passage_plans(voice, read, model, phrases and bool(voice.phrases))


def label_plan(
    voice: Voice, labels: ContextLabels, *, method: str | None = None, keep_times: bool = False
) -> SentencePlan:
    """The labels' own times count only if `keep_times`."""
    model = voice.model(method)
    table = labels.contexts
    if keep_times and labels.times_ms is not None:
        lengths_ms = np.diff(labels.times_ms)
        durations = _state_durations(voice, model, table, dict(enumerate(lengths_ms.tolist())))
        paced = np.maximum(lengths_ms / voice.frame_format.frame_shift_ms, _INSTANT)
        return SentencePlan(table, durations, paced_frames=paced)
    if model.acoustic.patterns:  # timed as hts_engine times them
        return SentencePlan(table, np.floor(model.durations(table) + 0.5).astype(np.int64))
    speech = is_speech(table)
    ends_ms = {0: _LEAD_IN_MS, len(table) - 1: _SENTENCE_PAUSE_MS}
    pauses_ms = {phone: length for phone, length in ends_ms.items() if not speech[phone]}
    return SentencePlan(
        table, _state_durations(voice, model, table, pauses_ms), timed_by=model.name
    )


def _passage_plans(
    voice: Voice, read: Iterator[Passage], model: Method, phrases: bool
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
        plan = _passage_plan(voice, passage, model)
        if phrases and _is_plain(passage) and (phrase := voice.phrase_book.find(passage.sentence)):
            plan = replace(plan, phrase=phrase.in_place_of(plan))
        yield plan


def _is_plain(passage: Passage) -> bool:
    """Markup asks for nothing between its first word and its last that a recording would lack."""
    unbroken = all(length is None for length in passage.breaks_ms[:-1])
    return bool(passage.prosody) and unbroken and set(passage.prosody) == {_NEUTRAL}


def _passage_plan(voice: Voice, passage: Passage, model: Method) -> SentencePlan:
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
    durations = _state_durations(
        voice, model, table, {len(table) - 1: closing_ms, 0: _LEAD_IN_MS, **breaks}
    )
    starts = [*(word.phones[0] for word in words), words[-1].phones[1] if words else len(table)]
    marks = tuple((mark.name, starts[mark.word]) for mark in passage.marks)
    if not breaks and all(prosody == _NEUTRAL for prosody in passage.prosody):
        return SentencePlan(table, durations, words, marks=marks, timed_by=model.name)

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
    bleeps = tuple(w.phones for w, p in zip(words, passage.prosody, strict=True) if p.bleeped)
    return SentencePlan(
        table, durations, words, paced, directions[:, 1:], marks, model.name, bleeps=bleeps
    )


def _state_durations(
    voice: Voice, model: Method, contexts: Indices, lengths_ms: dict[int, float]
) -> Indices:
    """The model's durations, with the phones in `lengths_ms` made that long."""
    frame_shift_ms = voice.frame_format.frame_shift_ms
    durations = model.durations(contexts).astype(float)
    speech = is_speech(contexts)
    for pause in np.flatnonzero(~speech).tolist():
        usual = float(np.clip(durations[pause].sum() * frame_shift_ms, *_INNER_PAUSE_MS))
        lengths_ms = {pause: usual, **lengths_ms}
    for phone, length_ms in lengths_ms.items():
        frames, own = max(round(length_ms / frame_shift_ms), STATES), durations[phone]
        if frames > own.sum() and not speech[phone]:
            # The outer states hold the sound of the neighbouring phones dying away or starting.
            own[1 + np.argmax(own[1:-1])] += frames - own.sum()
        else:
            spare = own - 1 + 1e-6
            own[:] = 1 + spare * (frames - STATES) / spare.sum()
    return whole_frames(durations)
