import numpy as np
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, loaded, look_at
from voicebuilder_core import Synthesis, synthesize


def test_the_switches_set_the_session_and_what_is_heard(qtbot, window, device, voice):
    window.session.set_voice(voice)
    page, text = window.prosody_page, "Is that <b>so?"
    view = look_at(qtbot, window, page, page.sentence)
    with qtbot.waitSignal(window.session.gv_changed):
        page.f0_switch.click()
    assert (window.session.gv_spectrum, window.session.gv_f0) == (True, False)
    page.text.setText(text)
    qtbot.keyClick(page.text, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: bool(device.streams) and device.streams[-1].closed, **PATIENCE)
    expected = synthesize(voice, text, synthesis=Synthesis(gv_f0=False))
    assert np.array_equal(device.streams[-1].sound, expected[expected != 0])
    plain, widened = view.spoken["Without GV"], view.spoken["With GV"]
    assert np.nanstd(widened.f0_hz) > np.nanstd(plain.f0_hz)

    window.session.set_gv(spectrum=False)
    assert not page.spectrum_switch.isChecked()
    page.text.setText("?!")
    qtbot.keyClick(page.text, Qt.Key.Key_Return)
    loaded(qtbot, view)
    assert "no word" in view.status.text() and not view.play_button.isEnabled()


def test_variance_is_shown_with_recordings_and_without(qtbot, built_window, voice):
    page, naturals = built_window.prosody_page, []
    for _ in ("the project", "a voice alone"):
        profiles = look_at(qtbot, built_window, page, page.variance).profiles
        for profile in (profiles["spectrum"], profiles["f0"]):
            assert profile.with_gv.sum() > profile.without_gv.sum()
        naturals.append(profiles["spectrum"].natural)
        built_window.session.set_voice(voice)
    stored = voice.model().gv["spectrum"].mean
    assert [np.array_equal(natural, stored) for natural in naturals] == [False, True]


def test_both_gradient_methods_climb(qtbot, window, voice):
    window.session.set_voice(voice)
    page = window.prosody_page
    for plot in look_at(qtbot, window, page, page.convergence).plots.values():
        newton, steepest = (curve.getData()[1] for curve in plot.listDataItems())
        assert newton[-1] > 0 and steepest[-1] > 0 and not np.array_equal(newton, steepest)
