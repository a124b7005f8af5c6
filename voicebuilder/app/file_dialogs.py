"""Asking for files and folders, starting where the user last was."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from voicebuilder.app.preferences import preferences

VOICES = "Voices (*.voice)"
VOICES_TO_OPEN = "Voices (*.voice *.htsvoice)"
CORPORA = "Archives and lists (*.zip *.csv *.tsv *.txt *.xlsx *.json *.jsonl);;All files (*)"

_LAST_FOLDER = "last_folder"


def ask_folder(parent: QWidget, title: str, *, start: Path | None = None) -> Path | None:
    return _chosen(QFileDialog.getExistingDirectory(parent, title, str(start or _last_folder())))


def ask_file(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _chosen(QFileDialog.getOpenFileName(parent, title, str(_last_folder()), kinds)[0])


def ask_new_file(parent: QWidget, title: str, kinds: str, name: str) -> Path | None:
    """The dialog itself adds the suffix of `name`, so that it asks before replacing a file."""
    dialog = QFileDialog(parent, title, str(_last_folder()), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.selectFile(name)
    path = _chosen(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def _last_folder() -> Path:
    return Path(str(preferences().value(_LAST_FOLDER, str(Path.home()))))


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    preferences().setValue(_LAST_FOLDER, str(Path(name).parent))
    return Path(name)
