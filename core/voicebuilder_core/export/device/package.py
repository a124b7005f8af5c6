"""The folder that a firmware project takes in: the voice, the runtime, and how to build them."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from voicebuilder_core.errors import ProjectError
from voicebuilder_core.export.device.device_voice import DeviceVoice
from voicebuilder_core.export.device.documents import notices, readme
from voicebuilder_core.storage.atomic import PARTIAL_SUFFIX, atomic_write

RUNTIME = Path(__file__).parents[1] / "runtime"
VOICE_FILE = "voice.bin"

_ARRAY_FILE = "voice_data.c"
_MARK = "voice_data.h"  # written first, so that even an unfinished package is known as ours
_MARK_TEXT = "/* Written by Voicebuilder, with voice.bin. */"
_BYTES_PER_LINE = 24
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
_QUIETEST_PEAK = 1e-3


def write_package(device: DeviceVoice, folder: Path, *, c_array: bool = False) -> None:
    """Then reads `voice.bin` back and speaks with it.

    An earlier package's files are replaced, and others beside them stay. Its C array is written
    again even without `c_array`, or firmware would go on linking the old voice.
    """
    _check_folder(folder)
    _check_speaks(device, folder)
    for name, content in _files(device, c_array or (folder / _ARRAY_FILE).exists()):
        with atomic_write(folder / name, durable=name == VOICE_FILE) as file:
            file.write(content)
    try:
        _check_speaks(replace(device, data=(folder / VOICE_FILE).read_bytes()), folder)
    except (OSError, ValueError) as error:
        raise ProjectError(
            f"{folder / VOICE_FILE}: cannot be read back ({error}). Export to another disk."
        ) from error


def _check_folder(folder: Path) -> None:
    try:
        names = [path.name for path in folder.iterdir()] if folder.exists() else []
        is_ours = _MARK in names and (folder / _MARK).read_bytes().startswith(_MARK_TEXT.encode())
    except OSError as error:
        raise ProjectError(
            f"{folder}: cannot be used as a folder ({error.strerror or error}). Name a new one."
        ) from error
    if not is_ours and any(n not in _LITTER and not n.endswith(PARTIAL_SUFFIX) for n in names):
        raise ProjectError(
            f"{folder}: holds other files, which the package's could replace. "
            "Name a new or empty folder, or that of an earlier device package."
        )


def _check_speaks(device: DeviceVoice, folder: Path) -> None:
    if not _QUIETEST_PEAK < np.abs(device.speak()).max() < np.inf:
        raise ProjectError(
            f"{folder}: the device voice makes no sound. Listen to the voice itself, and if that "
            "speaks, allow the device more flash."
        )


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
