import shutil

import numpy as np
import pytest

from tests.app.driving import click, drop, loaded, look_at, point_project_at
from voicebuilder.app.acoustic.settings_dialog import SettingsDialog
from voicebuilder.app.acoustic.trees import as_question
from voicebuilder.app.builder import State
from voicebuilder_core import BuildSettings
from voicebuilder_core.evaluation.scores import evaluate
from voicebuilder_core.hmm.forest import LEAF
from voicebuilder_core.pipeline.bases import SHIPPED_BASES

SHARES_A_WINDOW = True


def test_alignment_of_any_recording(qtbot, built_window):
    page, build = built_window.acoustic_page, built_window.session.build
    view = look_at(qtbot, built_window, page, page.alignment)
    assert view.picker.count() == 40
    view.picker.setCurrentIndex(list(build.recordings).index("take_21"))
    view.picker.activated.emit(0)
    loaded(qtbot, view)
    alignment = build.recordings["take_21"].alignment
    assert [text for *_, text in view.words.spans] == list(alignment.words)
    starts = [1000 * start for start, *_ in view.phones.spans]
    assert starts == pytest.approx(alignment.phone_times_ms(5)[:-1])
    assert view.play_button.isEnabled()


def test_trees_show_their_sizes_and_which_answer_leads_where(qtbot, built_window):
    page, model = built_window.acoustic_page, built_window.session.voice.model().acoustic
    view = look_at(qtbot, built_window, page, page.trees)
    forest = model.streams["f0"].forest

    def leaves(node):
        no = forest.no[node]
        return 1 if forest.question[node] == LEAF else leaves(no) + leaves(no + 1)

    sizes = [int(view.sizes.item(1, place).text().replace(",", "")) for place in range(6)]
    assert sizes == [*map(leaves, forest.roots), len(forest.leaf_nodes)]
    view.sizes.setCurrentCell(1, 3)
    top, root = view.questions.topLevelItem(0), forest.roots[3]
    assert top.text(0) == as_question(model.questions[forest.question[root]].name)
    assert top.child(0).text(0).startswith("If yes")
    assert int(top.child(0).text(1)) == leaves(forest.no[root] + 1)
    assert as_question("the next phone is a vowel") == "Is the next phone a vowel?"


def test_every_method_stands_beside_the_recording(qtbot, built_window):
    page, session = built_window.acoustic_page, built_window.session
    view = look_at(qtbot, built_window, page, page.comparison)
    assert view.picker.recording.alignment.id == "take_07"
    recorded, *spoken = (panel.play_button.clip[0] for panel in view.panels)
    assert len(spoken) == len(session.voice.methods) > 1
    for samples in spoken:
        assert len(samples) == pytest.approx(len(recorded), abs=200)
        frames = min(len(samples), len(recorded)) // 400
        loudness = [x[: frames * 400].reshape(frames, -1).std(axis=1) for x in (samples, recorded)]
        assert np.corrcoef(loudness)[0, 1] > 0.5


def test_the_errors_are_those_of_evaluate(qtbot, built_window):
    page = built_window.acoustic_page
    view = look_at(qtbot, built_window, page, page.scores)
    scores = evaluate(built_window.session.project.folder).methods.values()
    shown = [view.table.item(1, 1 + place).text() for place in range(len(scores))]
    assert shown == [f"{each.mcd_db:.2f} dB" for each in scores]
    assert view.table.item(0, 1).text() == f"{next(iter(scores)).clarity_percent:.0f}%"


def test_a_project_without_its_recordings_or_its_cache_says_so(
    qtbot, window, small_project, tmp_path
):
    project = shutil.copytree(small_project.folder, tmp_path / "copy.project")
    point_project_at(project, tmp_path / "gone")
    drop(qtbot, window, project)
    page = window.acoustic_page
    assert "its recordings are not" in window.notice.label.text() and page.isVisible()
    view = look_at(qtbot, window, page, page.alignment)
    assert view.words.spans and not view.play_button.isEnabled() and "missing" in view.status.text()
    shutil.rmtree(project / "cache")
    assert "no longer in the cache" in look_at(qtbot, window, page, page.scores).status.text()


def test_expert_settings_are_checked_and_reach_the_builder(qtbot, built_window, tmp_path):
    page, builder = built_window.acoustic_page, built_window.builder
    built_window.go_to(page)
    click(qtbot, page.settings_button)
    dialog = page.findChild(SettingsDialog)
    assert dialog.settings() == builder.settings
    assert dialog.lowest_f0.value() == round(built_window.session.build.f0_range_hz[0])

    dialog.find_f0.setChecked(False)
    dialog.lowest_f0.setValue(200)
    dialog.highest_f0.setValue(210)
    dialog.accept()
    assert dialog.isVisible() and "highest F0" in dialog.status.text()
    dialog.read_test_ids(tmp_path / "ids.txt")
    qtbot.waitUntil(lambda: "ids.txt" in dialog.status.text())
    (tmp_path / "ids.txt").write_text("take_02|Text.\n")
    dialog.read_test_ids(tmp_path / "ids.txt")
    qtbot.waitUntil(lambda: dialog.test_count.text() == "1 recording")
    dialog.try_base(tmp_path / "ids.txt")
    qtbot.waitUntil(lambda: "The base voice cannot be used" in dialog.status.text())
    assert dialog.base.currentData() == "auto"
    dialog.try_base(SHIPPED_BASES["bdl"])
    qtbot.waitUntil(lambda: dialog.base.currentText() == "bdl.voice")
    dialog.highest_f0.setValue(400)
    dialog.estimation.setCurrentIndex(dialog.estimation.findData("viterbi"))
    dialog.rate.setCurrentIndex(0)
    dialog.order.setValue(24)
    dialog.find_mdl.setChecked(False)
    dialog.mdl.setValue(2)
    dialog.accept()
    assert builder.settings == BuildSettings(
        test_ids=("take_02",),
        highest_rate=8000,
        order=24,
        f0_range_hz=(200, 400),
        estimation="viterbi",
        mdl_factor=2,
        base=SHIPPED_BASES["bdl"],
    )
    assert builder.state is State.OUT_OF_DATE


def test_a_voice_that_will_be_hard_to_understand_is_not_called_ready(qtbot, built_window):
    page = built_window.acoustic_page
    box = page.default_method.box
    assert page.heading.text() == "The voice is ready"
    box.setCurrentIndex(box.findData("units"))
    box.activated.emit(box.currentIndex())
    qtbot.waitUntil(lambda: "not yet clear" in page.heading.text())
    assert "Record more sentences" in page.detail.text()
