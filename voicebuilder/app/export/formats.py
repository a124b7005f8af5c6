"""The formats side by side: what each takes, and what plays it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from voicebuilder.app.export.options import DEVICE, FESTIVAL, HTSVOICE
from voicebuilder.app.theme import plain_tooltip
from voicebuilder.app.widgets import plain_table
from voicebuilder_core.export.device import format_size
from voicebuilder_core.export.drafts import Summary

TITLES = {DEVICE: "Device package", HTSVOICE: "HTS voice (.htsvoice)", FESTIVAL: "Festival voice"}
KINDS = tuple(TITLES)

_HEADINGS = ("Format", "Flash or disk", "RAM", "Plays in")
_CELL_MARGIN = 24


class FormatTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(len(KINDS), len(_HEADINGS))
        plain_table(self, "Format")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalHeaderLabels(_HEADINGS)
        self.setWordWrap(False)
        left = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        self.horizontalHeader().setDefaultAlignment(left)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setStretchLastSection(True)
        for place, widest in enumerate((TITLES[HTSVOICE], "Cannot be made", "A computer's")):
            self.setColumnWidth(place, self.fontMetrics().horizontalAdvance(widest) + _CELL_MARGIN)
        for kind in KINDS:
            self.show_outcome(kind, None)
        rows = self.verticalHeader().length() + self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(rows + 2 * self.frameWidth() + 2)
        self.selectRow(0)

    @property
    def kind(self) -> str:
        return KINDS[max(self.currentRow(), 0)]

    def show_outcome(self, kind: str, outcome: Summary | str | None) -> None:
        """A string says why there is no such export. None: that is not known yet."""
        if isinstance(outcome, Summary):
            ram = format_size(outcome.ram_bytes) if outcome.ram_bytes else "A computer's"
            cells = (format_size(outcome.size_bytes), ram, "; ".join(outcome.players))
        else:
            cells = ("Cannot be made", "", outcome) if outcome else ("…", "…", "")
        for place, text in enumerate((TITLES[kind], *cells)):
            if (item := self.item(KINDS.index(kind), place)) is None:
                self.setItem(KINDS.index(kind), place, item := QTableWidgetItem())
            item.setText(text)
            item.setToolTip(plain_tooltip(text) if text else "")
