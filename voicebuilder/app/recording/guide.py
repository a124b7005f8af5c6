"""The way from the booth to a voice that speaks, and back for more."""

from PySide6.QtCore import QObject, Signal

from voicebuilder.app.builder import Builder, State
from voicebuilder.app.opener import Opener
from voicebuilder.app.recent import Recent, RecentItem
from voicebuilder.app.recording.addition import Addition
from voicebuilder.app.recording.progress import progress_in_words
from voicebuilder.app.session import Session
from voicebuilder.phrases import count
from voicebuilder_core.facade.languages import ENGLISH
from voicebuilder_core.facade.recording import CLEAR_SENTENCES, Takes

_GREETING = "Hello. This is my own voice. Type anything here, and I will say it."
_BUILDING = "Your recordings are saved. Your voice is being built, and will speak when it is ready."
_NOT_BUILT = "The voice was not built, but every recording is saved."


class Guide(QObject):
    """takes: those of the sitting that is under way, if one is. addition: what they are added to.

    No project is open during a sitting, so that nothing is built from fewer takes than there are.
    """

    changed = Signal()
    building = Signal()
    built = Signal(str)  # something for the voice to say
    recording_wanted = Signal()
    told = Signal(str)
    offered = Signal(str, str)  # a message, and the words for a button that leads to the booth

    def __init__(
        self, session: Session, opener: Opener, builder: Builder, recent: Recent, parent: QObject
    ) -> None:
        super().__init__(parent)
        self.takes: Takes | None = None
        self.addition: Addition | None = None
        self._session, self._opener, self._builder, self._recent = session, opener, builder, recent
        self._project = ""  # the folder of the takes' project, if it is known
        self._noted = 0  # takes
        self._awaited: Takes | None = None  # whose voice is to speak when it is built
        self._records_when_open = False
        self._state = builder.state
        opener.started.connect(self._forget)
        opener.opened.connect(self._go_on)
        builder.state_changed.connect(self._follow_build)
        builder.finished.connect(self._speak)

    def open_to_record(self, entry: RecentItem) -> None:
        """The booth must know a project's recordings before it can add to them."""
        self._recent.reopen(entry)
        self._records_when_open = self._opener.busy

    def begin(self, takes: Takes, addition: Addition | None) -> None:
        self.addition, self._project = addition, self._project_of(takes)
        self._awaited, self._noted = None, 0
        self._opener.close()
        self.takes = takes
        self.note()
        self.changed.emit()

    def note(self) -> None:
        """Keep the recent list up with the takes: the window may be closed at any moment."""
        if self.takes and len(self.takes.takes) != self._noted:
            self._noted = len(self.takes.takes)
            self._recent.add(self._entry(self.takes))

    def leave(self) -> None:
        if self.takes:
            self.takes = None
            self.changed.emit()

    def finish(self) -> None:
        """End the sitting, and open its project, unless there is nothing in it."""
        takes = self.takes
        self.leave()
        if takes and (takes.takes or self.addition):
            self._recent.reopen(self._entry(takes))

    def hear(self) -> None:
        """End the sitting, build from all the takes, and speak."""
        takes = self.takes
        self.finish()
        self._awaited = takes

    def _entry(self, takes: Takes) -> RecentItem:
        if self.addition and self.addition.imported:
            return self.addition.entry
        folder = str(takes.folder.resolve())
        return RecentItem(takes.name, self._project, folder, "", progress_in_words(takes))

    def _project_of(self, takes: Takes) -> str:
        """It need not be where the app would put one: the command line may have made it."""
        folder, corpus, project = (
            takes.folder.resolve(),
            self._session.corpus,
            self._session.project,
        )
        if corpus and project and corpus.root.resolve() == folder:
            return str(project.folder)
        known = (each.project for each in self._recent.entries() if each.corpus == str(folder))
        return next(known, "")

    def _forget(self) -> None:
        self._awaited, self._records_when_open = None, False

    def _go_on(self) -> None:
        if self._records_when_open and self._session.corpus:
            self.recording_wanted.emit()
        elif self._awaited and self._builder.state is State.DONE:
            self._speak()
        elif self._awaited and self._builder.can_start:
            self._builder.start()
            self.building.emit()

    def _follow_build(self) -> None:
        before, self._state = self._state, self._builder.state
        if self._awaited is None or self._state is before:
            return
        if self._state is State.RUNNING:
            self.told.emit(_BUILDING)
        elif self._state is State.FAILED or before is State.STOPPING:
            self.offered.emit(_NOT_BUILT, _way_back(self._awaited))

    def _speak(self) -> None:
        takes, build, self._awaited = self._awaited, self._session.build, None
        if takes is None or build is None:
            return
        if build.clarity_warning:
            message = build.clarity_warning
        elif takes.sentences < CLEAR_SENTENCES:
            message = (
                f"This is a first voice, from {progress_in_words(takes)}. "
                "It gets clearer as you record the rest."
            )
        else:
            message = "This is your voice. More sentences make it clearer still, on any day."
        if build.excluded:
            message += (
                f" The Corpus page says why it does without {count(len(build.excluded), 'take')}."
            )
        self.offered.emit(message, _way_back(takes))
        self.built.emit(_first_words(takes))


def _way_back(takes: Takes) -> str:
    return "Carry on recording" if takes.sentences < CLEAR_SENTENCES else "Record more"


def _first_words(takes: Takes) -> str:
    """In other languages, a sentence of the script, if possible one that was not read."""
    if takes.plan.language == ENGLISH:
        return _GREETING
    return takes.prompt or takes.plan.prompts[0]
