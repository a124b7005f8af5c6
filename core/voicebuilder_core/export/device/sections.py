"""The frame of `voice.bin`: a header with a version and a checksum, then sections and lists."""

import struct
import zlib
from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import accumulate, pairwise

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.storage.records import require

MAGIC, VERSION = b"VBDV", 1


class Section(IntEnum):
    """As `enum vb_section` in the runtime's voice.h."""

    SETTINGS = 0
    ABOUT = 1
    QUESTIONS = 2
    SPECTRUM = 3
    F0 = 4
    APERIODICITY = 5
    DURATION = 6
    TRACKS = 7
    FILTERS = 8
    TABLES = 9
    LEXICON = 10
    LETTER_TO_SOUND = 11


_START = struct.Struct("<4s3I")  # magic, version, size, and the checksum of all that follows
_OFFSETS = struct.Struct(f"<{len(Section) + 1}I")
_OFFSET_BYTES = 3  # within a list

HEADER_BYTES = _START.size + _OFFSETS.size


def join_sections(sections: Mapping[Section, bytes]) -> bytes:
    parts = [sections.get(section, b"") for section in Section]
    body = _OFFSETS.pack(*accumulate(map(len, parts), initial=HEADER_BYTES)) + b"".join(parts)
    return _START.pack(MAGIC, VERSION, _START.size + len(body), zlib.crc32(body)) + body


def split_sections(data: bytes) -> dict[Section, bytes]:
    """Raises ValueError."""
    require(len(data) >= HEADER_BYTES and data.startswith(MAGIC), "it has no header")
    _, version, size, checksum = _START.unpack_from(data)
    require(version == VERSION, "it is of another version")
    require(size <= len(data), "it is cut short")
    require(zlib.crc32(data[_START.size : size]) == checksum, "its checksum is wrong")
    edges = pairwise(_OFFSETS.unpack_from(data, _START.size))
    return {section: data[start:end] for section, (start, end) in zip(Section, edges, strict=True)}


def join_list(records: Sequence[bytes]) -> bytes:
    """Their number, where each starts and the last ends, and the records."""
    offsets = list(accumulate(map(len, records), initial=4 + _OFFSET_BYTES * (len(records) + 1)))
    if offsets[-1] >= 1 << 8 * _OFFSET_BYTES:
        raise SettingsError("The lexicon is too large for a device. Keep it under 16 MB.")
    index = b"".join(offset.to_bytes(_OFFSET_BYTES, "little") for offset in offsets)
    return struct.pack("<I", len(records)) + index + b"".join(records)


def split_list(data: bytes) -> list[bytes]:
    (count,) = struct.unpack_from("<I", data)
    places = range(4, 4 + _OFFSET_BYTES * (count + 1), _OFFSET_BYTES)
    offsets = [int.from_bytes(data[at : at + _OFFSET_BYTES], "little") for at in places]
    return [data[start:end] for start, end in pairwise(offsets)]
