"""What to export."""

from dataclasses import dataclass, fields, replace
from typing import Literal, get_args

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.device import DEFAULT_PRESET, PRESETS, Budget

Format = Literal["htsvoice", "device"]
FORMATS: tuple[Format, ...] = get_args(Format)

_BUDGET = ("flash_bytes", "ram_bytes", "instructions_per_second")
_ONLY_FOR = {"htsvoice": ("festival", "gv"), "device": ("preset", *_BUDGET, "text", "c_array")}


@dataclass(frozen=True)
class ExportSettings:
    """name, credit, licence: None keeps the voice's own.
    method: "trajectory" or "hmm"; None takes the better that the voice has.

    For "htsvoice":
    festival: a folder that Festival loads, in place of the bare file.
    gv: whether the file holds global variances.

    For "device":
    preset: a budget, of which the next three replace a part.
    text: without, an English voice takes phoneme strings only, and needs no dictionary.
    c_array: also the voice as C source.
    """

    format: Format = "htsvoice"
    name: str | None = None
    credit: str | None = None
    licence: str | None = None
    method: str | None = None
    festival: bool = False
    gv: bool = True
    preset: str = DEFAULT_PRESET
    flash_bytes: int | None = None
    ram_bytes: int | None = None
    instructions_per_second: int | None = None
    text: bool = True
    c_array: bool = False

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise SettingsError(f'No format "{self.format}". Use {" or ".join(FORMATS)}.')
        if self.preset not in PRESETS:
            raise SettingsError(f'No preset "{self.preset}". Use {", ".join(PRESETS)}.')
        if self.name is not None and not self.name.strip():
            raise SettingsError("The voice's name is empty. Give it one.")
        changed = {own.name for own in fields(self) if getattr(self, own.name) != own.default}
        for other, names in _ONLY_FOR.items():
            if other != self.format and (misplaced := changed.intersection(names)):
                raise SettingsError(
                    f'The setting "{min(misplaced)}" is for the format {other}, not for '
                    f"{self.format}. Leave it out."
                )

    @property
    def budget(self) -> Budget:
        given = {name: value for name in _BUDGET if (value := getattr(self, name)) is not None}
        return replace(PRESETS[self.preset], text=self.text, **given)
