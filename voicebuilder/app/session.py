"""What the user has open. Pages show it and change it only through these methods."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from voicebuilder_core.facade.corpora import Edits

if TYPE_CHECKING:
    from voicebuilder_core import Voice
    from voicebuilder_core.facade.building import Build, Project
    from voicebuilder_core.facade.corpora import Corpus
    from voicebuilder_core.facade.languages import Lexicon


class Session(QObject):
    """`build`, if there is one, is the last finished build in `project`, and made `voice`.

    `corpus` is as its files have it. `screened` is what a build would take: it has the `edits`
    and, once the text has been checked, lacks the recordings whose text cannot be right.
    `lexicon` is the project's, and its build's voice has the same.
    """

    corpus_changed = Signal()
    edits_changed = Signal()
    lexicon_changed = Signal()
    screened_changed = Signal()
    project_changed = Signal()
    build_changed = Signal()
    voice_changed = Signal()
    gv_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.corpus: Corpus | None = None
        self.edits = Edits()
        self.lexicon: Lexicon = {}
        self.screened: Corpus | None = None
        self.project: Project | None = None
        self.build: Build | None = None
        self.voice: Voice | None = None
        self.gv_spectrum = True
        self.gv_f0 = True

    def set_corpus(
        self, corpus: "Corpus | None", edits: Edits | None = None, lexicon: "Lexicon | None" = None
    ) -> None:
        self.lexicon = lexicon or {}
        self.corpus, self.edits = corpus, edits or Edits()
        self.screened = self.edits.apply(corpus) if corpus else None
        self.corpus_changed.emit()

    def set_edits(self, edits: Edits) -> None:
        self.edits = edits
        self.edits_changed.emit()

    def set_lexicon(self, lexicon: "Lexicon") -> None:
        self.lexicon = lexicon
        if self.build:  # what was learned stays as it is, so the pages that show it are not told
            self.build = self.build.with_lexicon(lexicon)
            self.voice = self.build.voice
            self.voice_changed.emit()
        self.lexicon_changed.emit()

    def set_screened(self, screened: "Corpus") -> None:
        self.screened = screened
        self.screened_changed.emit()

    def set_build(self, project: "Project | None", build: "Build | None") -> None:
        """The build's voice becomes the session's. With no build there is no voice."""
        self._change(project, build, build.voice if build else None)

    def set_voice(self, voice: "Voice | None") -> None:
        """A voice from elsewhere sets aside the build, which tells nothing about it."""
        own = self.build is not None and self.build.voice is voice
        self._change(self.project, self.build if own else None, voice)

    def set_gv(self, *, spectrum: bool | None = None, f0: bool | None = None) -> None:
        before = (self.gv_spectrum, self.gv_f0)
        self.gv_spectrum = self.gv_spectrum if spectrum is None else spectrum
        self.gv_f0 = self.gv_f0 if f0 is None else f0
        if (self.gv_spectrum, self.gv_f0) != before:
            self.gv_changed.emit()

    def _change(
        self, project: "Project | None", build: "Build | None", voice: "Voice | None"
    ) -> None:
        changes = (
            (self.project_changed, project != self.project),
            (self.build_changed, build is not self.build),
            (self.voice_changed, voice is not self.voice),
        )
        self.project, self.build, self.voice = project, build, voice
        for signal, changed in changes:
            if changed:
                signal.emit()
