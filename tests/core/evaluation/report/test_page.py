import base64
import io
import re
import shutil
from dataclasses import replace
from html.parser import HTMLParser

import av
import numpy as np
import pytest
import soundfile

from tests.browser import browser
from voicebuilder.cli import main
from voicebuilder_core import Cancelled, Progress, ProjectError, load_corpus
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.evaluation.report.examples import RECORDING, held_out_examples
from voicebuilder_core.evaluation.report.figures import Axis, Line, line_figure
from voicebuilder_core.evaluation.report.media import spectrogram_address
from voicebuilder_core.evaluation.report.page import write_report
from voicebuilder_core.evaluation.scores import evaluate
from voicebuilder_core.execution.progress import SILENT
from voicebuilder_core.project.folder import Project

AWKWARD = '</title><script>alert("é")</script> & <img src=x>'


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], []
        self.feed(source)

    def handle_starttag(self, name, attributes):
        self.tags.append((name, dict(attributes)))

    def handle_data(self, text):
        self.text.append(text)

    def all(self, wanted):
        return [attributes for name, attributes in self.tags if name == wanted]


def content(address):
    return io.BytesIO(base64.b64decode(address.split(",")[1]))


def changed(project, folder, **changes):
    copy = Project(shutil.copytree(project.folder, folder / "copy.project"))
    copy.save_build(replace(copy.last_build(), **changes))
    return copy


@pytest.fixture(scope="module")
def report(small_project, voice, tmp_path_factory):
    """Written by the command, for a voice with markup in its name, credit and problems."""
    folder = tmp_path_factory.mktemp("report")
    problems = tuple(Problem("", "warning", f"{n} {AWKWARD}") for n in range(30))
    named = replace(voice, name=AWKWARD, credit=AWKWARD)
    project = changed(small_project, folder, voice=named, problems=problems)
    with pytest.raises(SystemExit, match="0"):
        main(["report", str(project.folder), "-o", str(folder / "report.html")])
    return folder / "report.html"


def test_it_holds_the_measures_and_the_sounds_and_nothing_from_outside(
    report, small_project, small_corpus, voice
):
    source = report.read_text("utf-8")
    page = Page(source)
    for scores in evaluate(small_project.folder).methods.values():
        assert f"{scores.mcd_db:.2f} dB" in page.text
    assert len(page.all("audio")) == 2 * (len(voice.methods) + 1) + 3 * len(voice.methods)
    for audio in page.all("audio"):
        samples, rate = soundfile.read(content(audio["src"]))
        assert rate == voice.rate and len(samples) > rate and samples.std() > 0.01
    addresses = [one.get("src") or one.get("href") for _, one in page.tags]
    assert all(address.startswith(("data:", "#")) for address in addresses if address)
    assert not page.all("script") and not page.all("img")
    assert page.text.count(AWKWARD) == 2 and f"29 {AWKWARD}" in page.text
    assert not re.search(r"\bnan\b", " ".join(path["d"] for path in page.all("path")))
    assert str(small_corpus.parent) not in source


def test_a_browser_decodes_every_sound_and_picture_on_a_narrow_screen(report):
    page = Page(report.read_text("utf-8"))
    lengths = [soundfile.info(content(audio["src"])).duration for audio in page.all("audio")]
    with browser() as tab:
        tab.open(report, width=400)
        tab.value("all = name => [...document.querySelectorAll(name)]")
        tab.value("Promise.all(all('audio').map(one => one.play().then(() => one.pause())))")
        assert tab.value("all('audio').map(a => a.duration)") == pytest.approx(lengths, abs=0.01)
        decoded = tab.value("Promise.all(all('image').map(image => image.decode()))")
        assert len(decoded) == len(page.all("image")) > 0
        assert tab.value("document.title") == f"{AWKWARD}: build report"
        assert tab.value("document.documentElement.scrollWidth") <= 400
        assert [event for event in tab.events if event.get("method") == "Log.entryAdded"] == []


def test_a_spectrogram_is_bright_where_the_tone_is():
    time = np.arange(16000) / 16000
    address = spectrogram_address(0.1 * np.sin(2 * np.pi * 2000 * time) * (time > 0.5), 16000)
    with av.open(content(address)) as png:
        lightness = next(png.decode()).to_ndarray(format="rgb24").mean(axis=2)
    height, width = lightness.shape
    brightest = np.flatnonzero(lightness[:, 3 * width // 4] == lightness.max())
    assert brightest.mean() == pytest.approx(0.75 * height, abs=2)
    assert lightness[:, : int(0.45 * width)].max() < 10


def test_a_line_passes_the_ticks_of_its_values_and_leaves_gaps():
    line = Line("L", "hmm", np.array([0, 1, 2, 3.0]), np.array([-0.2, np.nan, 0.4, 0.6]))
    axes = Axis("x", 0, 3, whole_numbers=True), Axis.around("y", [line.y])
    figure = line_figure("", [line], *axes).source
    labels = {
        text: (x, y) for x, y, text in re.findall(r'x="([\d.]+)" y="([\d.]+)".*?>(.*?)<', figure)
    }
    start, resumed, end = (
        f"{labels[x][0]} {float(labels[y][1]) - 4:.1f}"
        for x, y in (("0", "−0.2"), ("2", "0.4"), ("3", "0.6"))
    )
    assert Page(figure).all("path")[0]["d"] == f"M{start}h0M{resumed}h0L{end}"


def test_a_recording_is_played_only_if_it_is_the_one_that_was_built_on(small_project, small_corpus):
    build, corpus = small_project.last_build(), load_corpus(small_corpus)
    voice = replace(build.voice, models={"hmm": build.voice.model("hmm")}, default_method="hmm")
    build = replace(build, voice=voice, sources={**build.sources, "take_07": "another"})
    examples = held_out_examples(small_project, build, corpus, SILENT)
    played = [example.text for example in examples if RECORDING in example.sounds]
    assert played == [build.recordings["take_21"].text]


def test_a_build_with_nothing_held_out_still_has_a_report(small_project, voice, tmp_path):
    split = replace(small_project.last_build().split, validation=(), test=())
    alone = replace(voice, models={"hmm": voice.model("hmm")}, default_method="hmm")
    project = changed(small_project, tmp_path, split=split, voice=alone, chosen_method="hmm")
    write_report(project, tmp_path / "r.html")
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert len(page.all("audio")) == 3 and any("too small" in text for text in page.text)


def test_a_bad_name_or_a_cancelled_report_replaces_nothing(small_project, tmp_path):
    class Stop(Progress):
        def cancelled(self):
            return True

    for name, error in (("my.voice", ProjectError), ("old.html", Cancelled)):
        (tmp_path / name).write_text("kept")
        with pytest.raises(error):
            write_report(small_project, tmp_path / name, progress=Stop())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept", "kept"]
