"""What the app remembers between runs. The first window reads it, before the engine is loaded."""

from PySide6.QtCore import QSettings


def preferences() -> QSettings:
    form, scope = QSettings.Format.IniFormat, QSettings.Scope.UserScope
    return QSettings(form, scope, "voicebuilder", "app")
