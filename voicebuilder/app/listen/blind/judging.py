"""Hearing and judging one pair after another. Nothing here shows which side is which."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QIcon
from PySide6.QtWidgets import QPushButton, QWidget

from voicebuilder.app.audio.clip_player import ClipPlayer
from voicebuilder.app.theme import icon, plain_label
from voicebuilder.app.widgets import Bar, Status, button, caption, column, row
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.judging import BlindTest

_PLACES = ("first", "second")
_GAP_MS = 400
_BUTTON_SIZE = (220, 44)


class JudgingView(QWidget):
    """ended: the `BlindTest`, with the answers given, which may not be all."""

    ended = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.trial: BlindTest | None = None
        self._sounds: dict[int, tuple[Samples, Samples]] = {}
        self._job: Job | None = None
        self._heard: set[int] = set()
        self._playing: int | None = None
        self.player = ClipPlayer(self)
        self.player.finished.connect(self._finished)
        self.player.failed.connect(self._fail)
        self._gap = QTimer(self, singleShot=True, interval=_GAP_MS)
        self._gap.timeout.connect(self._play_unheard)

        self.count, self.bar = caption(role="heading"), Bar("Pairs judged")
        self.remark, self.status = plain_label(role="warning"), Status()
        self.sentence = plain_label(role="title")
        self.sentence.setMinimumWidth(1)
        for label in (self.sentence, self.status):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hear_buttons = [
            _keyed(button(f"Hear the {name}", partial(self._play, place)), str(place + 1))
            for place, name in enumerate(_PLACES)
        ]
        self.answer_buttons = {
            answer: _keyed(button(text, partial(self._answer, answer), primary=primary), key)
            for answer, text, key, primary in (
                (0, "The first is better", "F", True),
                (1, "The second is better", "S", True),
                (None, "No preference", "N", False),
            )
        }
        self.back_button = button("Take back the last answer", self._take_back)
        self.end_button = button("End the test now", self._end)
        self._lay_out()

    def begin(self, trial: BlindTest, remark: str) -> None:
        self.shutdown()
        self.remark.setText(remark)
        self._turn_to(trial)

    def stop(self) -> None:
        self._gap.stop()
        self.player.stop()
        self._playing = None
        self._show_buttons()

    def shutdown(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._sounds, self.trial = None, {}, None
        self.stop()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stop()

    @property
    def _number(self) -> int:
        return len(self.trial.answers) if self.trial else 0

    def _lay_out(self) -> None:
        first, second, neither = self.answer_buttons.values()
        self.setLayout(
            column(
                row(self.count, (self.bar, 1), spacing=16),
                self.remark,
                (self.sentence, 2),
                row(None, *self.hear_buttons, None, spacing=24),
                row(None, first, second, None, spacing=24),
                row(None, neither, None),
                (self.status, 1),
                row(self.back_button, None, self.end_button),
                margin=12,
                spacing=12,
            )
        )

    def _turn_to(self, trial: BlindTest) -> None:
        self.trial, self._heard = trial, set()
        self.stop()
        if trial.is_over:
            self._end()
            return
        number, total = self._number, len(trial.pairs)
        self._sounds = {n: sounds for n, sounds in self._sounds.items() if abs(n - number) <= 1}
        self.count.setText(f"Pair {number + 1} of {total}")
        self.bar.show_fraction(number / total)
        self.sentence.setText(trial.pairs[number].sentence)
        self.status.say("Getting this pair ready…")
        self._prepare()
        self._gap.start()

    def _prepare(self) -> None:
        """Both sounds are made before either plays, so that no wait tells which is which."""
        if self._job or (trial := self.trial) is None:
            return
        wanted = range(self._number, min(self._number + 2, len(trial.pairs)))
        if (number := next((n for n in wanted if n not in self._sounds), None)) is not None:
            self._job = run_in_background(
                lambda _: trial.sounds(number),
                on_result=partial(self._prepared, number),
                on_error=partial(self._not_prepared, number),
                parent=self,
            )

    def _prepared(self, number: int, sounds: tuple[Samples, Samples]) -> None:
        self._job, self._sounds[number] = None, sounds
        if number == self._number and not self._gap.isActive():
            self._play_unheard()
        self._prepare()

    def _not_prepared(self, number: int, message: str) -> None:
        self._job = None
        if number == self._number:
            self._fail(f"{message} End the test to see the result so far.")
        elif self._number not in self._sounds:
            self._prepare()

    def _play_unheard(self) -> None:
        if self._number not in self._sounds:
            return
        self.status.say("Listen to both, as often as you like. Which sounds more natural?")
        self._show_buttons()
        if (unheard := {0, 1} - self._heard) and self.isVisible():
            self._play(min(unheard))

    def _play(self, place: int) -> None:
        if self.trial:
            self._gap.stop()
            self._playing = place
            self.player.play(self._sounds[self._number][place], self.trial.rate)
            self._show_buttons()
            self.hear_buttons[place].setFocus()

    def _finished(self) -> None:
        if self._playing is not None:
            self._heard.add(self._playing)
        self.stop()
        self._gap.start()

    def _fail(self, message: str) -> None:
        self.stop()
        self.status.complain(message)

    def _show_buttons(self) -> None:
        for place, hear in enumerate(self.hear_buttons):
            hear.setEnabled(self._number in self._sounds)
            mark = "play" if place == self._playing else "done" if place in self._heard else None
            hear.setIcon(icon(mark) if mark else QIcon())
        for answer in self.answer_buttons.values():
            answer.setEnabled(len(self._heard) == len(_PLACES))
        self.back_button.setEnabled(self._number > 0)

    def _answer(self, answer: int | None) -> None:
        if self.trial:
            self.hear_buttons[0].setFocus()  # or it would move on to "End the test now"
            self._turn_to(self.trial.answered(answer))

    def _take_back(self) -> None:
        if self.trial:
            self._turn_to(self.trial.taken_back())

    def _end(self) -> None:
        trial = self.trial
        self.shutdown()
        self.ended.emit(trial)


def _keyed(push: QPushButton, key: str) -> QPushButton:
    push.setText(f"{push.text()} ({key})")
    push.setShortcut(key)
    push.setMinimumSize(*_BUTTON_SIZE)
    return push
