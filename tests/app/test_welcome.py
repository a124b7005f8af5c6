import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from tests.app.driving import PATIENCE, click, drop, wait_for_opening, write_corpus
from voicebuilder.app import welcome
from voicebuilder.app.preferences import preferences
from voicebuilder.app.recent import Recent


def test_the_starter_voice_speaks_at_one_click(qtbot, window, device):
    click(qtbot, window.welcome_page.starter_button)
    qtbot.waitUntil(lambda: any(np.any(stream.sound) for stream in device.streams), **PATIENCE)
    assert window.listen_page.isVisible() and "CMU ARCTIC" in window.session.voice.credit
    assert welcome.STARTER_VOICE.stat().st_size < 5e6

    window.listen_page.speak.transport.stop()
    drop(qtbot, window, welcome.STARTER_VOICE)
    assert not window.listen_page.speak.transport.player.playing


def test_recent_projects_reopen_with_their_edits(qtbot, window, tmp_path):
    page, session = window.welcome_page, window.session
    assert page.isVisible() and not page.projects.isVisible()
    first = write_corpus(tmp_path / "R&D <b>", ["a|Good morning.", "b|Thank you."])
    second = write_corpus(tmp_path / "second", ["a|Good morning."])
    drop(qtbot, window, first)
    window.corpus_page.overview.reviewer.exclude(session.corpus.utterances[:1])
    drop(qtbot, window, second)
    for folder, usable in ((first, 1), (second, 1), (first, 1)):
        window.go_to(page)
        page.projects.setCurrentRow(1)
        qtbot.keyClick(page.projects, Qt.Key.Key_Return)
        wait_for_opening(qtbot, window)
        assert session.corpus.root == folder and len(session.screened.utterances) == usable
    afresh = Recent(session, window.opener, window.builder, window)
    assert [entry.name for entry in afresh.entries()] == ["R&D <b>", "second"]

    second.rename(tmp_path / "moved")
    menu = next(each for each in window.findChildren(QMenu) if each.title() == "Open re&cent")
    menu.aboutToShow.emit()
    assert menu.actions()[0].text() == "R&&D <b>"
    menu.actions()[1].trigger()
    wait_for_opening(qtbot, window)
    assert str(second) in window.notice.label.text() and session.corpus.root == first
    menu.actions()[-1].trigger()
    assert not page.projects.count()

    for damaged in ("{", "3", "[3]", '[{"name": "a"}]'):
        preferences().setValue("recent", damaged)
        assert window.recent.entries() == []
