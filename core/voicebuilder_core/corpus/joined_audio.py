"""The recordings inside an MP3 or Ogg file, which may be several, with tags and padding between.

Decoders stop at the first join, or take a tag for damaged sound. So each part is found here, and
decoded as if it were a file of its own.
"""

import mmap
import re
from dataclasses import dataclass

_Bytes = bytes | mmap.mmap

# MPEG audio, layer III (ISO 11172-3 and 13818-3). Keys are the header's two version bits.
_MPEG_1 = 3
_RATES = {3: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
_KILOBITS_1 = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_KILOBITS_2 = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_FRAME_OR_TAG = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]|ID3[\x02-\x04]\0")
_TAG = re.compile(rb"ID3|TAG|LYRICSBEGIN")
_INDEX = re.compile(rb"(?:Xing|Info)\0\0\0[\1\3\5\7\x09\x0b\x0d\x0f](.{4})|VBRI.{10}(.{4})", re.S)
_INDEX_REACH = 56  # bytes into its frame
_ID3_HEADER = 10
_FRAMES_TO_TRUST = 3  # in a row: a picture or a lyric may hold what looks like one header
_FRAMES_OF_SLACK = 4  # encoders differ on which frames their index counts

_OGG_HEADER = 27  # RFC 3533, section 6
_FIRST_PAGE = 0x02


class CutShort(Exception):
    """Sound is missing from the file."""


@dataclass
class _Run:
    """MP3 frames that follow one another. stated: how many its index frame promises, if any."""

    start: int
    stop: int
    stated: int | None
    frames: int = 0


def mp3_parts(data: _Bytes) -> list[tuple[int, int]]:
    """The first byte of each part, and the one after its last. Raises CutShort."""
    runs: list[_Run] = []
    place = _next_frame(data, 0)
    while size := _frame_size(data, place):
        index = _INDEX.search(data, place, place + min(size, _INDEX_REACH))
        if index or not runs or runs[-1].stop != place:
            if runs and not index and _is_hole(data, runs[-1].stop, place):
                raise CutShort
            stated = int.from_bytes(index[1] or index[2]) if index else None
            runs.append(_Run(place, place, stated))
        if place + size > len(data):
            break
        place = runs[-1].stop = place + size
        runs[-1].frames += 1
        if not _frame_size(data, place):
            place = _next_frame(data, place)
    if any(run.frames + _FRAMES_OF_SLACK < (run.stated or 0) for run in runs):
        raise CutShort
    return [(run.start, run.stop) for run in runs if run.frames >= _FRAMES_TO_TRUST]


def ogg_parts(data: _Bytes) -> list[tuple[int, int]]:
    """As `mp3_parts`, for the links of a chained Ogg file."""
    starts: list[int] = []
    place, stop, in_sound = data.find(b"OggS"), 0, True
    while place >= 0:
        header = data[place : place + _OGG_HEADER]
        if len(header) < _OGG_HEADER:
            raise CutShort
        body = place + _OGG_HEADER + header[-1]
        stop = body + sum(data[place + _OGG_HEADER : body])
        # Streams that play together have all their first pages at the start of one link.
        if header[5] & _FIRST_PAGE and in_sound:
            starts.append(place)
        in_sound = not header[5] & _FIRST_PAGE
        if stop > len(data):
            raise CutShort
        place = data.find(b"OggS", stop)
    return list(zip(starts, [*starts[1:], stop], strict=False))


def _frame_size(data: _Bytes, place: int) -> int:
    """In bytes; 0 if no frame starts here."""
    header = data[place : place + 4]
    if len(header) < 4 or header[0] != 0xFF or header[1] & 0xE6 != 0xE2:
        return 0
    version, rate_index = header[1] >> 3 & 3, header[2] >> 2 & 3
    kilobits = (_KILOBITS_1 if version == _MPEG_1 else _KILOBITS_2)[header[2] >> 4]
    if version not in _RATES or rate_index == 3 or not kilobits:
        return 0
    samples = 1152 if version == _MPEG_1 else 576
    padding = header[2] >> 1 & 1
    return samples * kilobits * 1000 // 8 // _RATES[version][rate_index] + padding


def _next_frame(data: _Bytes, place: int) -> int:
    """Where frames start again, past any tags and padding; the end if they do not."""
    while found := _FRAME_OR_TAG.search(data, place):
        place = after = found.start()
        if found[0].startswith(b"ID3"):
            digits = data[place + 6 : place + _ID3_HEADER]  # of seven bits each
            size = sum(digit << 7 * power for power, digit in enumerate(reversed(digits)))
            place += _ID3_HEADER + (size if digits.isascii() else 0)
            continue
        for _ in range(_FRAMES_TO_TRUST):
            if not (size := _frame_size(data, after)):
                break
            after += size
        else:
            return place
        place += 1
    return len(data)


def _is_hole(data: _Bytes, start: int, stop: int) -> bool:
    """Whether the bytes between two frames stand where sound was, and not between recordings.

    A frame may keep some of its sound in the frames before it, which a recording's first cannot.
    """
    has_checksum = not data[stop + 1] & 1
    borrows = data[stop + 4 + 2 * has_checksum] > 0
    return borrows and not _TAG.search(data, start, stop)
