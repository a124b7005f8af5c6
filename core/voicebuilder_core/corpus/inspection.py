"""Deciding whether a recording can train a voice."""

import hashlib
from pathlib import Path

from voicebuilder_core.corpus.audio import UnusableAudio, read_channels, to_mono
from voicebuilder_core.corpus.measures import Measures, clipped_share, measure
from voicebuilder_core.corpus.model import Problem, Utterance

LONGEST_SECONDS = 60.0

_SHORTEST_SECONDS = 0.15
_SILENT_DB = -70.0
_STEADY_DB = 5.0
# A single word, tightly cut, has no pause in which noise could be measured.
_SECONDS_TO_JUDGE_NOISE = 1.5
_NOISY_DB, _DROWNED_DB = 17.0, 7.0
_CLIPPED, _RUINED = 0.0005, 0.05


def inspect_recording(
    id: str, text: str, path: Path, *, name: str
) -> tuple[Utterance | None, list[Problem]]:
    """The utterance, if it is usable, and its problems. `name` is how messages call the file."""
    try:
        channels, rate = read_channels(path, longest_seconds=LONGEST_SECONDS)
        seconds = len(channels) / rate
        if seconds < _SHORTEST_SECONDS:
            raise UnusableAudio(path, f"{seconds:.2f} s is too short for speech. Record it again.")
        measures = measure(to_mono(channels), rate)
        warnings = _judge(path, measures, clipped_share(channels), seconds)
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except UnusableAudio as error:
        return None, [Problem(id, "error", f"{name}: {error.cause}")]
    except OSError as error:
        cause = f"cannot be read ({error.strerror or error}). Check that you may open it."
        return None, [Problem(id, "error", f"{name}: {cause}")]
    utterance = Utterance(
        id, text, path, seconds, rate, measures.bandwidth_hz, measures.level_db, digest
    )
    return utterance, [Problem(id, "warning", f"{name}: {warning}") for warning in warnings]


def _judge(path: Path, measures: Measures, clipped: float, seconds: float) -> list[str]:
    """The warnings. Raises UnusableAudio for what is worse."""
    if measures.level_db < _SILENT_DB:
        raise UnusableAudio(path, "it is silent. Check the microphone and record it again.")
    if measures.tonal or (measures.swing_db < _STEADY_DB and seconds >= 0.5):
        raise UnusableAudio(path, "it holds a tone or steady noise, no speech. Record it again.")
    warnings = []
    if clipped >= _CLIPPED:
        cause = f"{clipped:.1%} of its samples are clipped. Record it again with less gain."
        if clipped >= _RUINED:
            raise UnusableAudio(path, cause)
        warnings.append(cause)
    above_noise_db = measures.level_db - measures.floor_db
    if seconds >= _SECONDS_TO_JUDGE_NOISE and above_noise_db < _NOISY_DB:
        cause = (
            f"it is noisy: the speech is only {above_noise_db:.0f} dB above the background. "
            "Record it again somewhere quieter, or nearer the microphone."
        )
        if above_noise_db < _DROWNED_DB:
            raise UnusableAudio(path, cause)
        warnings.append(cause)
    return warnings
