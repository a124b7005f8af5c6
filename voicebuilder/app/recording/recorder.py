"""A sitting at the microphone, as state with signals."""

from PySide6.QtCore import QObject, Signal

from voicebuilder.app.audio.clip_player import ClipPlayer
from voicebuilder.app.audio.microphone import Microphone
from voicebuilder.app.preferences import preferences
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.basics import Frames
from voicebuilder_core.facade.recording import CLEAR_SENTENCES, Monitor, Take, Takes, read_audio

_LONGEST_SECONDS = 30
_DEVICE = "microphone"
_GAP = "The computer was too busy, and the take has a gap. Close other programs, and read it again."
_CUT_OFF = "The take was interrupted, and set aside. Read it again."
_FORGOTTEN = f"The take ran for {_LONGEST_SECONDS} seconds, and was set aside. Read it again."


class Recorder(QObject):
    """chosen: the take that `replay` and `redo` act on. trouble: why the microphone is not open.

    error: why the last action failed. goal: the sentences at which this sitting ends, if any.
    """

    changed = Signal()
    level_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.takes: Takes | None = None
        self.chosen: Take | None = None
        self.goal: int | None = None
        self.trouble = self.error = ""
        self.device: str | None = str(preferences().value(_DEVICE, "")) or None
        self.microphone, self.player = Microphone(self), ClipPlayer(self)
        self.monitor = Monitor(self.microphone.rate)
        self._again: Take | None = None  # the take that the next one replaces
        self.microphone.ready.connect(self._begin_listening)
        self.microphone.heard.connect(self._hear)
        self.microphone.failed.connect(self._lose_microphone)
        self.player.failed.connect(self._fail)

    @property
    def recording(self) -> bool:
        return self.microphone.keeping

    @property
    def complete(self) -> bool:
        """The goal is reached, and no take is waiting to be made again."""
        if self.takes is None or self.goal is None or self._again:
            return False
        return self.takes.sentences >= self.goal

    @property
    def prompt(self) -> str | None:
        """What is being read, or is to be read next."""
        if self._again:
            return self._again.text
        return self.takes.prompt if self.takes and not self.complete else None

    def set_takes(self, takes: Takes) -> None:
        self.takes, self.chosen = takes, takes.takes[-1] if takes.takes else None
        self.goal = CLEAR_SENTENCES if takes.sentences < CLEAR_SENTENCES else None
        self._again, self.error = None, ""
        self.changed.emit()

    def listen(self) -> None:
        self._end_take(_CUT_OFF)
        self.trouble = ""
        self.microphone.open(self.device)
        self.changed.emit()

    def set_device(self, device: str | None) -> None:
        """For the next `listen`, and for later sittings."""
        self.device = device
        preferences().setValue(_DEVICE, device or "")

    def rest(self) -> None:
        self._end_take(_CUT_OFF)
        self.microphone.close(wait=True)
        self.player.shutdown()

    def record_or_stop(self) -> None:
        if self.recording:
            self._end_take()
        elif self.microphone.listening and self.prompt is not None:
            self.player.stop()
            self.error = ""
            self.microphone.keep()
            self.changed.emit()

    def redo(self) -> None:
        """In mid-take, start that take again."""
        if not self.microphone.listening:
            return
        if self.recording:
            self._end_take(_CUT_OFF)
        elif self.chosen and self.chosen.kept:
            self._again = self.chosen
        self.record_or_stop()

    def replay(self) -> None:
        if self.player.playing:
            self.player.stop()
        elif self.chosen and not self.recording:
            try:
                self.player.play(*read_audio(self.chosen.path))
            except VoicebuilderError as error:
                self._fail(str(error))

    def skip(self) -> None:
        """After a redo that failed, leave the earlier take as it is."""
        if self.takes is None or self.recording:
            return
        try:
            if self._again is None:
                self.takes.skip()
        except VoicebuilderError as error:
            self.error = str(error)
        self._again = None
        self.changed.emit()

    def choose(self, take: Take) -> None:
        if take is not self.chosen and not self.recording:
            self.chosen, self._again, self.error = take, None, ""
            self.changed.emit()

    def _end_take(self, mishap: str = "") -> None:
        """It is saved here and now, not in the background, so that closing cannot lose it."""
        text = self.prompt
        if not self.recording or self.takes is None or text is None:
            return
        heard = self.microphone.take()
        mishap = mishap or (_GAP if heard.has_gap else "")
        try:
            if len(heard.samples):
                self.chosen = self.takes.add(
                    text, heard.samples, heard.rate, mishap=mishap, redoes=self._again
                )
                self._again = None if self.chosen.kept else self._again
        except VoicebuilderError as error:
            self.error = f"The take was not saved. {error}"
        self.changed.emit()

    def _begin_listening(self) -> None:
        self.monitor = Monitor(self.microphone.rate)
        self.changed.emit()

    def _hear(self, channels: Frames) -> None:
        self.monitor.hear(channels)
        if self.microphone.kept_seconds > _LONGEST_SECONDS:
            self._end_take(_FORGOTTEN)
        self.level_changed.emit()

    def _lose_microphone(self, message: str) -> None:
        self.trouble = message
        self._end_take(_CUT_OFF)
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()
