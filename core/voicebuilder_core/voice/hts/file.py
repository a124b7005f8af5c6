"""The `.htsvoice` 1.0 container: a header of text, then blocks of bytes."""

import math
import re
from dataclasses import dataclass

from voicebuilder_core.storage.records import require
from voicebuilder_core.voice.hts.patterns import Patterns
from voicebuilder_core.voice.hts.trees import Trees, format_trees, parse_trees

MAGIC = b"[GLOBAL]"
ENGLISH_LABELS, JAPANESE_LABELS = "HTS_TTS_ENG", "HTS_TTS_JPN"
USUAL_WINDOWS = ((1.0,), (-0.5, 0.0, 0.5), (1.0, -2.0, 1.0))
LOG_FULL_SCALE = math.log(32768)  # HTS's c0 is for 16-bit samples, and ours for -1 to 1

_DATA = b"\n[DATA]\n"
_ANNEX = b"[VOICEBUILDER]\n"
# Far above any real voice's. Blocks may overlap, so a small file could otherwise ask for any work.
_MOST_STATES, _MOST_STREAMS, _MOST_WINDOWS, _MOST_DIMENSIONS = 32, 8, 8, 1024
_LONGEST_COMMENT_BYTES = 900  # hts_engine reads a line into 1024 bytes, unchecked


@dataclass(frozen=True)
class HtsStream:
    """A record holds the means, window by window, then the variances, then any voiced weight."""

    name: str
    dimensions: int
    windows: tuple[tuple[float, ...], ...]
    trees: Trees
    multi_space: bool = False
    option: str = ""
    gv: Trees | None = None


@dataclass(frozen=True)
class HtsFile:
    """streams: the spectrum, log F0 and perhaps a filter for the excitation, in that order.

    annex: a last block that the header does not name, so that other readers pass it over.
    """

    rate: int
    hop: int
    states: int
    label_format: str
    gv_off: Patterns
    comment: str
    duration: Trees
    streams: tuple[HtsStream, ...]
    annex: bytes = b""


def parse_htsvoice(data: bytes) -> HtsFile:
    """Raises ValueError."""
    edited = data.startswith((b"\xef\xbb\xbf" + MAGIC, b"\xff\xfe[\0G\0", b"\xfe\xff\0[\0G"))
    require(not edited, "a text editor has saved it, which spoils its numbers")
    require(not data.startswith(b"version https://git-lfs"), "it is only a Git LFS pointer")
    require(data.startswith(MAGIC), "it does not start with [GLOBAL]")
    require(not data.startswith(MAGIC + b"\r"), "a copy in text mode has changed its line ends")
    header, found, area = data.partition(_DATA)
    require(found, "it has no [DATA]")
    reader = _Reader(header.decode(errors="replace"), area)
    states, names = reader.count("NUM_STATES", _MOST_STATES), reader.text("STREAM_TYPE").split(",")
    counted = reader.count("NUM_STREAMS", _MOST_STREAMS)
    require(len(names) == counted, "NUM_STREAMS and STREAM_TYPE disagree")
    duration = reader.trees("DURATION_PDF", "DURATION_TREE", states=1, floats=2 * states)
    streams = tuple(reader.stream(name, states) for name in names)
    rest = area[reader.end :]
    return HtsFile(
        reader.count("SAMPLING_FREQUENCY"),
        reader.count("FRAME_PERIOD"),
        states,
        reader.entries.get("FULLCONTEXT_FORMAT", ""),
        tuple(re.findall('"([^"]*)"', reader.entries.get("GV_OFF_CONTEXT", ""))),
        reader.entries.get("COMMENT", ""),
        duration,
        streams,
        rest.removeprefix(_ANNEX) if rest.startswith(_ANNEX) else b"",
    )


def format_htsvoice(file: HtsFile) -> bytes:
    comment = " ".join("".join(c if c.isprintable() else " " for c in file.comment).split())
    lines = [
        MAGIC.decode(),
        "HTS_VOICE_VERSION:1.0",
        f"SAMPLING_FREQUENCY:{file.rate}",
        f"FRAME_PERIOD:{file.hop}",
        f"NUM_STATES:{file.states}",
        f"NUM_STREAMS:{len(file.streams)}",
        f"STREAM_TYPE:{','.join(stream.name for stream in file.streams)}",
        f"FULLCONTEXT_FORMAT:{file.label_format}",
        "FULLCONTEXT_VERSION:1.0",
        "GV_OFF_CONTEXT:" + ",".join(f'"{pattern}"' for pattern in file.gv_off),
        f"COMMENT:{comment.encode()[:_LONGEST_COMMENT_BYTES].decode(errors='ignore')}",
        "[STREAM]",
    ]
    for stream in file.streams:
        lines += [
            f"VECTOR_LENGTH[{stream.name}]:{stream.dimensions}",
            f"IS_MSD[{stream.name}]:{stream.multi_space:d}",
            f"NUM_WINDOWS[{stream.name}]:{len(stream.windows)}",
            f"USE_GV[{stream.name}]:{stream.gv is not None:d}",
            f"OPTION[{stream.name}]:{stream.option}",
        ]
    lines.append("[POSITION]")
    area = bytearray()

    def place(key: str, *blocks: bytes) -> None:
        ranges = []
        for block in blocks:
            ranges.append(f"{len(area)}-{len(area) + len(block) - 1}")
            area.extend(block)
        lines.append(f"{key}:{','.join(ranges)}")

    def place_trees(kind: str, suffix: str, trees: Trees, leaf_prefix: str) -> None:
        text, pdfs = format_trees(trees, leaf_prefix=leaf_prefix)
        place(f"{kind}_PDF{suffix}", pdfs)
        place(f"{kind}_TREE{suffix}", text)

    place_trees("DURATION", "", file.duration, "dur")
    for stream in file.streams:
        suffix, prefix = f"[{stream.name}]", stream.name.lower()
        windows = (" ".join(map(str, (len(window), *window))) for window in stream.windows)
        place(f"STREAM_WIN{suffix}", *(f"{window}\n".encode() for window in windows))
        place_trees("STREAM", suffix, stream.trees, prefix)
        if stream.gv is not None:
            place_trees("GV", suffix, stream.gv, f"gv_{prefix}")
    return "\n".join(lines).encode() + _DATA + area + (_ANNEX + file.annex if file.annex else b"")


class _Reader:
    """end: the offset after the furthest block read so far."""

    def __init__(self, header: str, area: bytes) -> None:
        self.entries = dict(line.partition(":")[::2] for line in header.split("\n"))
        self.end = 0
        self._area = area

    def text(self, key: str) -> str:
        require(key in self.entries, f"its header lacks {key:.60}")
        return self.entries[key]

    def count(self, key: str, most: int = 999_999) -> int:
        """hts_engine takes the leading digits, so 80.0 is 80."""
        digits = re.match(r"\s*([0-9]{1,6})(?![0-9])", self.text(key))
        if not digits or not 0 < int(digits[1]) <= most:
            raise ValueError(f"{key} is not a sensible number")
        return int(digits[1])

    def flag(self, key: str) -> bool:
        return self.entries.get(key, "").strip().startswith("1")

    def blocks(self, key: str) -> list[bytes]:
        blocks = []
        for part in self.text(key).split(",", _MOST_WINDOWS - 1):
            if not (ends := re.fullmatch(r"\s*([0-9]{1,12})-([0-9]{1,12})\s*", part)):
                raise ValueError(f"{key} is not a range of bytes")
            first, stop = int(ends[1]), int(ends[2]) + 1
            require(first <= stop <= len(self._area), f"it ends before {key} does")
            blocks.append(self._area[first:stop])
            self.end = max(self.end, stop)
        return blocks

    def trees(self, pdf_key: str, tree_key: str, *, states: int, floats: int) -> Trees:
        pdfs = self.blocks(pdf_key)[0]
        text = self.blocks(tree_key)[0] if self.entries.get(tree_key) else b""
        try:
            return parse_trees(text, pdfs, states=states, floats=floats)
        except ValueError as error:
            raise ValueError(f"in {tree_key} or {pdf_key}, {error}") from None

    def stream(self, name: str, states: int) -> HtsStream:
        dimensions = self.count(f"VECTOR_LENGTH[{name}]", _MOST_DIMENSIONS)
        windows = tuple(map(_window, self.blocks(f"STREAM_WIN[{name}]")))
        require(len(windows) == self.count(f"NUM_WINDOWS[{name}]"), f"{name} lacks a window")
        multi_space, gv = self.flag(f"IS_MSD[{name}]"), None
        floats = 2 * dimensions * len(windows) + multi_space
        trees = self.trees(
            f"STREAM_PDF[{name}]", f"STREAM_TREE[{name}]", states=states, floats=floats
        )
        if self.flag(f"USE_GV[{name}]"):
            gv = self.trees(f"GV_PDF[{name}]", f"GV_TREE[{name}]", states=1, floats=2 * dimensions)
        option = self.entries.get(f"OPTION[{name}]", "")
        return HtsStream(name, dimensions, windows, trees, multi_space, option, gv)


def _window(block: bytes) -> tuple[float, ...]:
    try:
        length, *coefficients = map(float, block.split())
    except ValueError:
        raise ValueError("a window is not a list of numbers") from None
    require(length == len(coefficients), "a window has the wrong length")
    return tuple(coefficients)
