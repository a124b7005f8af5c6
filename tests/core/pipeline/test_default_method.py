from dataclasses import replace

import pytest

from voicebuilder_core.methods.material import Material
from voicebuilder_core.methods.units import claim
from voicebuilder_core.pipeline.default_method import choose_method


@pytest.fixture
def material(small_project, voice):
    build = small_project.stored_build()
    training, validation = (
        [small_project.aligned(build.recordings[name]) for name in side]
        for side in (build.split.training, build.split.validation)
    )
    hmm = voice.model("hmm").acoustic
    return Material("", hmm, {}, training, validation, voice.phone_set, voice.frame_format, None)


def test_units_need_both_enough_speech_and_its_pairs_of_sounds(voice, material, monkeypatch):
    models = {name: voice.model(name) for name in ("hmm", "units")}
    covered = replace(material, validation=material.training[:3])
    short = choose_method(models, covered)
    assert short.method == "hmm" and "unit selection needs 45 minutes" in short.reason

    monkeypatch.setattr(claim, "LEAST_MINUTES", 1)
    enough = choose_method(models, covered)
    assert enough.method == "units" and "100.0% of the pairs" in enough.reason
    assert choose_method(models, replace(material, training=material.training[:5])).method == "hmm"
