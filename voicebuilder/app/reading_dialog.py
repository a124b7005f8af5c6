"""Asking which file and which columns hold a corpus's text."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import caption, column
from voicebuilder_core.facade.corpora import Question, Subject

_WIDTH = 620
_INTRODUCTIONS = {
    "open": "These recordings can be paired with text in several ways. Please choose.",
    "guessed": "The likeliest way to read these recordings was taken. Please check it.",
    "settled": "This is how the recordings are paired with their text.",
}


class ReadingDialog(QDialog):
    """`answered` gives a value for each subject that was in doubt, or that the user changed."""

    answered = Signal(object)

    def __init__(self, questions: Sequence[Question], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Choose the text")
        self.setMinimumWidth(_WIDTH)
        self.boxes: dict[Subject, QComboBox] = {}
        self._questions = questions
        doubts = {question.certainty for question in questions}
        worst = next(certainty for certainty in _INTRODUCTIONS if certainty in doubts)
        parts: list[QWidget] = [plain_label(_INTRODUCTIONS[worst])]
        for question in self._questions:
            box = self.boxes[question.subject] = QComboBox()
            box.setAccessibleName(question.prompt)
            box.addItems([str(answer) for answer in question.answers])
            parts += [caption(question.prompt, "muted"), box]
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        note = plain_label("The project remembers your choice.", "muted")
        self.setLayout(column(*parts, note, buttons, margin=16))
        self.accepted.connect(self._answer)

    def _answer(self) -> None:
        picked = ((each, self.boxes[each.subject].currentIndex()) for each in self._questions)
        answers = {
            question.subject: question.answers[index].value
            for question, index in picked
            if index or question.certainty != "settled"
        }
        if "transcript" in answers and self.boxes["transcript"].currentIndex():
            # The columns on show, and any chosen before, were another file's.
            answers |= {"id_column": "", "text_column": ""}
        if answers:
            self.answered.emit(answers)
