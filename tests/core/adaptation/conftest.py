import pytest

from voicebuilder_core import BuildSettings
from voicebuilder_core.pipeline.bases import open_bases
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.text.contexts import contexts


@pytest.fixture(scope="session")
def shipped():
    return {one.name: one for one in open_bases(BuildSettings())}


@pytest.fixture(scope="session")
def slt(shipped):
    return shipped["slt"].for_speaker("en", shipped["slt"].voice.phone_set)


@pytest.fixture(scope="session")
def sentences(shipped):
    """The contexts of sixteen English sentences."""
    voice = shipped["slt"].voice
    prompts = built_in_script("en").prompts[:16]
    return [contexts(voice.front_end.read(text), voice.phone_set) for text in prompts]
