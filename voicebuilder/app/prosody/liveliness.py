"""Global variance: its switches, and the views of what it does."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QTabWidget, QWidget

from voicebuilder.app.prosody.views import ConvergenceView, SentenceView, VarianceView
from voicebuilder.app.sentence_edit import SentenceEdit
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import caption, column, row
from voicebuilder_core.facade.speaking import capabilities, method_title

_EXPLANATION = (
    "A model speaks in averages, which sound muffled and flat. Global variance (GV) gives back the "
    "speaker's natural variation. The two switches hold on the Listen page too."
)


class LivelinessView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.spectrum_switch = QCheckBox("Crisper timbre (GV on the spectrum)")
        self.f0_switch = QCheckBox("Livelier pitch (GV on F0)")
        self.method = QComboBox()
        self.method.setAccessibleName("Method")
        self.method.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.text = SentenceEdit(session)
        self.sentence = SentenceView(session, self._request)
        self.variance = VarianceView(session, self._request)
        self.convergence = ConvergenceView(session, self._request)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.sentence, "Hear the difference")
        self.tabs.addTab(self.variance, "Variation")
        self.tabs.addTab(self.convergence, "Convergence")
        switches = row(self.spectrum_switch, self.f0_switch, None, self.method, spacing=20)
        sentence = row(caption("Sentence"), (self.text, 1))
        explanation = plain_label(_EXPLANATION, "muted")
        self.setLayout(
            column(explanation, switches, sentence, (self.tabs, 1), margin=12, spacing=4)
        )

        self.text.settled.connect(self._text_changed)
        self.text.returnPressed.connect(self._play)
        self.method.activated.connect(self._invalidate)
        self.spectrum_switch.toggled.connect(lambda on: session.set_gv(spectrum=on))
        self.f0_switch.toggled.connect(lambda on: session.set_gv(f0=on))
        session.gv_changed.connect(self._show_switches)
        session.voice_changed.connect(self._show_voice)
        self._show_switches()
        self._show_voice()

    def _request(self) -> tuple[str, str | None]:
        return self.text.text(), self.method.currentData()

    def _show_switches(self) -> None:
        self.spectrum_switch.setChecked(self._session.gv_spectrum)
        self.f0_switch.setChecked(self._session.gv_f0)

    def _show_voice(self) -> None:
        """Recorded sound has its own variance."""
        self.method.clear()
        if voice := self._session.voice:
            generating = [name for name in voice.methods if not capabilities(name).plays_recordings]
            for name in generating or voice.methods:
                self.method.addItem(method_title(name), name)
            self.method.setCurrentIndex(max(self.method.findData(voice.default_method), 0))
        self.method.setVisible(self.method.count() > 1)
        self._invalidate()

    def _invalidate(self) -> None:
        for view in (self.sentence, self.variance, self.convergence):
            view.invalidate()

    def _text_changed(self) -> None:
        self.sentence.invalidate()
        self.convergence.invalidate()
        if self._session.build is None:
            self.variance.invalidate()

    def _play(self) -> None:
        self.tabs.setCurrentWidget(self.sentence)
        self.sentence.play()
