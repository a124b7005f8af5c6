"""The word at a place in the text, and the menu's entry for mending it."""

import unicodedata
from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

MEND_KEY = QKeySequence("F2")

_JOINERS = "'’-"
_LONGEST_WORD = 60


def word_around(text: str, offset: int) -> str:
    """The word that has the character at `offset`, or ends there. Markup is no part of it."""

    def is_letter(index: int) -> bool:
        return 0 <= index < len(text) and unicodedata.category(text[index])[0] in "LMN"

    def belongs(index: int) -> bool:
        joins = is_letter(index - 1) and is_letter(index + 1) and text[index] in _JOINERS
        return (joins or is_letter(index)) and abs(index - offset) < _LONGEST_WORD

    start = end = offset
    while belongs(start - 1):
        start -= 1
    while belongs(end):
        end += 1
    return text[start:end]


def add_mend_action(menu: QMenu, word: str, mend: Callable[[str], object]) -> QAction:
    """At the top of the menu."""
    shown = word.replace("&", "&&")
    action = QAction(f"&Mend how “{shown}” is said…", menu)
    action.triggered.connect(lambda: mend(word))
    first = next(iter(menu.actions()), None)
    if first:
        menu.insertAction(menu.insertSeparator(first), action)
    else:
        menu.addAction(action)
    return action
