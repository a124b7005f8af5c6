"""The stage in which base voices teach a small corpus what it lacks."""

import hashlib
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.adaptation.alignment import realigned
from voicebuilder_core.adaptation.lessons import first_phones, give_lessons, lacking_phones
from voicebuilder_core.adaptation.teacher import Bases, train_teacher, trial_error
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.hmm.lessons import Lessons
from voicebuilder_core.hmm.utterances import Aligned, Alignment
from voicebuilder_core.pipeline.preparation import Prepared
from voicebuilder_core.pipeline.stages import Result, Stages
from voicebuilder_core.project.cache import content_key
from voicebuilder_core.project.steps import ADAPTATION
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.text.invented import invented_sentences
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.sentence import Sentence

_PROMPTS_TO_TEACH = 415  # the lessons were measured with these, and invented sentences after them


@dataclass(frozen=True)
class Adaptation:
    """bases: the names of those that were chosen. alignments: of the recordings, to match."""

    bases: tuple[str, ...]
    lessons: Lessons
    alignments: tuple[Alignment, ...]


def adapt(stages: Stages, prepared: Prepared) -> tuple[Prepared, Lessons | None]:
    """`prepared` with only the chosen bases and with their alignments, and their lessons."""
    if not prepared.bases:
        stages.progress.update(ADAPTATION.name, 1)
        return prepared, None
    phones, split, screened = prepared.phones.value, prepared.split, prepared.screened
    spoken = [screened.sentences[name] for name in split.training]
    to_teach = _sentences_to_teach(prepared, spoken)
    sentences = first_phones(to_teach, screened.phone_set, lacking_phones(spoken))

    def work(task: Task) -> Adaptation:
        sides = (
            phones.aligned(ids, prepared.analysis) for ids in (split.training, split.validation)
        )
        everyone = realigned(prepared.bases, *sides, jobs=stages.jobs, task=task.part(0, 0.1))
        training = everyone[: len(split.training)]
        bases = _best_bases(prepared, training, stages.jobs, task.part(0.1, 0.25))
        teacher = train_teacher(bases, training, jobs=stages.jobs, task=task.part(0.25, 0.45))
        lessons = give_lessons(
            teacher, sentences, training, jobs=stages.jobs, task=task.part(0.45, 1)
        )
        names = tuple(base.name for base in bases.members)
        return Adaptation(names, lessons, tuple(one.alignment for one in everyone))

    taught = hashlib.sha256(np.concatenate(sentences).tobytes()).hexdigest()
    inputs = (phones.training_key, [(base.name, base.key) for base in prepared.bases], taught)
    result = stages.run(ADAPTATION.name, inputs, Adaptation, work)
    by_id = {**phones.by_id, **{one.id: one for one in result.value.alignments}}
    moved = replace(phones, by_id=by_id, training_key=result.key)
    adapted = replace(
        prepared,
        phones=Result(content_key(prepared.phones.key, result.key), moved),
        bases=tuple(base for base in prepared.bases if base.name in result.value.bases),
    )
    return adapted, result.value.lessons


def _best_bases(
    prepared: Prepared, training: Sequence[Aligned], jobs: int | None, task: Task
) -> Bases:
    """All of them mixed, or the one that alone foretells held-out recordings better."""
    mixes = [prepared.bases]
    if len(prepared.bases) > 1:
        mixes += [(base,) for base in prepared.bases]
    phone_set, frame_format = prepared.screened.phone_set, prepared.analysis.frame_format
    candidates = [Bases(mix, phone_set, frame_format) for mix in mixes]
    if len(candidates) == 1:
        return candidates[0]
    errors = [
        trial_error(bases, training, jobs=jobs, task=part)
        for bases, part in zip(candidates, task.parts(len(candidates)), strict=True)
    ]
    return candidates[errors.index(min(errors))]


def _sentences_to_teach(prepared: Prepared, spoken: Sequence[Sentence]) -> Iterator[Sentence]:
    """The start of the language's recording script, if any, then invented ones without end."""
    screened = prepared.screened
    script = built_in_script(screened.language)
    written = []
    if script and not (screened.spelling and screened.from_labels):
        reader = front_end(
            screened.language,
            lexicon=prepared.lexicon,
            preferred=prepared.phones.value.pronunciations,
            spelling=screened.spelling,
            phone_set=screened.phone_set,
        )
        written = [reader.read(prompt) for prompt in script.prompts[:_PROMPTS_TO_TEACH]]
    invented = invented_sentences([*written, *spoken], screened.phone_set, seed=0)
    return itertools.chain(written, invented)
