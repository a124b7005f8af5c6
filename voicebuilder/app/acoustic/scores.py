"""How near each method comes to recordings that it did not learn from."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import column, plain_table
from voicebuilder.phrases import count
from voicebuilder_core.facade.judging import MEASURES, Evaluation, evaluate
from voicebuilder_core.facade.speaking import method_title

_BIAS = (
    " These guided the build's choices, so the figures flatter it a little. "
    "For unbiased ones, name test recordings in the expert settings."
)


class ScoresView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._explanation, self.table = plain_label(role="muted"), QTableWidget()
        plain_table(self.table, "Errors on held-out recordings")
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setLayout(column(self._explanation, (self.table, 1), self.status, margin=12))
        session.build_changed.connect(self.invalidate)

    def refresh(self) -> None:
        self.table.setColumnCount(0)
        self._explanation.clear()
        if (project := self._session.project) and self._session.build:
            self.load(
                lambda progress: evaluate(project.folder, progress=progress),
                self._show,
                "Comparing the voice with recordings that it did not learn from…",
            )

    def _show(self, evaluation: Evaluation) -> None:
        recordings = count(evaluation.recordings, f"{evaluation.split} recording")
        self._explanation.setText(
            f"The voice compared with {recordings} that it did not learn from."
            + (_BIAS if evaluation.split == "validation" else "")
        )
        table = self.table
        titles = [method_title(name).replace(" (", "\n(") for name in evaluation.methods]
        table.setRowCount(len(MEASURES))
        table.setColumnCount(len(titles) + 2)
        table.setHorizontalHeaderLabels(["", *titles, "Better is"])
        for line, measure in enumerate(MEASURES):
            values = [getattr(scores, measure.field) for scores in evaluation.methods.values()]
            for place, text in enumerate(
                [measure.title, *map(measure.shown, values), measure.better]
            ):
                item = QTableWidgetItem(text)
                if place:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                table.setItem(line, place, item)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
