"""Opening recordings, a project or a voice into the session."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from voicebuilder.app.builder import Builder
from voicebuilder.app.projects import Stored, choose_project, project_for, read_project
from voicebuilder.app.session import Session
from voicebuilder.app.transcribing.lists import with_added_text
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import (
    BuildSettings,
    CorpusError,
    FileFormatError,
    Progress,
    Voice,
    load_voice,
)
from voicebuilder_core.facade.basics import Step, Task
from voicebuilder_core.facade.building import PROJECT_FILE, Project, load_for_project
from voicebuilder_core.facade.corpora import (
    ChoiceNeeded,
    Corpus,
    RateNeeded,
    SpeakerNeeded,
    Subject,
    sample_corpus,
)
from voicebuilder_core.facade.recording import with_own_takes
from voicebuilder_core.facade.transcribing import NoTranscript, has_recordings


@dataclass(frozen=True)
class _Request:
    """What to open, and what the user has answered about it so far."""

    path: Path
    speaker: str | None = None
    raw_rate: int | None = None
    answers: Mapping[Subject, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Opened:
    stored: Stored
    corpus: Corpus | None = None
    is_sample: bool = False


@dataclass(frozen=True)
class _Choice:
    path: Path
    speakers: tuple[str, ...]


@dataclass(frozen=True)
class _RateQuestion:
    path: Path
    speaker: str | None
    likely: int | None


@dataclass(frozen=True)
class _NoText:
    folder: Path
    message: str


_Outcome = _Opened | _Choice | _RateQuestion | _NoText | ChoiceNeeded | Voice


class Opener(QObject, Progress):
    """Until something has opened in full, the session stays as it was."""

    started = Signal()
    changed = Signal()
    opened = Signal()
    voice_opened = Signal()
    speaker_needed = Signal(object, object)  # the path, and its speakers
    rate_needed = Signal(object, object, object)  # the path, the speaker, and the likely rate
    text_needed = Signal(object)  # the folder, once `failed` has told what was looked for
    choice_needed = Signal(object)  # the questions, for `answer`
    failed = Signal(str)

    def __init__(self, session: Session, builder: Builder, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.activity = ""
        self.fraction: float | None = None
        self.is_sample = False
        self._session, self._builder = session, builder
        self._job: Job | None = None
        self._request = _Request(Path())

    @property
    def busy(self) -> bool:
        return self._job is not None

    def open(self, path: Path, *, speaker: str | None = None, raw_rate: int | None = None) -> None:
        # A speaker or a rate answers a later question about the same recordings.
        goes_on = path.absolute() == self._request.path and bool(speaker or raw_rate)
        answers = self._request.answers if goes_on else {}
        self._open(_Request(path.absolute(), speaker, raw_rate, answers))

    def answer(self, answers: Mapping[Subject, str]) -> None:
        """Open again what `choice_needed` asked about."""
        self._open(replace(self._request, answers={**self._request.answers, **answers}))

    def reconsider(self) -> None:
        """Ask how the open corpus is to be read."""
        corpus, project = self._session.corpus, self._session.project
        if corpus and project:
            path = project.folder if project.exists() else corpus.source
            self._request = _Request(path, corpus.speaker, corpus.raw_rate)
            self.choice_needed.emit(corpus.questions)

    def open_sample(self) -> None:
        def work(progress: Progress) -> _Outcome:
            opened = _open_corpus(_Request(sample_corpus(progress=progress)), progress)
            return replace(opened, is_sample=True)

        self._start(work)

    def change_project_folder(self, folder: Path) -> None:
        session = self._session
        if (corpus := session.corpus) is None or session.project is None:
            return
        name, settings = self._builder.name, self._builder.settings
        stored = Stored(
            session.project, name, settings, edits=session.edits, lexicon=session.lexicon
        )
        now = _Opened(stored, corpus, self.is_sample)
        self._start(lambda _: replace(now, stored=choose_project(folder, corpus, stored)))

    def close(self) -> None:
        """Nothing is lost: edits and settings were stored as they were made."""
        self.cancel()
        self.is_sample = False
        self._session.set_corpus(None)
        self._session.set_build(None, None)
        self._builder.restore("", BuildSettings())

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()
        self._end()

    def plan(self, steps: Sequence[Step]) -> None:
        self.activity, self.fraction = steps[0].title, None
        self.changed.emit()

    def update(self, step: str, fraction: float) -> None:
        self.fraction = fraction or None
        self.changed.emit()

    def _open(self, request: _Request) -> None:
        self._request = request
        self._start(lambda progress: _open(request, progress))

    def _start(self, work: Callable[[Progress], _Outcome]) -> None:
        if self._builder.running:
            self.failed.emit("A voice is being built. Wait for it, or cancel it first.")
            return
        if self._job:
            self._job.cancel()
        self.activity, self.fraction = "Opening", None
        self._job = run_in_background(
            lambda progress: _with_takes(work(progress), progress),
            on_result=self._take,
            on_error=self._fail,
            parent=self,
            listener=self,
        )
        self.started.emit()
        self.changed.emit()

    def _end(self) -> None:
        self._job = None
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self._end()
        self.failed.emit(message)

    def _take(self, outcome: _Outcome) -> None:
        self._end()
        if isinstance(outcome, _Choice):
            self.speaker_needed.emit(outcome.path, outcome.speakers)
        elif isinstance(outcome, _RateQuestion):
            self.rate_needed.emit(outcome.path, outcome.speaker, outcome.likely)
        elif isinstance(outcome, _NoText):
            self.failed.emit(outcome.message)
            self.text_needed.emit(outcome.folder)
        elif isinstance(outcome, ChoiceNeeded):
            self.choice_needed.emit(outcome.questions)
        elif isinstance(outcome, Voice):
            self._session.set_voice(outcome)
            self.voice_opened.emit()
        else:
            stored = outcome.stored
            self.is_sample = outcome.is_sample
            self._session.set_corpus(outcome.corpus, stored.edits, stored.lexicon)
            self._session.set_build(stored.project, stored.build)
            self._builder.restore(stored.name, stored.settings)
            self.opened.emit()
            if stored.warning:
                self.failed.emit(stored.warning)
            if outcome.corpus and any(q.certainty == "guessed" for q in outcome.corpus.questions):
                self.reconsider()


def _open(request: _Request, progress: Progress) -> _Outcome:
    path, speaker = request.path, request.speaker
    if path.suffix.lower() in (".voice", ".htsvoice") and not path.is_dir():
        return load_voice(path)
    project = Project(path.parent if path.name == PROJECT_FILE else path)
    try:
        if _is_project(project):
            return _open_project(project, request, progress)
        return _open_corpus(request, progress)
    except ChoiceNeeded as question:
        return question
    except SpeakerNeeded as question:
        return _Choice(path, question.speakers)
    except RateNeeded as question:
        return _RateQuestion(path, speaker, question.likely)
    except NoTranscript as error:
        if not has_recordings(path):
            raise
        return _NoText(path, str(error))


def _with_takes(outcome: _Outcome, progress: Progress) -> _Outcome:
    """Those that were recorded into the project join its other recordings."""
    if not isinstance(outcome, _Opened) or outcome.corpus is None:
        return outcome
    stored = outcome.stored
    try:
        corpus = with_own_takes(stored.project, outcome.corpus, task=Task(progress, "import"))
    except FileFormatError as error:
        return replace(outcome, stored=replace(stored, warning=f"{stored.warning} {error}".strip()))
    return replace(outcome, corpus=corpus)


def _is_project(project: Project) -> bool:
    """Recordings may come with some other program's project.json."""
    if project.folder.suffix == ".project" or project.has_build():
        return True
    try:
        return project.exists() and bool(project.recipe())
    except FileFormatError:
        return (project.folder / "cache").is_dir()


def _open_corpus(request: _Request, progress: Progress) -> _Opened:
    request = replace(request, path=with_added_text(request.path))
    stored = project_for(request.path, request.speaker)
    return _Opened(stored, _load(stored, request, progress))


def _load(stored: Stored, request: _Request, progress: Progress) -> Corpus:
    corpus = load_for_project(
        stored.project,
        request.path,
        stored.settings,
        speaker=request.speaker,
        raw_rate=request.raw_rate,
        answers=request.answers,
        progress=progress,
    )
    if request.answers or corpus.archive:
        stored.project.remember(stored.name, corpus, stored.settings)
    return corpus


def _open_project(project: Project, request: _Request, progress: Progress) -> _Opened:
    stored, recipe = read_project(project), project.recipe()
    request = replace(
        request,
        path=with_added_text(project.corpus_path()),
        speaker=request.speaker or recipe.speaker,
        raw_rate=request.raw_rate or recipe.raw_rate,
    )
    try:
        corpus = _load(stored, request, progress)
    except (SpeakerNeeded, RateNeeded, ChoiceNeeded):
        raise
    except CorpusError as error:
        if stored.build is None:
            raise
        warning = f"The project's voice is open, but its recordings are not. {error}"
        return _Opened(replace(stored, warning=warning))
    return _Opened(stored, corpus)
