"""The menus that need nothing of the window: recent projects, appearance and help."""

import importlib.metadata
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from voicebuilder.app import appearance
from voicebuilder.app.faults import show_log_folder
from voicebuilder.app.recent import Recent
from voicebuilder.app.theme import icon

_ABOUT = (
    "It builds a text-to-speech voice from one speaker's recordings, on this computer.\n\n"
    "Voicebuilder is under the MIT licence. It uses Qt under the LGPL, and eSpeak NG under the "
    "GPL. A voice carries the terms of the recordings that it was built from."
)
_PAGE_KEYS = {
    "Table of recordings": {
        "Return": "Play",
        "F2": "Correct the text",
        "Del": "Exclude, or use again",
        "Ctrl+F": "Search",
        "Ctrl+Z": "Undo",
    },
    "Recording": {"Space": "Record or stop", "P": "Replay", "R": "Redo", "S": "Skip"},
    "Listen": {"Ctrl+Return": "Play or pause"},
}


def add_action(menu: QMenu, text: str, keys: str, act: Callable[[], object]) -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(keys))
    action.triggered.connect(lambda: act())
    return action


def fill_recent_menu(menu: QMenu, recent: Recent) -> None:
    def fill() -> None:
        menu.clear()
        entries = recent.entries()
        for entry in entries:
            name = " ".join(entry.name.split()).replace("&", "&&")
            add_action(menu, name, "", partial(recent.reopen, entry))
        menu.addSeparator()
        add_action(menu, "&Clear the list", "", recent.clear).setEnabled(bool(entries))

    menu.aboutToShow.connect(fill)


def fill_view_menu(menu: QMenu) -> None:
    group = QActionGroup(menu)
    for choice, title in appearance.CHOICES.items():
        action = add_action(menu, title, "", partial(appearance.choose, choice))
        action.setCheckable(True)
        action.setChecked(choice == appearance.chosen())
        group.addAction(action)


def fill_help_menu(menu: QMenu, window: QWidget) -> None:
    add_action(menu, "&Keyboard shortcuts", "F1", partial(_show_keys, window))
    add_action(menu, "Show the &log", "", show_log_folder)
    about = add_action(menu, "&About Voicebuilder", "", partial(_show_about, window))
    about.setMenuRole(QAction.MenuRole.AboutRole)


def _show_keys(window: QWidget) -> None:
    everywhere = {
        action.shortcut().toString(): action.iconText().removesuffix("…")
        for action in window.findChildren(QAction)
        if not action.shortcut().isEmpty()
    }
    columns = []
    for groups in ({"Everywhere": everywhere}, _PAGE_KEYS):
        lines = []
        for place, keys in groups.items():
            lines.append(f"<tr><th colspan=2 align=left>{place}</th></tr>")
            for key, effect in keys.items():
                native = QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)
                lines.append(f"<tr><td>{native}</td><td><nobr>{effect}</nobr></td></tr>")
        columns.append(f"<td><table cellpadding=3>{''.join(lines)}</table></td>")
    _tell(window, "Keyboard shortcuts", f"<table><tr>{''.join(columns)}</tr></table>").open()


def _show_about(window: QWidget) -> None:
    version = importlib.metadata.version("voicebuilder")
    dialog = _tell(window, "About Voicebuilder", f"<b>Voicebuilder {version}</b>")
    dialog.setInformativeText(_ABOUT)
    dialog.setIconPixmap(icon("voicebuilder").pixmap(56))
    dialog.open()


def _tell(window: QWidget, title: str, markup: str) -> QMessageBox:
    dialog = QMessageBox(window)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setText(markup)
    dialog.setStandardButtons(QMessageBox.StandardButton.Close)
    return dialog
