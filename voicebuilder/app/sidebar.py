"""The list of steps at the side of the window."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QLabel, QListWidget, QListWidgetItem

from voicebuilder.app.theme import icon, plain_tooltip
from voicebuilder.app.widgets import ElidedLabel, caption, column, row


class Sidebar(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sidebar")
        self.setFixedWidth(max(190, self.fontMetrics().horizontalAdvance("Acoustic model") + 90))
        self.steps = QListWidget()
        self.steps.setAccessibleName("Steps")
        self.steps.setIconSize(QSize(16, 16))
        self.steps.setSpacing(1)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.footer = ElidedLabel()
        logo = QLabel()
        logo.setPixmap(icon("voicebuilder").pixmap(26))
        brand = row(logo, caption("Voicebuilder", "heading"), None, margin=4, spacing=6)
        self.setLayout(column(brand, (self.steps, 1), self.footer, margin=10, spacing=14))

    def add_step(self, title: str) -> None:
        self.steps.addItem(QListWidgetItem(title))

    def show_step(self, number: int, *, mark: str, enabled: bool, hint: str) -> None:
        """`mark` names an icon."""
        item, flag = self.steps.item(number), Qt.ItemFlag
        item.setIcon(icon(mark))
        item.setToolTip(plain_tooltip(hint))
        item.setFlags(flag.ItemIsEnabled | flag.ItemIsSelectable if enabled else flag.NoItemFlags)
