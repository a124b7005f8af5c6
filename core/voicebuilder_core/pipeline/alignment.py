"""The stages that find where each word, phone and state lies in the recordings."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.acoustics.features import FRAME_SHIFT_MS
from voicebuilder_core.adaptation.alignment import sketch
from voicebuilder_core.adaptation.base import Base
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.aligner import (
    Estimation,
    Monophones,
    align_words,
    train_monophones,
    usual_pronunciations,
)
from voicebuilder_core.hmm.utterances import (
    STATES,
    Aligned,
    Alignment,
    Transcribed,
    is_speech,
    whole_frames,
)
from voicebuilder_core.pipeline.analysis import Analysis
from voicebuilder_core.pipeline.screening import Screened
from voicebuilder_core.pipeline.stages import Result, Stages
from voicebuilder_core.project.cache import content_key
from voicebuilder_core.project.splits import Split
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.text.sentence import Pronunciation, Sentence

_KEPT_SILENCE_FRAMES = 60
_SKETCHED_SENTENCES = 100


@dataclass(frozen=True)
class Alignments:
    """by_id lacks the recordings that are too short for their text.

    training_key stands for the training and validation recordings alone. Test recordings are
    aligned too, and must not make anything be learned again.
    """

    by_id: Mapping[str, Alignment]
    pronunciations: Mapping[str, Pronunciation]
    training_key: str

    def aligned(self, ids: Sequence[str], analysis: Analysis) -> list[Aligned]:
        chosen = (self.by_id[name] for name in ids)
        return [Aligned(one, analysis.features[one.id][one.frames]) for one in chosen]


def find_phones(
    stages: Stages,
    screened: Screened,
    analysis: Analysis,
    split: Split,
    estimation: Estimation,
    bases: Sequence[Base],
) -> Result[Alignments]:
    if screened.timed:
        return _take_times(stages, screened, analysis, split)
    sentences, phone_set = screened.sentences, screened.phone_set

    def inputs(ids: Sequence[str]) -> str:
        return content_key([(analysis.keys[name], sentences[name]) for name in ids])

    def recordings(ids: Sequence[str]) -> list[Transcribed]:
        return [Transcribed(name, sentences[name], analysis.features[name]) for name in ids]

    def train(task: Task) -> Monophones:
        sketched = (sentences[name] for name in split.training[:_SKETCHED_SENTENCES])
        said = [contexts(sentence, phone_set) for sentence in sketched]
        return train_monophones(
            recordings(split.training),
            phone_set,
            sketch=sketch(bases, said, analysis.frame_format) if bases else None,
            estimation=estimation,
            jobs=stages.jobs,
            task=task,
        )

    settings = (phone_set, estimation, [base.key for base in bases])
    models = stages.run("phones", (inputs(split.training), settings), Monophones, train)
    training_key = content_key(models.key, inputs(split.validation))
    everyone = (*split.training, *split.validation, *split.test)

    def align(task: Task) -> Alignments:
        results = ordered_map(
            lambda one: align_words(one, models.value, phone_set),
            recordings(everyone),
            jobs=stages.jobs,
            task=task,
        )
        found = {one.alignment.id: one for one in results if one is not None}
        heard = [(sentences[name], found[name]) for name in split.training if name in found]
        by_id = {name: one.alignment for name, one in found.items()}
        usual = _habits(screened, split) if screened.from_labels else usual_pronunciations(heard)
        return Alignments(by_id, usual, training_key)

    return stages.run("alignment", (training_key, inputs(split.test), everyone), Alignments, align)


def find_states(
    stages: Stages,
    phones: Result[Alignments],
    analysis: Analysis,
    model: AcousticModel,
    model_key: str,
) -> Alignments:
    """Align again, with the context-dependent model."""

    def align(task: Task) -> Alignments:
        utterances = phones.value.aligned(list(phones.value.by_id), analysis)
        results = ordered_map(model.align, utterances, jobs=stages.jobs, task=task)
        return Alignments({one.id: one for one in results}, phones.value.pronunciations, model_key)

    return stages.run("segmentation", (phones.key, model_key), Alignments, align).value


def _take_times(
    stages: Stages, screened: Screened, analysis: Analysis, split: Split
) -> Result[Alignments]:
    """Labels with times need no search."""

    def inputs(ids: Sequence[str]) -> str:
        own = ((name, screened.sentences[name], screened.timed[name]) for name in ids)
        return content_key(
            [(name, analysis.keys[name], said, _digest(labels)) for name, said, labels in own]
        )

    def place(ids: Sequence[str]) -> dict[str, Alignment]:
        found = (
            _placed(
                name, screened.sentences[name], screened.timed[name], len(analysis.features[name])
            )
            for name in ids
        )
        return {one.id: one for one in found if one}

    key = content_key(inputs(split.training), inputs(split.validation), screened.phone_set)
    learned = stages.run(
        "phones",
        key,
        Alignments,
        lambda _: Alignments(
            place(split.training + split.validation), _habits(screened, split), key
        ),
    ).value
    return stages.run(
        "alignment",
        (key, inputs(split.test)),
        Alignments,
        lambda _: replace(learned, by_id={**learned.by_id, **place(split.test)}),
    )


def _digest(labels: ContextLabels) -> str:
    return hashlib.sha256(
        labels.contexts.tobytes() + np.asarray(labels.times_ms).tobytes()
    ).hexdigest()


def _placed(name: str, sentence: Sentence, labels: ContextLabels, frames: int) -> Alignment | None:
    """Each phone's states share its time evenly. One that is too short for them is lengthened."""
    speech = is_speech(labels.contexts)
    edges = np.rint(np.asarray(labels.times_ms) / FRAME_SHIFT_MS + 0.5).astype(np.int64)
    if not speech[0]:
        edges[0] = max(edges[0], edges[1] - _KEPT_SILENCE_FRAMES)
    if not speech[-1]:
        edges[-1] = min(edges[-1], edges[-2] + _KEPT_SILENCE_FRAMES)
    least = STATES * np.arange(len(edges))
    if least[-1] > frames:
        return None
    edges = np.maximum.accumulate(edges - least).clip(0, frames - least[-1]) + least
    word_of_phone = np.full(len(speech), -1)
    word_of_phone[speech] = [word for _, word in sentence.phones() if word >= 0]
    durations = whole_frames(np.diff(edges)[:, None] / np.full(STATES, STATES))
    words = tuple(word.text for word in sentence.words)
    return Alignment(name, int(edges[0]), words, word_of_phone, labels.contexts, durations)


def _habits(screened: Screened, split: Split) -> dict[str, Pronunciation]:
    """How the labels mostly have each written word."""
    heard: defaultdict[str, Counter[Pronunciation]] = defaultdict(Counter)
    for name in split.training:
        for word in screened.sentences[name].words:
            if not word.by_context:
                heard[word.text][word.pronunciations[0]] += 1
    return {text: forms.most_common(1)[0][0] for text, forms in sorted(heard.items())}
