"""What a room and its machines add to some recordings: steady noise, hum and reverberation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.acoustics.cleaning.echo import Echo, measure_echo
from voicebuilder_core.acoustics.cleaning.hum import Hum, find_hum, without_hum
from voicebuilder_core.acoustics.loudness import active_level_db, block_powers, stretch_levels_db
from voicebuilder_core.arrays import Samples

# Beyond these a fault is heard in the voice. Studio corpora stay short of all three.
CLEAN_DB = 30.0  # of speech above the background
HUMMING_DB = -38.0  # relative to the speech
ECHOING_DB = -22.0  # see `Echo`

_UNDER_NOISE_DB = 6.0  # an echo that is further down cannot be told from the noise
_SHORTEST_SECONDS = 0.5
QUIETEST_DB = 80.0  # pauses that were cut to digital silence would give any figure


@dataclass(frozen=True)
class Room:
    """above_noise_db: of the speech over the background, hum apart, in the typical recording.

    hum, echo: None where there is too little to hear. The hum's level is relative to the speech.
    """

    above_noise_db: float = QUIETEST_DB
    hum: Hum | None = None
    echo: Echo | None = None

    @property
    def is_noisy(self) -> bool:
        return self.above_noise_db < CLEAN_DB

    @property
    def hum_hz(self) -> float | None:
        return self.hum.hz if self.hum else None

    @property
    def reverberation_seconds(self) -> float | None:
        return self.echo.seconds if self.echo else None


def measure_room(clips: Sequence[Samples], rate: int) -> Room:
    """One sentence with some quiet around it gives a rough answer, and twenty a good one."""
    long_enough = (clip for clip in clips if len(clip) >= _SHORTEST_SECONDS * rate)
    levelled = [_at_full_scale(clip, rate) for clip in long_enough]
    if not levelled:
        return Room()
    hum = find_hum(levelled, rate)
    if hum and hum.level_db > HUMMING_DB:
        levelled = [without_hum(clip, rate, hum) for clip in levelled]
    else:
        hum = None
    floors_db = [stretch_levels_db(block_powers(clip, rate)).min() for clip in levelled]
    above_noise_db = min(-float(np.median(floors_db)), QUIETEST_DB)
    echo = measure_echo(levelled, rate)
    least_db = max(ECHOING_DB, -above_noise_db - _UNDER_NOISE_DB)
    return Room(above_noise_db, hum, echo if echo and echo.level_db > least_db else None)


def _at_full_scale(clip: Samples, rate: int) -> Samples:
    """With its speech at 0 dB, so that every level is relative to the speech."""
    clip = clip - clip.mean()
    return (clip * 10 ** (-active_level_db(block_powers(clip, rate)) / 20)).astype(np.float32)
