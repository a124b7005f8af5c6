"""The stages that find where each word, phone and state lies in the recordings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from voicebuilder_core.build.analysis import Analysis
from voicebuilder_core.build.cache import content_key
from voicebuilder_core.build.splits import Split
from voicebuilder_core.build.stages import Result, Stages
from voicebuilder_core.hmm.aligner import (
    Estimation,
    Monophones,
    align_words,
    train_monophones,
    usual_pronunciations,
)
from voicebuilder_core.hmm.model import AcousticModel
from voicebuilder_core.hmm.utterances import Aligned, Alignment, Transcribed
from voicebuilder_core.parallel import ordered_map
from voicebuilder_core.progress import Task
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Pronunciation, Sentence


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
    sentences: Mapping[str, Sentence],
    analysis: Analysis,
    split: Split,
    phone_set: PhoneSet,
    estimation: Estimation,
) -> Result[Alignments]:
    def inputs(ids: Sequence[str]) -> str:
        return content_key([(analysis.keys[name], sentences[name]) for name in ids])

    def recordings(ids: Sequence[str]) -> list[Transcribed]:
        return [Transcribed(name, sentences[name], analysis.features[name]) for name in ids]

    models = stages.run(
        "phones",
        (inputs(split.training), phone_set, estimation),
        Monophones,
        lambda task: train_monophones(
            recordings(split.training),
            phone_set,
            estimation=estimation,
            jobs=stages.jobs,
            task=task,
        ),
    )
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
        return Alignments(by_id, usual_pronunciations(heard), training_key)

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
