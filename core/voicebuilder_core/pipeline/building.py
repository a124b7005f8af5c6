"""A build: the stages from a corpus to a voice, in order."""

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from voicebuilder_core.acoustics.analysis import without_rumble
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.contents import Corpus, Problem, recording_id
from voicebuilder_core.corpus.levels import levelled_audio
from voicebuilder_core.errors import CorpusError, FileFormatError, ProjectError, SettingsError
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.hmm.parametric import ParametricModel
from voicebuilder_core.hmm.training import TrainedModel, train_model
from voicebuilder_core.pipeline.alignment import Alignments, find_phones, find_states
from voicebuilder_core.pipeline.analysis import Analysis, analyse_corpus
from voicebuilder_core.pipeline.default_method import Choice, choose_method
from voicebuilder_core.pipeline.methods import METHOD_STEPS, Material, is_trained, train_method
from voicebuilder_core.pipeline.mismatches import MATCHING_STEP, without_mismatches
from voicebuilder_core.pipeline.screening import Screened, screen_for_build
from voicebuilder_core.pipeline.stages import Result, Stages, replay
from voicebuilder_core.project.cache import content_key
from voicebuilder_core.project.folder import Build, Project, Recording, sources_of
from voicebuilder_core.project.settings import METHODS, BuildSettings
from voicebuilder_core.project.splits import Split, split_recordings
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.questions import questions
from voicebuilder_core.text.user_lexicon import Lexicon, checked_lexicon
from voicebuilder_core.voice.voice import Voice

_SHARED_STEPS = (
    Step("text", "Reading the transcripts", 1),
    Step("analysis", "Analysing the recordings", 100),
    Step("phones", "Learning the speaker's sounds (flat start)", 24),
    Step("alignment", "Finding each sound in the recordings", 9),
    MATCHING_STEP,
    Step("hmm", "Learning sounds in context (HMM)", 33),
    Step("segmentation", "Refining where each sound lies", 3),
)
_CHOICE_STEP = Step("choice", "Comparing the methods", 2)
STEPS = (*_SHARED_STEPS, *METHOD_STEPS.values(), _CHOICE_STEP)


def build_voice(
    corpus: Corpus,
    project: str | os.PathLike[str],
    *,
    name: str | None = None,
    settings: BuildSettings | None = None,
    lexicon: Lexicon | None = None,
    jobs: int | None = None,
    dask: str | None = None,
    progress: Progress | None = None,
    on_voice: Callable[[Voice], object] | None = None,
) -> Build:
    """Train a voice in the folder `project`, doing only what earlier builds there have not.

    The result's `voice` is the same for any number of `jobs`, which defaults to all cores.
    `lexicon` goes on top of the project's own entries, and stays until another is given.
    `dask` is the address of a scheduler whose workers analyse the recordings. Each time a method
    is ready and others must still be trained, `on_voice` is given the voice so far.
    """
    if jobs is not None and jobs < 1:
        raise SettingsError(f"{jobs} jobs can do no work. Use 1 or more.")
    home, settings, name = (
        Project(Path(project)),
        settings or BuildSettings(),
        name or corpus.root.name,
    )
    corpus = home.edits().apply(corpus)
    progress = progress or Progress()
    pipeline = _Pipeline(corpus, home, settings, Stages(home.cache, progress, jobs, dask), on_voice)
    with home.building(name, corpus, settings), threadpool_limits(1):
        tuning = home.tuning()
        if lexicon is not None:
            home.give_lexicon(checked_lexicon(lexicon))
        lexicon = home.lexicon()
        progress.plan(_steps(settings))
        if (build := _unchanged(home, name, corpus, settings, lexicon, progress)) is None:
            build = pipeline.run(name, lexicon)
            keys = {recording.features for recording in build.recordings.values()}
            home.cache.tidy("analysis", keep=keys, spare=len(keys))
            key = _build_key(home, name, corpus, settings, lexicon)
            home.save_build(build := replace(build, sources=sources_of(corpus), key=key))
    return build.tuned(tuning)


def _steps(settings: BuildSettings) -> list[Step]:
    own = [METHOD_STEPS[method] for method in METHODS if method in settings.methods]
    return [*_SHARED_STEPS, *own, _CHOICE_STEP]


def _build_key(
    home: Project, name: str, corpus: Corpus, settings: BuildSettings, lexicon: Lexicon
) -> str:
    """The recordings may move, but a result that has gone from the cache must be made again."""
    recordings = [replace(one, path=Path(one.path.name)) for one in corpus.utterances]
    cached = home.cache.listing([step.name for step in STEPS])
    return content_key(name, settings, lexicon, recordings, corpus.problems, cached)


def _unchanged(
    home: Project,
    name: str,
    corpus: Corpus,
    settings: BuildSettings,
    lexicon: Lexicon,
    progress: Progress,
) -> Build | None:
    """The last build, reported as if found stage by stage, if another would give the same."""
    try:
        build = home.stored_build()
    except (FileFormatError, ProjectError):
        return None
    if build.key != _build_key(home, name, corpus, settings, lexicon):
        return None
    for problem in build.problems:
        progress.message(problem_text(problem))
    reports = {
        step: replay(step, replace(report, seconds=0.0), progress)
        for step, report in build.stages.items()
    }
    for step in _steps(settings):
        progress.update(step.name, 1)
    return replace(build, stages=reports)


def problem_text(problem: Problem) -> str:
    return ("Left out: " if problem.severity == "error" else "") + problem.message


class _Pipeline:
    def __init__(
        self,
        corpus: Corpus,
        project: Project,
        settings: BuildSettings,
        stages: Stages,
        on_voice: Callable[[Voice], object] | None,
    ) -> None:
        self._corpus, self._cache = corpus, project.cache
        self._settings, self._progress = settings, stages.progress
        self._stages, self._on_voice = stages, on_voice
        self._problems: list[Problem] = []

    def run(self, name: str, lexicon: Lexicon) -> Build:
        settings, stages = self._settings, self._stages
        methods = [method for method in METHODS if method in settings.methods]
        screened = screen_for_build(self._corpus, settings, lexicon, Task(self._progress, "text"))
        self._note(screened.corpus.problems)
        split = self._split(screened)
        analysis = self._analyse(screened, split)
        split = self._narrow(split, analysis.features)

        phones = find_phones(stages, screened, analysis, split, settings.estimation)
        cause = "has too little speech for its text. Check that the text belongs to it."
        lost = [one for one in analysis.features if one not in phones.value.by_id]
        self._note(
            [Problem(one, "error", f'The recording "{one}" {cause}') for one in sorted(lost)]
        )
        split = self._narrow(split, phones.value.by_id)
        phones, mismatched = without_mismatches(stages, phones, analysis, split)
        self._note(mismatched)
        split = self._narrow(split, phones.value.by_id)

        trained = self._train_hmm(phones.value, analysis, split, screened.phone_set)
        hmm = trained.value.model
        states = find_states(stages, phones, analysis, hmm, trained.key)
        training, validation = (
            states.aligned(ids, analysis) for ids in (split.training, split.validation)
        )
        frame_format, utterances = analysis.frame_format, {u.id: u for u in self._corpus.utterances}

        def audio_of(name: str) -> Samples:
            samples = levelled_audio(utterances[name], rate=frame_format.rate)
            return without_rumble(samples, frame_format.rate, analysis.pitch_range)

        material = Material(
            states.training_key,
            hmm,
            trained.value.mdl_factors,
            training,
            validation,
            screened.phone_set,
            frame_format,
            audio_of,
        )
        models: dict[str, ParametricModel] = {}

        def voice(default_method: str) -> Voice:
            return Voice(
                name,
                screened.language,
                frame_format,
                screened.phone_set,
                states.pronunciations,
                dict(models),
                default_method,
                lexicon=lexicon,
                spelling=screened.spelling,
            )

        for method in methods:
            if models and self._on_voice and not is_trained(method, stages, material):
                self._on_voice(voice(next(reversed(models))))
            models[method] = train_method(method, stages, material)
        choice = stages.run(
            _CHOICE_STEP.name,
            (material.key, methods),
            Choice,
            lambda task: choose_method(
                models, training, validation, jobs=stages.jobs, task=task.part(0, 0)
            ),
        ).value
        return Build(
            voice(choice.method),
            settings,
            split,
            {
                one.id: Recording(
                    one.text, one.level_db, analysis.keys[one.id], states.by_id[one.id]
                )
                for one in self._corpus.utterances
                if one.id in states.by_id
            },
            tuple(self._problems),
            stages.reports,
            (analysis.pitch_range.floor_hz, analysis.pitch_range.ceiling_hz),
            trained.value.mdl_factors,
            chosen_method=choice.method,
            why_chosen=choice.reason,
            lexicon=lexicon,
        )

    def _note(self, problems: Sequence[Problem]) -> None:
        self._problems += problems
        for problem in problems:
            self._progress.message(problem_text(problem))

    def _split(self, screened: Screened) -> Split:
        words = {
            name: " ".join(word.text for word in sentence.words)
            for name, sentence in screened.sentences.items()
        }
        if unknown := sorted(set(self._settings.test_ids) - {*words, *map(recording_id, words)}):
            message = (
                f'{len(unknown)} of the test ids, such as "{unknown[0]}", name no usable '
                "recording. Check their spelling."
            )
            self._note([Problem("", "warning", message)])
        return self._narrow(split_recordings(words, self._settings.test_ids), words)

    def _narrow(self, split: Split, usable: Collection[str]) -> Split:
        split = split.within(usable)
        if not split.training:
            cause = "every usable one is a test recording" if split.test else "none is usable"
            raise CorpusError(
                f"{self._corpus.root}: no recordings are left to learn from, as {cause}. "
                "Mend the problems that were named, or add recordings."
            )
        return split

    def _analyse(self, screened: Screened, split: Split) -> Analysis:
        analysis = analyse_corpus(
            screened.corpus,
            set(split.test),
            self._settings,
            self._cache,
            jobs=self._stages.jobs,
            dask=self._stages.dask,
            task=Task(self._progress, "analysis"),
        )
        self._stages.reports["analysis"] = analysis.report
        self._note(analysis.problems)
        return analysis

    def _train_hmm(
        self, phones: Alignments, analysis: Analysis, split: Split, phone_set: PhoneSet
    ) -> Result[TrainedModel]:
        return self._stages.run(
            "hmm",
            (phones.training_key, self._settings.mdl_factor),
            TrainedModel,
            lambda task: train_model(
                phones.aligned(split.training, analysis),
                phones.aligned(split.validation, analysis),
                questions(phone_set),
                estimation=self._settings.estimation,
                mdl_factor=self._settings.mdl_factor,
                jobs=self._stages.jobs,
                task=task,
            ),
        )
