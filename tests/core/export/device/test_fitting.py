import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from voicebuilder_core import Synthesis, synthesize
from voicebuilder_core.acoustics.features import log_amplitude
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.device import PRESETS, Budget, fit_device
from voicebuilder_core.export.device.narrowing import narrowed, narrowed_format
from voicebuilder_core.export.device.pruning import Merges
from voicebuilder_core.export.device.streams import Bits, pack_stream, stream_bytes, unpack_stream
from voicebuilder_core.export.sizes import KB, parse_size
from voicebuilder_core.hmm.acoustic_model import StreamModel
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.hmm.gaussians import Gaussians


def assert_within(device, budget):
    assert device.flash_bytes <= budget.flash_bytes and device.ram_bytes <= budget.ram_bytes
    assert device.instructions_per_second <= budget.instructions_per_second


@pytest.mark.parametrize("name", PRESETS)
def test_each_preset_fits_and_reads_text(voice, name):
    device = fit_device(voice, PRESETS[name])
    assert_within(device, PRESETS[name])
    assert device.takes_text and device.english.whole == (name in ("standard", "large"))


@settings(max_examples=20)
@given(st.integers(50, 330), st.integers(12, 30), st.integers(5, 40), st.booleans())
def test_a_budget_is_met_or_the_error_gives_one_that_is(voice, flash, ram, millions, text):
    budget = Budget(flash * KB, ram * KB, millions * 1_000_000, text)
    for _ in ("ram", "speed", "flash"):
        try:
            fit_device(voice, budget)
            break
        except SettingsError as error:
            need, unit = re.search(r"needs ([\d.]+) (KB|million)", str(error)).groups()
            if unit == "million":
                budget = replace(budget, instructions_per_second=round(float(need) * 1e6))
            else:
                field = "flash_bytes" if "flash" in str(error) else "ram_bytes"
                budget = replace(budget, **{field: parse_size(need + unit)})
    assert_within(device := fit_device(voice, budget), budget)
    assert device.takes_text == text


def test_only_the_hmms_run_on_a_device(voice):
    assert fit_device(voice, PRESETS["tiny"], method="hmm").method == "hmm"
    with pytest.raises(SettingsError, match=r"Choose (trajectory or hmm|hmm or trajectory)"):
        fit_device(voice, method="units")


def test_entries_that_the_device_cannot_match_are_named(voice):
    lexicon = {"北京": ("B EY1",), "fine": ("F IY1 N",)}
    notes = fit_device(replace(voice, lexicon=lexicon), PRESETS["tiny"]).notes
    assert 'leaves out 1 of the lexicon\'s entries ("北京")' in notes[-1]


@pytest.mark.parametrize("bits", [Bits(8, 5), Bits(6, 3)])
def test_quantised_gaussians_are_within_half_a_step(voice, bits):
    acoustic = voice.model("hmm").acoustic
    stream, centre = acoustic.streams["spectrum"], voice.model("hmm").gv["spectrum"].centre
    numbers, own = np.arange(len(acoustic.questions)), stream.gaussians
    data = pack_stream(stream, bits, questions=numbers, centre=centre, has_voicing=False)
    back = unpack_stream(data, centre=centre)
    assert len(data) == stream_bytes(stream, bits, leaves=len(own))
    assert np.array_equal(back.forest.question, stream.forest.question)
    steps = np.ptp(own.means, axis=0) / (2**bits.mean - 1)
    assert (np.abs(back.gaussians.means - own.means) <= 0.51 * steps).all()
    # A float's bits rise at most 1 / ln 2 times as fast as its logarithm, and half that at least.
    steps = np.ptp(np.log(own.variances), axis=0) / (2**bits.precision - 1)
    assert (np.abs(np.log(back.gaussians.variances / own.variances)) <= steps).all()


def test_the_most_alike_leaves_merge_first_and_keep_their_moments():
    forest = Forest(
        np.array([0]), np.array([0, 0, 0, *[LEAF] * 4]), np.array([1, 3, 5, 0, 0, 0, 0])
    )
    means = np.array([0.0, 4.0, 10.0, 11.0]).reshape(4, 1, 1)
    stream = StreamModel(forest, Gaussians(means, np.ones_like(means), np.ones(4)))
    merges = Merges.of(stream, has_voicing=False)
    assert merges.gains[1:3] == pytest.approx(np.log([5, 1.25]))
    pruned = merges.pruned(1.0).gaussians
    assert pruned.means.ravel().tolist() == [10.5, 0, 4]
    assert pruned.variances.ravel() == pytest.approx([1.25, 1, 1])


def test_a_lower_rate_keeps_the_spectrum_that_it_can_hold(voice):
    own, model = voice.frame_format, voice.model("hmm")
    wanted = narrowed_format(own, rate=own.rate // 2, order=own.order)
    before, after = (
        one.acoustic.streams["spectrum"].gaussians.means[:, 0]
        for one in (model, narrowed(model, own, wanted))
    )
    expected = log_amplitude(before, own, bins=257)[:, :129] + 0.5 * np.log(0.5)
    assert np.abs(log_amplitude(after, wanted, bins=129) - expected).mean() < 0.01


def test_the_smallest_preset_keeps_the_pace_and_the_loudness(voice):
    device, text = fit_device(voice, PRESETS["tiny"]), "Please enter your number."
    whole = synthesize(voice, text, synthesis=Synthesis(device.method, vocoder="mlsa"))
    small = device.speak(text)
    assert len(small) / device.rate == pytest.approx(len(whole) / voice.rate, rel=0.05)
    assert device.rate < voice.rate and abs(20 * np.log10(small.std() / whole.std())) < 2
