"""What must hold of every page and tab, whoever adds one."""

import pytest
from PySide6.QtCore import QEvent, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QAccessible, QAction, QColor
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QGraphicsView,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QSizePolicy,
    QTabBar,
    QTabWidget,
    QTextEdit,
    QWidget,
)

from tests.app.driving import drop, themed, write_corpus
from voicebuilder.app import appearance, theme
from voicebuilder.app.acoustic.settings_dialog import SettingsDialog
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.window import MainWindow
from voicebuilder_core.recording.takes import RecordingPlan, Takes, write_plan

SMALL_SCREEN = QSize(1280, 680)  # 720, less a title bar
EDITORS = (QLineEdit, QPlainTextEdit, QTextEdit, QAbstractSpinBox)
CONTROLS = (*EDITORS, QAbstractButton, QAbstractItemView, QAbstractSlider, QComboBox, QTabBar)
COMPOSITES = (QAbstractScrollArea, QAbstractSpinBox, QComboBox, QLineEdit, QTabBar)


def views(qtbot, window, folder):
    """Brings each into view in turn."""
    for number in range(window.pages.count()):
        page = window.pages.widget(number)
        window.go_to(page)
        tabs = page.findChild(QTabWidget)
        for tab in range(tabs.count() if tabs else 1):
            if tabs:
                tabs.setCurrentIndex(tab)
            qtbot.wait(1)
            yield f"{type(page).__name__} {tab}", window
    window.go_to(window.listen_page)
    window.listen_page.tabs.setCurrentIndex(0)
    window.listen_page.speak.expert_button.click()
    qtbot.wait(1)
    yield "expert", window
    window.welcome_page.make_button.click()
    qtbot.wait(1)
    yield "setup", window
    window.lexicon_editor.bring_up()
    qtbot.wait(1)
    yield "lexicon", window.lexicon_editor
    window.lexicon_editor.close()
    dialog = SettingsDialog(window.builder.settings, None, window)
    dialog.show()
    yield "settings", dialog
    dialog.close()
    write_plan(folder, RecordingPlan("en", ("A sentence that goes on for some time, " * 5,)))
    window.corpus_page.setup.ready.emit(Takes(folder))  # last, as it closes the project
    qtbot.wait(1)
    yield "booth", window


def shown(top, kinds):
    """Without the parts that Qt puts inside a control, such as its scroll bars."""
    for widget in top.findChildren(QWidget):
        parent = widget.parentWidget()
        is_part = isinstance(parent, COMPOSITES) or parent.objectName().startswith("qt_scrollarea")
        own = isinstance(widget, kinds) and not isinstance(widget, QHeaderView) and not is_part
        if own and widget.isVisible() and widget.window() is top:
            yield widget


def tell(widget):
    text = widget.text()[:30] if hasattr(widget, "text") else widget.accessibleName()
    return f"{type(widget).__name__} {text!r} in {type(widget.parentWidget()).__name__}"


def unnamed(top):
    for widget in shown(top, (*CONTROLS, QProgressBar, QGraphicsView)):
        name = QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
        # On Linux Qt gives a combo box's current text as its name.
        if not (
            widget.accessibleName() or labelled(widget) if isinstance(widget, QComboBox) else name
        ):
            yield f"no name: {tell(widget)}"


def labelled(widget):
    return any(label.buddy() is widget for label in widget.window().findChildren(QLabel))


def out_of_reach(top):
    for widget in shown(top, CONTROLS):
        by_arrows = isinstance(widget, QAbstractButton) and (
            widget.autoExclusive() or widget.group()
        )
        if not (widget.focusPolicy() & Qt.FocusPolicy.TabFocus or by_arrows):
            yield f"no Tab stop: {tell(widget)}"
        edits = isinstance(widget, QPlainTextEdit | QTextEdit) and not widget.isReadOnly()
        if (edits and not widget.tabChangesFocus()) or (
            isinstance(widget, QAbstractItemView) and widget.tabKeyNavigation()
        ):
            yield f"keeps Tab: {tell(widget)}"


def clipped(top):
    for _ in range(8):  # a change of layout climbs one parent at a time
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    if SMALL_SCREEN.expandedTo(top.minimumSizeHint()) != SMALL_SCREEN:
        yield f"needs {top.minimumSizeHint()}"
    for widget in shown(top, (QAbstractButton, QLabel)):
        wraps = isinstance(widget, QLabel) and widget.wordWrap()
        if wraps:
            too_small = widget.text() and widget.heightForWidth(widget.width()) > widget.height()
        else:
            elides = widget.sizePolicy().horizontalPolicy() == QSizePolicy.Policy.Ignored
            too_small = not elides and widget.minimumSizeHint().width() > widget.width()
        parent = widget.parentWidget()
        if too_small or not parent.rect().contains(
            QRect(widget.mapTo(parent, QPoint()), widget.size())
        ):
            yield f"clipped: {tell(widget)}"


def test_every_control_is_named_in_reach_and_whole_on_a_small_screen(
    qtbot, request, tmp_path, monkeypatch
):
    monkeypatch.setattr(LazyView, "load", lambda *_: None)  # the controls are there without it
    with themed():
        window = request.getfixturevalue("built_window")
        window.resize(SMALL_SCREEN)
        faults = {
            f"{name}: {fault}"
            for name, top in views(qtbot, window, tmp_path / "takes")
            for check in (unnamed, out_of_reach, clipped)
            for fault in check(top)
        }
        drop(qtbot, window, write_corpus(tmp_path / ("W" * 200), [f"{'W' * 200}|Good morning."]))
        drop(qtbot, window, tmp_path / ("M" * 200))
        qtbot.wait(10)
        faults |= {f"long names: {fault}" for fault in clipped(window) if "needs" in fault}
    assert not faults, "\n".join(sorted(faults))


def test_the_checks_find_what_they_look_for(qtbot):
    top = QWidget()
    qtbot.addWidget(top)
    QPlainTextEdit(top)
    QLabel("Too long for its place", top).resize(20, 20)
    top.show()
    found = [
        fault.split(":")[0] for check in (unnamed, out_of_reach, clipped) for fault in check(top)
    ]
    assert found == ["no name", "keeps Tab", "clipped"]


def test_keys_are_distinct_and_the_size_is_remembered(qtbot, window):
    keys = [action.shortcut().toString() for action in window.findChildren(QAction)]
    keys = [key for key in keys if key]
    assert len(keys) == len(set(keys)) > 10
    size = window.size() - QSize(0, 7)
    window.resize(size)
    window.close()
    again = MainWindow()
    qtbot.addWidget(again)
    assert again.height() == size.height()


def luminance(colour):
    """As WCAG 2 defines it."""
    linear = [
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4
        for c in QColor(theme.COLOURS.get(colour, colour)).getRgbF()[:3]
    ]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def contrast(first, second):
    darker, lighter = sorted((luminance(first), luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_scheme_reaches_open_plots_and_its_text_is_legible(qtbot, scheme):
    with themed(dark=scheme == "light"):
        plot = theme.make_plot("Title", "Hz")
        qtbot.addWidget(plot)
        appearance.choose(scheme)
        assert appearance.chosen() == scheme
        corner = plot.grab().toImage().pixelColor(3, 3)
        assert corner.name() == theme.COLOURS["surface"]
        assert (corner.lightnessF() < 0.5) == (scheme == "dark")
        pairs = [("white", "accent"), ("sidebar_muted", "sidebar"), ("text", "alert")]
        for ground in ("window", "surface"):
            pairs += [(ink, ground) for ink in ("text", "muted", "warning", "error")]
        assert [pair for pair in pairs if contrast(*pair) < 4.5] == []
