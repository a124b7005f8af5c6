"""A build as the window sees it: its settings, how far it is, and what it has reported."""

from collections.abc import Sequence
from enum import Enum, auto

from PySide6.QtCore import QObject, QTimer, Signal

from voicebuilder.app.session import Session
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import BuildSettings, Progress, Voice, VoicebuilderError, build_voice
from voicebuilder_core.facade.basics import Step, TimeLeft, announce_compiling
from voicebuilder_core.facade.building import Build, build_steps, sources_of, step_title

_REDRAW_MS = 200
_BREATH_MS = 30


class State(Enum):
    READY = auto()
    RUNNING = auto()
    STOPPING = auto()
    STOPPED = auto()
    FAILED = auto()
    DONE = auto()
    OUT_OF_DATE = auto()


_ACTIONS = {
    State.STOPPED: "Resume build",
    State.FAILED: "Try again",
    State.DONE: "Build again",
    State.OUT_OF_DATE: "Build again",
}


class Builder(QObject, Progress):
    """curves: by step, then by the curve's name. `advanced` comes a few times a second at most."""

    state_changed = Signal()
    settings_changed = Signal()
    advanced = Signal()
    finished = Signal()
    not_stored = Signal(str)

    def __init__(self, session: Session, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.name = ""
        self.settings = BuildSettings()
        self.state = State.READY
        self.outdated = False  # it stays so while the next build runs, stops or fails
        self.error = ""
        self._session = session
        self._job: Job | None = None
        self._early: list[Voice] = []
        self._redraw = QTimer(self, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self.advanced)
        self._clear(build_steps())
        session.build_changed.connect(self._show_last_build)
        session.edits_changed.connect(self._reconsider)
        session.lexicon_changed.connect(self._reconsider)
        session.screened_changed.connect(self.state_changed)  # for `can_start`

    @property
    def running(self) -> bool:
        return self.state in (State.RUNNING, State.STOPPING)

    @property
    def can_start(self) -> bool:
        screened = self._session.screened
        return bool(screened and screened.utterances and self._session.project and not self.running)

    @property
    def action(self) -> str:
        """What `start` would do now, for a button."""
        return _ACTIONS.get(self.state, "Build voice")

    def restore(self, name: str, settings: BuildSettings) -> None:
        """Take up the project that the session has just opened."""
        self.name, self.settings = name, settings
        self._show_last_build()
        self.settings_changed.emit()

    def set_settings(self, settings: BuildSettings) -> None:
        self.settings = settings
        self._reconsider()
        self.settings_changed.emit()
        try:
            self.remember()
        except VoicebuilderError as error:
            self.not_stored.emit(f"The settings will not be remembered. {error}")

    def remember(self) -> None:
        """Make the project if need be, and store the settings in it."""
        corpus, project = self._session.corpus, self._session.project
        if corpus and project:
            project.remember(self.name or corpus.root.name, corpus, self.settings)

    def start(self) -> None:
        corpus, project = self._session.corpus, self._session.project
        if not self.can_start or corpus is None or project is None:
            return
        name, settings = self.name or None, self.settings
        self._clear(self.steps)
        self._early = []
        early = self._early

        def build(progress: Progress) -> Build:
            announce_compiling(progress.message)
            return build_voice(
                corpus,
                project.folder,
                name=name,
                settings=settings,
                progress=progress,
                on_voice=early.append,
            )

        self._job = run_in_background(
            build,
            on_result=self._finish,
            on_error=self._fail,
            on_cancelled=lambda: self._enter(State.STOPPED),
            listener=self,
            parent=self,
        )
        self._enter(State.RUNNING)

    def cancel(self) -> None:
        if self._job and self.state is State.RUNNING:
            self._job.cancel()
            self._enter(State.STOPPING)

    def plan(self, steps: Sequence[Step]) -> None:
        self._clear(steps)

    def update(self, step: str, fraction: float) -> None:
        self.fractions[step] = fraction
        self.time_left.update(step, fraction)
        # Once only: another voice would interrupt whoever is listening to this one.
        if self._early and self.state is State.RUNNING and self._session.voice is None:
            self._session.set_voice(self._early[0])
            self.message("A first voice is ready on the Listen page, while better ones train.")

    def point(self, step: str, curve: str, value: float) -> None:
        self.curves.setdefault(step, {}).setdefault(curve, []).append(value)

    def message(self, text: str) -> None:
        self.messages.append(text)

    def _clear(self, steps: Sequence[Step]) -> None:
        self.steps = tuple(steps)
        self.time_left = TimeLeft(steps)
        self.fractions: dict[str, float] = {}
        self.curves: dict[str, dict[str, list[float]]] = {}
        self.messages: list[str] = []

    def _finish(self, build: Build) -> None:
        self._session.set_build(self._session.project, build.with_lexicon(self._session.lexicon))
        # The pages take up the build, then the new state. Both at once would stall the window.
        QTimer.singleShot(_BREATH_MS, self, self._rest)

    def _rest(self) -> None:
        for step in self.steps:
            self.update(step.name, 1)
        self._enter(self._resting_state())  # the corpus may have been edited meanwhile
        self.finished.emit()

    def _fail(self, message: str) -> None:
        self.error = message
        self._enter(State.FAILED)

    def _show_last_build(self) -> None:
        if self.running:
            return
        self._clear(build_steps())
        if build := self._session.build:
            self._clear([Step(name, step_title(name), 1) for name in build.stages])
            for name, stage in build.stages.items():
                self.update(name, 1)
                if stage.curves:
                    self.curves[name] = {curve: list(ys) for curve, ys in stage.curves.items()}
            self.messages = [problem.in_build for problem in build.problems]
        self._enter(self._resting_state())

    def _reconsider(self) -> None:
        if not self.running:
            self._enter(self._resting_state())

    def _resting_state(self) -> State:
        build, corpus, project = self._session.build, self._session.corpus, self._session.project
        self.outdated = False
        if build is None:
            begun = project is not None and project.has_begun() and not project.has_build()
            return State.STOPPED if begun else State.READY
        sources = sources_of(self._session.edits.apply(corpus)) if corpus else build.sources
        self.outdated = self.settings != build.settings or sources != build.sources
        self.outdated |= self._session.lexicon != build.lexicon
        return State.OUT_OF_DATE if self.outdated else State.DONE

    def _enter(self, state: State) -> None:
        self.state = state
        if self.running:
            self._redraw.start()
        else:
            self._redraw.stop()
            self._job, self._early = None, []
        self.state_changed.emit()
        self.advanced.emit()
