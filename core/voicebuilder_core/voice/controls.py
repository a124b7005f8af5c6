"""How speech is delivered: what a listener can change while it plays."""

from dataclasses import dataclass, fields

from voicebuilder_core.errors import SettingsError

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
