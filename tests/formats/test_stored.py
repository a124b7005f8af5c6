"""Projects and voices of every format version open whole."""

import shutil

import numpy as np

from tests.formats.make import frames
from voicebuilder_core import build_voice, load_corpus, load_voice
from voicebuilder_core.adaptation import lessons
from voicebuilder_core.evaluation.scores import evaluate
from voicebuilder_core.project.folder import Project


def test_the_voice_says_what_it_said(stored):
    wanted = np.load(stored / "frames.npz")
    for voice in (load_voice(stored / "a.voice"), Project(stored / "a.project").last_build().voice):
        assert voice.methods == tuple(wanted) == ("hmm", "trajectory", "gp", "units")
        assert voice.default_method == "units" and list(voice.lexicon) == ["zoom"]
        assert voice.model().weights == (1, 2, 3, 4, 5) and len(voice.model().banned) == 1
        for method in voice.methods:
            np.testing.assert_allclose(frames(voice, method), wanted[method], atol=0.01)


def test_the_project_is_measured_and_built_again_with_its_edits(
    stored, quick_builds, tmp_path, monkeypatch
):
    monkeypatch.setattr(lessons, "AMPLE_PHONES", 200)  # few lessons, for speed
    project = Project(shutil.copytree(stored, tmp_path / "copy") / "a.project")
    assert evaluate(project.folder).split == "test"
    corpus, settings = load_corpus(project.corpus_path()), project.recipe().settings
    build = build_voice(corpus, project.folder, settings=settings)
    assert build.recordings["0"].text == "We saw a moon." and build.split.test == ("4",)
    assert build.voice.default_method == "units" and list(build.voice.lexicon) == ["zoom"]
