"""What an export format is, and what it makes of a voice."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from voicebuilder_core.arrays import Samples
from voicebuilder_core.export.options import Option, Values
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.voice.voice import Voice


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
    """An export before it is written: it can be measured and heard.

    speak: says some text, or with None a sample that suits the voice, from the exported bytes.
    write: puts it at a path. Raises ValueError, before it writes, if the bytes fail a check.
    read_back: says the sample from what is at a path. Raises OSError or ValueError if it cannot.
    usage: a command that plays what is at a path.
    coarser_model: if the format gave up some of the model, what is left, in the voice's frames.
    """

    summary: Summary
    speak: Callable[[str | None], Samples]
    write: Callable[[Path], None]
    read_back: Callable[[Path], Samples]
    usage: Callable[[Path], str]
    coarser_model: Method | None = None


class ExportFormat(Protocol):
    """All that the command line, the app and `export_voice` know of a format.

    name: as in `--format NAME`. title: as the app lists it.
    target: what it is for, to follow "for" or "to", as in "a microcontroller".
    suffix: of the file that it writes, with the dot; None if it writes a folder.
    options: its own settings. Formats that have a setting in common share its object.
    variant_of: if set, the format is asked for as `--format VARIANT_OF --NAME`.
    """

    name: str
    title: str
    target: str
    suffix: str | None = None
    options: tuple[Option, ...] = ()
    variant_of: str | None = None

    def suggested_name(self, stem: str) -> str:
        """For its file or folder. `stem` is the voice's name, made safe as a file's."""

    def models(self, voice: Voice) -> Mapping[str, Method]:
        """Those of the voice's methods that it can hold, by name: at least one, and best first."""

    def draft(self, voice: Voice, values: Values) -> Draft:
        """Convert the voice, or raise a SettingsError that says why that cannot be done.

        voice: has the `models` above, and the chosen one is its default method.
        values: one for each of `options`, already checked.
        """
