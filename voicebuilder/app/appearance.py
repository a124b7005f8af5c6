"""Light or dark: as the system is, unless the user has chosen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from voicebuilder.app.preferences import preferences
from voicebuilder.app.theme import apply_theme

CHOICES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}

_KEY = "appearance"


def chosen() -> str:
    choice = str(preferences().value(_KEY))
    return choice if choice in CHOICES else "system"


def choose(choice: str) -> None:
    preferences().setValue(_KEY, choice)
    _apply()


def follow() -> None:
    """Apply the choice now, and whenever the system changes between light and dark."""
    QApplication.styleHints().colorSchemeChanged.connect(_apply)
    _apply()


def _apply(*_: object) -> None:
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    if isinstance(application := QApplication.instance(), QApplication):
        apply_theme(
            application, dark=system_is_dark if chosen() == "system" else chosen() == "dark"
        )
