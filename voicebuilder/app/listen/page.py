"""The Listen page: its tabs, and the choice of sound device."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QTabWidget, QVBoxLayout, QWidget

from voicebuilder.app.audio import devices
from voicebuilder.app.audio.player import Player
from voicebuilder.app.listen.blind.tab import BlindTab
from voicebuilder.app.listen.compare_tab import CompareTab
from voicebuilder.app.listen.fields import choice_box
from voicebuilder.app.listen.speak_tab import SpeakTab
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core.facade.inspecting import warm_up


class ListenPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._warming: Job | None = None
        self._scanning: Job | None = None
        self._shown_before = self._speak_when_warm = False

        self.speak, self.compare = SpeakTab(session), CompareTab(session)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.speak, "Speak")
        self.tabs.addTab(self.compare, "Compare (A/B)")
        self.blind = BlindTab(session)
        self.tabs.addTab(self.blind, "Blind test")
        self.tabs.currentChanged.connect(self._tab_changed)
        self.note = plain_label(role="muted")
        self.device_problem = plain_label(role="warning")
        self.device_problem.hide()
        self.device_box = choice_box("Sound device", characters=22)
        self.device_box.addItem("System default", None)
        self.device_box.activated.connect(self._device_chosen)
        self.rescan_button = QPushButton("Find devices")
        self.rescan_button.setToolTip("After plugging one in or out")
        self.rescan_button.clicked.connect(self._rescan)
        self._lay_out()

        session.voice_changed.connect(self._voice_changed)
        self._voice_changed()

    @property
    def ready(self) -> bool:
        """Whether Play starts at once. Before that it works too, but has to wait."""
        return self._session.voice is not None and not (self._warming or self._scanning)

    def speak_when_warm(self) -> None:
        """While kernels are still being compiled, speech would have gaps."""
        self.tabs.setCurrentWidget(self.speak)
        self._speak_when_warm = self._warming is not None
        if not self._speak_when_warm:
            self.speak.play()

    def shutdown(self) -> None:
        for job in (self._warming, self._scanning):
            if job:
                job.cancel()
        self._warming = self._scanning = None
        self.speak.shutdown()
        self.compare.shutdown()
        self.blind.shutdown()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._shown_before:
            self._shown_before = True
            self._scan(rescan=False)

    def _lay_out(self) -> None:
        header = QHBoxLayout()
        header.addWidget(plain_label("Listen", "title"))
        header.addSpacing(12)
        header.addWidget(self.note, 1)
        header.addWidget(QLabel("Play on"))
        header.addWidget(self.device_box)
        header.addWidget(self.rescan_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 14, 20, 14)
        column.addLayout(header)
        column.addWidget(self.device_problem)
        column.addWidget(self.tabs, 1)

    def _tab_changed(self) -> None:
        for tab in (self.speak, self.compare):
            tab.transport.stop()
        self.blind.judging.stop()

    def _voice_changed(self) -> None:
        self._speak_when_warm = False
        if self._warming:
            self._warming.cancel()
            self._warming = None
        self.tabs.setEnabled(self._session.voice is not None)
        if (voice := self._session.voice) is None:
            self.note.setText("Build or open a voice to hear it.")
            return
        self.note.setText("Getting the voice ready…")
        self._warming = run_in_background(
            lambda progress: warm_up(voice, progress),
            on_result=lambda _: self._warmed("Right-click a word to mend how it is said."),
            on_error=self._warmed,
            parent=self,
        )

    def _warmed(self, note: str) -> None:
        self._warming = None
        self.note.setText(note)
        wanted, self._speak_when_warm = self._speak_when_warm, False
        if wanted and self.speak.isVisible() and not self.speak.transport.player.playing:
            self.speak.play()

    def _rescan(self) -> None:
        """PortAudio looks again only while nothing plays."""
        self._tab_changed()
        self._scan(rescan=True)

    def _scan(self, *, rescan: bool) -> None:
        def names(_: object) -> list[str]:
            if rescan:
                Player.silence_all()
            return devices.output_names(rescan=rescan)

        self.rescan_button.setEnabled(False)
        self._scanning = run_in_background(
            names,
            on_result=self._show_devices,
            on_error=lambda message: self._show_devices(
                [], f"{message} Plots and saving work without it."
            ),
            parent=self,
        )

    def _show_devices(self, names: list[str], problem: str = "") -> None:
        self._scanning = None
        self.rescan_button.setEnabled(True)
        if Player.device is not None and Player.device not in names:
            problem = problem or f'"{Player.device}" is gone, so sound goes to the default device.'
            Player.device = None
        self.device_box.clear()
        self.device_box.addItem("System default", None)
        for name in names:
            self.device_box.addItem(name, name)
        self.device_box.setCurrentIndex(max(self.device_box.findData(Player.device), 0))
        self.device_problem.setText(problem)
        self.device_problem.setVisible(bool(problem))

    def _device_chosen(self) -> None:
        Player.device = self.device_box.currentData()
        for tab in (self.speak, self.compare):
            if tab.transport.player.playing:
                tab.transport.tell("The sound moves to this device at the next Play.")
