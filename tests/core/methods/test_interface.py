"""What every method must do, whatever it is."""

import ast
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import voicebuilder
import voicebuilder_core
from voicebuilder_core import Controls, SettingsError, Synthesis, load_voice, stream, synthesize
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.methods.interface import Adjustments
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.registry import METHODS, exportable
from voicebuilder_core.project.steps import build_steps
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream

TEXT = "Please leave a message after the tone."


@pytest.fixture(params=METHODS)
def model(request, voice):
    return voice.model(request.param)


def draft(voice, model):
    return next(text_plans(voice, TEXT, method=model.name))


def spoken(voice, model, **settings):
    return synthesize(voice, TEXT, synthesis=Synthesis(model.name, **settings))


def test_its_names_are_its_own(model):
    others = [method for method in METHODS.values() if method.name != model.name]
    assert model.title not in [method.title for method in others]
    assert [step.name for step in build_steps()].count(model.step.name) == 1


def test_it_speaks_the_same_after_saving(voice, model, tmp_path):
    replace(voice, models={model.name: model}, default_method=model.name).save(tmp_path / "a.voice")
    loaded = load_voice(tmp_path / "a.voice")
    assert type(loaded.model()) is type(model)
    samples = synthesize(loaded, TEXT)
    assert 1 < len(samples) / voice.rate < 5 and 0.01 < samples.std() < 0.3
    np.testing.assert_array_equal(samples, spoken(voice, model))


def test_a_plan_is_final(voice, model):
    plan = model.plan(draft(voice, model))
    assert plan.state_durations.shape == (len(plan.contexts), STATES)
    again = model.plan(plan)
    np.testing.assert_array_equal(again.state_durations, plan.state_durations)
    np.testing.assert_array_equal(again.units, plan.units)


def test_it_keeps_a_recordings_timing(small_project, model):
    alignment = small_project.stored_build().recordings["take_07"].alignment
    tracks = model.tracks(model.plan(SentencePlan.of_recording(alignment)), Synthesis())
    assert len(tracks) == len(tracks.frames()) == alignment.state_durations.sum()


def test_frames_do_not_depend_on_how_they_are_asked_for(voice, model):
    plan = model.plan(draft(voice, model))
    whole, parts = model.tracks(plan, Synthesis()).frames(), model.tracks(plan, Synthesis())
    pieces = [parts.frames(at, min(at + 13, len(parts))) for at in range(0, len(parts), 13)]
    for name in ("mel_cepstrum", "log_f0", "aperiodicity_db"):
        joined = np.concatenate([getattr(piece, name) for piece in pieces])
        np.testing.assert_array_equal(joined, getattr(whole, name))


def test_the_plain_spectrum_is_that_of_the_frames_without_gv(voice, model):
    plan = model.plan(draft(voice, model))
    alone, whole = (model.tracks(plan, Synthesis(blocks=None)) for _ in range(2))
    np.testing.assert_array_equal(alone.plain_spectrum(), whole.frames(gv_strength=0).mel_cepstrum)


@pytest.mark.parametrize("rate", [1.0, 1.37])
def test_sound_does_not_depend_on_the_size_of_blocks(voice, model, rate):
    drafts = list(text_plans(voice, TEXT + " Goodbye.", method=model.name))
    settings = {"synthesis": Synthesis(model.name), "controls": Controls(rate=rate)}
    small, large = (
        SpeechStream(voice, drafts, block_frames=frames, **settings).collect()
        for frames in (7, 5000)
    )
    np.testing.assert_allclose(small, large, atol=1e-5)


def test_its_capabilities_are_true(voice, model):
    able, plain = model.capabilities, spoken(voice, model)

    def matters(**settings):
        return not np.array_equal(plain, spoken(voice, model, **settings))

    assert matters(blocks=Blocks(8, 0)) == able.solves_blocks
    assert matters(vocoder="mlsa") == matters(gv_spectrum=False) == (not able.plays_recordings)
    exported = exportable({model.name: model}, model.name)
    as_exported = replace(voice, models=exported, default_method=next(iter(exported)))
    assert np.array_equal(synthesize(as_exported, TEXT), plain) == able.exports
    if not able.lends_prosody:
        with pytest.raises(SettingsError, match="cannot lend"):
            stream(voice, TEXT, synthesis=Synthesis(prosody=model.name))


@pytest.mark.parametrize("lender", [n for n, m in METHODS.items() if m.capabilities.lends_prosody])
def test_it_takes_a_lenders_timing(voice, model, lender):
    assert len(spoken(voice, model, prosody=lender)) == len(spoken(voice, voice.model(lender)))


def test_no_adjustment_changes_nothing(voice, model):
    assert model.adjustments() == Adjustments()
    adjusted = replace(voice, models={**voice.models, model.name: model.adjusted(Adjustments())})
    np.testing.assert_array_equal(spoken(adjusted, model), spoken(voice, model))


def test_nothing_tests_a_methods_type():
    classes = {method.__name__ for method in METHODS.values()}
    found = [
        f"{path.name}:{node.lineno}"
        for package in (voicebuilder, voicebuilder_core)
        for path in Path(package.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("isinstance", "issubclass")
        and any(name in ast.unparse(node.args[1]) for name in classes)
    ]
    assert found == []
