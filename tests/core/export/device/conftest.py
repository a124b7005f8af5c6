from dataclasses import replace

import pytest

from tests.core.export.device import programs
from tests.needs import need_program
from voicebuilder_core.export.device import PRESETS, fit_device, write_package


@pytest.fixture(scope="session")
def own_voice(voice):
    lexicon = {
        "tomato": ("T AH0 M AA1 T OW0",),
        "r2d2": ("AA1 R T UW0 D IY1 T UW0",),
        "crêpe": ("K R EH1 P",),
        "smith": ("S M AY1 TH",),
    }
    return replace(voice, lexicon=lexicon, name='A */ "name" $x', credit="Zoë", licence="CC0")


@pytest.fixture(scope="session")
def device(own_voice):
    return fit_device(own_voice)


@pytest.fixture(scope="session")
def package(device, tmp_path_factory):
    folder = tmp_path_factory.mktemp("device") / "a package é"
    write_package(device, folder)
    return folder


@pytest.fixture(scope="session")
def tiny(own_voice, tmp_path_factory):
    """The file of the smallest preset, whose checksum is quick."""
    path = tmp_path_factory.mktemp("tiny") / "voice.bin"
    path.write_bytes(fit_device(own_voice, PRESETS["tiny"]).data)
    return path


@pytest.fixture(scope="session")
def compiler():
    need_program("cc", "gcc")
    need_program("make")


@pytest.fixture(scope="session")
def speak(compiler, package):
    return programs.build_speak(package)


@pytest.fixture(scope="session")
def tracer(compiler, tmp_path_factory):
    return programs.build_tracer(tmp_path_factory.mktemp("tracer"))


@pytest.fixture(scope="session")
def probe(compiler, tmp_path_factory):
    return programs.build_probe(tmp_path_factory.mktemp("probe"), programs.SANITISERS)
