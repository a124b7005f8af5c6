"""Taking the room out of a recording."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.acoustics.cleaning.echo import Echo, share_without_echo
from voicebuilder_core.acoustics.cleaning.hum import Hum, without_hum
from voicebuilder_core.acoustics.cleaning.network import log_gains
from voicebuilder_core.acoustics.cleaning.spectra import bands_at, samples_of, short_time_spectra
from voicebuilder_core.acoustics.cleaning.tone import UsualTone
from voicebuilder_core.arrays import Samples

_LARGEST_LOG_GAIN = 0.7  # 6 dB, for where a reflection has cancelled the direct sound


@dataclass(frozen=True)
class Cleaning:
    """What is done to a recording. With the defaults, nothing is.

    room: whether noise and reverberation are suppressed. tone: what its tone is brought to.
    echo: the room's, if it is known. The network errs towards leaving echo in, and with this more
    is taken out.
    """

    room: bool = False
    hum: Hum | None = None
    tone: UsualTone | None = None
    echo: Echo | None = None


NO_CLEANING = Cleaning()


def clean(samples: Samples, rate: int, cleaning: Cleaning) -> Samples:
    """As many samples, no later. Their speech should be at about the level of a voice."""
    if cleaning.hum:
        samples = without_hum(samples, rate, cleaning.hum)
    if not (cleaning.room or cleaning.tone):
        return samples
    spectra = short_time_spectra(samples, rate)
    if cleaning.room:
        bands = bands_at(rate)
        power = bands.powers(spectra)
        gains = np.exp(np.minimum(log_gains(power), _LARGEST_LOG_GAIN))
        if cleaning.echo:
            gains *= np.sqrt(share_without_echo(power * np.square(gains), cleaning.echo))
        spectra *= bands.to_bins(gains)
    if cleaning.tone:
        spectra *= cleaning.tone.gains(spectra)
    return samples_of(spectra, rate, len(samples))
