"""The blind test's three views, in turn."""

from PySide6.QtWidgets import QStackedWidget

from voicebuilder.app.listen.blind.judging import JudgingView
from voicebuilder.app.listen.blind.result import ResultView
from voicebuilder.app.listen.blind.setup import BlindSetupView
from voicebuilder.app.session import Session
from voicebuilder_core.facade.judging import BlindTest


class BlindTab(QStackedWidget):
    """A test keeps the voices that it began with, whatever is built or opened meanwhile."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setup, self.judging, self.result = BlindSetupView(session), JudgingView(), ResultView()
        for view in (self.setup, self.judging, self.result):
            self.addWidget(view)
        self.setup.ready.connect(self._begin)
        self.judging.ended.connect(self._end)
        self.result.again_wanted.connect(self._set_up)

    def shutdown(self) -> None:
        self.setup.shutdown()
        self.judging.shutdown()
        self.judging.player.shutdown()

    def _set_up(self) -> None:
        self.setCurrentWidget(self.setup)
        self.setup.start_button.setFocus()

    def _begin(self, trial: BlindTest, remark: str) -> None:
        self.setCurrentWidget(self.judging)
        self.judging.begin(trial, remark)

    def _end(self, trial: BlindTest) -> None:
        if not trial.answers:
            self._set_up()
            return
        self.result.show_trial(trial)
        self.setCurrentWidget(self.result)
        self.result.save_button.setFocus()
