import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from filelock import FileLock

from voicebuilder_core import (
    BuildSettings,
    Cancelled,
    CorpusError,
    FileFormatError,
    Progress,
    ProjectError,
    SettingsError,
    build_voice,
    load_corpus,
    load_voice,
    synthesize,
)
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.splits import split_recordings


@pytest.fixture
def copy(small_corpus, small_project, tmp_path):
    """The corpus, its finished project and the settings, free to be changed."""
    corpus = shutil.copytree(small_corpus, tmp_path / "corpus")
    project = shutil.copytree(small_project.folder, tmp_path / "project")
    return corpus, project, small_project.recipe().settings


def rebuild(copy, **options):
    corpus, project, settings = copy
    return build_voice(
        load_corpus(corpus), project, **{"name": "small", "settings": settings, **options}
    )


def saved(voice, folder):
    voice.save(folder / "saved.voice")
    return (folder / "saved.voice").read_bytes()


def ran(build):
    return {name for name, stage in build.stages.items() if not stage.cached}


def test_a_moved_project_is_wholly_cached_and_its_voice_survives_a_file(copy, voice, tmp_path):
    build = rebuild(copy)
    assert ran(build) == set() and build.stages["hmm"].curves["validation"]
    assert (build.used, build.split.test) == (38, ("take_07", "take_21"))
    assert saved(build.voice, tmp_path) == saved(voice, tmp_path)
    loaded = load_voice(tmp_path / "saved.voice")
    np.testing.assert_array_equal(synthesize(loaded, "Goodbye."), synthesize(voice, "Goodbye."))


def test_test_recordings_touch_nothing_that_is_learned(copy, voice, tmp_path):
    shutil.copy(copy[0] / "take_07.wav", copy[0] / "take_21.wav")
    (copy[0] / "take_21.txt").write_text("Something else entirely.")
    build = rebuild(copy)
    assert ran(build) <= {"analysis", "alignment", "matching", "segmentation"}
    assert saved(build.voice, tmp_path) == saved(voice, tmp_path)


def test_cancel_then_resume_on_one_core_gives_the_same_voice(copy, voice, tmp_path):
    class StopInTraining(Progress):
        stopped = False

        def update(self, step, fraction):
            self.stopped = step == "hmm" and fraction > 0.1

        def cancelled(self):
            return self.stopped

    cache = copy[1] / "cache"
    for stage in cache.iterdir():
        if stage.name not in ("analysis", "pitch"):
            shutil.rmtree(stage)
    next((cache / "analysis").iterdir()).write_bytes(b"damaged")
    with pytest.raises(Cancelled):
        rebuild(copy, jobs=1, progress=StopInTraining())
    assert Project(copy[1]).last_build().voice.name == "small"
    build = rebuild(copy, jobs=1)
    assert "hmm" in ran(build) and not ran(build) & {"analysis", "phones", "alignment"}
    assert saved(build.voice, tmp_path) == saved(voice, tmp_path)


def test_bad_recordings_are_named_and_an_edit_analyses_no_audio(copy):
    corpus = copy[0]
    (corpus / "take_03.txt").write_text((corpus / "take_03.txt").read_text() + " Oh.")
    (corpus / "broken.wav").write_bytes(b"RIFF")
    for name, text in {
        "broken": "Broken.",
        "mute": "😀",
        "wordy": "far too many words " * 40,
    }.items():
        (corpus / f"{name}.txt").write_text(text, encoding="utf-8")
    for name in ("mute", "wordy"):
        soundfile.write(corpus / f"{name}.wav", *soundfile.read(corpus / "take_01.wav"))
    swapped = [corpus / "take_12.txt", corpus / "take_30.txt"]
    for path, text in zip(swapped, [path.read_bytes() for path in swapped[::-1]], strict=True):
        path.write_bytes(text)
    build = rebuild(copy, settings=replace(copy[2], methods=("hmm",), base="none"))
    kinds = {problem.id: problem.kind for problem in build.excluded}
    assert set(kinds) == {"broken", "mute", "wordy", "take_12", "take_30"}
    assert kinds["take_12"] == kinds["take_30"] == "mismatch" and "take_12" not in build.recordings
    assert build.used == 36 and "hmm" in ran(build) and "analysis" not in ran(build)


def test_one_telephone_recording_still_builds_and_speaks(small_corpus, quick_builds, tmp_path):
    (tmp_path / "one").mkdir()
    samples, _ = soundfile.read(small_corpus / "take_00.wav")
    soundfile.write(tmp_path / "one" / "a.wav", samples[::2], 8000)
    shutil.copy(small_corpus / "take_00.txt", tmp_path / "one" / "a.txt")
    build = build_voice(load_corpus(tmp_path / "one"), tmp_path / "project")
    speech = synthesize(build.voice, "Beige thistles enjoy azure.")
    assert build.voice.rate == 8000 and 0.005 < speech.std() < 0.5
    assert any("has to guess" in problem.message for problem in build.problems)


def test_folders_that_cannot_be_used_are_refused_untouched(copy, tmp_path):
    corpus = load_corpus(copy[0])
    before = sorted(copy[0].iterdir())
    with pytest.raises(ProjectError, match="not a project"):
        build_voice(corpus, copy[0])
    assert sorted(copy[0].iterdir()) == before
    with FileLock(copy[1] / "build.lock"), pytest.raises(ProjectError, match="another build"):
        build_voice(corpus, copy[1])
    with pytest.raises(CorpusError, match="every usable one is a test recording"):
        rebuild(copy, settings=BuildSettings(test_ids=tuple(u.id for u in corpus.utterances)))
    recipe = copy[1] / "project.json"
    recipe.write_text(json.dumps({**json.loads(recipe.read_text()), "version": 99}))
    with pytest.raises(FileFormatError, match="newer"):
        build_voice(corpus, copy[1])


@pytest.mark.parametrize(
    "settings",
    [
        {"methods": ("magic",)},
        {"methods": ()},
        {"order": 2},
        {"f0_range_hz": (300, 200)},
        {"base": ""},
    ],
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(SettingsError):
        BuildSettings(**settings)


def test_takes_of_one_text_stay_on_one_side():
    words = {f"{text}-{take}": f"text {text}" for text in range(100) for take in "ab"}
    split = split_recordings(words, {"3-a"})
    assert split.test == ("3-a", "3-b") and len(split.validation) == 10
    assert not {words[name] for name in split.validation} & {words[name] for name in split.training}
    assert len(split.training) == 188
