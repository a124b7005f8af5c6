"""Any audio file as one channel of samples."""

import functools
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
from voicebuilder_core.corpus.contents import Utterance
from voicebuilder_core.errors import CorpusError

# Best first: of two files with one name, the earlier kind is used.
AUDIO_SUFFIXES = (
    *(".wav", ".wave", ".flac", ".aiff", ".aif", ".aifc", ".w64", ".caf", ".au", ".sph", ".opus"),
    *(".ogg", ".oga", ".m4a", ".mp4", ".aac", ".webm", ".mka", ".mp3", ".wma", ".g722", ".3gp"),
    *(".amr", ".gsm", ".raw"),
)
RATES = range(4000, 768_001)

# FFmpeg also knows playlists, which would have it open other files and addresses.
_CONTAINERS = "wav,w64,flac,aiff,caf,au,ogg,mov,aac,matroska,mp3,asf,amr,g722,gsm"
_HEADERLESS = {".g722": "g722", ".gsm": "gsm"}
_UNKNOWN_LENGTH = 0x7FFF_0000  # recorders that cannot seek leave about this, or more, in the header
_SLACK_SECONDS = 0.15  # encoders' padding, which headers may count
_DEAD_CHANNEL = 0.1  # of the strongest channel's power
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


def to_mono(channels: Frames) -> Samples:
    """Average the channels that carry the strongest one's signal, in its polarity."""
    centred = channels - channels.mean(axis=0, dtype=np.float64).astype(np.float32)
    if centred.shape[1] == 1:
        return centred[:, 0]
    power = np.einsum("sc,sc->c", centred, centred, dtype=np.float64)
    strongest = int(power.argmax())
    shared = np.einsum("sc,s->c", centred, centred[:, strongest], dtype=np.float64)
    # Spaced microphones are left apart: their sum would be comb-filtered.
    alike = (power >= _DEAD_CHANNEL * power[strongest]) & (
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
    if path.suffix.lower() in (".mp3", *_HEADERLESS):
        return None
    try:
        file = soundfile.SoundFile(_native(path))
    except soundfile.SoundFileError:
        return None
    sizes = re.findall(r"(?:data|SSND) *: (\d+) \(should be (\d+)\)", file.extra_info)
    if any(int(found) + 1024 < int(stated) < _UNKNOWN_LENGTH for stated, found in sizes) or (
        file.format == "OGG" and not _ogg_is_whole(path)
    ):
        file.close()
        raise _cut_short(path)
    if file.format == "MP3" or not 0 < file.frames < _UNKNOWN_LENGTH:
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
        if len(channels) < file.frames - _SLACK_SECONDS * file.samplerate:
            raise _cut_short(path)
        return channels, file.samplerate


def _ogg_is_whole(path: Path) -> bool:
    """Whether the last page has all the bytes that its segment table lists (RFC 3533)."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 2**16))
        tail = file.read()
    page = tail[tail.rfind(b"OggS") :]
    return len(page) >= 27 and len(page) >= 27 + page[26] + sum(page[27 : 27 + page[26]])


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
    import av  # slow to load, and most corpora do not need it

    rate, count = 0, 0
    try:
        with (
            path.open("rb") as file,
            av.open(
                file,
                "r",
                format=_HEADERLESS.get(path.suffix.lower()),
                container_options={"format_whitelist": _CONTAINERS, "raw_packet_size": "65536"},
                metadata_errors="ignore",
            ) as container,
        ):
            if not container.streams.audio:
                raise UnusableAudio(path, "it has no sound track. Export its audio as WAV.")
            resampler = av.AudioResampler(format="fltp")
            for frame in container.decode(container.streams.audio[0]):
                for block in resampler.resample(frame):
                    rate, count = block.sample_rate, count + block.samples
                    yield block.to_ndarray().T, rate
            stated_seconds = (container.duration or 0) / av.time_base
            if len(container.streams) > 1 or not _states_length(path, container.format.name):
                stated_seconds = 0
    except (av.FFmpegError, OSError, ValueError) as error:
        if count:
            raise _cut_short(path) from error
        raise UnusableAudio(
            path, "it is damaged, or not audio in a known format. Export it again as WAV or FLAC."
        ) from error
    if count and count / rate < stated_seconds - _SLACK_SECONDS - 2304 / rate:
        raise _cut_short(path)


def _states_length(path: Path, container: str) -> bool:
    """False where FFmpeg's duration is an estimate from the bit rate."""
    if container == "mp3":
        with path.open("rb") as file:
            return re.search(b"Xing|Info|VBRI", file.read(4096)) is not None
    return container.startswith(("mov", "matroska"))
