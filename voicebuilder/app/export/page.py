"""The Export page."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.export.about import AboutFields
from voicebuilder.app.export.drafter import Drafter
from voicebuilder.app.export.formats import FormatTable
from voicebuilder.app.export.options import Options
from voicebuilder.app.export.preview import ExportPreview
from voicebuilder.app.session import Session
from voicebuilder.app.tuning import retune
from voicebuilder.app.widgets import Bar, Status, button, column, page_layout, row
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.exporting import Draft, write_export
from voicebuilder_core.facade.languages import safe_file_name

_NO_LICENCE = "No licence is given, so others will not know what they may do with the voice."


class ExportPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._writing: Job | None = None
        self._waiting: tuple[str, Path] | None = None
        self.drafter = Drafter(self)
        self.about, self.formats, self.options = AboutFields(), FormatTable(), Options()
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("About this export")
        self.preview, self.status, self.bar = ExportPreview(), Status(), Bar("Exporting")
        self.bar.show_fraction(None)
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.export_button = button("Export…", self._ask_where, primary=True)
        self.command = QLineEdit(readOnly=True)
        self.command.setAccessibleName("A command that plays the export")
        self.command.hide()
        middle = row((column(self.options, None), 2), (self.details, 3), spacing=16)
        bottom = row((self.status, 1), self.bar, self.export_button)
        parts = (self.about, self.formats, (middle, 1), self.preview, bottom, self.command)
        *targets, last = (f"to {one.target}" for one in self.formats.listed)
        purpose = f"Take the voice {', '.join(targets)} or {last}."
        self.setLayout(page_layout("Export", purpose, *parts))

        self.about.finished.connect(self._keep_description)
        self.formats.currentCellChanged.connect(self._order)
        self.options.changed.connect(self._order)
        self.drafter.changed.connect(self._show_drafts)
        self.preview.failed.connect(self.status.complain)
        session.voice_changed.connect(self._voice_changed)
        self._voice_changed()

    @property
    def busy(self) -> bool:
        return self.drafter.busy or self._exporting

    @property
    def _exporting(self) -> bool:
        return bool(self._writing or self._waiting)

    def export_to(self, path: Path) -> None:
        """In the chosen format, as soon as its draft has caught up with the settings."""
        if self._keep_description():
            self._waiting = (self.formats.chosen.name, path)
            self.command.hide()
            self.status.say("Writing it, reading it back and speaking with it…")
            self._show_drafts()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._order()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.preview.stop()
        if not self._waiting:
            self._order()

    def _voice_changed(self) -> None:
        voice = self._session.voice
        self._waiting = None
        self.about.show_voice(voice)
        self.options.show_voice(voice)
        self.preview.show_voice(voice)
        self.command.hide()
        self.status.say()
        self._order()

    def _keep_description(self) -> bool:
        """The project keeps it, and so does every file that the voice is saved to."""
        try:
            if changes := self.about.changes():
                self.status.say(retune(self._session, **changes))
        except VoicebuilderError as error:
            self.status.complain(str(error))
            return False
        self.about.show_voice(self._session.voice)
        return True

    def _order(self) -> None:
        """Nothing is drafted while nobody looks."""
        chosen = self.formats.chosen
        self.options.show_format(chosen)
        others = [one for one in self.formats.listed if one is not chosen]
        requests = [self.options.request(one) for one in (chosen, *others)]
        self.drafter.want(self._session.voice, requests if self.isVisible() else [])

    def _show_drafts(self) -> None:
        for export_format in self.formats.listed:
            outcome = self.drafter.outcome(export_format.name)
            self.formats.show_outcome(
                export_format, outcome.summary if isinstance(outcome, Draft) else outcome
            )
        if self._waiting and (ready := self.drafter.outcome(self._waiting[0])):
            self._write(ready, self._waiting[1])
        outcome = self.drafter.outcome(self.formats.chosen.name)
        if (text := self._describe(outcome)) != self.details.toPlainText():
            self.details.setPlainText(text)
        self.preview.set_draft(outcome if isinstance(outcome, Draft) else None)
        self.bar.setVisible(self._exporting)
        possible = self._session.voice is not None and not isinstance(outcome, str)
        self.export_button.setEnabled(possible and not self._exporting)

    def _describe(self, outcome: Draft | str | None) -> str:
        if (voice := self._session.voice) is None:
            return "Build or open a voice to export it."
        if not isinstance(outcome, Draft):
            return outcome or "Converting the voice…"
        facts = "\n".join(f"{title}: {text}" for title, text in outcome.summary.details.items())
        return "\n\n".join(
            [facts, *outcome.summary.notes, *([] if voice.licence else [_NO_LICENCE])]
        )

    def _ask_where(self) -> None:
        if not self._keep_description() or (voice := self._session.voice) is None:
            return
        chosen = self.formats.chosen
        name = chosen.suggested_name(safe_file_name(voice.name))
        if chosen.suffix:
            kinds = f"{chosen.title} (*{chosen.suffix})"
            path = file_dialogs.ask_new_file(self, "Export the voice", kinds, name)
        else:
            place = file_dialogs.ask_folder(self, f"Choose where to put the folder {name}")
            path = place and (place if place.name == name else place / name)
        if path:
            self.export_to(path)

    def _write(self, outcome: Draft | str, path: Path) -> None:
        self._waiting = None
        if isinstance(outcome, str):
            self.status.complain(outcome)
            return

        def succeed(command: str) -> None:
            self._end()
            self.status.say(f"Exported to {path}. It was read back, and it spoke. To try it:")
            self.command.setText(command)
            self.command.setCursorPosition(0)
            self.command.show()

        def fail(message: str) -> None:
            self._end()
            self.status.complain(message)

        def write(_: object) -> str:
            write_export(outcome, path)
            return outcome.usage(path)

        self._writing = run_in_background(write, on_result=succeed, on_error=fail, parent=self)

    def _end(self) -> None:
        self._writing = None
        self._show_drafts()
