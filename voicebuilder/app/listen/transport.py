"""Play, pause and stop, the clock that moves the plots, and the line of messages."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from voicebuilder.app.audio.player import Player
from voicebuilder.app.listen.plots import FRAME_MS
from voicebuilder.app.theme import COLOURS, plain_label
from voicebuilder.phrases import count

_LONGEST_MESSAGE = 300


class Transport(QWidget):
    """Its owner answers `play_requested` by starting `player` and calling `began`.

    frame: time to draw. rested: playing has paused or ended.
    """

    play_requested = Signal()
    frame = Signal()
    rested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.player = Player(self)
        self.player.finished.connect(self.stop)
        self.player.failed.connect(self._failed)
        self.player.muted.connect(self._muted)
        self._clock = QTimer(self, interval=FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._clock.timeout.connect(self._tick)

        self.play_button = QPushButton("Play")
        self.play_button.setToolTip("Ctrl+Enter")
        self.play_button.setProperty("role", "primary")
        self.play_button.setMinimumWidth(self.fontMetrics().horizontalAdvance("Resume") + 54)
        self.play_button.clicked.connect(self._play_or_pause)
        QShortcut(QKeySequence("Ctrl+Return"), self).activated.connect(self.play_button.click)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setEnabled(False)
        self.stop_button.clicked.connect(self.stop)
        self.status = plain_label(role="muted")
        self.status.setWordWrap(False)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.status.setToolTip("An underrun is a gap: the device ran out of sound to play.")
        self.message: QLabel = plain_label()
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.message.hide()

        self._row = QHBoxLayout()
        self._row.addWidget(self.play_button)
        self._row.addWidget(self.stop_button)
        self._row.addWidget(self.status, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._row)
        column.addWidget(self.message)

    def add(self, widget: QWidget) -> None:
        self._row.insertWidget(self._row.count() - 1, widget)

    def tell(self, message: str = "", role: str = "muted") -> None:
        """role: "muted", "warning" or "error"."""
        if len(message) > _LONGEST_MESSAGE:
            message = f"{message[: _LONGEST_MESSAGE // 2]}…{message[-_LONGEST_MESSAGE // 2 :]}"
        self.message.setStyleSheet(f"color: {COLOURS[role]}")
        self.message.setText(message)
        self.message.setVisible(bool(message))

    def began(self) -> None:
        self._clock.start()
        self._show_state()

    def stop(self) -> None:
        if self.stop_button.isEnabled():
            self._tick()
        self.player.stop()
        self._rest()

    def shutdown(self) -> None:
        self._clock.stop()
        self.player.shutdown()

    def _play_or_pause(self) -> None:
        if not self.player.playing:
            self.play_requested.emit()
        elif self.player.paused:
            self.player.set_paused(False)
            self.began()
        else:
            self.player.set_paused(True)
            self._show_state()

    def _tick(self) -> None:
        position = self.player.position_seconds
        self.frame.emit()
        minutes, seconds = divmod(int(position), 60)
        self.status.setText(
            f"{minutes}:{seconds:02}  ·  {count(self.player.underruns, 'underrun')}"
        )
        if self.player.paused and position == self.player.position_seconds:
            self._rest()  # the device has played out what it held

    def _rest(self) -> None:
        self._clock.stop()
        self._show_state()
        self.rested.emit()

    def _show_state(self) -> None:
        player = self.player
        self.play_button.setText(
            "Resume" if player.paused else "Pause" if player.playing else "Play"
        )
        self.stop_button.setEnabled(player.playing)

    def _failed(self, message: str) -> None:
        self.stop()
        self.tell(message, "error")

    def _muted(self, message: str) -> None:
        self.tell(f"{message} The plots run on without sound.", "warning")
