import gc
import os
import sys
from pathlib import Path

import pytest
import soundfile
from filelock import FileLock
from hypothesis import settings

from tests.guards import NO_TEST_DATA
from tests.needs import need, need_program
from tests.ordering import in_order
from tests.quick_builds import quick_builds, short_trials  # noqa: F401
from voicebuilder_core import BuildSettings, build_voice, load_corpus
from voicebuilder_core.adaptation import lessons, teacher
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.project.folder import Project

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# A smaller teacher and a quarter of its lessons, since many tests build a voice. The tests of
# installs build at full size.
lessons.AMPLE_PHONES, teacher._SOUND_CENTRES = 5000, 500


def pytest_collection_modifyitems(items):
    items[:] = in_order(items)


def pytest_collection_finish():
    """What is imported by now stays for good, so the garbage collector need not go over it."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def test_data():
    """The folder of real speech that VOICEBUILDER_TEST_DATA names."""
    folder = os.environ.get("VOICEBUILDER_TEST_DATA")
    if not folder:
        pytest.skip(NO_TEST_DATA)
    if not (Path(folder) / "arctic_slt").is_dir():
        pytest.fail(f"VOICEBUILDER_TEST_DATA: {folder} holds no arctic_slt. Correct or unset it.")
    return Path(folder)


@pytest.fixture(scope="session")
def linux():
    if sys.platform != "linux":
        pytest.fail("This test needs Linux. Elsewhere, leave it out with --deselect.")


@pytest.fixture(scope="session")
def hts_engine():
    need_program("hts_engine", "htsengine")


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory):
    """The same for all of pytest-xdist's workers."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session")
def small_corpus(common_folder):
    """A folder of 40 real sentences from the sample corpus, each a WAV file with its text."""
    from voicebuilder_core.corpus.sample import sample_corpus, sample_is_local

    need(sample_is_local(), "asterisk-core-sounds-en", "asterisk-core-sounds-en-g722")
    folder = common_folder / "small" / "Allison é"
    with FileLock(common_folder / "small.lock"):
        if not folder.exists():
            sample = load_corpus(sample_corpus(folder=common_folder / "sample" / "prompts"))
            folder.mkdir(parents=True)
            sentences = [utterance for utterance in sample.utterances if 2 < utterance.seconds < 4]
            for number, utterance in enumerate(sentences[:: len(sentences) // 40][:40]):
                soundfile.write(folder / f"take_{number:02}.wav", *read_audio(utterance.path))
                (folder / f"take_{number:02}.txt").write_text(utterance.text, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def small_project(small_corpus, common_folder):
    """A project built from `small_corpus`, with two test recordings. Copy it to change it."""
    project = Project(common_folder / "project" / "small.project")
    settings = BuildSettings(test_ids=("take_07", "take_21"))
    with FileLock(common_folder / "project.lock"):
        if not project.has_build():
            build_voice(load_corpus(small_corpus), project.folder, name="small", settings=settings)
    return project


@pytest.fixture(scope="session")
def voice(small_project):
    return small_project.last_build().voice
