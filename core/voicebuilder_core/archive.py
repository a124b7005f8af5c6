"""The one container for stored records: a ZIP file of JSON and .npy arrays, never pickle."""

import json
import math
import zipfile
import zlib
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from voicebuilder_core.arrays import Array
from voicebuilder_core.atomic import atomic_write
from voicebuilder_core.errors import FileFormatError, VoicebuilderError
from voicebuilder_core.records import from_plain, require, to_plain

_Record = TypeVar("_Record")

_HEADER = "header.json"
_ARRAY_KEY = "$array"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, KeyError, IndexError, TypeError, ValueError),
    *(OverflowError, RuntimeError, VoicebuilderError),
)


def write_archive(
    path: Path, record: object, *, kind: str, version: int, durable: bool = True
) -> None:
    """Store a dataclass atomically. Equal records give equal bytes."""
    arrays: dict[str, Array] = {}

    def name_array(array: Array) -> dict[str, str]:
        name = f"{len(arrays)}.npy"
        arrays[name] = array
        return {_ARRAY_KEY: name}

    header = {"format": f"voicebuilder {kind}", "version": version, "content": to_plain(record)}
    text = json.dumps(header, default=name_array, allow_nan=False)
    with atomic_write(path, durable=durable) as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), text)
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
                np.lib.format.write_array(
                    member, np.ascontiguousarray(array), version=(1, 0), allow_pickle=False
                )


def read_archive(path: Path, record_type: type[_Record], *, kind: str, version: int) -> _Record:
    """Read what `write_archive` stored, at `version` or older."""
    try:
        with zipfile.ZipFile(path) as archive:

            def fetch_array(table: dict[str, Any]) -> Any:
                name = table.get(_ARRAY_KEY)
                return _read_array(archive, name) if isinstance(name, str) else table

            text = archive.read(_stored(archive, _HEADER))
            header = json.loads(text)
            require(header["format"] == f"voicebuilder {kind}", "it is another kind of file")
            if header["version"] <= version:
                return from_plain(record_type, json.loads(text, object_hook=fetch_array)["content"])
    except OSError as error:
        raise FileFormatError(
            f"{path}: cannot be read ({error.strerror or error}). Check the {kind} file's path."
        ) from error
    except _DAMAGE as error:
        raise FileFormatError(
            f"{path}: not a Voicebuilder {kind} file, or a damaged one ({error}). "
            "Copy or build it again."
        ) from error
    raise FileFormatError(
        f"{path}: made by a newer Voicebuilder ({kind} format {header['version']}; this one reads "
        f"up to {version}). Update Voicebuilder to open it."
    )


def _stored(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    """Members are uncompressed, so a small file cannot unpack into a huge one."""
    member = archive.getinfo(name)
    require(member.compress_type == zipfile.ZIP_STORED, f"{name} is compressed")
    return member


def _read_array(archive: zipfile.ZipFile, name: str) -> Array:
    with archive.open(_stored(archive, name)) as member:
        require(np.lib.format.read_magic(member) == (1, 0), f"{name} is not an array")
        shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(member)
        require(dtype.kind in "biuf" and not fortran_order, f"{name} is not a plain array")
        data = bytearray(member.read())
    require(len(data) == math.prod(shape) * dtype.itemsize, f"{name} has the wrong size")
    array = np.frombuffer(data, dtype).reshape(shape)
    require(dtype.kind != "f" or np.isfinite(array).all(), f"{name} holds NaN or infinity")
    return array
