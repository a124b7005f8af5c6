import shutil
from pathlib import Path

from tests.app.driving import drop, wait_for_opening
from tests.core.corpus.laid_out import SAID, TWINS, TWO_TEXTS, heard, lay_out, lines
from voicebuilder.app.reading_dialog import ReadingDialog

SHARES_A_WINDOW = True


def shown(window):
    return next((each for each in window.findChildren(ReadingDialog) if each.isVisible()), None)


def choose(qtbot, window, example):
    box = shown(window).boxes["text_column"]
    box.setCurrentIndex(next(n for n in range(box.count()) if example[:20] in box.itemText(n)))
    shown(window).accept()
    wait_for_opening(qtbot, window)


def test_an_ambiguous_zip_is_asked_about_once_and_can_be_reconsidered(qtbot, window, tmp_path):
    folder = lay_out(tmp_path / "ann", {"a.txt": TWO_TEXTS})
    archive = Path(shutil.make_archive(tmp_path / "ann", "zip", folder))
    drop(qtbot, window, archive)
    assert window.session.corpus is None
    choose(qtbot, window, TWINS[0])
    assert window.session.corpus.root.is_relative_to(window.session.project.folder)
    window.close_project()
    drop(qtbot, window, archive)
    assert (heard(window.session.corpus), shown(window)) == (TWINS, None)
    window.opener.reconsider()
    choose(qtbot, window, SAID[0])
    assert heard(window.session.corpus) == SAID
    assert window.session.project.recipe().choices.text_column == "3"


def test_a_guess_is_shown_until_it_is_confirmed(qtbot, window, tmp_path):
    drop(qtbot, window, lay_out(tmp_path / "ann", {"a.txt": lines("{id}|Nein, {n} Worte.|{text}")}))
    assert heard(window.session.corpus) == SAID and window.session.corpus.problems
    shown(window).accept()
    wait_for_opening(qtbot, window)
    assert (window.session.corpus.problems, shown(window)) == ((), None)
