"""The app's look: colours, and plots and labels that match them."""

import functools
import html
import importlib.resources
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QLabel

# Series take Okabe and Ito's colours, which colour-blind readers can tell apart. These do not
# change with the scheme, so a pen may keep one.
_FIXED = {
    "recording": "#6f7883",
    "blue": "#0072b2",
    "vermilion": "#d55e00",
    "green": "#009e73",
    "purple": "#cc79a7",
    "highlight": "#e69f00",
    "accent": "#1874b8",
    "accent_pressed": "#0f5a92",
    "sidebar_hover": "#2b3e54",
    "sidebar_muted": "#b4c2d1",
    "sidebar_disabled": "#8494a9",
}
_LIGHT_AND_DARK = {
    "selection": ("#d9eaf7", "#1f3d57"),
    "text": ("#1d232b", "#e6eaef"),
    "muted": ("#606a76", "#a3adb9"),
    "disabled": ("#a0a8b1", "#69737f"),
    "line": ("#d5dae0", "#353d48"),
    "border": ("#b9c1ca", "#515c69"),
    "groove": ("#e2e7ec", "#303843"),
    "field": ("#ffffff", "#2c343f"),
    "window": ("#f4f6f8", "#20262e"),
    "surface": ("#ffffff", "#171b21"),
    "sidebar": ("#1c2a3a", "#111a25"),
    "warning": ("#8a5a00", "#f0b849"),
    "error": ("#b3261e", "#ff8f86"),
    "alert": ("#fbe9e7", "#43211f"),
}
# `apply_theme` changes this in place.
COLOURS = _FIXED | {name: light for name, (light, _) in _LIGHT_AND_DARK.items()}
SERIES = tuple(COLOURS[name] for name in ("blue", "vermilion", "green", "purple", "highlight"))

_STYLE = """
QLabel[role="title"] {{ font-size: 17pt; font-weight: 600; }}
QLabel[role="heading"] {{ font-size: 11pt; font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="credit"] {{ color: {muted}; font-size: 8pt; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="error"] {{ color: {error}; }}
QFrame[role="card"] {{ background: {surface}; border: 1px solid {line}; border-radius: 8px; }}
QFrame[role="drop"] {{ background: {surface}; border: 2px dashed {disabled}; border-radius: 12px; }}
QFrame[role="notice"] {{ background: {selection}; border-radius: 6px; }}
QFrame[role="alert"] {{ background: {alert}; border: 1px solid {error}; border-radius: 6px; }}
QPushButton {{
    background: {surface}; border: 1px solid {border}; border-radius: 5px; padding: 5px 14px;
}}
QPushButton:hover, QPushButton:checked {{ background: {selection}; }}
QPushButton:focus {{ border: 2px solid {accent}; padding: 4px 13px; outline: none; }}
QPushButton:disabled {{ color: {disabled}; background: {window}; border-color: {line}; }}
QPushButton[role="primary"] {{
    background: {accent}; border-color: {accent}; color: white; font-weight: 600; padding: 6px 20px;
}}
QPushButton[role="primary"]:hover {{ background: {accent_pressed}; }}
QPushButton[role="primary"]:focus {{ border-color: {text}; padding: 5px 19px; }}
QPushButton[role="primary"]:disabled {{ background: {disabled}; border-color: {disabled}; }}
QProgressBar {{ background: {groove}; border: none; border-radius: 3px; max-height: 7px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
QTabWidget::pane {{ background: {surface}; border: 1px solid {line}; top: -1px; }}
QTabBar::tab {{ padding: 7px 14px; color: {muted}; border-bottom: 3px solid transparent; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:hover, QTabBar::tab:focus {{ background: {selection}; }}
QHeaderView::section {{
    background: {surface}; color: {muted}; padding: 4px 6px;
    border: none; border-bottom: 1px solid {line};
}}
QLineEdit, QPlainTextEdit {{
    background: {surface}; border: 1px solid {border}; border-radius: 3px; padding: 2px;
}}
QLineEdit:focus, QPlainTextEdit:focus, QAbstractItemView:focus {{ border-color: {accent}; }}
QAbstractSpinBox QLineEdit, QComboBox QLineEdit {{ border: none; padding: 0; background: none; }}
QAbstractSpinBox {{ background: {field}; }}
QCheckBox::indicator, QAbstractItemView::indicator, QRadioButton::indicator {{
    width: 13px; height: 13px; background: {surface}; border: 1px solid {muted}; border-radius: 3px;
}}
QRadioButton::indicator {{ border-radius: 7px; }}
QRadioButton::indicator:checked {{ background: {accent}; }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{ image: url("{tick}"); }}
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled {{ border-color: {line}; }}
QSlider::groove:horizontal {{ height: 4px; background: {border}; border-radius: 2px; }}
QSlider::handle:horizontal {{
    width: 12px; margin: -5px 0; border-radius: 7px;
    background: {accent}; border: 1px solid {accent};
}}
QSlider::handle:horizontal:focus {{ border-color: {text}; }}
QSlider::handle:horizontal:disabled {{ background: {disabled}; border-color: {disabled}; }}
QScrollBar {{ background: {window}; }}
QScrollBar:vertical {{ width: 12px; }}
QScrollBar:horizontal {{ height: 12px; }}
QScrollBar::handle {{ background: {border}; border-radius: 4px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 28px; }}
QScrollBar::handle:horizontal {{ min-width: 28px; }}
QScrollBar::handle:hover, QScrollBar::handle:focus {{ background: {muted}; }}
QScrollBar::handle:disabled, QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QAbstractItemView {{ border: 1px solid {line}; }}
QHeaderView {{ border: none; }}
#sidebar {{ background: {sidebar}; }}
#sidebar QLabel {{ color: {sidebar_muted}; }}
#sidebar QLabel[role="heading"] {{ color: white; font-size: 13pt; }}
#sidebar QListWidget {{ background: transparent; border: none; outline: none; color: white; }}
"""


def apply_theme(application: QApplication, *, dark: bool = False) -> None:
    """It may be called again while windows are open."""
    COLOURS.update({name: both[dark] for name, both in _LIGHT_AND_DARK.items()})
    if not application.styleSheet():
        application.setStyle("Fusion")
    palette, role = QPalette(QColor(COLOURS["window"])), QPalette.ColorRole
    for name, roles in {
        "window": (role.Window, role.AlternateBase),
        "surface": (role.Base, role.ToolTipBase),
        "field": (role.Button,),
        "text": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText),
        "accent": (role.Highlight, role.Accent, role.Link),
        "muted": (role.PlaceholderText,),
    }.items():
        for each in roles:
            palette.setColor(each, QColor(COLOURS[name]))
    palette.setColor(role.HighlightedText, QColor("white"))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(COLOURS["disabled"]))
    application.setPalette(palette)
    application.setStyleSheet(_STYLE.format(**COLOURS, tick=_icon_file("tick")))
    for widget in application.allWidgets():
        if isinstance(widget, pg.PlotWidget):
            _colour_plot(widget)


def tint(name: str, opacity: float) -> QColor:
    """A colour through which the background shows, so that it suits both schemes."""
    colour = QColor(COLOURS[name])
    colour.setAlphaF(opacity)
    return colour


@functools.cache
def icon(name: str) -> QIcon:
    path = _icon_file(name)
    result = QIcon(path)
    result.addFile(path, mode=QIcon.Mode.Selected)  # else Qt tints it in a selected row
    return result


def _icon_file(name: str) -> str:
    """With forward slashes, which a style sheet needs on Windows too."""
    folder = Path(str(importlib.resources.files("voicebuilder_resources")))
    return (folder / "icons" / f"{name}.svg").as_posix()


def plain_label(text: str = "", role: str | None = None) -> QLabel:
    """role: "title", "heading", "muted", "credit", "warning" or "error"."""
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
    plot = pg.PlotWidget(enableMenu=False)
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
        axis.setStyle(maxTickLevel=1)
        if text:
            axis.setLabel(html.escape(text))
    _colour_plot(plot)
    return plot


def _colour_plot(plot: Any) -> None:
    plot.setBackground(COLOURS["surface"])
    for side in ("left", "bottom", "right", "top"):
        axis = plot.getAxis(side)
        axis.setPen(COLOURS["disabled"])
        axis.setTextPen(COLOURS["muted"])  # of its label too
    if (title := plot.getPlotItem().titleLabel).text:
        title.setText(title.text, color=COLOURS["text"])


def set_plot_title(plot: Any, title: str) -> None:
    plot.setTitle(html.escape(title), color=COLOURS["text"], size="10pt")


def spectrogram_colour_map() -> Any:
    """A pyqtgraph ColorMap whose lightness rises evenly."""
    return pg.colormap.get("magma")
