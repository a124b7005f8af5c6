"""Sizes in bytes, as people write and read them."""

import math
import re

from voicebuilder_core.errors import SettingsError

KB = 1024  # as on a microcontroller's data sheet
MB = 1024 * KB

_UNITS = {"": 1, "k": KB, "m": MB, "g": 1024 * MB}
_SIZE = re.compile(r"([0-9]{1,12}(?:\.[0-9]*)?|\.[0-9]+) *(?:([kmg])i?)?(?:b|bytes)?")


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
        return f"{math.ceil(size / KB)} KB"
    return f"{math.ceil(100 * size / MB) / 100:g} MB"
