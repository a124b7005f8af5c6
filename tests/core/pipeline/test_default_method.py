from dataclasses import replace

import pytest

from voicebuilder_core.methods.clarity import Clarity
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


def clear(**percents):
    return {name: Clarity(percent, ()) for name, percent in percents.items()}


def test_units_need_enough_speech_its_pairs_of_sounds_and_clarity(voice, material, monkeypatch):
    models = {name: voice.model(name) for name in ("hmm", "units")}
    covered, alike = replace(material, validation=material.training[:3]), clear(hmm=92, units=90)
    short = choose_method(models, alike, covered)
    assert short.method == "hmm" and "unit selection needs 45 minutes" in short.reason

    monkeypatch.setattr(claim, "AMPLE_MINUTES", 1)
    enough = choose_method(models, alike, covered)
    assert enough.method == "units" and "100.0% of the pairs" in enough.reason
    sparse = replace(material, training=material.training[:5])
    assert choose_method(models, alike, sparse).method == "hmm"
    muddy = choose_method(models, clear(hmm=92, units=85), covered)
    assert muddy.method == "hmm" and "clearest (hmm 92%, units 85%)" in muddy.reason


def test_spectra_decide_only_among_the_clearest(voice, material):
    near = voice.model("hmm")
    spectrum = near.acoustic.streams["spectrum"].gaussians
    moved = near.acoustic.with_gaussians({"spectrum": replace(spectrum, means=2 * spectrum.means)})
    models = {"hmm": near, "trajectory": replace(voice.model("trajectory"), acoustic=moved)}
    assert choose_method(models, clear(hmm=90, trajectory=92), material).method == "hmm"
    assert choose_method(models, clear(hmm=80, trajectory=92), material).method == "trajectory"
    unvalidated = replace(material, validation=[])
    assert choose_method(models, clear(hmm=90, trajectory=92), unvalidated).method == "trajectory"
