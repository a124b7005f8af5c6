"""The app's look: colours, names of methods, and plots and labels that match them."""

import functools
import html
import importlib.resources
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QLabel

# Series take Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = {
    "recording": "#30343b",
    "hmm": "#0072b2",
    "trajectory": "#d55e00",
    "gp": "#009e73",
    "units": "#cc79a7",
    "highlight": "#e69f00",
    "accent": "#0b66a3",
    "selection": "#d9eaf7",
    "text": "#1d232b",
    "muted": "#606a76",
    "disabled": "#a0a8b1",
    "line": "#d5dae0",
    "window": "#f4f6f8",
    "surface": "#ffffff",
    "sidebar": "#1c2a3a",
    "warning": "#8a5a00",
    "error": "#b3261e",
}
SERIES = tuple(COLOURS[name] for name in ("hmm", "trajectory", "gp", "units", "highlight"))

METHOD_TITLES = {
    "hmm": "Standard model (HMM)",
    "trajectory": "Refined model (trajectory HMM)",
    "gp": "Detailed model (Gaussian processes)",
    "units": "Recorded pieces (unit selection)",
}

_STYLE = """
QLabel[role="title"] {{ font-size: 17pt; font-weight: 600; }}
QLabel[role="heading"] {{ font-size: 11pt; font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="error"] {{ color: {error}; }}
QFrame[role="card"] {{ background: {surface}; border: 1px solid {line}; border-radius: 8px; }}
QFrame[role="drop"] {{ background: {surface}; border: 2px dashed {disabled}; border-radius: 12px; }}
QFrame[role="notice"] {{ background: {selection}; border-radius: 6px; }}
QFrame[role="alert"] {{ background: #fbe9e7; border: 1px solid {error}; border-radius: 6px; }}
QPushButton {{
    background: {surface}; border: 1px solid #b9c1ca; border-radius: 5px; padding: 5px 14px;
}}
QPushButton:hover, QPushButton:checked {{ background: {selection}; }}
QPushButton:focus {{ border-color: {accent}; }}
QPushButton:disabled {{ color: {disabled}; background: {window}; border-color: {line}; }}
QPushButton[role="primary"] {{
    background: {accent}; border-color: {accent}; color: white; font-weight: 600; padding: 6px 20px;
}}
QPushButton[role="primary"]:hover, QPushButton[role="primary"]:focus {{ background: #084e7d; }}
QPushButton[role="primary"]:disabled {{ background: {disabled}; border-color: {disabled}; }}
QProgressBar {{ background: #e2e7ec; border: none; border-radius: 3px; max-height: 7px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
QTabWidget::pane {{ background: {surface}; border: 1px solid {line}; top: -1px; }}
QTabBar::tab {{ padding: 7px 14px; color: {muted}; border-bottom: 3px solid transparent; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:hover, QTabBar::tab:focus {{ background: {selection}; }}
QHeaderView::section {{
    background: {surface}; color: {muted}; padding: 4px 6px;
    border: none; border-bottom: 1px solid {line};
}}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QAbstractItemView {{ border: 1px solid {line}; }}
#sidebar {{ background: {sidebar}; }}
#sidebar QLabel {{ color: #b4c2d1; }}
#sidebar QLabel[role="heading"] {{ color: white; font-size: 13pt; }}
#sidebar QListWidget {{ background: transparent; border: none; outline: none; color: white; }}
#sidebar QListWidget::item {{ padding: 9px 10px; border-radius: 6px; }}
#sidebar QListWidget::item:hover {{ background: #2b3e54; }}
#sidebar QListWidget::item:selected {{ background: {accent}; color: white; }}
#sidebar QListWidget::item:disabled {{ color: #74849a; background: transparent; }}
"""


def apply_theme(application: QApplication) -> None:
    application.setStyle("Fusion")
    palette, role = QPalette(QColor(COLOURS["window"])), QPalette.ColorRole
    for name, roles in {
        "window": (role.Window, role.AlternateBase),
        "surface": (role.Base, role.Button, role.ToolTipBase),
        "text": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText),
        "accent": (role.Highlight, role.Accent, role.Link),
        "muted": (role.PlaceholderText,),
    }.items():
        for each in roles:
            palette.setColor(each, QColor(COLOURS[name]))
    palette.setColor(role.HighlightedText, QColor(COLOURS["surface"]))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(COLOURS["disabled"]))
    application.setPalette(palette)
    application.setStyleSheet(_STYLE.format(**COLOURS))


@functools.cache
def icon(name: str) -> QIcon:
    path = str(importlib.resources.files("voicebuilder_resources") / "icons" / f"{name}.svg")
    result = QIcon(path)
    result.addFile(path, mode=QIcon.Mode.Selected)  # else Qt tints it in a selected row
    return result


def method_colour(method: str) -> str:
    return COLOURS.get(method, COLOURS["highlight"])


def method_title(method: str) -> str:
    return METHOD_TITLES.get(method, method)


def plain_label(text: str = "", role: str | None = None) -> QLabel:
    """role: "title", "heading", "muted", "warning" or "error"."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setText(text)
    label.setProperty("role", role)
    return label


def plain_tooltip(text: str) -> str:
    """Tooltips have no plain-text mode, so the text is wrapped in markup that shows it as it is."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>'


def make_plot(title: str | None = None, left: str | None = None, bottom: str | None = None) -> Any:
    """A pyqtgraph PlotWidget. The three texts are plain; pyqtgraph's own setters take HTML."""
    plot = pg.PlotWidget(background=COLOURS["surface"], enableMenu=False)
    plot.setMouseEnabled(x=False, y=False)
    plot.hideButtons()
    plot.setAcceptDrops(False)
    plot.setAntialiasing(True)
    plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    plot.setAccessibleName(title or left or "Plot")
    plot.getPlotItem().setContentsMargins(2, 4, 10, 2)
    if title:
        set_plot_title(plot, title)
    for side, text in (("left", left), ("bottom", bottom)):
        axis = plot.getAxis(side)
        axis.enableAutoSIPrefix(False)
        axis.setPen(COLOURS["disabled"])
        axis.setTextPen(COLOURS["muted"])
        axis.setStyle(maxTickLevel=1)
        if text:
            axis.setLabel(html.escape(text), color=COLOURS["muted"])
    return plot


def set_plot_title(plot: Any, title: str) -> None:
    plot.setTitle(html.escape(title), color=COLOURS["text"], size="10pt")


def spectrogram_colour_map() -> Any:
    """A pyqtgraph ColorMap whose lightness rises evenly."""
    return pg.colormap.get("magma")
