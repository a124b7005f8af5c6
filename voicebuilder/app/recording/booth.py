"""Where the user reads prompts aloud."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QListView, QPushButton, QWidget

from voicebuilder.app.recording.microphone_box import MicrophoneBox
from voicebuilder.app.recording.phrases_dialog import PhrasesDialog
from voicebuilder.app.recording.progress import progress_in_words
from voicebuilder.app.recording.prompt_card import PromptCard
from voicebuilder.app.recording.recorder import Recorder
from voicebuilder.app.recording.sound_check import SoundCheck
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Bar, ElidedLabel, Stack, button, caption, column, frame, row
from voicebuilder.phrases import count
from voicebuilder_core.facade.recording import CLEAR_SENTENCES, FIRST_SENTENCES, Takes

_LAST_LOOK_MS = 4000  # in which the last take can still be made again
_ANYTHING = "(Any sentence of your own.)"
_ANYTHING_SECONDS = 2.0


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
        self.card, self.check = PromptCard(self.recorder), SoundCheck(self.recorder.microphone)
        self.check.finished.connect(self._end_check)
        self._checked: set[tuple[Path, str | None]] = set()  # folders, with their microphones
        self._cards = Stack()
        for card in (self.card, self.check):
            self._cards.addWidget(card)
        middle = row((self._cards, 1), self._takes_column(), spacing=12)
        self.setLayout(column(self._progress_card(), (middle, 1), self._device_row(), spacing=10))
        self._add_keys()
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(True)  # Space records, so Enter has to press a button
        self.recorder.changed.connect(self._show)
        self.recorder.level_changed.connect(self._show_level)

    @property
    def checking(self) -> bool:
        return self._cards.currentWidget() is self.check

    def begin(self, takes: Takes) -> None:
        """With a check of the sound, unless these takes and this microphone have just had one."""
        self.recorder.set_takes(takes)
        if (takes.folder, self.recorder.device) in self._checked:
            self._end_check()
        else:
            self._begin_check()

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
        self.phrases_button = button("Own phrases…", self._ask_phrases)
        buttons = (self.phrases_button, self.text_button, self.done_button, self.hear_button)
        top = row((self.progress, 1), *buttons)
        return frame(column(top, self._bar, self.advice, margin=12), "card")

    def _add_keys(self) -> None:
        recorder, check = self.recorder, self.check
        self._add_key("Space", recorder.record_or_stop, check.advance)
        self._add_key("R", recorder.redo, check.start)
        self._add_key("S", recorder.skip, self._end_check)
        self._add_key("P", recorder.replay)
        self._add_key("K", recorder.keep_anyway)
        self._add_key("H", recorder.switch_hands_free)

    def _add_key(
        self, key: str, action: Callable[[], None], in_check: Callable[[], None] = lambda: None
    ) -> None:
        shortcut = QShortcut(QKeySequence(key), self)
        shortcut.setAutoRepeat(False)
        shortcut.activated.connect(lambda: in_check() if self.checking else action())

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
        self.check_button = button("Check the sound", self._begin_check)
        where = (caption("Saved in", "muted"), (self._folder, 1))
        return frame(
            row(caption("Microphone"), self.devices, self.retry_button, self.check_button, *where)
        )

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

    def _begin_check(self) -> None:
        self.recorder.pause()
        takes, prompt = self.recorder.takes, self.recorder.prompt
        seconds = takes.seconds_to_say(prompt) if takes and prompt else _ANYTHING_SECONDS
        self.check.offer(prompt or _ANYTHING, seconds)
        self._show_card(self.check)

    def _end_check(self) -> None:
        if takes := self.recorder.takes:
            self._checked.add((takes.folder, self.recorder.device))
        self._show_card(self.card)

    def _show_card(self, card: QWidget) -> None:
        self._cards.setCurrentWidget(card)
        self.setFocus()
        self._show()

    def _ask_phrases(self) -> None:
        self.recorder.pause()
        self._last_look.stop()
        dialog = PhrasesDialog(self.recorder, self)
        dialog.finished.connect(self._show)
        dialog.open()

    def _show(self) -> None:
        recorder = self.recorder
        if (takes := recorder.takes) is None:
            return
        for widget in (
            *(self.list, self.devices, self.retry_button, self.check_button),
            *(self.phrases_button, self.text_button, self.done_button),
        ):
            widget.setEnabled(not recorder.reading)
        self._show_progress(takes)
        self._show_takes(takes)
        self.devices.show_devices(recorder.microphone.names, recorder.device)
        self._show_level()
        if recorder.complete and self.isVisible() and not self.checking:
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
        if takes.phrases_left:
            advice += f" {count(len(takes.phrases_left), 'phrase')} of your own to record."
        if takes.prompts_left < CLEAR_SENTENCES:
            advice += f" This text has {count(takes.prompts_left, 'sentence')} left."
        self.advice.setText(advice)
        self._bar.show_fraction(min(1, sentences / CLEAR_SENTENCES))
        first = sentences < CLEAR_SENTENCES
        self.hear_button.setText("Hear a first voice" if first else "Build my voice")
        self.hear_button.setEnabled(sentences >= FIRST_SENTENCES and not self.recorder.reading)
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

    def _show_level(self) -> None:
        recorder, monitor = self.recorder, self.recorder.monitor
        card = self.check if self.checking else self.card
        if recorder.microphone.listening:
            card.meter.show_level(monitor.peak_db, monitor.clipping)
            card.warning.complain("" if self.checking else monitor.warning)
        else:
            card.meter.clear()
            if recorder.trouble:
                card.warning.complain(recorder.trouble)
            else:
                card.warning.say("Opening the microphone…")
