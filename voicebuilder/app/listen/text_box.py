"""The text to speak, with the spoken word marked in it."""

import re
from bisect import bisect_left

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QShortcut, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from voicebuilder.app.listen.words import MEND_KEY, add_mend_action, word_around
from voicebuilder.app.theme import COLOURS

_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")
_PLACE = re.compile(r"line (\d+), column (\d+)")


class TextBox(QPlainTextEdit):
    """The engine counts code points, and Qt counts UTF-16 units: an emoji is one, or two."""

    mend_wanted = Signal(str)  # the word, or nothing if the cursor is at none

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.setPlaceholderText("Type or paste any text, Markdown, HTML or SSML.")
        self.setAccessibleName("Text to speak")
        self.setTabChangesFocus(True)
        self._spoken: str | None = None
        self._wide: list[int] = []
        self._span: tuple[int, int] | None = None
        self.can_mend = True
        self.setAccessibleDescription("F2 mends how the word at the cursor is said.")
        self.textChanged.connect(self._edited)
        shortcut = QShortcut(MEND_KEY, self, context=Qt.ShortcutContext.WidgetShortcut)
        shortcut.activated.connect(lambda: self.mend_wanted.emit(self._word(self.textCursor())))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        word = self._word(self.cursorForPosition(event.pos()) if by_mouse else self.textCursor())
        menu = self.createStandardContextMenu()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if word and self.can_mend:
            add_mend_action(menu, word, self.mend_wanted.emit).setShortcut(MEND_KEY)
        menu.popup(event.globalPos())

    def text_to_speak(self) -> str:
        """Spans refer to this text, until it is edited."""
        self._spoken = self.toPlainText()
        self._wide = [match.start() for match in _TWO_UNITS.finditer(self._spoken)]
        return self._spoken

    def mark(self, span: tuple[int, int] | None) -> None:
        if self._spoken is None:
            span = None
        if span == self._span:
            return
        self._span = span
        if span is None:
            self.setExtraSelections([])
            return
        cursor, colour = self._cursor(*span), QColor(COLOURS["highlight"])
        colour.setAlpha(120)
        selection = QTextEdit.ExtraSelection()
        selection.cursor = cursor
        selection.format.setBackground(colour)
        self.setExtraSelections([selection])
        if not self.viewport().rect().contains(self.cursorRect(cursor)):
            self.setTextCursor(self._cursor(span[0], span[0]))
            self.centerCursor()

    def point_at(self, message: str) -> None:
        """Select the character at the line and column that an error names."""
        if self._spoken is None or not (place := _PLACE.search(message)):
            return
        lines = self._spoken.split("\n")[: int(place[1]) - 1]
        at = min(sum(len(line) + 1 for line in lines) + int(place[2]) - 1, len(self._spoken))
        self.setTextCursor(self._cursor(at, min(at + 1, len(self._spoken))))
        self.setFocus()

    def _word(self, cursor: QTextCursor) -> str:
        """A selection there counts instead, as for "C++" or a script without spaces."""
        chosen = self.textCursor()
        is_inside = chosen.selectionStart() <= cursor.position() <= chosen.selectionEnd()
        if is_inside and len(selected := chosen.selectedText().split()) == 1:
            return selected[0]
        line = cursor.block().text()
        before = line.encode("utf-16-le", "surrogatepass")[: 2 * cursor.positionInBlock()]
        return word_around(line, len(before.decode("utf-16-le", "replace")))

    def _cursor(self, start: int, end: int) -> QTextCursor:
        cursor = QTextCursor(self.document())
        cursor.setPosition(start + bisect_left(self._wide, start))
        cursor.setPosition(end + bisect_left(self._wide, end), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _edited(self) -> None:
        self._spoken = None
        self.mark(None)
