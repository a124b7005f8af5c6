"""The inventory's recordings, end to end, as short FLAC chunks that decode one at a time."""

import functools
import io
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import soundfile

from voicebuilder_core.arrays import Indices, Samples
from voicebuilder_core.errors import FileFormatError
from voicebuilder_core.storage.blobs import Blob
from voicebuilder_core.storage.records import require

CHUNK = 8192  # samples

_FULL_SCALE = 32768
_STEP = 2  # FLAC drops the lowest bit, whose noise is 70 dB below the speech, and saves a tenth
_KEPT_CHUNKS = 16


@dataclass(frozen=True)
class StoredAudio:
    """Chunk n is `data[edges[n]:edges[n + 1]]`."""

    data: Blob
    edges: Indices

    def __post_init__(self) -> None:
        edges = self.edges
        is_list = edges.ndim == 1 and edges.dtype.kind == "i" and len(edges)
        require(is_list, "the edges of the audio's chunks are no list of integers")
        covers = edges[0] == 0 and edges[-1] == len(self.data) and (np.diff(edges) > 0).all()
        require(covers, "the audio's chunks do not run in order from its first byte to its last")

    @classmethod
    def of(cls, pieces: Iterable[Samples], rate: int) -> "StoredAudio":
        data = io.BytesIO()
        edges = [0]
        held = np.zeros(0, np.int16)  # samples that do not yet fill a chunk

        def store(chunk: Samples) -> None:
            file = io.BytesIO()
            soundfile.write(file, chunk, rate, format="FLAC")
            edges.append(edges[-1] + data.write(file.getvalue()))

        for piece in pieces:
            scaled = np.clip(piece * _FULL_SCALE, -_FULL_SCALE, _FULL_SCALE - _STEP)
            levels = _STEP * np.rint(scaled / _STEP)
            held = np.concatenate([held, levels.astype(np.int16)])
            while len(held) >= CHUNK:
                store(held[:CHUNK])
                held = held[CHUNK:]
        store(np.pad(held, (0, CHUNK - len(held))))
        return cls(Blob(data, 0, edges[-1]), np.array(edges))


class AudioReader:
    """Remembers the chunks that it decoded last. There is silence before and after the audio."""

    def __init__(self, audio: StoredAudio) -> None:
        self._chunk = functools.lru_cache(_KEPT_CHUNKS)(functools.partial(_decode, audio))

    def read(self, start: int, stop: int) -> Samples:
        first, last = start // CHUNK, (stop - 1) // CHUNK
        chunks = [self._chunk(number) for number in range(first, last + 1)]
        samples = chunks[0] if len(chunks) == 1 else np.concatenate(chunks)
        return samples[start - first * CHUNK : stop - first * CHUNK]


def _decode(audio: StoredAudio, number: int) -> Samples:
    if not 0 <= number < len(audio.edges) - 1:
        return np.zeros(CHUNK, np.float32)
    try:
        data = audio.data.read(*audio.edges[number : number + 2].tolist())
        samples = soundfile.read(io.BytesIO(data), CHUNK, dtype="float32")[0]
        require(samples.shape == (CHUNK,), "a chunk has the wrong size")
    except (OSError, RuntimeError, ValueError) as error:
        raise FileFormatError(
            "The recordings in the voice are damaged, or its file was overwritten while it was "
            "open. Open it again, copy or build it again, or use another method than units."
        ) from error
    return samples
