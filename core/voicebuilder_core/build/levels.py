"""Every recording is brought to one loudness, which becomes the voice's."""

from pathlib import Path

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.audio import read_audio

SPEECH_LEVEL_DB = -23.0  # below full scale; leaves room for the peaks of vocoded speech


def levelled_audio(path: Path, level_db: float, *, rate: int) -> Samples:
    samples, _ = read_audio(path, rate=rate)
    return samples * 10 ** ((SPEECH_LEVEL_DB - level_db) / 20)
