"""The list of steps at the side of the window."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QFrame,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from voicebuilder.app.steps import Standing
from voicebuilder.app.theme import COLOURS, icon, plain_tooltip
from voicebuilder.app.widgets import ElidedLabel, caption, column, row

_Index = QModelIndex | QPersistentModelIndex
_Role, _State = Qt.ItemDataRole, QStyle.StateFlag

WORDS = _Role.UserRole
_ICON, _PADDING = 16, 7


class Sidebar(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sidebar")
        self.setFixedWidth(max(190, self.fontMetrics().horizontalAdvance("Acoustic model") + 90))
        self.steps = QListWidget()
        self.steps.setAccessibleName("Steps")
        self.steps.setItemDelegate(_StepPainter(self))
        self.steps.setMouseTracking(True)
        self.steps.setSpacing(1)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.footer = ElidedLabel()
        logo = QLabel()
        logo.setPixmap(icon("voicebuilder").pixmap(26))
        brand = row(logo, caption("Voicebuilder", "heading"), None, margin=4, spacing=6)
        self.setLayout(column(brand, (self.steps, 1), self.footer, margin=10, spacing=14))

    def add_step(self, title: str, purpose: str) -> None:
        item = QListWidgetItem(title)
        item.setToolTip(plain_tooltip(purpose))
        item.setData(_Role.AccessibleDescriptionRole, purpose)
        self.steps.addItem(item)

    def show_step(self, number: int, standing: Standing) -> None:
        item, flag = self.steps.item(number), Qt.ItemFlag
        item.setIcon(icon(standing.mark))
        item.setData(WORDS, standing.words)
        item.setData(_Role.AccessibleTextRole, f"{item.text()}. {standing.words}".strip())
        usable = flag.ItemIsEnabled | flag.ItemIsSelectable
        item.setFlags(usable if standing.is_open else flag.NoItemFlags)


class _StepPainter(QStyledItemDelegate):
    """The title, and under it the state in words, so that no colour has to be told apart."""

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        lines = 2 if index.data(WORDS) else 1
        return QSize(0, lines * option.fontMetrics.height() + 2 * _PADDING + 2)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        state, box, height = option.state, option.rect, option.fontMetrics.height()
        selected, enabled = bool(state & _State.State_Selected), bool(state & _State.State_Enabled)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if selected or (enabled and state & _State.State_MouseOver):
            painter.setBrush(QColor(COLOURS["accent" if selected else "sidebar_hover"]))
            by_keys = state & _State.State_HasFocus and state & _State.State_KeyboardFocusChange
            painter.setPen(QColor("white" if by_keys else "transparent"))
            painter.drawRoundedRect(box.toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
        top = box.top() + _PADDING + 1
        if mark := index.data(_Role.DecorationRole):
            mark.paint(painter, box.left() + 10, top + (height - _ICON) // 2, _ICON, _ICON)
        line = QRect(box.left() + _ICON + 19, top, box.width() - _ICON - 23, height)
        painter.setPen(QColor("white" if enabled else COLOURS["sidebar_disabled"]))
        painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, index.data())
        font = painter.font()
        font.setPointSizeF(0.88 * font.pointSizeF())
        painter.setFont(font)
        if enabled and not selected:
            painter.setPen(QColor(COLOURS["sidebar_muted"]))
        painter.drawText(
            line.translated(0, height), Qt.AlignmentFlag.AlignVCenter, index.data(WORDS) or ""
        )
        painter.restore()
