"""What to tell a speaker about a take. Stricter than an import, since a redo costs seconds."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from voicebuilder_core.acoustics.cleaning.room import CLEAN_DB
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.amounts import FEWEST_PHONES, phone_count
from voicebuilder_core.corpus.checks.inspection import inspect_recording
from voicebuilder_core.corpus.checks.signal_measures import SignalMeasures, measure
from voicebuilder_core.text.sentence import Sentence

CLIPPING_PEAK = 0.98
FAINT_DB = -42.0
WIDEBAND_HZ = 6500

_EDGE_SECONDS, _EDGE_BLOCKS = 0.1, 5
_SPEAKING_DB, _ABOVE_FLOOR_DB = 8.0, 6.0  # speech at an edge: below its level; over the background
_PACES = (4.0, 24.0)  # phones a second: a third of the pace of reading aloud, and twice it
_SHARES_OF_USUAL_PACE = (0.55, 1.6)
# Seconds of the prompt that must be missing for a take to be cut off. Echo and noise blur its ends.
_MISSING_AT_LOUD_EDGE, _MISSING_AT_QUIET_EDGE = 0.2, 0.4
_CUT_OFF = (
    "The start is cut off. Wait a moment before you speak, and begin with the first word.",
    "The end is cut off. Read to the last word, and wait a moment before you stop.",
)
_OTHER_WORDS = "That did not sound like this sentence. Read it as it is written."


@dataclass(frozen=True)
class TakeFindings:
    """may_be_right: it is unusable only by a judgement that the speaker may overrule."""

    usable: bool
    warnings: tuple[str, ...]
    may_be_right: bool = False


@dataclass(frozen=True)
class HeardWords:
    """missing_seconds: of the prompt, before and after the part of it that was said."""

    are_the_prompt: bool
    missing_seconds: tuple[float, float] = (0.0, 0.0)


# Hears samples at a rate against their prompt. None where it cannot tell.
Ear = Callable[[Samples, int, Sentence], HeardWords | None]


def check_take(
    path: Path, sentence: Sentence, *, ear: Ear | None = None, usual_pace: float | None = None
) -> TakeFindings:
    """usual_pace: the speaker's phones a second, if they are known."""
    utterance, problems = inspect_recording("", "", path, name="The take was set aside")
    if utterance is None:
        return TakeFindings(False, tuple(problem.message for problem in problems))
    samples, rate = read_audio(path)
    measures = measure(samples, rate)
    edge = round(_EDGE_SECONDS * rate)
    loud_edges = (_is_speech(samples[:edge], measures), _is_speech(samples[-edge:], measures))
    words = ear(samples, rate, sentence) if ear else None
    # Where the words were heard, a change of pace needs no other explanation.
    doubt = wrong_length(sentence, utterance.speech_seconds, None if words else usual_pace)
    if doubt := doubt or (_wrong_words(words, loud_edges) if words else ""):
        return TakeFindings(False, (doubt,), may_be_right=True)
    above_noise_db = measures.level_db - measures.floor_db
    warnings = {
        "It is clipped. Turn the microphone's gain down, or sit further back.": (
            utterance.clipped > 0 or np.abs(samples).max() >= CLIPPING_PEAK
        ),
        f"It is noisy: your voice is only {above_noise_db:.0f} dB above the background. "
        "Move nearer the microphone, or quieten the room.": above_noise_db < CLEAN_DB,
        "It is faint. Turn the microphone's gain up.": measures.level_db < FAINT_DB,
        "The start may be cut off. Wait a moment before you speak.": loud_edges[0],
        "The end may be cut off. Wait a moment before you stop.": loud_edges[1],
        "It has telephone quality, as Bluetooth headsets give. Use another microphone.": (
            measures.bandwidth_hz < WIDEBAND_HZ
        ),
    }
    return TakeFindings(True, tuple(warning for warning, holds in warnings.items() if holds))


def wrong_length(sentence: Sentence, speech_seconds: float, usual_pace: float | None) -> str:
    """Why that much speech cannot be this sentence. Empty if it can."""
    phones = phone_count(sentence)
    slowest, fastest = _PACES
    if phones < FEWEST_PHONES:  # a word alone may be drawn out
        slowest = 0.0
    elif usual_pace:
        slowest = max(slowest, _SHARES_OF_USUAL_PACE[0] * usual_pace)
        fastest = min(fastest, _SHARES_OF_USUAL_PACE[1] * usual_pace)
    speech = f"{speech_seconds:.1f} s of speech"
    if phones > fastest * speech_seconds:
        return f"{speech} is too short for this sentence. Read all of it."
    if phones < slowest * speech_seconds:
        return f"{speech} is too long for this sentence. Read it once, and nothing else."
    return ""


def _wrong_words(words: HeardWords, loud_edges: tuple[bool, bool]) -> str:
    for missing, loud, message in zip(words.missing_seconds, loud_edges, _CUT_OFF, strict=True):
        if missing >= (_MISSING_AT_LOUD_EDGE if loud else _MISSING_AT_QUIET_EDGE):
            return message
    return "" if words.are_the_prompt else _OTHER_WORDS


def _is_speech(samples: Samples, measures: SignalMeasures) -> bool:
    """By the median, so that the click of the key does not count."""
    power = np.median([np.mean(block**2) for block in np.array_split(samples, _EDGE_BLOCKS)])
    least_db = max(measures.level_db - _SPEAKING_DB, measures.floor_db + _ABOVE_FLOOR_DB)
    return bool(power > 10 ** (least_db / 10))
