from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QLabel

from voicebuilder_core import synthesize

PATIENCE = {"timeout": 30_000}


@pytest.fixture
def tab(page, device):
    device.speed = 40
    page.tabs.setCurrentWidget(page.blind)
    page.blind.judging._gap.setInterval(0)
    page.blind.setup.sentences.setPlainText("One\nTwo\nThree\nFour\nFive\nSix\nSeven")
    return page.blind


def start(qtbot, tab):
    tab.setup.start_button.click()
    qtbot.waitUntil(tab.setup.start_button.isEnabled, **PATIENCE)


def hear_both(qtbot, tab):
    qtbot.waitUntil(tab.judging.answer_buttons[0].isEnabled, **PATIENCE)


def test_a_listener_who_knows_one_side_by_ear_is_found_to_prefer_it(
    qtbot, tab, device, voice, tmp_path
):
    favourite = tab.setup.sides[1].contender(name_the_voice=False)
    start(qtbot, tab)
    view = tab.judging
    assert "only 7 pairs" in view.remark.text()
    for number in range(7):
        assert not any(answer.isEnabled() for answer in view.answer_buttons.values())
        hear_both(qtbot, tab)
        shown = [w.text() for kind in (QLabel, QAbstractButton) for w in view.findChildren(kind)]
        assert f"Pair {number + 1} of 7" in shown
        assert not any("model" in text or "unit" in text for text in shown)
        wanted = synthesize(voice, view.sentence.text(), synthesis=favourite.synthesis)
        wanted = wanted[wanted != 0]
        heard = [stream.sound for stream in device.streams[-2:]]
        (place,) = (
            place
            for place, sound in enumerate(heard)
            if len(sound) == len(wanted) and np.corrcoef(sound, wanted)[0, 1] > 0.9999
        )
        view.answer_buttons[place if number else None].click()

    result = tab.result
    assert tab.currentWidget() is result
    assert result.verdict.text() == f"You prefer {favourite.title}"
    assert "6 of 6, or 100% (95% interval: 54% to 100%)" in result.scores[1].text()
    assert "p = 0.031" in result.reason.text() and "1 pair with no" in result.reason.text()
    result.grab()
    result.save(tmp_path / "answers.csv")
    qtbot.waitUntil(lambda: "Saved" in result.status.text(), **PATIENCE)
    assert len((tmp_path / "answers.csv").read_text("utf-8-sig").splitlines()) == 8


def test_another_voice_by_keyboard_with_an_answer_taken_back(qtbot, page, tab, voice, tmp_path):
    tab.setup.add_voice(tmp_path / "missing.voice")
    qtbot.waitUntil(lambda: "missing.voice" in tab.setup.status.text(), **PATIENCE)
    other = replace(voice, models={"hmm": voice.model("hmm")}, default_method="hmm")
    other.save(tmp_path / "<b>.voice")
    tab.setup.add_voice(tmp_path / "<b>.voice")
    qtbot.waitUntil(tab.setup.start_button.isEnabled, **PATIENCE)
    with qtbot.waitActive(page):
        page.activateWindow()
    start(qtbot, tab)
    for answered, key in enumerate((Qt.Key.Key_F, Qt.Key.Key_N), 1):
        hear_both(qtbot, tab)
        qtbot.keyClick(page, key)
        qtbot.waitUntil(lambda: len(tab.judging.trial.answers) == answered)  # noqa: B023
    tab.judging.back_button.click()
    assert tab.judging.trial.answers == (0,)
    tab.judging.end_button.click()
    assert tab.result.verdict.text() == "No clear preference"
    assert "after 1 of 7" in tab.result.reason.text()
    assert "<b>.voice: Standard" in tab.result.scores[1].text()


def test_what_cannot_be_tested_or_heard_is_explained(qtbot, tab, session, small_project, device):
    build, setup = small_project.last_build(), tab.setup
    session.set_build(small_project, build)
    setup.sentences.setPlainText(build.recordings[build.split.training[0]].text)
    start(qtbot, tab)
    assert "learnt from all" in setup.status.text()

    setup.sentences.setPlainText("Hello.")
    device.unplug_all()
    start(qtbot, tab)
    qtbot.waitUntil(lambda: tab.judging.status.property("role") == "error", **PATIENCE)
    assert not tab.judging.answer_buttons[0].isEnabled()
    tab.judging.end_button.click()
    assert tab.currentWidget() is setup

    setup.sides[1].method_box.setCurrentIndex(setup.sides[0].method_box.currentIndex())
    start(qtbot, tab)
    assert "Both sides are the same" in setup.status.text()
