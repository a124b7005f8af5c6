"""A method that is only added to the registry appears wherever methods do."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from tests.app.driving import PATIENCE, drop, look_at
from tests.toy_method import toy_method  # noqa: F401
from voicebuilder.app.acoustic.settings_dialog import SettingsDialog
from voicebuilder.app.plots import method_colour
from voicebuilder_core import build_voice, load_corpus
from voicebuilder_core.facade.building import Project
from voicebuilder_core.facade.judging import write_report
from voicebuilder_core.facade.speaking import method_names


@pytest.fixture
def toy(toy_method):  # noqa: F811
    """Ask for it before a window, which reads the registry as it opens."""
    return toy_method


@pytest.fixture
def built_with(small_project, small_corpus, short_trials, tmp_path):
    """All but the toy's training comes from the cache."""

    def build(*methods):
        copy = Project(shutil.copytree(small_project.folder, tmp_path / "toy.project"))
        settings = replace(small_project.last_build().settings, methods=methods)
        build_voice(load_corpus(small_corpus), copy.folder, name="small", settings=settings)
        return copy

    return build


def choose(box, method):
    index = box.findData(method.name)
    assert box.itemText(index) == method.title
    box.setCurrentIndex(index)
    box.activated.emit(index)


def test_it_is_built_measured_and_heard_in_the_app(qtbot, toy, built_with, window):
    methods = ("hmm", "trajectory", "gp", toy.name)  # gp stands on trajectory, in the cache too
    drop(qtbot, window, built_with(*methods).folder)
    dialog = SettingsDialog(window.builder.settings, None, window)
    assert dialog.methods[toy.name].text() == toy.title
    assert dialog.settings().methods == methods

    page = window.acoustic_page
    table = look_at(qtbot, window, page, page.scores).table
    assert table.horizontalHeaderItem(4).text().replace("\n", " ") == toy.title
    assert table.item(1, 4).text().endswith(" dB")
    assert look_at(qtbot, window, page, page.comparison).panels[4].title.text() == toy.title
    choose(page.default_method.box, toy)
    assert window.session.voice.default_method == toy.name

    page = window.prosody_page
    dots = look_at(qtbot, window, page, page.durations).dots[toy.name]
    assert len(dots.getData()[0]) > 10
    assert dots.opts["brush"].color().name() == method_colour(toy.name)
    assert len(set(map(method_colour, method_names()))) == len(method_names())
    assert page.liveliness.method.currentData() == toy.name

    page = window.listen_page
    window.go_to(page)
    fields = page.speak.fields
    choose(fields.method, toy)
    assert fields.vocoder.isEnabled() and not fields.schedule.isEnabled()
    assert not fields.lenders.boxes[toy.name].isEnabled()
    fields.method.setCurrentIndex(0)
    for lender in ("gp", toy.name):
        fields.lenders.boxes[lender].click()
        assert fields.synthesis(window.session).prosody == lender

    side = page.blind.setup.sides[1]
    page.tabs.setCurrentWidget(page.blind)
    choose(side.method_box, toy)
    assert side.contender(name_the_voice=False).synthesis.method == toy.name

    tab = page.compare
    tab.sides[0].method.setCurrentIndex(0)
    choose(tab.sides[1].method, toy)
    page.tabs.setCurrentWidget(tab)
    qtbot.waitUntil(lambda: tab.traces is not None, **PATIENCE)
    lively, level = (np.ptp(trace.f0_hz[trace.f0_hz > 0]) for trace in tab.traces)
    assert level < 1 < lively


def test_the_report_gives_it_a_line_of_its_own(toy, built_with, tmp_path):
    write_report(built_with("hmm", toy.name), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    styles = {}
    for style, title in re.findall(r'class="line ([\w-]+)"[^>]*>(?:</path>)?</svg>([^<]+)', page):
        styles[title] = re.search(rf"\.{style}\b[^{{]*{{ stroke: ([^;]+);", page)[1]
    assert list(styles.values()).count(styles[toy.title]) == 1
    assert f'aria-label="{toy.title}: ' in page
