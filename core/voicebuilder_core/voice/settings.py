"""What a listener can set: how speech is generated, and how it is delivered."""

from dataclasses import dataclass, field, fields
from typing import Literal, get_args

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.generation.blockwise import Blocks

GvMethod = Literal["streaming", "newton", "steepest"]
GV_METHODS: tuple[GvMethod, ...] = get_args(GvMethod)

CONTROL_RANGES = {
    "rate": (0.25, 4.0),
    "pitch": (-12.0, 12.0),
    "pitch_range": (0.0, 3.0),
    "volume": (-40.0, 12.0),
    "gv_strength": (0.0, 2.0),
}


@dataclass(frozen=True)
class Controls:
    """These may change while a stream runs.

    rate, pitch_range: factors. pitch: semitones. volume: dB.
    gv_strength: 0 is no global variance, 1 the speaker's own.
    """

    rate: float = 1.0
    pitch: float = 0.0
    pitch_range: float = 1.0
    volume: float = 0.0
    gv_strength: float = 1.0

    def __post_init__(self) -> None:
        for control in fields(self):
            value, (lowest, highest) = getattr(self, control.name), CONTROL_RANGES[control.name]
            if not lowest <= value <= highest:
                raise SettingsError(
                    f"The {control.name.replace('_', ' ')} {value:g} is out of range. "
                    f"Use a value from {lowest:g} to {highest:g}."
                )


@dataclass(frozen=True)
class Synthesis:
    """These are fixed when a stream starts.

    method: None for the voice's default.
    prosody: "gp" takes durations, voicing and F0 from that method, whatever makes the spectrum.
    blocks: None solves each sentence whole, as the "newton" and "steepest" GV methods always do.
    """

    method: str | None = None
    vocoder: str = "world"
    blocks: Blocks | None = field(default_factory=Blocks)
    gv_method: GvMethod = "streaming"
    gv_spectrum: bool = True
    gv_f0: bool = True
    prosody: str | None = None

    def __post_init__(self) -> None:
        if self.gv_method not in GV_METHODS:
            raise SettingsError(f'No GV method "{self.gv_method}". Use {", ".join(GV_METHODS)}.')

    @property
    def timing(self) -> str | None:
        """The method that gives the durations."""
        return self.prosody or self.method

    def has_gv(self, stream: str) -> bool:
        return {"spectrum": self.gv_spectrum, "f0": self.gv_f0}.get(stream, False)
