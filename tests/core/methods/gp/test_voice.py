"""The processes of a voice that was built from real speech."""

from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core import SettingsError, Synthesis, stream
from voicebuilder_core.methods.gp import contour
from voicebuilder_core.voice.planning import text_plans

TEXT = "We were away a year ago, and I owe you a morning."


def tracks(voice):
    plan = next(text_plans(voice, TEXT, method="gp"))
    return voice.model("gp").tracks(plan, Synthesis()), plan


def test_f0_does_not_jump_where_blocks_meet(voice, monkeypatch):
    model = voice.model("gp")  # without its prior mean, which has no blocks
    alone = replace(model, processes=replace(model.processes, prior_weight=0.0))

    def kink():
        made, plan = tracks(replace(voice, models={"gp": alone}, default_method="gp"))
        frames, edges = made.frames(gv_strength=0), plan.edges[1:-1]
        edges = edges[frames.voiced[edges[:, None] + np.arange(-2, 2)].all(axis=1)]
        steps = np.diff(frames.log_f0)
        return np.max(np.abs(steps[edges - 1] - (steps[edges - 2] + steps[edges]) / 2))

    smooth = kink()
    monkeypatch.setitem(contour.SMOOTHING, "f0", 0)
    assert smooth < 0.3 * kink()


def test_f0_has_a_plausible_uncertainty(voice):
    made, plan = tracks(voice)
    deviation = voice.model("gp").melody(plan).deviation()[made.frames().voiced, 0]
    assert 0.02 < deviation.min() < deviation.max() < 0.5


@pytest.mark.parametrize("method", ["hmm", "trajectory"])
def test_prosody_drives_another_methods_spectrum(voice, method):
    def spoken(**settings):
        blocks = list(stream(voice, TEXT, synthesis=Synthesis(**settings)))
        return [
            np.concatenate([getattr(block.features, name) for block in blocks])
            for name in ("log_f0", "mel_cepstrum")
        ]

    (f0, spectrum), (own_f0, own_spectrum) = (
        spoken(method=method, prosody="gp"),
        spoken(method="gp"),
    )
    np.testing.assert_array_equal(f0, own_f0)
    assert np.abs(spectrum - own_spectrum).mean() > 0.01
    with pytest.raises(SettingsError, match="Use gp"):
        stream(voice, TEXT, synthesis=Synthesis(prosody=method))
