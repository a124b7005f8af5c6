"""A build: the stages from a corpus to a voice, in order."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from threadpoolctl import threadpool_limits

from voicebuilder_core.build.analysis import Analysis, analyse_corpus
from voicebuilder_core.build.cache import content_key
from voicebuilder_core.build.project import Build, Project, Recording
from voicebuilder_core.build.screening import Screened, screen
from voicebuilder_core.build.settings import BuildSettings
from voicebuilder_core.build.splits import Split, split_recordings
from voicebuilder_core.build.stages import Result, Stages
from voicebuilder_core.corpus.model import Corpus, Problem
from voicebuilder_core.errors import CorpusError, SettingsError
from voicebuilder_core.hmm.aligner import (
    Monophones,
    align_words,
    train_monophones,
    usual_pronunciations,
)
from voicebuilder_core.hmm.model import AcousticModel
from voicebuilder_core.hmm.parametric import ParametricModel, add_global_variance
from voicebuilder_core.hmm.training import TrainedModel, train_model
from voicebuilder_core.hmm.utterances import Aligned, Alignment, Transcribed
from voicebuilder_core.parallel import ordered_map
from voicebuilder_core.progress import Progress, Step, Task
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.questions import questions
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.voice.model import Voice

STEPS = (
    Step("text", "Reading the transcripts", 1),
    Step("analysis", "Analysing the recordings", 55),
    Step("phones", "Learning the speaker's sounds (flat start)", 14),
    Step("alignment", "Finding each sound in the recordings", 4),
    Step("hmm", "Learning sounds in context (HMM)", 22),
    Step("segmentation", "Refining where each sound lies", 2),
    Step("gv", "Matching the speaker's liveliness (global variance)", 1),
)


@dataclass(frozen=True)
class Alignments:
    by_id: Mapping[str, Alignment]


@dataclass(frozen=True)
class WordAlignments(Alignments):
    pronunciations: Mapping[str, Pronunciation]


def build_voice(
    corpus: Corpus,
    project: str | os.PathLike[str],
    *,
    name: str | None = None,
    settings: BuildSettings | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Build:
    """Train a voice in the folder `project`, doing only what earlier builds there have not.

    The result's `voice` is the same for any number of `jobs`, which defaults to all cores.
    """
    if jobs is not None and jobs < 1:
        raise SettingsError(f"{jobs} jobs can do no work. Use 1 or more.")
    home, settings, name = (
        Project(Path(project)),
        settings or BuildSettings(),
        name or corpus.root.name,
    )
    pipeline = _Pipeline(home, settings, jobs, progress or Progress())
    with home.building(name, corpus.source, settings, corpus.speaker), threadpool_limits(1):
        build = pipeline.run(corpus, name)
        home.save_build(build)
        keys = {recording.features for recording in build.recordings.values()}
        home.cache.tidy("analysis", keep=keys, spare=len(keys))
    return build


class _Pipeline:
    def __init__(
        self, project: Project, settings: BuildSettings, jobs: int | None, progress: Progress
    ):
        self._project, self._settings, self._jobs, self._progress = (
            project,
            settings,
            jobs,
            progress,
        )
        self._phone_set = front_end(settings.language).phone_set
        self._stages = Stages(project.cache, progress)
        self._problems: list[Problem] = []

    def run(self, corpus: Corpus, name: str) -> Build:
        settings, stages = self._settings, self._stages
        self._progress.plan(STEPS)
        screened = screen(corpus, settings.language, task=Task(self._progress, "text"))
        self._note(screened.corpus.problems)
        split = self._split(screened, corpus)
        self._analysis = analysis = analyse_corpus(
            screened.corpus,
            set(split.test),
            settings,
            self._project.cache,
            jobs=self._jobs,
            task=Task(self._progress, "analysis"),
        )
        stages.reports["analysis"] = analysis.report
        self._note(analysis.problems)

        split = self._narrow(split, analysis.features, corpus)
        words = self._align_words(screened, analysis, split)
        split = self._narrow(split, words.value.by_id, corpus)
        training, validation = (
            self._aligned(words, ids) for ids in (split.training, split.validation)
        )
        trained = stages.run(
            "hmm",
            (self._learned_from, settings.mdl_factor),
            TrainedModel,
            lambda task: train_model(
                training,
                validation,
                questions(self._phone_set),
                estimation=settings.estimation,
                mdl_factor=settings.mdl_factor,
                jobs=self._jobs,
                task=task,
            ),
        )
        states = stages.run(
            "segmentation",
            (words.key, trained.key),
            Alignments,
            lambda task: self._align_states(trained.value.model, words, task),
        )
        training = self._aligned(states, split.training)
        hmm = stages.run(
            "gv",
            trained.key,
            ParametricModel,
            lambda task: add_global_variance(
                trained.value.model, training, jobs=self._jobs, task=task
            ),
        )
        voice = Voice(
            name,
            settings.language,
            analysis.frame_format,
            self._phone_set,
            words.value.pronunciations,
            {"hmm": hmm.value},
            "hmm",
        )
        recordings = {
            u.id: Recording(u.text, u.level_db, analysis.keys[u.id], states.value.by_id[u.id])
            for u in corpus.utterances
            if u.id in states.value.by_id
        }
        return Build(
            voice,
            split,
            recordings,
            tuple(self._problems),
            stages.reports,
            (analysis.pitch_range.floor_hz, analysis.pitch_range.ceiling_hz),
            trained.value.mdl_factors,
        )

    def _note(self, problems: Sequence[Problem]) -> None:
        self._problems += problems
        for problem in problems:
            left_out = "Left out: " if problem.severity == "error" else ""
            self._progress.message(left_out + problem.message)

    def _split(self, screened: Screened, corpus: Corpus) -> Split:
        words = {
            name: " ".join(word.text for word in sentence.words)
            for name, sentence in screened.sentences.items()
        }
        if unknown := sorted(set(self._settings.test_ids) - set(words)):
            message = (
                f'{len(unknown)} of the test ids, such as "{unknown[0]}", name no usable '
                "recording. Check their spelling."
            )
            self._note([Problem("", "warning", message)])
        return self._narrow(split_recordings(words, self._settings.test_ids), words, corpus)

    @staticmethod
    def _narrow(split: Split, usable: Mapping[str, object], corpus: Corpus) -> Split:
        sides = (split.training, split.validation, split.test)
        split = Split(*(tuple(name for name in side if name in usable) for side in sides))
        if not split.training:
            cause = "every usable one is a test recording" if split.test else "none is usable"
            raise CorpusError(
                f"{corpus.root}: no recordings are left to learn from, as {cause}. "
                "Mend the problems that were named, or add recordings."
            )
        return split

    def _align_words(
        self, screened: Screened, analysis: Analysis, split: Split
    ) -> Result[WordAlignments]:
        def inputs(ids: Sequence[str]) -> str:
            return content_key([(analysis.keys[name], screened.sentences[name]) for name in ids])

        everyone = (*split.training, *split.validation, *split.test)
        recordings = {
            name: Transcribed(name, screened.sentences[name], analysis.features[name])
            for name in everyone
        }
        phones = self._stages.run(
            "phones",
            (inputs(split.training), self._phone_set, self._settings.estimation),
            Monophones,
            lambda task: train_monophones(
                [recordings[name] for name in split.training],
                self._phone_set,
                estimation=self._settings.estimation,
                jobs=self._jobs,
                task=task,
            ),
        )
        # Test recordings are aligned too, but nothing that is learned depends on them.
        self._learned_from = (phones.key, inputs(split.validation))

        def align(task: Task) -> WordAlignments:
            results = ordered_map(
                lambda name: align_words(recordings[name], phones.value, self._phone_set),
                everyone,
                jobs=self._jobs,
                task=task,
            )
            found = {one.alignment.id: one for one in results if one is not None}
            heard = [
                (screened.sentences[name], found[name]) for name in split.training if name in found
            ]
            alignments = {name: one.alignment for name, one in found.items()}
            return WordAlignments(alignments, usual_pronunciations(heard))

        key = (self._learned_from, inputs(split.test), everyone)
        words = self._stages.run("alignment", key, WordAlignments, align)
        cause = "has too little speech for its text. Check that the text belongs to it."
        lost = [name for name in everyone if name not in words.value.by_id]
        self._note([Problem(name, "error", f'The recording "{name}" {cause}') for name in lost])
        return words

    def _aligned(self, alignments: Result, ids: Sequence[str]) -> list[Aligned]:
        chosen = (alignments.value.by_id[name] for name in ids)
        return [Aligned(one, self._analysis.features[one.id][one.frames]) for one in chosen]

    def _align_states(self, model: AcousticModel, words: Result, task: Task) -> Alignments:
        utterances = self._aligned(words, list(words.value.by_id))
        results = ordered_map(model.align, utterances, jobs=self._jobs, task=task)
        return Alignments({alignment.id: alignment for alignment in results})
