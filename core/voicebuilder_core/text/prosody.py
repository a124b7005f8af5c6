"""How a word is to be delivered, and the SSML attribute values that say so."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from voicebuilder_core.storage.records import SPARSE, require

# SSML's "200Hz" and "+10Hz" need the speaker's pitch. This stands in where none is given.
TYPICAL_PITCH_HZ = 160.0
SILENT_DB = -120.0
LONGEST_BREAK_MS = 60_000
PROSODY_ATTRIBUTES = ("rate", "pitch", "range", "volume")

_RATES = {"x-slow": 0.5, "slow": 0.75, "medium": 1.0, "fast": 1.35, "x-fast": 1.8, "default": 1.0}
_PITCHES = {"x-low": -5.0, "low": -2.5, "medium": 0.0, "high": 2.5, "x-high": 5.0, "default": 0.0}
_RANGES = {"x-low": 0.25, "low": 0.6, "medium": 1.0, "high": 1.4, "x-high": 1.8, "default": 1.0}
_VOLUMES = {"silent": SILENT_DB, "x-soft": -12.0, "soft": -6.0, "medium": 0.0, "loud": 3.0}
_VOLUMES |= {"x-loud": 6.0, "default": 0.0}
_BREAKS = {"none": 0, "x-weak": 50, "weak": 150, "medium": 350, "strong": 650, "x-strong": 1100}
_TYPICAL_RANGE_SEMITONES = 8.0
# Each level of emphasis is so many steps. One step is slower, higher, livelier and louder by these.
_EMPHASES = {"reduced": -1.0, "none": 0.0, "moderate": 1.0, "strong": 1.75}
_STEP_RATE, _STEP_SEMITONES, _STEP_RANGE, _STEP_DB = 0.85, 2.0, 1.2, 2.5
_QUANTITY = r"([+-]?)(\d{1,9}\.?\d*|\.\d+) ?([a-z%]*)"


@dataclass(frozen=True)
class Prosody:
    """Relative to the voice's own delivery."""

    rate: float = 1.0  # 2 is twice as fast
    pitch_semitones: float = 0.0
    pitch_range: float = 1.0  # 0 is a monotone
    volume_db: float = 0.0
    accented: bool = field(default=False, metadata=SPARSE)  # even a small word, such as "the"
    bleeped: bool = field(default=False, metadata=SPARSE)  # a tone is heard in its place

    def __post_init__(self) -> None:
        require(0.1 <= self.rate <= 10, "the rate must stay between 10% and 1000%")
        require(abs(self.pitch_semitones) <= 24, "the pitch must stay within 24 semitones")
        require(0 <= self.pitch_range <= 10, "the pitch range must stay between 0% and 1000%")
        require(SILENT_DB <= self.volume_db <= 40, "the volume must stay at or below +40dB")

    def changed_by(self, attributes: Mapping[str, str], pitch_hz: float) -> "Prosody":
        """Inside a <prosody> element. Names are absolute; signed values add to what holds outside.

        Raises ValueError for a value that SSML does not have.
        """
        rate, pitch, spread, volume = map(attributes.get, PROSODY_ATTRIBUTES)
        changed = self
        if rate is not None:
            changed = replace(changed, rate=_rate(rate, self.rate))
        if pitch is not None:
            semitones = _pitch(pitch, self.pitch_semitones, pitch_hz)
            changed = replace(changed, pitch_semitones=semitones)
        if spread is not None:
            changed = replace(changed, pitch_range=_range(spread, self.pitch_range, pitch_hz))
        if volume is not None:
            changed = replace(changed, volume_db=_volume(volume, self.volume_db))
        return changed

    def emphasised(self, level: str) -> "Prosody":
        """Inside an <emphasis> element. Raises ValueError for a level that SSML does not have."""
        if level not in _EMPHASES:
            raise _refusal("level", level, "", _EMPHASES)
        steps = _EMPHASES[level]
        is_silent = self.volume_db == SILENT_DB
        return replace(
            self,
            rate=self.rate * _STEP_RATE**steps,
            pitch_semitones=self.pitch_semitones + _STEP_SEMITONES * steps,
            pitch_range=self.pitch_range * _STEP_RANGE**steps,
            volume_db=SILENT_DB if is_silent else self.volume_db + _STEP_DB * steps,
            accented=steps > 0,
        )


def break_ms(attributes: Mapping[str, str]) -> float:
    """The length of a <break>. Its time outranks its strength."""
    strength, time = attributes.get("strength", "medium"), attributes.get("time")
    if strength not in _BREAKS:
        raise _refusal("strength", strength, "", _BREAKS)
    if time is None:
        return float(_BREAKS[strength])
    _, amount, unit = _quantity(time)
    length = amount * {"s": 1000, "ms": 1}.get(unit, math.nan)
    if not 0 <= length <= LONGEST_BREAK_MS:
        raise _refusal("time", time, "a length such as 250ms or 1.5s, up to 60s", {})
    return length


def _quantity(text: str) -> tuple[bool, float, str]:
    """Whether it has a sign, its amount, and its unit ("?" if it is no quantity)."""
    match = re.fullmatch(_QUANTITY, text.strip().lower())
    return (bool(match[1]), float(match[1] + match[2]), match[3]) if match else (False, 0, "?")


def _refusal(name: str, text: str, examples: str, names: Mapping[str, float]) -> ValueError:
    choices = ", ".join(filter(None, (examples, *names)))
    return ValueError(f'{name}="{text}" is not understood. Use {choices}')


def _rate(text: str, outer: float) -> float:
    """Without a sign, a share of the voice's own rate (SSML 1.1); with one, a change (SSML 1.0)."""
    signed, amount, unit = _quantity(text)
    if text in _RATES:
        return _RATES[text]
    if unit == "%":
        return outer * (1 + amount / 100) if signed else amount / 100
    if unit == "" and not signed:
        return amount
    raise _refusal("rate", text, "80%, +20%, 1.5", _RATES)


def _pitch(text: str, outer: float, pitch_hz: float) -> float:
    signed, amount, unit = _quantity(text)
    if text in _PITCHES:
        return _PITCHES[text]
    if unit == "st":
        return outer + amount
    outer_hz = pitch_hz * 2 ** (outer / 12)
    wanted_hz = {"%": outer_hz * (1 + amount / 100), "hz": outer_hz * signed + amount}.get(unit, 0)
    if wanted_hz > 0:
        return 12 * math.log2(wanted_hz / pitch_hz)
    raise _refusal("pitch", text, "+2st, -10%, +20Hz, 200Hz", _PITCHES)


def _range(text: str, outer: float, pitch_hz: float) -> float:
    signed, amount, unit = _quantity(text)
    if text in _RANGES:
        return _RANGES[text]
    if unit == "%":
        return outer * (1 + amount / 100)
    typical_hz = 2 * pitch_hz * math.sinh(math.log(2) * _TYPICAL_RANGE_SEMITONES / 24)
    typical = {"st": _TYPICAL_RANGE_SEMITONES, "hz": typical_hz}.get(unit)
    if typical:
        return max(outer * signed + amount / typical, 0)
    raise _refusal("range", text, "+50%, -2st, 80Hz", _RANGES)


def _volume(text: str, outer: float) -> float:
    """Decibels (SSML 1.1), or amplitude on a scale where the voice's own is 100 (SSML 1.0)."""
    signed, amount, unit = _quantity(text)
    if text in _VOLUMES:
        return _VOLUMES[text]
    if unit == "db":
        return SILENT_DB if outer == SILENT_DB else max(outer + amount, SILENT_DB)
    if unit not in ("%", ""):
        raise _refusal("volume", text, "+6dB, -50%, a number up to 100", _VOLUMES)
    level = 10 ** (outer / 20)
    level = level * (1 + amount / 100) if unit else level * signed + amount / 100
    return max(20 * math.log10(max(level, 1e-9)), SILENT_DB)
