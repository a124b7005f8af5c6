"""The runtime's samples against the Python engine's, on this computer and on a Cortex-M4."""

from dataclasses import replace

import numpy as np
import pytest

from tests.core.export.device import programs
from tests.needs import need_program
from voicebuilder_core import Controls, load_voice, synthesize
from voicebuilder_core.export.device import PRESETS, Budget, costs, fit_device, write_package
from voicebuilder_core.export.device.budgets import KB
from voicebuilder_core.export.device.phoneme_strings import phoneme_string

TEXT = "Please hold, Mr. Smith. Is 25 your number?"
ALIKE_DB = 32  # float32 moves F0, and so the pulses, by a hair: that alone gives about 40


def agreement_db(samples, expected):
    """The median over short stretches, since rounding may move a single pulse a little.

    Only the louder half counts: the rest lies near the noise of 16-bit samples.
    """
    assert len(samples) == len(expected)
    starts = np.arange(0, len(samples), 400)
    signal, error = (np.add.reduceat(x**2, starts) for x in (expected, samples - expected))
    return np.median(10 * np.log10(signal / error)[signal > np.median(signal)])


@pytest.mark.parametrize(
    ("budget", "method"),
    [
        (PRESETS["large"], "trajectory"),
        (PRESETS["tiny"], "hmm"),
        (Budget(210 * KB, 14 * KB, 9_000_000), "trajectory"),
    ],
)
def test_it_speaks_as_the_engine_does(speak, own_voice, tmp_path, budget, method):
    device = fit_device(own_voice, budget, method=method)
    (tmp_path / "voice.bin").write_bytes(device.data)
    assert agreement_db(programs.speak(speak, tmp_path, TEXT), device.speak(TEXT)) > ALIKE_DB


def test_controls_act_as_the_engines_do(speak, package, device):
    text, controls = "Hello there.", Controls(pitch=3, volume=-6)
    expected = synthesize(device.preview, text, controls=controls, synthesis=device.synthesis)
    samples = programs.speak(speak, package, text, "--pitch", "3", "--volume", "-6")
    assert agreement_db(samples, expected) > ALIKE_DB
    fast = programs.speak(speak, package, text, "--rate", "2")
    assert len(fast) == pytest.approx(len(samples) / 2, rel=0.02)


@pytest.mark.parametrize("name", ["slt", "nitech_jp_atr503_m001"])
def test_an_imported_voice_speaks(speak, test_data, tmp_path, name):
    voice = load_voice(next((test_data / "htsvoices" / name).glob("*.htsvoice")))
    device = fit_device(voice, replace(PRESETS["small"], text=False))
    write_package(device, tmp_path)
    string = phoneme_string(device.sample, voice.phone_set)
    samples = programs.speak(speak, tmp_path, string, "--phonemes")
    assert device.rate < voice.rate and samples.std() > 0.01
    assert agreement_db(samples, device.speak()) > ALIKE_DB


def test_it_speaks_on_a_cortex_m4_within_what_the_export_said(compiler, package, device):
    need_program("arm-none-eabi-gcc", "gcc-arm-none-eabi")
    need_program("qemu-system-arm")
    samples, report = programs.emulate(package, TEXT)
    assert agreement_db(samples, device.speak(TEXT)) > ALIKE_DB
    assert report["work bytes"] == device.work_bytes
    # Addresses, years and unlisted words take the deepest calls.
    _, hard = programs.emulate(package, "The unzorbling Qwyxtel's 1990s at a@b.org, St. XIV.")
    assert max(report["stack bytes"], hard["stack bytes"]) <= costs.STACK_BYTES
    assert 0.99 * device.flash_bytes < report["flash bytes"] <= device.flash_bytes
    counted = 1000 * report["thousand instructions per second"]
    assert 0.85 * device.instructions_per_second < counted <= device.instructions_per_second
    symbols = programs.checked(["arm-none-eabi-nm", "firmware.elf"], folder=package).stdout
    assert b"vb_read" in symbols and b"alloc" not in symbols and b"sbrk" not in symbols
