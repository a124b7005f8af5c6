"""Which method the voice speaks with, why, and the means to change it."""

from PySide6.QtWidgets import QComboBox, QWidget

from voicebuilder.app.session import Session
from voicebuilder.app.tuning import retune
from voicebuilder.app.widgets import Status, caption, row
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.speaking import method_title


class DefaultMethod(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.box, self.reason = QComboBox(), Status()
        self.box.setAccessibleName("Default method")
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setLayout(row(caption("Speaks with"), self.box, (self.reason, 1)))
        self.box.activated.connect(self._choose)
        session.build_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        self.box.clear()
        if (build := self._session.build) is None:
            return
        for method in build.voice.methods:
            self.box.addItem(method_title(method), method)
        self.box.setCurrentIndex(self.box.findData(build.voice.default_method))
        if build.voice.default_method == build.chosen_method:
            self.reason.say(build.why_chosen)
        else:
            self.reason.say(f"Your choice. The build's was: {method_title(build.chosen_method)}.")

    def _choose(self) -> None:
        build, method = self._session.build, self.box.currentData()
        try:
            own = build is None or method != build.chosen_method
            retune(self._session, default_method=method if own else None)
        except VoicebuilderError as error:
            self._show()
            self.reason.complain(str(error))
