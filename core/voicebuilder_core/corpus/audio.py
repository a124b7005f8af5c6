"""Any audio file as one channel of samples."""

import functools
import mmap
import os
import re
import tempfile
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import soxr

from voicebuilder_core.arrays import Frames, Samples
from voicebuilder_core.corpus.compressed_audio import (
    HEADERLESS,
    SLACK_SECONDS,
    Undecodable,
    decoded_blocks,
    stated_seconds,
)
from voicebuilder_core.corpus.contents import Utterance
from voicebuilder_core.corpus.joined_audio import CutShort, ogg_parts
from voicebuilder_core.errors import CorpusError

# Best first: of two files with one name, the earlier kind is used.
AUDIO_SUFFIXES = (
    *(".wav", ".wave", ".flac", ".aiff", ".aif", ".aifc", ".w64", ".caf", ".au", ".sph", ".opus"),
    *(".ogg", ".oga", ".m4a", ".mp4", ".aac", ".webm", ".mka", ".mp3", ".wma", ".g722", ".3gp"),
    *(".amr", ".gsm", ".raw"),
)
RATES = range(4000, 768_001)

_UNKNOWN_LENGTH = 0x7FFF_0000  # recorders that cannot seek leave about this, or more, in the header
_WEAK_CHANNEL, _DEAD_CHANNEL = 0.1, 0.003  # of the strongest channel's power
_SPHERE_HEADER_BYTES = 1024
_DECODING = threading.Lock()  # so that threads that want one chapter wait for one decoding


class UnusableAudio(CorpusError):
    """`cause` is the message without the path."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path}: {cause}")
        self.cause = cause


class TooLong(Exception):
    """More than the caller would hold in memory."""


@dataclass(frozen=True)
class LongAudio:
    """A recording of any length. `read(start, stop)` gives (samples, channels)."""

    rate: int
    length: int
    read: Callable[[int, int], Frames]


def read_audio(path: str | os.PathLike[str], *, rate: int | None = None) -> tuple[Samples, int]:
    """Mono float32 samples without DC offset, and their rate: `rate`, or else the file's."""
    return _resampled(*read_channels(Path(path)), rate)


def utterance_audio(utterance: Utterance, *, rate: int | None = None) -> tuple[Samples, int]:
    """As `read_audio`, also for headerless audio and for a piece of a long recording."""
    if utterance.span is None:
        return _resampled(*read_channels(utterance.path, raw_rate=utterance.rate), rate)
    audio = open_long(utterance.path, raw_rate=utterance.rate)
    if audio.length < utterance.span[1]:
        raise UnusableAudio(utterance.path, "it has changed. Open the recordings again.")
    return _resampled(audio.read(*utterance.span), audio.rate, rate)


def read_channels(
    path: Path, *, longest_seconds: float = np.inf, raw_rate: int | None = None
) -> tuple[Frames, int]:
    """The file's (samples, channels) as they are stored, and its rate."""
    _check_readable(path)
    if path.suffix.lower() == ".raw":
        raw = _open_raw(path, raw_rate)
        if raw.length > longest_seconds * raw.rate:
            raise TooLong
        channels, rate = raw.read(0, raw.length), raw.rate
    else:
        channels, rate = _with_soundfile(path, longest_seconds) or _with_av(path, longest_seconds)
    if not channels.size:
        raise UnusableAudio(path, "the file is empty but for its header. Record it again.")
    _check_rate(path, rate)
    return _finite(path, channels), rate


def open_long(path: Path, *, raw_rate: int | None = None) -> LongAudio:
    _check_readable(path)
    if path.suffix.lower() == ".raw":
        return _open_raw(path, raw_rate)
    if (file := _open_soundfile(path)) is not None:
        with file:
            if file.subtype.startswith(("PCM", "FLOAT", "DOUBLE")):
                _check_rate(path, file.samplerate)
                return LongAudio(file.samplerate, file.frames, functools.partial(_seek, path))
    with _DECODING:
        status = path.stat()
        return _unpacked(path, (status.st_size, status.st_mtime_ns))


def stated_length(path: Path) -> tuple[float, int | None] | None:
    """Seconds, and the rate if it is as quickly found, from the header alone. None if unknown."""
    try:
        if not path.is_file() or path.suffix.lower() == ".raw":
            return None
        if (file := _open_soundfile(path)) is not None:
            with file:
                return file.frames / file.samplerate, file.samplerate
    except (UnusableAudio, OSError):
        return None
    return (seconds, None) if (seconds := stated_seconds(path)) else None


def dead_channels(channels: Frames) -> list[int]:
    """The numbers, from 1, of the channels that hold next to nothing beside the strongest."""
    if channels.shape[1] == 1:
        return []
    power = channels.var(axis=0)
    return [int(index) + 1 for index in np.flatnonzero(power < _DEAD_CHANNEL * power.max())]


def to_mono(channels: Frames) -> Samples:
    """Average the channels that carry the strongest one's signal, in its polarity."""
    centred = channels - channels.mean(axis=0, dtype=np.float64).astype(np.float32)
    if centred.shape[1] == 1:
        return centred[:, 0]
    power = np.einsum("sc,sc->c", centred, centred, dtype=np.float64)
    strongest = int(power.argmax())
    shared = np.einsum("sc,s->c", centred, centred[:, strongest], dtype=np.float64)
    # Spaced microphones are left apart: their sum would be comb-filtered.
    alike = (power >= _WEAK_CHANNEL * power[strongest]) & (
        np.abs(shared) >= 0.9 * np.sqrt(power * power[strongest])
    )
    weights = (alike * np.sign(shared) / alike.sum()).astype(np.float32)
    return np.einsum("sc,c->s", centred, weights)


def _resampled(channels: Frames, file_rate: int, rate: int | None) -> tuple[Samples, int]:
    samples = to_mono(channels)
    if rate is None or rate == file_rate:
        return samples, file_rate
    return soxr.resample(samples, file_rate, rate), rate


def _check_readable(path: Path) -> None:
    try:
        if not path.is_file():
            raise UnusableAudio(path, "there is no such file. Put the recording back.")
        with path.open("rb") as file:
            if not file.read(1):
                raise UnusableAudio(path, "the file is empty. Copy or record it again.")
    except OSError as error:
        cause = f"cannot be read ({error.strerror or error}). Check that you may open it."
        raise UnusableAudio(path, cause) from error


def _check_rate(path: Path, rate: int) -> None:
    if rate not in RATES:
        raise UnusableAudio(path, f"its header gives a rate of {rate} Hz. Export it again.")


def _finite(path: Path, channels: Frames) -> Frames:
    if not np.abs(channels).max(initial=0) < 2.0**32:
        raise UnusableAudio(path, "it holds samples that are not numbers (NaN). Export it again.")
    return channels


def _open_raw(path: Path, rate: int | None) -> LongAudio:
    """16-bit mono. In the wrong byte order, speech looks like loud noise."""
    if rate is None:
        raise UnusableAudio(path, "raw audio does not state its rate. Give it, or convert to WAV.")
    length = path.stat().st_size // 2
    middle = np.fromfile(path, "<i2", min(length, 2**16), offset=2 * max(0, length // 2 - 2**15))
    little, big = (np.abs(x, dtype=float).sum() for x in (middle, middle.byteswap()))
    dtype = "<i2" if little <= big else ">i2"

    def read(start: int, stop: int) -> Frames:
        return _from_integers(np.fromfile(path, dtype, stop - start, offset=2 * start)[:, None])

    return LongAudio(rate, length, read)


def _from_integers(samples: Frames) -> Frames:
    return np.asarray(samples, np.float32) / 2**15


def _seek(path: Path, start: int, stop: int) -> Frames:
    try:
        with soundfile.SoundFile(_native(path)) as file:
            file.seek(start)
            channels = file.read(stop - start, dtype="float32", always_2d=True)
    except soundfile.SoundFileError as error:
        raise _cut_short(path) from error
    if len(channels) < stop - start:
        raise _cut_short(path)
    return _finite(path, channels)


@functools.lru_cache(maxsize=3)
def _unpacked(path: Path, version: object) -> LongAudio:
    """Lossy formats cannot seek to a sample, so they are decoded into a temporary file."""
    rate = width = 0
    try:
        with tempfile.TemporaryFile() as file:
            for block, rate in _av_blocks(path):  # noqa: B007
                width = block.shape[1]
                file.write((2**15 * block).round().clip(-(2**15), 2**15 - 1).astype("i2").tobytes())
            _check_rate(path, rate)
            file.flush()
            samples = np.memmap(file, "i2", "r").reshape(-1, width)
    except OSError as error:
        cause = f"cannot be unpacked ({error.strerror or error}). Free some disk space."
        raise UnusableAudio(path, cause) from error
    return LongAudio(rate, len(samples), lambda start, stop: _from_integers(samples[start:stop]))


def _native(path: Path) -> Path | bytes:
    return path if os.name == "nt" else os.fsencode(path)


def _cut_short(path: Path) -> UnusableAudio:
    return UnusableAudio(path, "the file is truncated or damaged. Copy or export it again.")


def _open_soundfile(path: Path) -> soundfile.SoundFile | None:
    """None if libsndfile does not know the format or the length."""
    # Its MP3 decoder writes to the terminal, and guesses the length of files without an index.
    if path.suffix.lower() in (".mp3", *HEADERLESS):
        return None
    try:
        file = soundfile.SoundFile(_native(path))
    except soundfile.SoundFileError:
        return None
    sizes = re.findall(r"(?:data|SSND) *: (\d+) \(should be (\d+)\)", file.extra_info)
    try:
        if any(int(found) + 1024 < int(stated) < _UNKNOWN_LENGTH for stated, found in sizes) or (
            file.format == "NIST" and file.frames < _sphere_length(path)
        ):
            raise CutShort
        chained = file.format == "OGG" and _is_chained(path)
    except CutShort as error:
        file.close()
        raise _cut_short(path) from error
    if chained or file.format == "MP3" or not 0 < file.frames < _UNKNOWN_LENGTH:
        file.close()
        return None
    return file


def _with_soundfile(path: Path, longest_seconds: float) -> tuple[Frames, int] | None:
    if (file := _open_soundfile(path)) is None:
        return None
    with file:
        if file.frames > longest_seconds * file.samplerate:
            raise TooLong
        try:
            channels = file.read(file.frames, dtype="float32", always_2d=True)
        except (soundfile.SoundFileError, MemoryError) as error:
            raise _cut_short(path) from error
        if len(channels) < file.frames - SLACK_SECONDS * file.samplerate:
            raise _cut_short(path)
        return channels, file.samplerate


def _is_chained(ogg: Path) -> bool:
    """libsndfile would read only the first link. Raises CutShort."""
    with ogg.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return len(ogg_parts(data)) > 1


def _sphere_length(path: Path) -> int:
    """The samples that a NIST SPHERE header promises. libsndfile goes by the file's size."""
    with path.open("rb") as file:
        stated = re.search(rb"sample_count -i (\d+)", file.read(_SPHERE_HEADER_BYTES))
    return int(stated[1]) if stated else 0


def _with_av(path: Path, longest_seconds: float) -> tuple[Frames, int]:
    blocks, rate, count = [], 0, 0
    for block, rate in _av_blocks(path):
        blocks.append(block)
        if (count := count + len(block)) > longest_seconds * rate:
            raise TooLong
    if not blocks:
        return np.zeros((0, 1), np.float32), rate
    return np.ascontiguousarray(np.concatenate(blocks)), rate


def _av_blocks(path: Path) -> Iterator[tuple[Frames, int]]:
    try:
        yield from decoded_blocks(path)
    except CutShort as error:
        raise _cut_short(path) from error
    except Undecodable as error:
        raise UnusableAudio(path, str(error)) from error
