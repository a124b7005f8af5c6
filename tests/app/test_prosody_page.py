import numpy as np
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, loaded, look_at
from voicebuilder_core import Synthesis, synthesize

SHARES_A_WINDOW = True


def liveliness(window):
    page = window.prosody_page
    window.go_to(page)
    page.tabs.setCurrentWidget(page.liveliness)
    return page.liveliness


def show(qtbot, page, view):
    page.tabs.setCurrentWidget(view)
    assert view.isVisible()
    loaded(qtbot, view)
    return view


def test_held_out_melodies_are_drawn_and_playable(qtbot, built_window):
    page = built_window.prosody_page
    view = look_at(qtbot, built_window, page, page.melody)
    assert list(view.shown.f0_hz) == ["recording", "hmm", "gp"]
    assert len({len(f0) for f0 in view.shown.f0_hz.values()}) == 1
    assert view.shown.deviation.min() > 0
    assert np.ptp([len(button.clip[0]) for button in view.buttons.values()]) < 80  # one frame


def test_durations_events_and_errors(qtbot, built_window, voice):
    page = built_window.prosody_page
    for dots in look_at(qtbot, built_window, page, page.durations).dots.values():
        assert np.corrcoef(*dots.getData())[0, 1] > 0.3
    shares = list(look_at(qtbot, built_window, page, page.events).shares.values())
    assert shares == sorted(shares, reverse=True) and 0.2 < sum(shares) <= 1
    assert look_at(qtbot, built_window, page, page.scores).table.columnCount() == 6
    built_window.session.set_voice(voice)
    tabs = [page.tabs.widget(n) for n in range(page.tabs.count()) if page.tabs.isTabVisible(n)]
    assert tabs == [page.events, page.liveliness]


def test_the_switches_set_the_session_and_what_is_heard(qtbot, window, device, voice):
    window.session.set_voice(voice)
    page, text = liveliness(window), "Is that <b>so?"
    view = show(qtbot, page, page.sentence)
    with qtbot.waitSignal(window.session.gv_changed):
        page.f0_switch.click()
    assert (window.session.gv_spectrum, window.session.gv_f0) == (True, False)
    page.text.setText(text)
    qtbot.keyClick(page.text, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: bool(device.streams) and device.streams[-1].closed, **PATIENCE)
    expected = synthesize(voice, text, synthesis=Synthesis(gv_f0=False))
    assert np.array_equal(device.streams[-1].sound, expected[expected != 0])
    plain, widened = view.spoken["Without GV"], view.spoken["With GV"]
    assert np.nanstd(widened.melody_hz) > np.nanstd(plain.melody_hz)

    window.session.set_gv(spectrum=False)
    assert not page.spectrum_switch.isChecked()
    page.text.setText("?!")
    qtbot.keyClick(page.text, Qt.Key.Key_Return)
    loaded(qtbot, view)
    assert "no word" in view.status.text() and not view.play_button.isEnabled()


def test_variance_is_shown_with_recordings_and_without(qtbot, built_window, voice):
    naturals = []
    for _ in ("the project", "a voice alone"):
        page = liveliness(built_window)
        profiles = show(qtbot, page, page.variance).profiles
        for profile in (profiles["spectrum"], profiles["f0"]):
            assert profile.with_gv.sum() > profile.without_gv.sum()
        naturals.append(profiles["spectrum"].natural)
        built_window.session.set_voice(voice)
    stored = voice.model().gv["spectrum"].mean
    assert [np.array_equal(natural, stored) for natural in naturals] == [False, True]


def test_both_gradient_methods_climb(qtbot, window, voice):
    window.session.set_voice(voice)
    page = liveliness(window)
    for plot in show(qtbot, page, page.convergence).plots.values():
        newton, steepest = (curve.getData()[1] for curve in plot.listDataItems())
        assert newton[-1] > 0 and steepest[-1] > 0 and not np.array_equal(newton, steepest)
