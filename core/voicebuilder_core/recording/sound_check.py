"""What a few seconds of quiet and one sentence say about a microphone and a room."""

import numpy as np

from voicebuilder_core.acoustics.cleaning.room import measure_room
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.room_advice import room_findings
from voicebuilder_core.corpus.checks.signal_measures import clipped_share, measure
from voicebuilder_core.corpus.checks.speech_time import speech_seconds
from voicebuilder_core.recording.take_checks import CLIPPING_PEAK, FAINT_DB, WIDEBAND_HZ

QUIET_SECONDS = 3.0

_DEAD_PEAK = 1e-4  # three steps of 16 bits: even a quiet room gives more
_LEAST_SPEECH_SECONDS = 0.4
_DEAD = (
    "The microphone gives no sound at all. Unmute it, allow programs to use it in the system's "
    "privacy settings, or choose another below."
)
_UNHEARD = (
    "No speech was heard over the background. Check that the right microphone is chosen below, "
    "and speak a hand's width from it."
)
_CLIPPING = (
    "Your voice is too loud for the microphone, and the voice would crackle. Turn the input volume "
    "down in the system's sound settings, or sit further back."
)
_FAINT = (
    "Your voice is faint, and the voice would hiss. Turn the input volume up in the system's "
    "sound settings, or move nearer."
)
_NARROW = (
    "The microphone hears nothing above {:.1f} kHz, as Bluetooth headsets do, and the voice would "
    "sound like a telephone. Choose a wired or built-in microphone below."
)


def check_sound(samples: Samples, rate: int) -> tuple[str, ...]:
    """What is wrong, each with its way out. samples: quiet, then a sentence."""
    if np.abs(samples).max(initial=0) < _DEAD_PEAK:
        return (_DEAD,)
    if speech_seconds(samples, rate) < _LEAST_SPEECH_SECONDS:
        return (_UNHEARD,)
    measures = measure(samples, rate)
    microphone = {
        _CLIPPING: np.abs(samples).max() >= CLIPPING_PEAK or clipped_share(samples[:, None]) > 0,
        _FAINT: measures.level_db < FAINT_DB,
        _NARROW.format(measures.bandwidth_hz / 1000): measures.bandwidth_hz < WIDEBAND_HZ,
    }
    room = room_findings(measure_room([samples], rate))
    return (*(fault for fault, holds in microphone.items() if holds), *(p.message for p in room))
