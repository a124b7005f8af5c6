"""Speech as 16-bit samples and WAV files."""

import os
import wave
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from voicebuilder_core.arrays import Samples
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.storage.atomic import atomic_write

_LARGEST_DATA_BYTES = 2**32 - 64  # a WAV file counts its bytes in 32 bits


def pcm16(samples: Samples) -> bytes:
    """Signed, little-endian."""
    return np.round(np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes()


def write_wav(path: str | os.PathLike[str], pieces: Iterable[Samples], rate: int) -> float:
    """Write mono pieces as they come, and return their seconds. The file appears when whole."""
    with atomic_write(Path(path), durable=False) as file, wave.open(file, "wb") as wav:
        wav.setparams((1, 2, rate, 0, "NONE", ""))
        for piece in pieces:
            if 2 * (wav.getnframes() + len(piece)) > _LARGEST_DATA_BYTES:
                raise ProjectError(f"{path}: more speech than a WAV file can hold. Split the text.")
            wav.writeframesraw(pcm16(piece))
        return wav.getnframes() / rate
