"""The runtime's samples against the Python engine's, on this computer and on a Cortex-M4."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from tests.core.export.device import programs
from tests.needs import need_program
from voicebuilder_core import Controls, load_voice, synthesize
from voicebuilder_core.acoustics.mlsa_vocoder import MlsaSynthesiser
from voicebuilder_core.export.device import PRESETS, Budget, costs, fit_device, write_package
from voicebuilder_core.export.device.budgets import KB
from voicebuilder_core.export.device.phoneme_strings import phoneme_string

TEXT = "Please hold, Mr. Smith. Is 25 your number?"
STRETCH = 400  # samples
ROUNDING_POWER = (0.5 / 32767) ** 2  # the most that 16 bits can add
# The runtime solves its tracks in float32, and its F0 is up to 0.012% off the engine's. That is
# inaudible, but it adds up in the pulses' times until a stretch may agree to only 15 dB.
F0_TOLERANCE = 5e-4
ALIKE_DB = 70  # given the same F0


def agreement_db(samples, expected):
    """Of the worst stretch, loud or quiet, once the rounding to 16 bits is allowed for."""
    assert len(samples) == len(expected)
    starts = np.arange(0, len(samples), STRETCH)
    signal, error = (np.add.reduceat(x**2, starts) for x in (expected, samples - expected))
    beyond_rounding = np.maximum(error - STRETCH * ROUNDING_POWER, 0)
    worst = np.max(beyond_rounding / np.maximum(signal, ROUNDING_POWER))
    return -10 * np.log10(worst + 1e-20)


def assert_same_speech(engine, their_f0, their_samples):
    """Compares F0 frame by frame, then the samples, with the engine given the runtime's F0."""
    our_f0 = []
    start, advance = MlsaSynthesiser.start, MlsaSynthesiser.advance

    def with_their_f0(frames):
        frames = frames.copy()
        for frame in np.atleast_2d(frames):
            our_f0.append(frame[-1])
            frame[-1] = their_f0[len(our_f0) - 1]
        return frames

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(MlsaSynthesiser, "start", lambda own, x: start(own, with_their_f0(x)))
        patch.setattr(
            MlsaSynthesiser, "advance", lambda own, x, out: advance(own, with_their_f0(x), out)
        )
        expected = engine()
    np.testing.assert_allclose(their_f0, our_f0, rtol=F0_TOLERANCE)
    assert agreement_db(their_samples, expected) > ALIKE_DB


@pytest.fixture
def assert_alike(speak, tracer):
    """For the runtime as it is built for this computer."""

    def check(engine, *arguments):
        f0, samples = programs.traced_f0(tracer, *arguments), programs.speak(speak, *arguments)
        assert_same_speech(engine, f0, samples)

    return check


@pytest.mark.parametrize(
    ("budget", "method"),
    [
        (PRESETS["large"], "trajectory"),
        (PRESETS["tiny"], "hmm"),
        (Budget(210 * KB, 14 * KB, 9_000_000), "trajectory"),
    ],
)
def test_it_speaks_as_the_engine_does(assert_alike, own_voice, tmp_path, budget, method):
    device = fit_device(own_voice, budget, method=method)
    (tmp_path / "voice.bin").write_bytes(device.data)
    assert_alike(lambda: device.speak(TEXT), tmp_path, TEXT)


def test_controls_act_as_the_engines_do(assert_alike, speak, package, device):
    text, controls = "Hello there.", Controls(pitch=3, volume=-6)
    engine = partial(
        synthesize, device.preview, text, controls=controls, synthesis=device.synthesis
    )
    assert_alike(engine, package, text, "--pitch", "3", "--volume", "-6")
    fast = programs.speak(speak, package, text, "--rate", "2")
    assert len(fast) == pytest.approx(len(engine()) / 2, rel=0.02)


@pytest.mark.parametrize("name", ["slt", "nitech_jp_atr503_m001"])
def test_an_imported_voice_speaks(assert_alike, test_data, tmp_path, name):
    voice = load_voice(next((test_data / "htsvoices" / name).glob("*.htsvoice")))
    device = fit_device(voice, replace(PRESETS["small"], text=False))
    write_package(device, tmp_path)
    string = phoneme_string(device.sample, voice.phone_set)
    assert device.rate < voice.rate and device.speak().std() > 0.01
    assert_alike(device.speak, tmp_path, string, "--phonemes")


def test_it_speaks_on_a_cortex_m4_within_what_the_export_said(compiler, package, device, tmp_path):
    need_program("arm-none-eabi-gcc", "gcc-arm-none-eabi")
    need_program("qemu-system-arm")
    samples, report = programs.emulate(package, TEXT)
    f0 = programs.emulated_f0(package, TEXT, tmp_path)
    assert_same_speech(lambda: device.speak(TEXT), f0, samples)
    assert report["work bytes"] == device.work_bytes
    # Addresses, years and unlisted words take the deepest calls.
    _, hard = programs.emulate(package, "The unzorbling Qwyxtel's 1990s at a@b.org, St. XIV.")
    assert max(report["stack bytes"], hard["stack bytes"]) <= costs.STACK_BYTES
    assert 0.99 * device.flash_bytes < report["flash bytes"] <= device.flash_bytes
    counted = 1000 * report["thousand instructions per second"]
    assert 0.85 * device.instructions_per_second < counted <= device.instructions_per_second
    symbols = programs.checked(["arm-none-eabi-nm", "firmware.elf"], folder=package).stdout
    assert b"vb_read" in symbols and b"alloc" not in symbols and b"sbrk" not in symbols
