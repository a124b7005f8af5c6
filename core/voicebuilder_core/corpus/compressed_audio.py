"""Decoding with FFmpeg, for the formats that libsndfile does not read whole."""

import contextlib
import io
import mmap
from collections.abc import Iterator
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from voicebuilder_core.arrays import Frames
from voicebuilder_core.corpus.joined_audio import CutShort, mp3_parts, ogg_parts

if TYPE_CHECKING:
    from av import AudioFrame
    from av.container import InputContainer

HEADERLESS = {".g722": "g722", ".gsm": "gsm"}
SLACK_SECONDS = 0.15  # encoders' padding, which headers may count

# FFmpeg also knows playlists, which would have it open other files and addresses.
_CONTAINERS = "wav,w64,flac,aiff,caf,au,ogg,mov,aac,matroska,mp3,asf,amr,g722,gsm,nistsphere"
_PARTS = {"mp3": mp3_parts, "ogg": ogg_parts}
_PRIMING_SAMPLES = 2304  # at most, which a decoder drops from the start
_LAST_PYAV_WITH_STRICT_TAGS = 18


class Undecodable(Exception):
    """The message is the cause and the way out, without the path."""


def decoded_blocks(path: Path) -> Iterator[tuple[Frames, int]]:
    """(samples, channels) and their rate, both as at the file's start.

    Raises CutShort and Undecodable.
    """
    import av  # slow to load, and most corpora do not need it

    begun = False
    try:
        for frame in _in_one_format(_frames(path)):
            begun = True
            yield frame.to_ndarray().T, frame.sample_rate
    except (av.FFmpegError, OSError, ValueError) as error:
        if begun:
            raise CutShort from error
        raise Undecodable(
            "it is damaged, or not audio in a known format. Export it again as WAV or FLAC."
        ) from error


def stated_seconds(path: Path) -> float | None:
    """What the header says or suggests, without decoding anything."""
    import av

    with (
        contextlib.suppress(av.FFmpegError, OSError, ValueError),
        path.open("rb") as file,
        _opened(file, HEADERLESS.get(path.suffix.lower())) as container,
    ):
        return container.duration / av.time_base if container.duration else None
    return None


def _opened(file: IO[bytes], format: str | None) -> "InputContainer":
    import av

    options = {"format_whitelist": _CONTAINERS}
    if format == "g722":
        options["raw_packet_size"] = "65536"  # far fewer calls than with the usual kilobyte
    # Older versions refuse a file whose tags are not UTF-8. Newer ones lack the argument.
    is_strict = int(av.__version__.split(".")[0]) <= _LAST_PYAV_WITH_STRICT_TAGS
    leniency: dict[str, Any] = {"metadata_errors": "ignore"} if is_strict else {}
    return av.open(file, "r", format=format, container_options=options, **leniency)


def _frames(path: Path) -> Iterator["AudioFrame"]:
    with path.open("rb") as file, _opened(file, HEADERLESS.get(path.suffix.lower())) as container:
        format = container.format.name
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            parts = _PARTS[format](data) if format in _PARTS else []
            for start, stop in parts:
                with _opened(io.BytesIO(data[start:stop]), format) as part:
                    yield from _sound_track(part)
        if not parts:
            yield from _sound_track(container)


def _sound_track(container: "InputContainer") -> Iterator["AudioFrame"]:
    if not container.streams.audio:
        raise Undecodable("it has no sound track. Export its audio as WAV.")
    seconds = slack = 0.0
    for frame in container.decode(container.streams.audio[0]):
        seconds += frame.samples / frame.sample_rate
        slack = SLACK_SECONDS + _PRIMING_SAMPLES / frame.sample_rate
        yield frame
    if 0 < seconds < _promised_seconds(container) - slack:
        raise CutShort


def _promised_seconds(container: "InputContainer") -> float:
    """The sound track's length; 0 where FFmpeg only estimates it, or it may be a picture's."""
    import av

    track = container.streams.audio[0]
    if container.format.name.startswith("mov") and track.duration and track.time_base:
        return float(track.duration * track.time_base)
    moving = [video for video in container.streams.video if video.average_rate]
    if container.format.name.startswith("matroska") and not moving:
        # Matroska states when the sound ends, and a browser's recording may not start at 0.
        ends = (container.duration or 0) - max(container.start_time or 0, 0)
        return ends / av.time_base if len(container.streams.audio) == 1 else 0
    return 0


def _in_one_format(frames: Iterator["AudioFrame"]) -> Iterator["AudioFrame"]:
    """Joined recordings may differ in rate and channels. All get those of the first."""
    import av

    resampler = first = current = None
    for frame in frames:
        first = first or frame
        form = (frame.format.name, frame.layout.name, frame.sample_rate)
        if resampler is None or form != current:
            yield from resampler.resample(None) if resampler else ()
            resampler = av.AudioResampler("fltp", first.layout, first.sample_rate)
            current = form
        frame.pts = None  # each part counts its time afresh
        yield from resampler.resample(frame)
    yield from resampler.resample(None) if resampler else ()
