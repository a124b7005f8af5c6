"""The second half of a build: adaptation, the HMM, each method, and the choice among them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from voicebuilder_core.adaptation.lessons import first_phones
from voicebuilder_core.arrays import Indices
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.hmm.lessons import Lessons
from voicebuilder_core.hmm.listener import Listener, train_listener
from voicebuilder_core.hmm.training import TrainedModel, train_model
from voicebuilder_core.methods.clarity import Clarity, measure_clarity
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.material import Material
from voicebuilder_core.methods.registry import METHODS
from voicebuilder_core.pipeline.adaptation import adapt
from voicebuilder_core.pipeline.alignment import Alignments, find_states
from voicebuilder_core.pipeline.default_method import Choice, choose_method
from voicebuilder_core.pipeline.few_texts import doubted_texts
from voicebuilder_core.pipeline.phrases import recorded_phrases
from voicebuilder_core.pipeline.preparation import Prepared
from voicebuilder_core.pipeline.stages import Result, Stages
from voicebuilder_core.project.last_build import Build, Recording
from voicebuilder_core.project.steps import CHOICE, HMM
from voicebuilder_core.text.invented import invented_sentences
from voicebuilder_core.text.questions import questions
from voicebuilder_core.voice.voice import Voice

_UNHEARD_PHONES = 1200


@dataclass(frozen=True)
class _Comparison:
    listener: Listener
    clarity: Mapping[str, Clarity]
    choice: Choice


def train_voice(
    stages: Stages, prepared: Prepared, name: str, on_voice: Callable[[Voice], object] | None
) -> Build:
    """`on_voice` is given the voice so far, before each further method that must be trained."""
    doubts = doubted_texts(prepared)
    for problem in doubts:
        stages.progress.message(problem.in_build)
    prepared, lessons = adapt(stages, prepared)
    hmm = _train_hmm(stages, prepared, lessons)
    states = find_states(stages, prepared.phones, prepared.analysis, hmm.value.model, hmm.key)
    unheard = _unheard_sentences(prepared)
    material = _material(prepared, hmm.value, states, lessons, unheard)
    voice_of = partial(_voice, name, prepared, states)

    models: dict[str, Method] = {}
    keys = []
    for method in [own for own in METHODS.values() if own.name in prepared.settings.methods]:
        inputs = (material.key, method.revision)
        if models and on_voice and not stages.has(method.step.name, inputs):
            on_voice(voice_of(models, next(reversed(models))))
        trained = _train_method(stages, method, material, inputs)
        models[method.name] = trained.value
        keys.append(trained.key)
        if lessons and method.capabilities.refines_hmm:
            material = replace(material, key=trained.key, refined_hmm=trained.value.acoustic)

    compare = partial(_compare, models, material, unheard, stages.jobs)
    compared = stages.run(CHOICE.name, keys, _Comparison, compare).value
    choice = compared.choice
    pitch_range = prepared.analysis.pitch_range
    voice = voice_of(models, choice.method)
    phrases = recorded_phrases(prepared, states, voice)
    return Build(
        replace(voice, listener=compared.listener, phrases=phrases),
        prepared.settings,
        prepared.split,
        _recordings(prepared, states),
        (*prepared.problems, *doubts),
        stages.reports,
        (pitch_range.floor_hz, pitch_range.ceiling_hz),
        hmm.value.mdl_factors,
        chosen_method=choice.method,
        why_chosen=choice.reason,
        lexicon=prepared.lexicon,
        bases=tuple(base.name for base in prepared.bases),
        clarity=compared.clarity,
        cleaning=prepared.analysis.audio.plan,
    )


def _train_hmm(stages: Stages, prepared: Prepared, lessons: Lessons | None) -> Result[TrainedModel]:
    phones = prepared.phones.value
    settings = prepared.settings

    def train(task: Task) -> TrainedModel:
        return train_model(
            phones.aligned(prepared.split.training, prepared.analysis),
            phones.aligned(prepared.split.validation, prepared.analysis),
            questions(prepared.screened.phone_set),
            lessons=lessons,
            estimation=settings.estimation,
            mdl_factor=settings.mdl_factor,
            jobs=stages.jobs,
            task=task,
        )

    return stages.run(HMM.name, (phones.training_key, settings.mdl_factor), TrainedModel, train)


def _train_method(
    stages: Stages, method: type[Method], material: Material, inputs: object
) -> Result[Method]:
    def train(task: Task) -> Method:
        return method.train(material, jobs=stages.jobs, task=task)

    return stages.run(method.step.name, inputs, method, train)


def _compare(
    models: Mapping[str, Method],
    material: Material,
    unheard: Sequence[Indices],
    jobs: int | None,
    task: Task,
) -> _Comparison:
    taught = material.lessons.utterances if material.lessons else ()
    listener = train_listener(material.training, taught, material.phone_set, unheard)
    clarity = {
        name: measure_clarity(model, listener, jobs=jobs, task=part)
        for (name, model), part in zip(models.items(), task.parts(len(models)), strict=True)
    }
    choice = choose_method(models, clarity, material, jobs=jobs, task=task.part(1, 1))
    return _Comparison(listener, clarity, choice)


def _unheard_sentences(prepared: Prepared) -> list[Indices]:
    """Like the corpus's, and neither recorded nor taught."""
    screened = prepared.screened
    spoken = [screened.sentences[name] for name in prepared.split.training]
    invented = invented_sentences(spoken, screened.phone_set, seed=1)
    return first_phones(invented, screened.phone_set, _UNHEARD_PHONES)


def _material(
    prepared: Prepared,
    hmm: TrainedModel,
    states: Alignments,
    lessons: Lessons | None,
    unheard: Sequence[Indices],
) -> Material:
    return Material(
        states.training_key,
        hmm.model,
        hmm.mdl_factors,
        states.aligned(prepared.split.training, prepared.analysis),
        states.aligned(prepared.split.validation, prepared.analysis),
        prepared.screened.phone_set,
        prepared.analysis.frame_format,
        prepared.audio_of,
        lessons,
        unheard if lessons else (),
    )


def _voice(
    name: str, prepared: Prepared, states: Alignments, models: Mapping[str, Method], default: str
) -> Voice:
    return Voice(
        name,
        prepared.screened.language,
        prepared.analysis.frame_format,
        prepared.screened.phone_set,
        states.pronunciations,
        dict(models),
        default,
        lexicon=prepared.lexicon,
        spelling=prepared.screened.spelling,
        adapted_from=tuple(dict.fromkeys(c for base in prepared.bases for c in base.credits)),
    )


def _recordings(prepared: Prepared, states: Alignments) -> dict[str, Recording]:
    feature_keys = prepared.analysis.keys
    return {
        one.id: Recording(one.text, one.level_db, feature_keys[one.id], states.by_id[one.id])
        for one in prepared.corpus.utterances
        if one.id in states.by_id
    }
