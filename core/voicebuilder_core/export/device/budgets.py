"""What a device can spare for speech."""

import re
from dataclasses import dataclass

from voicebuilder_core.errors import SettingsError

KB = 1024  # as on a microcontroller's data sheet
MB = 1024 * KB

_UNITS = {"": 1, "k": KB, "m": MB, "g": 1024 * MB}
_SIZE = re.compile(r"([0-9]{1,12}(?:\.[0-9]*)?|\.[0-9]+) *(?:([kmg])i?)?(?:b|bytes)?")


@dataclass(frozen=True)
class Budget:
    """flash_bytes: for the voice and the code. ram_bytes: for the work buffer and the stack.

    instructions_per_second: of a Cortex-M4F, for each second of speech.
    text: whether an English voice must read text. Without, it takes phoneme strings only.
    """

    flash_bytes: int
    ram_bytes: int
    instructions_per_second: int = 25_000_000
    text: bool = True

    def __post_init__(self) -> None:
        if not min(self.flash_bytes, self.ram_bytes, self.instructions_per_second) > 0:
            raise SettingsError("A device's flash, RAM and speed must each be above 0.")


PRESETS = {
    "tiny": Budget(256 * KB, 16 * KB, 12_000_000),
    "small": Budget(512 * KB, 24 * KB, 20_000_000),
    "standard": Budget(1536 * KB, 48 * KB),
    "large": Budget(4 * MB, 128 * KB, 100_000_000),
}
DEFAULT_PRESET = "standard"


def parse_size(text: str) -> int:
    """Bytes, from "48 KB", "1.5M", "49152" or a linker script's "0xC000"."""
    plain = text.strip().lower()
    if re.fullmatch("0x[0-9a-f]{1,12}", plain):
        return int(plain, 16)
    if not (match := _SIZE.fullmatch(plain)):
        raise SettingsError(f'"{text}" is not a size. Write it as 48KB, 1.5MB or 49152.')
    return int(float(match[1]) * _UNITS[match[2] or ""])


def format_size(size: int) -> str:
    """Rounded up, so that a budget of the size shown is enough."""
    if size < KB:
        return f"{size} bytes"
    if size < MB:
        return f"{-(-size // KB)} KB"
    return f"{-(-100 * size // MB) / 100:g} MB"
