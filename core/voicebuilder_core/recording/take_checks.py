"""What to tell a speaker about a take. Stricter than an import, since a redo costs seconds."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.inspection import inspect_recording
from voicebuilder_core.corpus.checks.signal_measures import measure
from voicebuilder_core.corpus.checks.sound_quality import CLEAN_DB
from voicebuilder_core.text.sentence import Sentence

CLIPPING_PEAK = 0.98

_FAINT_DB = -42.0
_WIDEBAND_HZ = 6500
_EDGE_SECONDS, _EDGE_BLOCKS = 0.1, 5
_MOST_PHONES_A_SECOND = 25  # twice the pace of reading aloud
_SPEAKING_DB = 8.0  # below the level of the speech


@dataclass(frozen=True)
class TakeFindings:
    usable: bool
    warnings: tuple[str, ...]


def check_take(path: Path, sentence: Sentence) -> TakeFindings:
    utterance, problems = inspect_recording("", "", path, name="The take was set aside")
    if utterance is None:
        return TakeFindings(False, tuple(problem.message for problem in problems))
    phones = sum(len(word.phones) for word in sentence.words)
    if phones > _MOST_PHONES_A_SECOND * utterance.seconds:
        cause = f"{utterance.seconds:.1f} s is too short for this sentence. Read all of it again."
        return TakeFindings(False, (f"The take was set aside: {cause}",))
    samples, rate = read_audio(path)
    measures = measure(samples, rate)
    above_noise_db = measures.level_db - measures.floor_db
    edge = round(_EDGE_SECONDS * rate)
    noisy = above_noise_db < CLEAN_DB
    warnings = {
        "It is clipped. Turn the microphone's gain down, or sit further back.": (
            utterance.clipped > 0 or np.abs(samples).max() >= CLIPPING_PEAK
        ),
        f"It is noisy: your voice is only {above_noise_db:.0f} dB above the background. "
        "Move nearer the microphone, or quieten the room.": noisy,
        "It is faint. Turn the microphone's gain up.": measures.level_db < _FAINT_DB,
        "The start may be cut off. Wait a moment before you speak.": (
            not noisy and _is_speech(samples[:edge], measures.level_db)
        ),
        "The end may be cut off. Wait a moment before you stop.": (
            not noisy and _is_speech(samples[-edge:], measures.level_db)
        ),
        "It has telephone quality, as Bluetooth headsets give. Use another microphone.": (
            measures.bandwidth_hz < _WIDEBAND_HZ
        ),
    }
    return TakeFindings(True, tuple(warning for warning, holds in warnings.items() if holds))


def _is_speech(samples: Samples, level_db: float) -> bool:
    """By the median, so that the click of the key does not count."""
    power = np.median([np.mean(block**2) for block in np.array_split(samples, _EDGE_BLOCKS)])
    return bool(power > 10 ** ((level_db - _SPEAKING_DB) / 10))
