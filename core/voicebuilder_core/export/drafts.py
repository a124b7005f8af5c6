"""An export before it is written: it can be measured and heard."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from voicebuilder_core.arrays import Samples


@dataclass(frozen=True)
class Summary:
    """size_bytes: of the voice's file; for a device, of that and the code in flash.

    ram_bytes: for a device, with the stack; None for players that have an operating system.
    details: more facts, by their titles. notes: what the format or the budget has cost.
    """

    method: str
    rate: int
    size_bytes: int
    ram_bytes: int | None
    players: tuple[str, ...]
    details: Mapping[str, str]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Draft:
    """speak: some text, or with None a sample that suits the voice, from the exported bytes.

    write: also reads back what it wrote, and speaks with it.
    usage: a command that plays what was written to a path.
    """

    summary: Summary
    speak: Callable[[str | None], Samples]
    write: Callable[[Path], None]
    usage: Callable[[Path], str]
