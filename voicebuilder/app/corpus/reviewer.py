"""The user's edits with their undo history, and the review that follows every change."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from voicebuilder.app.builder import Builder
from voicebuilder.app.session import Session
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import Progress, VoicebuilderError
from voicebuilder_core.facade.basics import Task
from voicebuilder_core.facade.corpora import (
    CleaningPlan,
    Corpus,
    Edits,
    Review,
    Utterance,
    review,
    screen_for_build,
    survey_room,
    survey_sample,
    with_findings,
)

_Step = tuple[Edits, str]  # the edits to go to, and the recording that this touches
_Result = tuple[Corpus, Review, CleaningPlan, list[str]]


class Reviewer(QObject):
    """While `busy`, `review` is the one before. `error` says why there is none.

    cleaning: what the next build would do about the room.
    """

    changed = Signal()
    failed = Signal(str)
    stepped = Signal(str)  # the recording that an undo or a redo touched

    def __init__(self, session: Session, builder: Builder, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.review: Review | None = None
        self.error = ""
        self.cleaning = CleaningPlan()
        self._surveyed: list[str] = []  # the digests of the recordings that `cleaning` rests on
        self.undone: list[_Step] = []
        self.done: list[_Step] = []
        self._session, self._builder = session, builder
        self._job: Job | None = None
        self._soon = QTimer(self, singleShot=True)  # opening changes several things at once
        self._soon.timeout.connect(self._start)
        session.corpus_changed.connect(self._forget)
        for signal in (
            session.edits_changed,
            session.lexicon_changed,
            session.build_changed,
            builder.settings_changed,
        ):
            signal.connect(self._outdate)

    @property
    def busy(self) -> bool:
        return self._job is not None or self._soon.isActive()

    def correct(self, utterance: Utterance, text: str) -> None:
        self._edit(self._session.edits.with_text(utterance, text), utterance.id)

    def exclude(self, utterances: Sequence[Utterance], excluded: bool = True) -> None:
        if utterances:
            self._edit(self._session.edits.with_excluded(utterances, excluded), utterances[0].id)

    def undo(self) -> None:
        self._step(self.done, self.undone)

    def redo(self) -> None:
        self._step(self.undone, self.done)

    def _edit(self, edits: Edits, id: str) -> None:
        before = self._session.edits
        if edits != before and self._store(edits):
            self.done.append((before, id))
            self.undone.clear()
            self._session.set_edits(edits)

    def _step(self, source: list[_Step], target: list[_Step]) -> None:
        if source and self._store(source[-1][0]):
            edits, id = source.pop()
            target.append((self._session.edits, id))
            self._session.set_edits(edits)
            self.stepped.emit(id)

    def _store(self, edits: Edits) -> bool:
        """An edit that cannot be stored is not made: a build would not see it."""
        if (project := self._session.project) is None:
            return False
        try:
            if not project.exists():
                self._builder.remember()
            project.save_edits(edits)
        except VoicebuilderError as error:
            self.failed.emit(f"The change was not made. {error}")
            return False
        return True

    def _forget(self) -> None:
        self.review, self.error, self.done, self.undone = None, "", [], []
        self._outdate()
        self.changed.emit()

    def _outdate(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None
        self._soon.start()

    def _start(self) -> None:
        session, settings = self._session, self._builder.settings
        corpus, edits, build = session.corpus, session.edits, session.build
        lexicon = session.lexicon
        if corpus is None:
            return
        if build and build.settings.language != settings.language:
            build = None  # it judged other sounds

        known, surveyed = self.cleaning.survey, self._surveyed

        def work(progress: Progress) -> _Result:
            task = Task(progress, "")
            screened = screen_for_build(edits.apply(corpus), settings, lexicon, task)
            sample = survey_sample(screened.corpus.utterances, settings.test_ids)
            digests = [utterance.digest for utterance in sample]
            survey = known if digests == surveyed else survey_room(sample, task=task)
            screened = replace(screened, corpus=with_findings(screened.corpus, survey))
            cleaning = CleaningPlan(settings.clean, survey)
            return screened.corpus, review(screened, build), cleaning, digests

        self._job = run_in_background(work, on_result=self._take, on_error=self._fail, parent=self)

    def _take(self, result: _Result) -> None:
        screened, self.review, self.cleaning, self._surveyed = result
        self._job, self.error = None, ""
        self._session.set_screened(screened)
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self._job, self.review, self.error = None, None, message
        self.changed.emit()
