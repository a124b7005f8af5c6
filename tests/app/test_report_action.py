from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog

from tests.app.driving import PATIENCE
from voicebuilder.app import file_dialogs, workers
from voicebuilder.app.report_action import ReportAction
from voicebuilder_core.project.folder import Project


def test_the_report_is_cancelled_refused_and_then_saved_and_opened(
    qtbot, window, small_project, tmp_path, monkeypatch
):
    opened, action = [], window.findChild(ReportAction)
    places = [tmp_path / name for name in ("cancelled.html", "my.voice", "a #1.html")]
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    monkeypatch.setattr(file_dialogs, "ask_new_file", lambda *_: places.pop(0))
    assert not action.isEnabled()
    build = small_project.last_build()
    quick = replace(build.voice, models={"hmm": build.voice.model("hmm")}, default_method="hmm")
    monkeypatch.setattr(Project, "last_build", lambda _: replace(build, voice=quick))
    window.session.set_build(small_project, small_project.last_build())

    action.trigger()
    next(one for one in window.findChildren(QDialog) if one.isVisible()).reject()
    qtbot.waitUntil(workers.all_stopped, **PATIENCE)
    action.trigger()
    qtbot.waitUntil(lambda: "ends in .html" in window.notice.label.text(), **PATIENCE)
    action.trigger()
    qtbot.waitUntil(lambda: bool(opened), **PATIENCE)
    assert [Path(url.toLocalFile()) for url in opened] == list(tmp_path.iterdir())
    assert "own sound is not included" in (tmp_path / "a #1.html").read_text("utf-8")
    assert not any(one.isVisible() for one in window.findChildren(QDialog))
