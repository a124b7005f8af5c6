"""Small parts that every page is put together from."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, QStringListModel, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QListView,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from voicebuilder.app.theme import plain_label, plain_tooltip

# A widget or a layout, alone or with its stretch. None is a stretching gap.
_Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None

_BAR_STEPS = 1000


def row(*parts: _Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _fill(QHBoxLayout(), parts, margin, spacing)


def column(*parts: _Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts, margin, spacing)


def _fill(layout: QBoxLayout, parts: Sequence[_Part], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


def page_layout(title: str | QLabel, purpose: str | QLabel, *parts: _Part) -> QBoxLayout:
    """A page whose heading changes gives labels of its own."""
    title = plain_label(title, "title") if isinstance(title, str) else title
    purpose = plain_label(purpose, "muted") if isinstance(purpose, str) else purpose
    header = column(title, purpose, spacing=2)
    layout = column(header, *parts, spacing=10)
    layout.setContentsMargins(20, 14, 20, 14)
    return layout


def frame(layout: QLayout, role: str | None = None) -> QFrame:
    """role: "card" or "drop"."""
    result = QFrame()
    result.setProperty("role", role)
    result.setLayout(layout)
    return result


def button(
    text: str, action: Callable[[], object] | None = None, *, primary: bool = False
) -> QPushButton:
    result = QPushButton(text)
    result.setProperty("role", "primary" if primary else None)
    if action:
        result.clicked.connect(lambda: action())
    return result


def caption(text: str = "", role: str | None = None) -> QLabel:
    """Plain text on one line."""
    label = plain_label(text, role)
    label.setWordWrap(False)
    return label


def set_role(widget: QWidget, role: str | None) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def plain_table(table: QTableView, name: str) -> None:
    table.setAccessibleName(name)
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    table.setAlternatingRowColors(True)
    table.setShowGrid(False)
    table.setTabKeyNavigation(False)
    table.verticalHeader().hide()
    table.horizontalHeader().setHighlightSections(False)


class Stack(QStackedWidget):
    """For views that fill whatever room there is."""

    def hasHeightForWidth(self) -> bool:
        return False  # or each change of layout wraps every label of every hidden view again


class Bar(QProgressBar):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTextVisible(False)
        self.show_fraction(0)

    def show_fraction(self, fraction: float | None) -> None:
        """None is work of unknown length."""
        self.setMaximum(0 if fraction is None else _BAR_STEPS)
        self.setValue(round((fraction or 0) * _BAR_STEPS))


class ElidedLabel(QLabel):
    """One line of plain text that gives up its middle before it widens the window."""

    def __init__(self, role: str | None = None) -> None:
        super().__init__()
        self.setProperty("role", role)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.splitlines()))
        self.setToolTip(plain_tooltip(text) if text else "")

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideMiddle, self.width()
        )
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Status(QLabel):
    """What a view is waiting for, or what went wrong in it."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(1)

    def say(self, text: str = "") -> None:
        set_role(self, "muted")
        self.setText(text)

    def complain(self, text: str) -> None:
        set_role(self, "error")
        self.setText(text)


class Notice(QFrame):
    """A message across the top of the window, until it is dismissed."""

    accepted = Signal()  # the offer

    def __init__(self) -> None:
        super().__init__()
        self.label = plain_label()
        self.label.setMinimumWidth(1)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.offer_button = button("", self.accepted.emit, primary=True)
        buttons = (self.offer_button, button("Dismiss", self.hide))
        self.setLayout(row((self.label, 1), *buttons, margin=8))
        self.hide()

    def say(self, text: str) -> None:
        self._show(text, "notice")

    def complain(self, text: str) -> None:
        self._show(text, "alert")

    def offer(self, text: str, action: str) -> None:
        """With a button that reads `action`."""
        self._show(text, "notice", action)

    def _show(self, text: str, role: str, action: str = "") -> None:
        self.offer_button.setText(action)
        self.offer_button.setVisible(bool(action))
        set_role(self, role)
        self.label.setText(text)
        self.show()


class Picker(QComboBox):
    """A choice among any number of lines of any length."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._lines = QStringListModel(self)
        view = QListView()
        view.setUniformItemSizes(True)
        self.setView(view)
        self.setModel(self._lines)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(24)
        self.setIconSize(QSize(0, 0))
        self.setStyleSheet("combobox-popup: 0")  # a list, which does not measure every line

    def set_lines(self, lines: Sequence[str]) -> None:
        self._lines.setStringList(list(lines))
        self.setCurrentIndex(0)
