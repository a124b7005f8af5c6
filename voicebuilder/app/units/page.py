"""The Unit selection page."""

from PySide6.QtWidgets import QTabWidget, QWidget

from voicebuilder.app.builder import Builder
from voicebuilder.app.sentence_edit import SentenceEdit
from voicebuilder.app.session import Session
from voicebuilder.app.units.chosen import ChosenView
from voicebuilder.app.units.weights import WeightsView
from voicebuilder.app.widgets import caption, frame, page_layout, row
from voicebuilder_core.facade.inspecting import unit_model

_PURPOSE = (
    "This method speaks by joining small pieces of the recordings (units). Tuning (MUSE) teaches "
    "it to find its own recordings again, mostly by avoiding joins. Fewer errors there need not "
    "mean better speech, so judge the weights by ear on a new sentence."
)


class UnitsPage(QWidget):
    def __init__(self, session: Session, builder: Builder) -> None:
        super().__init__()
        self._session = session
        self.text = SentenceEdit(session)
        self.weights = WeightsView(session, builder, self.text.text)
        self.chosen = ChosenView(session, self.text.text)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.weights, "Tuning")
        self.tabs.addTab(self.chosen, "Chosen units")
        card = frame(row(caption("Sentence"), (self.text, 1), margin=12), "card")
        self.setLayout(page_layout("Unit selection", _PURPOSE, card, (self.tabs, 1)))
        self.text.settled.connect(self._invalidate)
        session.voice_changed.connect(self._invalidate)
        self._invalidate()

    def _invalidate(self) -> None:
        self.tabs.setTabEnabled(1, unit_model(self._session.voice) is not None)
        self.weights.invalidate()
        self.chosen.invalidate()
