"""A sitting at the microphone, as state with signals."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from voicebuilder.app.audio.clip_player import ClipPlayer
from voicebuilder.app.audio.microphone import Microphone
from voicebuilder.app.preferences import preferences
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.basics import Frames
from voicebuilder_core.facade.recording import (
    CLEAR_SENTENCES,
    Monitor,
    Take,
    TakeEnd,
    Takes,
    read_audio,
)

_LONGEST_SECONDS = 30
_LONGEST_WAIT_SECONDS = 20
_MOST_FAILURES = 3  # in a row, after which something needs a look
_DEVICE, _HANDS_FREE = "microphone", "hands-free"
_GAP = "The computer was too busy, and the take has a gap. Close other programs, and read it again."
_CUT_OFF = "The take was interrupted, and set aside. Read it again."
_FORGOTTEN = f"The take ran for {_LONGEST_SECONDS} seconds, and was set aside. Read it again."
_UNHEARD = "Nothing was heard for a while, so recording has paused. Press Space to go on."


class Recorder(QObject):
    """chosen: the take that `replay` and `redo` act on. trouble: why the microphone is not open.

    error: why the last action failed. goal: the sentences at which this sitting ends, if any.
    hands_free: a take ends when the speech does, and the next one begins by itself.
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
        self.hands_free = str(preferences().value(_HANDS_FREE, "")) == "on"
        self.microphone, self.player = Microphone(self), ClipPlayer(self)
        self.monitor = Monitor(self.microphone.rate)
        self._again: Take | None = None  # the take that the next one replaces
        self._end: TakeEnd | None = None  # of the take under way, if that is hands-free
        self._failures = 0
        self.microphone.ready.connect(self._begin_listening)
        self.microphone.heard.connect(self._hear)
        self.microphone.failed.connect(self._lose_microphone)
        self.player.failed.connect(self._fail)

    @property
    def recording(self) -> bool:
        return self.microphone.keeping

    @property
    def reading(self) -> bool:
        """A take is under way, and is not merely waiting, hands-free, for its first word."""
        return self.recording and (self._end is None or self._end.has_begun)

    @property
    def complete(self) -> bool:
        """The goal is reached, and no take or phrase is still to be made."""
        if self.takes is None or self.goal is None or self._again or self.takes.phrases_left:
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
        self.pause()
        self.microphone.close(wait=True)
        self.player.shutdown()

    def switch_hands_free(self) -> None:
        """For the next take, and for later sittings. Switched off, a take runs until Space."""
        self._stop_waiting()
        self.hands_free, self._end = not self.hands_free, None
        preferences().setValue(_HANDS_FREE, "on" if self.hands_free else "off")
        self.changed.emit()

    def record_or_stop(self) -> None:
        if self.recording:
            self._end_take()
        else:
            self._failures = 0
            self._record()

    def redo(self) -> None:
        """In mid-take, start that take again."""
        if not self.microphone.listening:
            return
        self._stop_waiting()
        if self.recording:
            self._end_take(_CUT_OFF)
        elif self.chosen and self.chosen.kept:
            self._again = self.chosen
        self.record_or_stop()

    def replay(self) -> None:
        self._stop_waiting()  # or the microphone would take the replay for a reading
        if self.player.playing:
            self.player.stop()
        elif self.chosen and not self.recording:
            try:
                self.player.play(*read_audio(self.chosen.path))
            except VoicebuilderError as error:
                self._fail(str(error))

    def skip(self) -> None:
        """After a redo that failed, leave the earlier take as it is."""
        if self.takes:
            self._settle(self.takes.skip if self._again is None else lambda: None)

    def keep_anyway(self) -> None:
        """Overrule the checks that set the last take aside."""
        takes, take = self.takes, self.chosen
        if takes is None or take is None or not take.can_be_kept_anyway:
            return

        def keep() -> None:
            redone = self._again if self._again and self._again.text == take.text else None
            self.chosen = takes.keep(take, redoes=redone)

        self._settle(keep)

    def set_phrases(self, text: str) -> None:
        """Raises VoicebuilderError."""
        if self.takes:
            self.takes.set_phrases(text)
            self.changed.emit()

    def pause(self) -> None:
        """Before anything else takes the user's attention."""
        self._end_take(_CUT_OFF)

    def choose(self, take: Take) -> None:
        if take is not self.chosen and not self.reading:
            self._stop_waiting()
            self.chosen, self._again, self.error = take, None, ""
            self.changed.emit()

    def _settle(self, action: Callable[[], None]) -> None:
        """Be done with the present prompt by `action`. Hands-free recording then goes on."""
        if self.reading:
            return
        was_waiting = self.recording
        self._stop_waiting()
        try:
            action()
        except VoicebuilderError as error:
            self._fail(str(error))
            return
        self._again, self._failures, self.error = None, 0, ""
        self.changed.emit()
        if was_waiting:
            self._record()

    def _record(self) -> None:
        if self.microphone.listening and self.takes and (prompt := self.prompt) is not None:
            self.player.stop()
            self.error = ""
            self.microphone.keep()
            expected = self.takes.seconds_to_say(prompt)
            self._end = TakeEnd(self.microphone.rate, expected) if self.hands_free else None
            self.changed.emit()

    def _stop_waiting(self) -> None:
        if self.recording and not self.reading:
            self.microphone.take()
            self.changed.emit()

    def _end_take(self, mishap: str = "") -> None:
        """It is saved here and now, not in the background, so that closing cannot lose it."""
        self._stop_waiting()
        text = self.prompt
        if not self.recording or self.takes is None or text is None:
            return
        heard = self.microphone.take()
        samples = self._end.without_wait(heard.samples) if self._end else heard.samples
        mishap = mishap or (_GAP if heard.has_gap else "")
        try:
            if len(samples):
                self.chosen = self.takes.add(
                    text, samples, heard.rate, mishap=mishap, redoes=self._again
                )
                self._again = None if self.chosen.kept else self._again
                self._failures = 0 if self.chosen.kept else self._failures + 1
        except VoicebuilderError as error:
            self.error = f"The take was not saved. {error}"
        self.changed.emit()

    def _begin_listening(self) -> None:
        self.monitor = Monitor(self.microphone.rate)
        self.changed.emit()

    def _hear(self, channels: Frames) -> None:
        self.monitor.hear(channels)
        if self.recording and self._end:
            self._follow(self._end, channels)
        waited = self._end.waited_seconds if self._end else 0
        if self.microphone.kept_seconds - waited > _LONGEST_SECONDS:
            self._end_take(_FORGOTTEN)
        self.level_changed.emit()

    def _follow(self, end: TakeEnd, channels: Frames) -> None:
        had_begun = end.has_begun
        end.hear(channels)
        if end.has_ended:
            self._end_take()
            if not self.error and self._failures < _MOST_FAILURES:
                self._record()
        elif not end.has_begun and end.waited_seconds > _LONGEST_WAIT_SECONDS:
            self._stop_waiting()
            self._fail(_UNHEARD)
        elif end.has_begun != had_begun:
            self.changed.emit()

    def _lose_microphone(self, message: str) -> None:
        self.trouble = message
        self._end_take(_CUT_OFF)
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()
