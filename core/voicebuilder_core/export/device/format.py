"""The device package as an export format."""

import functools
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from shlex import quote

from voicebuilder_core.arrays import Samples
from voicebuilder_core.export.device.budgets import DEFAULT_PRESET, PRESETS, Budget
from voicebuilder_core.export.device.device_voice import DeviceVoice
from voicebuilder_core.export.device.fitting import can_take_text, fit_device
from voicebuilder_core.export.device.package import VOICE_FILE, write_package
from voicebuilder_core.export.device.pruning import pruned_like
from voicebuilder_core.export.interface import Draft, ExportFormat, Summary
from voicebuilder_core.export.method_choice import exportable_hmms
from voicebuilder_core.export.options import (
    BYTES,
    INSTRUCTIONS_PER_SECOND,
    Amount,
    Choice,
    Switch,
    Values,
)
from voicebuilder_core.export.sizes import format_size
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.voice.voice import Voice

_PLAYERS = ("Microcontrollers with an FPU, such as a Cortex-M4F", "any computer with C99")

# Each is named for the field of `Budget` that it sets.
_LIMITS = (
    Amount(
        name="flash_bytes",
        title="Flash to spare",
        flag="--flash",
        help="flash for the voice and code, such as 1.5MB.",
        unit=BYTES,
    ),
    Amount(
        name="ram_bytes",
        title="RAM to spare",
        flag="--ram",
        help="RAM for the work buffer and the stack, such as 48KB.",
        unit=BYTES,
    ),
    Amount(
        name="instructions_per_second",
        title="Speed to spare",
        flag="--mips",
        help="million instructions for a second of speech, on a Cortex-M4F.",
        unit=INSTRUCTIONS_PER_SECOND,
    ),
)
_PRESET = Choice(
    name="preset",
    title="Device",
    flag="--preset",
    help="a budget of flash, RAM and speed.",
    titles={
        name: f"{name.capitalize()} ({format_size(own.flash_bytes)}, {format_size(own.ram_bytes)})"
        for name, own in PRESETS.items()
    },
    default=DEFAULT_PRESET,
    presets={
        name: {limit.name: getattr(budget, limit.name) for limit in _LIMITS}
        for name, budget in PRESETS.items()
    },
)
_TEXT = Switch(
    name="text",
    title="Read English text (needs a dictionary)",
    flag="--phonemes-only",
    help="leave out the English dictionary.",
    default=True,
    matters_for=can_take_text,
)
_C_ARRAY = Switch(
    name="c_array",
    title="Also write the voice as a C array",
    flag="--c-array",
    help="also write the voice as C.",
)


class DeviceFormat(ExportFormat):
    name = "device"
    title = "Device package"
    target = "a microcontroller"
    options = (_PRESET, *_LIMITS, _TEXT, _C_ARRAY)

    def suggested_name(self, stem: str) -> str:
        return f"{stem}-device"

    def models(self, voice: Voice) -> Mapping[str, Method]:
        return exportable_hmms(voice)

    def draft(self, voice: Voice, values: Values) -> Draft:
        limits = {limit.name: values[limit.name] for limit in _LIMITS}
        budget = Budget(**limits, text=values["text"])
        device = fit_device(voice, budget, method=voice.default_method)
        summary = Summary(
            device.method,
            device.rate,
            size_bytes=device.flash_bytes,
            ram_bytes=device.ram_bytes,
            players=_PLAYERS,
            details=dict(device.summary()),
            notes=device.notes,
        )
        return Draft(
            summary,
            speak=device.speak,
            write=functools.partial(write_package, device, c_array=values["c_array"]),
            read_back=functools.partial(_read_back, device),
            usage=functools.partial(_usage, device),
            coarser_model=pruned_like(voice.model(), device.preview.model()),
        )


def _read_back(device: DeviceVoice, folder: Path) -> Samples:
    return replace(device, data=(folder / VOICE_FILE).read_bytes()).speak()


def _usage(device: DeviceVoice, folder: Path) -> str:
    said = f'{VOICE_FILE} "Hello."' if device.takes_text else f"--phonemes {VOICE_FILE} PHONEMES"
    return f"cd {quote(str(folder))} && make && ./speak {said} hello.wav"
