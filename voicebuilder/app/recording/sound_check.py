"""The check of microphone and room that comes before the first sentence."""

from enum import Enum, auto

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFrame

from voicebuilder.app.audio.microphone import Microphone
from voicebuilder.app.recording.meter import Meter
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, column, row, set_role
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core.facade.basics import Frames
from voicebuilder_core.facade.recording import QUIET_SECONDS, TakeEnd, check_sound, to_mono

_LONGEST_READING_SECONDS = 15.0


class Stage(Enum):
    OFFERED = auto()
    QUIET = auto()
    READING = auto()
    MEASURING = auto()
    TOLD = auto()


# What each stage asks for, and what Space does in it.
_WORDS = {
    Stage.OFFERED: ("First, ten seconds to check the microphone and the room.", "Check"),
    Stage.QUIET: ("Keep still and quiet for a moment…", "Check"),
    Stage.READING: ("Now read this aloud, as you will read the rest.", "Done"),
    Stage.MEASURING: ("Measuring…", "Done"),
    Stage.TOLD: ("", "Go on"),
}
_WHY = "A fan or a bare room spoils every sentence, and is easily mended now."
_GOOD = "The microphone and the room are good."
_FAULTY = "Mend this if you can, and check again."


class SoundCheck(QFrame):
    """What it hears is not saved. finished: the user goes on, with or without a check."""

    finished = Signal()

    def __init__(self, microphone: Microphone) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.stage = Stage.OFFERED
        self._microphone = microphone
        self._sentence, self._seconds_to_say = "", 0.0
        self._heard: list[Frames] = []
        self._end = TakeEnd(microphone.rate, 0)
        self._job: Job | None = None
        self.request, self.sentence = plain_label(role="heading"), plain_label()
        self.sentence.setStyleSheet("font-size: 21pt")
        self.findings, self.warning, self.meter = Status(), Status(), Meter()
        for label in (self.request, self.sentence, self.findings, self.warning):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setMinimumWidth(1)
        self.next_button = button("", self.advance, primary=True)
        self.again_button = button("Check again (R)", self.start)
        self.skip_button = button("Skip (S)", self.finished.emit)
        buttons = row(None, self.next_button, self.again_button, self.skip_button, None)
        words = (None, self.request, self.sentence, self.findings, None)
        self.setLayout(column(*words, self.meter, self.warning, buttons, margin=16))
        microphone.heard.connect(self._hear)
        for signal in (microphone.ready, microphone.failed):
            signal.connect(self._start_over)

    def offer(self, sentence: str, seconds_to_say: float) -> None:
        self._sentence, self._seconds_to_say = sentence, seconds_to_say
        self._start_over()

    def advance(self) -> None:
        if self.stage is Stage.OFFERED:
            self.start()
        elif self.stage is Stage.READING:
            self._measure()
        elif self.stage is Stage.TOLD:
            self.finished.emit()

    def start(self) -> None:
        if self._microphone.listening:
            self._heard, self._end = [], TakeEnd(self._microphone.rate, self._seconds_to_say)
            self._enter(Stage.QUIET)

    def hideEvent(self, event: QHideEvent) -> None:
        self._start_over()

    def _start_over(self) -> None:
        self._heard = []
        self._enter(Stage.OFFERED)

    def _hear(self, channels: Frames) -> None:
        if self.stage not in (Stage.QUIET, Stage.READING):
            return
        self._heard.append(channels)
        seconds = sum(map(len, self._heard)) / self._microphone.rate
        if self.stage is Stage.QUIET:
            if seconds >= QUIET_SECONDS:
                self._enter(Stage.READING)
            return
        self._end.hear(channels)
        if self._end.has_ended or seconds > QUIET_SECONDS + _LONGEST_READING_SECONDS:
            self._measure()

    def _measure(self) -> None:
        channels, rate = np.concatenate(self._heard), self._microphone.rate
        self._enter(Stage.MEASURING)
        self._job = run_in_background(
            lambda _: check_sound(to_mono(channels), rate),
            on_result=self._tell,
            on_error=lambda message: self._tell((message,)),
            parent=self,
        )

    def _tell(self, faults: tuple[str, ...]) -> None:
        self._job = None
        self._enter(Stage.TOLD)
        self.request.setText(_FAULTY if faults else _GOOD)
        self.findings.say("\n\n".join(faults))
        set_role(self.findings, None)

    def _enter(self, stage: Stage) -> None:
        if self._job:
            self._job.cancel()
        self.stage, self._job = stage, None
        request, action = _WORDS[stage]
        self.request.setText(request)
        self.sentence.setText(self._sentence)
        self.sentence.setVisible(stage is Stage.READING)
        self.findings.say(_WHY if stage is Stage.OFFERED else "")
        self.next_button.setText(f"{action} (Space)")
        waits = stage in (Stage.QUIET, Stage.MEASURING)
        self.next_button.setEnabled(self._microphone.listening and not waits)
        self.again_button.setVisible(stage is Stage.TOLD)
        self.skip_button.setVisible(stage is not Stage.TOLD)
