"""Where the user reads prompts aloud."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QListView, QPushButton, QWidget

from voicebuilder.app.recording.meter import Meter
from voicebuilder.app.recording.microphone_box import MicrophoneBox
from voicebuilder.app.recording.progress import progress_in_words
from voicebuilder.app.recording.recorder import Recorder
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import (
    Bar,
    ElidedLabel,
    Status,
    button,
    caption,
    column,
    frame,
    row,
    set_role,
)
from voicebuilder.phrases import count
from voicebuilder_core.facade.recording import CLEAR_SENTENCES, FIRST_SENTENCES, Takes

_LAST_LOOK_MS = 4000  # in which the last take can still be made again
_HOW = "Press Space, read the sentence as you would say it, and press Space again."
_NO_PROMPT = "Every sentence has been read. Choose another text to go on."
_COMPLETE = "That was the last one. Your voice will be built in a moment."


class Booth(QWidget):
    """The microphone is open only while this is in view.

    voice_wanted: at the user's wish, or by itself once the sitting's goal is reached.
    """

    done = Signal()
    voice_wanted = Signal()
    text_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.recorder = Recorder(self)
        self._last_look = QTimer(self, singleShot=True, interval=_LAST_LOOK_MS)
        self._last_look.timeout.connect(self._end_last_look)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        middle = row((self._prompt_card(), 1), self._takes_column(), spacing=12)
        self.setLayout(column(self._progress_card(), (middle, 1), self._device_row(), spacing=10))
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(True)  # Space records, so Enter has to press a button
        self.recorder.changed.connect(self._show)
        self.recorder.level_changed.connect(self._show_level)

    def showEvent(self, event: QShowEvent) -> None:
        self.recorder.listen()
        self.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self.recorder.rest()
        self._last_look.stop()

    def _progress_card(self) -> QWidget:
        self.progress, self.advice = plain_label(role="heading"), plain_label(role="muted")
        self._bar = Bar("Speech recorded")
        self.text_button = button("Other text…", self.text_wanted.emit)
        self.done_button = button("Finish later", self.done.emit)
        self.hear_button = button("", self.voice_wanted.emit)
        buttons = (self.text_button, self.done_button, self.hear_button)
        top = row((self.progress, 1), *buttons)
        return frame(column(top, self._bar, self.advice, margin=12), "card")

    def _prompt_card(self) -> QWidget:
        self.state, self.prompt = plain_label(role="muted"), plain_label()
        self.prompt.setStyleSheet("font-size: 21pt")
        self.spoken, self.warning, self.findings = plain_label(role="muted"), Status(), Status()
        for label in (self.state, self.prompt, self.spoken, self.warning, self.findings):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setMinimumWidth(1)
        # Room is kept for messages, so that the prompt does not move while it is being read.
        self.warning.setMinimumHeight(self.fontMetrics().height())
        self.findings.setMinimumHeight(3 * self.fontMetrics().height())
        self.meter, recorder = Meter(), self.recorder
        self.record_button = self._key_button("Record", "Space", recorder.record_or_stop)
        self.record_button.setMinimumWidth(170)
        set_role(self.record_button, "primary")
        self.replay_button = self._key_button("Replay", "P", recorder.replay)
        self.redo_button = self._key_button("Redo", "R", recorder.redo)
        self.skip_button = self._key_button("Skip", "S", recorder.skip)
        keys = (self.record_button, self.replay_button, self.redo_button, self.skip_button)
        top = (self.state, (self.prompt, 1), self.spoken, self.meter, self.warning)
        return frame(column(*top, row(None, *keys, None), self.findings, margin=16), "card")

    def _key_button(self, title: str, key: str, action: Callable[[], None]) -> QPushButton:
        shortcut = QShortcut(QKeySequence(key), self)
        shortcut.setAutoRepeat(False)
        shortcut.activated.connect(action)
        return button(f"{title} ({key})", action)

    def _takes_column(self) -> QWidget:
        self._lines, self.list = QStringListModel(self), QListView()
        self.list.setAccessibleName("Takes")
        self.list.setModel(self._lines)
        self.list.setUniformItemSizes(True)
        self.list.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFixedWidth(270)
        self.list.setSpacing(2)
        self.list.selectionModel().currentChanged.connect(self._choose)
        self._listing = False
        return frame(column(caption("Takes, the latest first", "muted"), self.list, spacing=4))

    def _device_row(self) -> QWidget:
        self.devices, self._folder = MicrophoneBox(), ElidedLabel("muted")
        self.devices.chosen.connect(self._choose_device)
        self.retry_button = button("Look again", self.recorder.listen)
        self.retry_button.setAccessibleName("Look for microphones again")
        where = (caption("Saved in", "muted"), (self._folder, 1))
        return frame(row(caption("Microphone"), self.devices, self.retry_button, *where))

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and self.recorder.takes and not self._listing:
            self.recorder.choose(self.recorder.takes.takes[-1 - index.row()])

    def _choose_device(self, device: str | None) -> None:
        self.recorder.set_device(device)
        self.recorder.listen()
        self.setFocus()

    def _end_last_look(self) -> None:
        if self.recorder.player.playing:
            self._last_look.start()
        else:
            self.voice_wanted.emit()

    def _show(self) -> None:
        recorder = self.recorder
        if (takes := recorder.takes) is None:
            return
        recording, listening = recorder.recording, recorder.microphone.listening
        prompt = recorder.prompt
        self.prompt.setText(prompt or (_COMPLETE if recorder.complete else _NO_PROMPT))
        set_role(self.prompt, None if prompt else "muted")  # or it would be read aloud
        has_figures = any(map(str.isdigit, prompt or ""))
        self.spoken.setText(f"Say: {takes.words_of(prompt)}" if prompt and has_figures else "")
        self.state.setText("● Recording" if recording else _HOW if prompt else "")
        set_role(self.state, "error" if recording else "muted")
        self.record_button.setText("Stop (Space)" if recording else "Record (Space)")
        self.record_button.setEnabled(listening and prompt is not None)
        self.redo_button.setEnabled(listening and (recording or recorder.chosen is not None))
        self.replay_button.setEnabled(recorder.chosen is not None and not recording)
        self.skip_button.setEnabled(prompt is not None and not recording)
        for widget in (
            self.list,
            self.devices,
            self.retry_button,
            self.text_button,
            self.done_button,
        ):
            widget.setEnabled(not recording)
        self._show_progress(takes)
        self._show_takes(takes)
        self._show_findings()
        self.devices.show_devices(recorder.microphone.names, recorder.device)
        self._show_level()
        if recorder.complete and self.isVisible():
            self._last_look.start()
        else:
            self._last_look.stop()

    def _show_progress(self, takes: Takes) -> None:
        verdict, sentences = takes.verdict, takes.sentences
        self.progress.setText(progress_in_words(takes))
        advice = f"{verdict.answer} {verdict.next_step}"
        if sentences < FIRST_SENTENCES:
            advice = f"{verdict.next_step} Rest whenever you like: every take is saved."
        elif verdict.grade == "clear":
            advice = f"{verdict.answer} More sentences make it clearer still."
        if takes.prompts_left < CLEAR_SENTENCES:
            advice += f" This text has {count(takes.prompts_left, 'sentence')} left."
        self.advice.setText(advice)
        self._bar.show_fraction(min(1, sentences / CLEAR_SENTENCES))
        first = sentences < CLEAR_SENTENCES
        self.hear_button.setText("Hear a first voice" if first else "Build my voice")
        self.hear_button.setEnabled(sentences >= FIRST_SENTENCES and not self.recorder.recording)
        self._folder.setText(str(takes.folder))

    def _show_takes(self, takes: Takes) -> None:
        latest, chosen = takes.takes[::-1], self.recorder.chosen
        lines = [("⚠ " if t.findings and t.findings.warnings else "") + t.text for t in latest]
        self._listing = True
        if lines != self._lines.stringList():
            self._lines.setStringList(lines)
        self.list.setCurrentIndex(
            self._lines.index(latest.index(chosen) if chosen in latest else -1)
        )
        self._listing = False

    def _show_findings(self) -> None:
        recorder, take = self.recorder, self.recorder.chosen
        if recorder.error:
            self.findings.complain(recorder.error)
        elif recorder.recording or take is None or take.findings is None:
            self.findings.say()
        elif not take.kept:
            self.findings.complain(" ".join(take.findings.warnings))
        elif take.findings.warnings:
            self.findings.complain(f"Saved. {' '.join(take.findings.warnings)} R records it again.")
            set_role(self.findings, "warning")
        else:
            self.findings.say(f"Saved: {take.seconds:.1f} s, at a good level and clean.")

    def _show_level(self) -> None:
        recorder, monitor = self.recorder, self.recorder.monitor
        if recorder.microphone.listening:
            self.meter.show_level(monitor.peak_db, monitor.clipping)
            self.warning.complain(monitor.warning)
        else:
            self.meter.clear()
            if recorder.trouble:
                self.warning.complain(recorder.trouble)
            else:
                self.warning.say("Opening the microphone…")
