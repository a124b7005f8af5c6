"""The table of lines, and the field in which one is typed while its clip plays."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.theme import plain_label
from voicebuilder.app.transcribing.fields import TextField
from voicebuilder.app.transcribing.table import LineTable
from voicebuilder.app.widgets import column, plain_table, row
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.transcribing import Clip, Line, TextList, clip_audio

_SAVE_MS = 300
_WIDTHS = {LineTable.RECORDING: 190, LineTable.STATUS: 250}
_PLAY_KEYS = QKeySequence("Ctrl+P")


class LineEditor(QWidget):
    """changed: a line has. finished: Enter was pressed on the last one."""

    changed = Signal()
    finished = Signal()
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.texts: TextList | None = None
        self._unsaved: dict[Clip, str] = {}
        self._shown: Clip | None = None
        self._loading: Job | None = None
        self._play_when_loaded = False
        self._saver = QTimer(self, interval=_SAVE_MS, singleShot=True)
        self._saver.timeout.connect(self.save)
        self.model, self.table = LineTable(self), QTableView()
        self.play_button, self.field = PlayButton(), TextField()
        self._set_up_table()
        self.field.typed.connect(self._note_typing)
        self.field.confirmed.connect(self._confirm)
        self.field.stepped.connect(self._move)
        self.play_button.failed.connect(self.failed)
        self.play_button.clicked.connect(lambda: self.field.setFocus())
        QShortcut(_PLAY_KEYS, self).activated.connect(self.play_button.play)
        again = _PLAY_KEYS.toString(QKeySequence.SequenceFormat.NativeText)
        keys = plain_label(
            f"Enter confirms the text and plays the next, {again} plays again, and Page Up goes "
            "back. A recording without text is left out of the voice.",
            "muted",
        )
        self.setLayout(column((self.table, 1), row(self.play_button, (self.field, 1)), keys))
        self.setEnabled(False)

    @property
    def line(self) -> Line | None:
        index = self.table.currentIndex()
        return self.model.rows[index.row()] if index.isValid() else None

    def show_list(self, texts: TextList) -> None:
        self.texts = texts
        self.setEnabled(True)
        self.rank()
        self.field.setFocus()

    def rank(self) -> None:
        """Bring the doubtful lines to the top. A text that is being typed keeps the field."""
        if (lines := self._saved_lines()) is None:
            return
        clips = [line.clip for line in lines]
        typing = self.field.is_touched and self._shown in clips
        number = clips.index(self._shown) if typing and self._shown else 0
        self._shown = self._shown if typing else None
        self.model.arrange(lines)
        self._go_to(number, play=False)
        self.changed.emit()

    def refresh(self) -> None:
        """Show what the recogniser has written since."""
        if (lines := self._saved_lines()) is None:
            return
        self.model.refresh(lines)
        if self.line and not self.field.is_touched and self.field.toPlainText() != self.line.text:
            self.field.show_text(self.line.text)
        self.changed.emit()

    def save(self) -> bool:
        """False if a text could not be written. It is then tried again with the next."""
        self._saver.stop()
        try:
            for clip, text in list(self._unsaved.items()):
                if self.texts:
                    self.model.refresh([self.texts.correct(clip, text)])
                del self._unsaved[clip]
                self.changed.emit()
        except VoicebuilderError as error:
            self.failed.emit(str(error))
        return not self._unsaved

    def _set_up_table(self) -> None:
        table, header = self.table, self.table.horizontalHeader()
        table.setModel(self.model)
        plain_table(table, "Recordings and their text, the doubtful first")
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setWordWrap(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(LineTable.TEXT, QHeaderView.ResizeMode.Stretch)
        for number, width in _WIDTHS.items():
            header.resizeSection(number, width)
        table.selectionModel().currentRowChanged.connect(self._show_line)
        for signal in (table.clicked, table.activated):
            signal.connect(lambda index: self._go_to(index.row(), play=True))

    def _saved_lines(self) -> list[Line] | None:
        try:
            return self.texts.lines() if self.texts and self.save() else None
        except VoicebuilderError as error:
            self.failed.emit(str(error))
            return None

    def _note_typing(self) -> None:
        if self.line:
            self._unsaved[self.line.clip] = self.field.toPlainText()
            if not self._saver.isActive():
                self._saver.start()

    def _confirm(self) -> None:
        if self.field.toPlainText().strip():
            self._note_typing()
        if self.save() and not self._move(1):
            self.finished.emit()

    def _move(self, step: int) -> bool:
        number = self.table.currentIndex().row() + step
        if exists := 0 <= number < len(self.model.rows):
            self._go_to(number, play=True)
        return exists

    def _go_to(self, number: int, *, play: bool) -> None:
        self.table.setCurrentIndex(self.model.index(number, LineTable.TEXT))
        if play:
            self.field.setFocus()
            self._play_when_loaded = True
            self.play_button.play()

    def _show_line(self) -> None:
        self.save()
        if (line := self.line) is None or line.clip == self._shown:
            return
        self._shown, self._play_when_loaded = line.clip, False
        self.field.show_text(self._unsaved.get(line.clip, line.text))
        self.play_button.set_clip(None)
        if self._loading:
            self._loading.cancel()
        self._loading = run_in_background(
            lambda _: clip_audio(line.clip),
            on_result=self._take_audio,
            on_error=self.failed.emit,
            parent=self,
        )

    def _take_audio(self, audio: tuple[Samples, int]) -> None:
        self._loading = None
        self.play_button.set_clip(*audio)
        if self._play_when_loaded and self.isVisible():
            self.play_button.play()
