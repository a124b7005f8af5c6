"""The device package: a quantised voice, and the C runtime that speaks with it."""

from voicebuilder_core.export.device.budgets import DEFAULT_PRESET, PRESETS, Budget
from voicebuilder_core.export.device.device_voice import DeviceVoice
from voicebuilder_core.export.device.fitting import fit_device
from voicebuilder_core.export.device.package import write_package

__all__ = [
    "DEFAULT_PRESET",
    "PRESETS",
    "Budget",
    "DeviceVoice",
    "fit_device",
    "write_package",
]
