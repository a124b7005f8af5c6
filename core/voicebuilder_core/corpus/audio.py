"""Any audio file as one channel of samples."""

import os
import re
from pathlib import Path

import numpy as np
import soundfile
import soxr

from voicebuilder_core.arrays import Frames, Samples
from voicebuilder_core.corpus.model import Utterance
from voicebuilder_core.errors import CorpusError

# Best first: of two files with one name, the earlier kind is used.
AUDIO_SUFFIXES = (
    *(".wav", ".wave", ".flac", ".aiff", ".aif", ".aifc", ".w64", ".caf", ".au", ".sph", ".opus"),
    *(".ogg", ".oga", ".m4a", ".mp4", ".aac", ".webm", ".mka", ".mp3", ".wma", ".g722", ".3gp"),
    *(".amr", ".gsm", ".raw"),
)
# FFmpeg also knows playlists, which would have it open other files and addresses.
_CONTAINERS = "wav,w64,flac,aiff,caf,au,ogg,mov,aac,matroska,mp3,asf,amr,g722,gsm"
_HEADERLESS = {".g722": "g722", ".gsm": "gsm"}
_RATES = range(4000, 768_001)
_UNKNOWN_LENGTH = 0x7FFF_0000  # recorders that cannot seek leave about this, or more, in the header
_SLACK_SECONDS = 0.15  # encoders' padding, which headers may count
_DEAD_CHANNEL = 0.1  # of the strongest channel's power


class UnusableAudio(CorpusError):
    """`cause` is the message without the path."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path}: {cause}")
        self.cause = cause


def read_audio(path: str | os.PathLike[str], *, rate: int | None = None) -> tuple[Samples, int]:
    """Mono float32 samples without DC offset, and their rate: `rate`, or else the file's."""
    channels, file_rate = read_channels(Path(path))
    samples = to_mono(channels)
    if rate is None or rate == file_rate:
        return samples, file_rate
    return soxr.resample(samples, file_rate, rate), rate


def utterance_audio(utterance: Utterance, *, rate: int | None = None) -> tuple[Samples, int]:
    """As `read_audio`, also for headerless audio and for a piece of a long recording."""
    samples, rate = read_audio(utterance.path, rate=rate)
    if utterance.span:
        samples = samples[slice(*(edge * rate // utterance.rate for edge in utterance.span))]
    return samples, rate


def read_channels(path: Path, *, longest_seconds: float = np.inf) -> tuple[Frames, int]:
    """The file's (samples, channels) as they are stored, and its rate."""
    try:
        if not path.is_file():
            raise UnusableAudio(path, "there is no such file. Put the recording back.")
        with path.open("rb") as file:
            if not file.read(1):
                raise UnusableAudio(path, "the file is empty. Copy or record it again.")
    except OSError as error:
        cause = f"cannot be read ({error.strerror or error}). Check that you may open it."
        raise UnusableAudio(path, cause) from error
    if path.suffix.lower() == ".raw":
        raise UnusableAudio(path, "raw audio does not state its rate. Convert it to WAV.")
    channels, rate = _with_soundfile(path, longest_seconds) or _with_av(path, longest_seconds)
    if not channels.size:
        raise UnusableAudio(path, "the file is empty but for its header. Record it again.")
    if rate not in _RATES:
        raise UnusableAudio(path, f"its header gives a rate of {rate} Hz. Export it again.")
    if not np.abs(channels).max() < 2.0**32:
        raise UnusableAudio(path, "it holds samples that are not numbers (NaN). Export it again.")
    return channels, rate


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


def _too_long(path: Path, longest_seconds: float) -> UnusableAudio:
    return UnusableAudio(
        path,
        f"it is longer than {longest_seconds:g} s. Cut it at pauses into sentences, "
        "each with its own text.",
    )


def _cut_short(path: Path) -> UnusableAudio:
    return UnusableAudio(path, "the file is truncated or damaged. Copy or export it again.")


def _with_soundfile(path: Path, longest_seconds: float) -> tuple[Frames, int] | None:
    """None if libsndfile does not know the format or the length."""
    # Its MP3 decoder writes to the terminal, and guesses the length of files without an index.
    if path.suffix.lower() in (".mp3", *_HEADERLESS):
        return None
    try:
        file = soundfile.SoundFile(path if os.name == "nt" else os.fsencode(path))
    except soundfile.SoundFileError:
        return None
    with file:
        log = file.extra_info
        for stated, found in re.findall(r"(?:data|SSND) *: (\d+) \(should be (\d+)\)", log):
            if int(found) + 1024 < int(stated) < _UNKNOWN_LENGTH:
                raise _cut_short(path)
        if file.format == "OGG" and not _ogg_is_whole(path):
            raise _cut_short(path)
        if file.format == "MP3" or not 0 < file.frames < _UNKNOWN_LENGTH:
            return None
        if file.frames > longest_seconds * file.samplerate:
            raise _too_long(path, longest_seconds)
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
    import av  # slow to load, and most corpora do not need it

    blocks, rate, count = [], 0, 0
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
                    blocks.append(block.to_ndarray())
                    rate, count = block.sample_rate, count + block.samples
                if count > longest_seconds * (rate or 1):
                    raise _too_long(path, longest_seconds)
            stated_seconds = (container.duration or 0) / av.time_base
            if len(container.streams) > 1 or not _states_length(path, container.format.name):
                stated_seconds = 0
    except (av.FFmpegError, OSError, ValueError) as error:
        if blocks:
            raise _cut_short(path) from error
        raise UnusableAudio(
            path, "it is damaged, or not audio in a known format. Export it again as WAV or FLAC."
        ) from error
    if not blocks:
        return np.zeros((0, 1), np.float32), rate
    if count / rate < stated_seconds - _SLACK_SECONDS - 2304 / rate:
        raise _cut_short(path)
    return np.ascontiguousarray(np.concatenate(blocks, axis=1).T), rate


def _states_length(path: Path, container: str) -> bool:
    """False where FFmpeg's duration is an estimate from the bit rate."""
    if container == "mp3":
        with path.open("rb") as file:
            return re.search(b"Xing|Info|VBRI", file.read(4096)) is not None
    return container.startswith(("mov", "matroska"))
