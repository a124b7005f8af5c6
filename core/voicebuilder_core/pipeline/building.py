"""A build: the stages from a corpus to a voice, in order."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.errors import FileFormatError, ProjectError, SettingsError
from voicebuilder_core.execution.progress import Progress
from voicebuilder_core.methods.registry import METHODS
from voicebuilder_core.pipeline.bases import open_bases
from voicebuilder_core.pipeline.preparation import prepare
from voicebuilder_core.pipeline.stages import Stages, replay
from voicebuilder_core.pipeline.training import train_voice
from voicebuilder_core.project.cache import content_key
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build, sources_of
from voicebuilder_core.project.own_takes import with_own_takes
from voicebuilder_core.project.settings import BuildSettings
from voicebuilder_core.project.steps import build_steps
from voicebuilder_core.text.user_lexicon import Lexicon, checked_lexicon
from voicebuilder_core.voice.voice import Voice

_USUALLY_AMPLE_SECONDS = 1800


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

    Takes that the app recorded into the project are used together with `corpus`.
    The result's `voice` is the same for any number of `jobs`, which defaults to all cores.
    `lexicon` goes on top of the project's own entries, and stays until another is given.
    `dask` is the address of a scheduler whose workers analyse the recordings. Each time a method
    is ready and others must still be trained, `on_voice` is given the voice so far.
    """
    if jobs is not None and jobs < 1:
        raise SettingsError(f"{jobs} jobs can do no work. Use 1 or more.")
    home = Project(Path(project))
    settings = settings or BuildSettings()
    name = name or corpus.root.name
    progress = progress or Progress()
    corpus = home.edits().apply(with_own_takes(home, corpus))
    bases = open_bases(settings)
    with home.building(name, corpus, settings), threadpool_limits(1):
        tuning = home.tuning()
        if lexicon is not None:
            home.give_lexicon(checked_lexicon(lexicon))
        lexicon = home.lexicon()
        adapts = bool(bases) and corpus.seconds < _USUALLY_AMPLE_SECONDS
        progress.plan(build_steps(settings.methods, adapts=adapts))
        inputs = (name, settings, lexicon, [base.key for base in bases])
        key = _build_key(home, corpus, settings, inputs)
        if (build := _unchanged(home, key, progress)) is None:
            stages = Stages(home.cache, progress, jobs, dask)
            prepared = prepare(stages, corpus, settings, lexicon, bases)
            build = train_voice(stages, prepared, name, on_voice)
            keys = {recording.features for recording in build.recordings.values()}
            home.cache.tidy("analysis", keep=keys, spare=len(keys))
            key = _build_key(home, corpus, settings, inputs)
            home.save_build(build := replace(build, sources=sources_of(corpus), key=key))
    build = build.tuned(tuning)
    if build.clarity_warning:
        progress.message(build.clarity_warning)
    return build


def _build_key(home: Project, corpus: Corpus, settings: BuildSettings, inputs: object) -> str:
    """The recordings may move, but a result that has gone from the cache must be made again."""
    recordings = [replace(one, path=Path(one.path.name)) for one in corpus.utterances]
    cached = home.cache.listing([step.name for step in build_steps()])
    revisions = [METHODS[method].revision for method in settings.methods]
    return content_key(inputs, revisions, recordings, corpus.problems, cached)


def _unchanged(home: Project, key: str, progress: Progress) -> Build | None:
    """The last build, reported as if found stage by stage, if another would give the same."""
    try:
        build = home.stored_build()
    except (FileFormatError, ProjectError):
        return None
    if build.key != key:
        return None
    for problem in build.problems:
        progress.message(problem.in_build)
    reports = {
        step: replay(step, replace(report, seconds=0.0), progress)
        for step, report in build.stages.items()
    }
    for step in build_steps(build.settings.methods):
        progress.update(step.name, 1)
    return replace(build, stages=reports)
