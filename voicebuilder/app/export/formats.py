"""The formats side by side: what each takes, and what plays it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from voicebuilder.app.theme import plain_tooltip
from voicebuilder.app.widgets import plain_table
from voicebuilder_core.facade.exporting import FORMATS, ExportFormat, Summary, format_size

_HEADINGS = ("Format", "Flash or disk", "RAM", "Plays in")
_IMPOSSIBLE = "Cannot be made"
_ANY_RAM = "A computer's"
_CELL_MARGIN = 24


class FormatTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(len(FORMATS), len(_HEADINGS))
        self.listed = list(FORMATS.values())
        plain_table(self, "Format")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalHeaderLabels(_HEADINGS)
        self.setWordWrap(False)
        left = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        self.horizontalHeader().setDefaultAlignment(left)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setStretchLastSection(True)
        width = self.fontMetrics().horizontalAdvance
        widest_title = max(map(_title, self.listed), key=width)
        for place, widest in enumerate((widest_title, _IMPOSSIBLE, _ANY_RAM)):
            self.setColumnWidth(place, width(widest) + _CELL_MARGIN)
        for export_format in self.listed:
            self.show_outcome(export_format, None)
        rows = self.verticalHeader().length() + self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(rows + 2 * self.frameWidth() + 2)
        self.selectRow(0)

    @property
    def chosen(self) -> ExportFormat:
        return self.listed[max(self.currentRow(), 0)]

    def show_outcome(self, export_format: ExportFormat, outcome: Summary | str | None) -> None:
        """A string says why there is no such export. None: that is not known yet."""
        if isinstance(outcome, Summary):
            ram = format_size(outcome.ram_bytes) if outcome.ram_bytes else _ANY_RAM
            cells = (format_size(outcome.size_bytes), ram, "; ".join(outcome.players))
        else:
            cells = (_IMPOSSIBLE, "", outcome) if outcome else ("…", "…", "")
        row = self.listed.index(export_format)
        for place, text in enumerate((_title(export_format), *cells)):
            if (item := self.item(row, place)) is None:
                self.setItem(row, place, item := QTableWidgetItem())
            item.setText(text)
            item.setToolTip(plain_tooltip(text) if text else "")


def _title(export_format: ExportFormat) -> str:
    title, suffix = export_format.title, export_format.suffix
    return f"{title} ({suffix})" if suffix else title
