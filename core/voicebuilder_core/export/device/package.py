"""The folder that a firmware project takes in: the voice, the runtime, and how to build them."""

from collections.abc import Iterator
from pathlib import Path

from voicebuilder_core.export.device.device_voice import DeviceVoice
from voicebuilder_core.export.device.documents import notices, readme
from voicebuilder_core.export.folders import check_folder
from voicebuilder_core.storage.atomic import atomic_write

RUNTIME = Path(__file__).parents[1] / "runtime"
VOICE_FILE = "voice.bin"

_ARRAY_FILE = "voice_data.c"
_MARK = "voice_data.h"  # written first, so that even an unfinished package is known as ours
_MARK_TEXT = "/* Written by Voicebuilder, with voice.bin. */"
_BYTES_PER_LINE = 24


def write_package(device: DeviceVoice, folder: Path, *, c_array: bool = False) -> None:
    """An earlier package's files are replaced, and others beside them stay.

    Its C array is written again even without `c_array`, or firmware would link the old voice.
    """
    check_folder(folder, kind="device package", marked=folder / _MARK, mark=_MARK_TEXT)
    for name, content in _files(device, c_array or (folder / _ARRAY_FILE).exists()):
        with atomic_write(folder / name, durable=name == VOICE_FILE) as file:
            file.write(content)


def _files(device: DeviceVoice, c_array: bool) -> Iterator[tuple[str, bytes]]:
    yield _MARK, _header(device).encode()
    for path in sorted(RUNTIME.rglob("*")):
        if path.is_file():
            yield path.relative_to(RUNTIME).as_posix(), path.read_bytes()
    yield "README.md", readme(device).encode(errors="replace")
    yield "NOTICE.txt", notices(device).encode(errors="replace")
    if c_array:
        yield _ARRAY_FILE, _c_array(device.data).encode()
    yield VOICE_FILE, device.data


def _header(device: DeviceVoice) -> str:
    """It holds numbers only: the user's own words never become source code."""
    return f"""{_MARK_TEXT}
#ifndef VOICE_DATA_H
#define VOICE_DATA_H

#include <stdint.h>

#define VOICE_BYTES {len(device.data)}u
#define VOICE_WORK_BYTES {device.work_bytes}u
#define VOICE_RATE {device.rate}u

#ifdef __cplusplus
extern "C" {{
#endif

/* From voice_data.S or voice_data.c. */
extern const uint8_t voice_data[VOICE_BYTES];

#ifdef __cplusplus
}}
#endif

#endif
"""


def _c_array(data: bytes) -> str:
    rows = (data[at : at + _BYTES_PER_LINE] for at in range(0, len(data), _BYTES_PER_LINE))
    lines = "".join(",".join(map(str, row)) + ",\n" for row in rows)
    return f'#include "{_MARK}"\n\nconst uint8_t voice_data[VOICE_BYTES] = {{\n{lines}}};\n'
