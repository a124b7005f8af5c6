from PySide6.QtWidgets import QInputDialog

from tests.app.driving import drop, wait_for_opening
from tests.core.corpus.recordings import speech


def test_the_rate_of_raw_audio_is_asked_for(qtbot, window, tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    (speech(1, 22050) * 2**15).astype("<i2").tofile(folder / "a.raw")
    (folder / "a.txt").write_text("Go on.")
    drop(qtbot, window, folder)
    dialog = next(each for each in window.findChildren(QInputDialog) if each.isVisible())
    dialog.setIntValue(22050)
    dialog.accept()
    wait_for_opening(qtbot, window)
    assert (window.session.corpus.seconds, window.session.corpus.raw_rate) == (1, 22050)
