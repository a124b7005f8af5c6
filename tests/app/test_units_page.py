import numpy as np

from tests.app.driving import PATIENCE, click, loaded, look_at

SHARES_A_WINDOW = True


def test_weights_are_moved_heard_kept_and_reset(qtbot, built_window):
    page, session = built_window.units_page, built_window.session
    view = look_at(qtbot, built_window, page, page.weights)
    curves = session.build.stages["units"].curves
    assert {name: tuple(curve.getData()[1]) for name, curve in view.curves.items()} == curves
    tuned, before = session.voice.model("units").weights, view.tuned_button.clip[0]
    assert not np.array_equal(before, view.untuned_button.clip[0])

    with qtbot.waitSignal(session.voice_changed, **PATIENCE):
        view.sliders[3].setValue(0)
    loaded(qtbot, view)
    assert session.project.last_build().voice.model("units").weights[3] == 0
    assert not np.array_equal(before, view.tuned_button.clip[0])
    click(qtbot, view.reset_button)
    assert session.project.last_build().voice.model("units").weights == tuned


def test_a_unit_is_heard_in_its_recording_banned_and_allowed(qtbot, built_window, device):
    page, session = built_window.units_page, built_window.session
    view = look_at(qtbot, built_window, page, page.chosen)
    first = view.chosen.units
    view.table.selectRow(8)
    view.table.clicked.emit(view.table.currentIndex())
    qtbot.waitUntil(lambda: bool(device.streams) and device.streams[-1].closed, **PATIENCE)
    assert len(device.streams[-1].sound) > 0.5 * session.voice.rate

    click(qtbot, view.ban_button)
    loaded(qtbot, view)
    assert first[8] not in view.chosen.units and view.bans.count() == 1
    assert session.project.last_build().voice.model("units").banned == (first[8],)
    view.bans.setCurrentRow(0)
    click(qtbot, view.allow_button)
    loaded(qtbot, view)
    np.testing.assert_array_equal(view.chosen.units, first)


def test_the_default_method_is_explained_and_can_be_changed(built_window):
    chooser, session = built_window.acoustic_page.default_method, built_window.session
    assert "unit selection needs" in chooser.reason.text()
    chooser.box.setCurrentIndex(chooser.box.findData("units"))
    chooser.box.activated.emit(chooser.box.currentIndex())
    assert session.project.last_build().voice.default_method == "units"
    assert session.voice.default_method == "units" and "Your choice" in chooser.reason.text()
