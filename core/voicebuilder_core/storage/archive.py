"""The one container for stored records: a ZIP file of JSON and .npy arrays, never pickle."""

import functools
import hashlib
import json
import math
import os
import struct
import tokenize
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import numpy as np

from voicebuilder_core.arrays import Array
from voicebuilder_core.errors import FileFormatError, VoicebuilderError
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.storage.blobs import Blob
from voicebuilder_core.storage.records import SCALARS, are_scalars, from_plain, require, to_plain

_Record = TypeVar("_Record")

Rewrite = Callable[[Any], Any]  # of an archive's plain content, before its arrays are read

LARGEST_HEADER = 256 * 2**20  # bytes; a project needs about 1 MB for each hour of speech

_HEADER = "header.json"
_ARRAY_KEY = "$array"
_COPIED_BYTES = 1 << 22
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, KeyError, IndexError, TypeError, ValueError),
    *(AttributeError, OverflowError, RuntimeError, struct.error, tokenize.TokenError, SyntaxError),
    VoicebuilderError,
)


def write_archive(
    path: Path, record: object, *, kind: str, version: int, durable: bool = True
) -> None:
    """Store a dataclass atomically. Equal records give equal bytes."""
    arrays: dict[str, Array | Blob] = {}
    names: dict[object, str] = {}

    def name_array(array: Array | Blob) -> dict[str, str]:
        """Equal arrays, such as those of the HMM that several methods hold, are stored once."""
        if isinstance(array, Blob):
            name = f"{len(arrays)}.bin"
        else:
            array = np.ascontiguousarray(array)
            content = (array.dtype, array.shape, hashlib.sha256(array.data).digest())
            name = names.setdefault(content, f"{len(arrays)}.npy")
        arrays[name] = array
        return {_ARRAY_KEY: name}

    header = {"format": f"voicebuilder {kind}", "version": version, "content": to_plain(record)}
    text = json.dumps(header, default=name_array, allow_nan=False)
    with atomic_write(path, durable=durable) as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), text)
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
                if isinstance(array, Blob):
                    for start in range(0, len(array), _COPIED_BYTES):
                        member.write(array.read(start, start + _COPIED_BYTES))
                    continue
                np.lib.format.write_array(member, array, version=(1, 0), allow_pickle=False)


def read_archive(
    path: Path,
    record_type: type[_Record],
    *,
    kind: str,
    version: int,
    migrations: Mapping[int, Rewrite] | None = None,
    narrow: Rewrite | None = None,
) -> _Record:
    """Read what `write_archive` stored, at `version` or older.

    `migrations` turn the content of each older version into that of the next.
    `narrow` may take parts out of the plain content, whose arrays are then never read.
    """
    try:
        with path.open("rb") as file, zipfile.ZipFile(file) as archive:
            # Members that overlap would let a small file fill the memory.
            stated = sum(member.file_size for member in archive.infolist())
            require(stated <= os.fstat(file.fileno()).st_size, "it is smaller than its parts")
            require(
                _stored(archive, _HEADER).file_size <= LARGEST_HEADER, "its header is too large"
            )

            @functools.cache
            def fetch(name: str) -> Array | Blob:
                is_blob = name.endswith(".bin")
                return _blob(file, archive, name) if is_blob else _read_array(archive, name)

            def with_arrays(plain: Any) -> Any:
                if isinstance(plain, list):
                    return plain if are_scalars(plain) else [with_arrays(item) for item in plain]
                if not isinstance(plain, dict):
                    return plain
                if isinstance(name := plain.get(_ARRAY_KEY), str):
                    return fetch(name)
                return {
                    key: item if type(item) in SCALARS else with_arrays(item)
                    for key, item in plain.items()
                }

            header = json.loads(archive.read(_HEADER))
            require(header["format"] == f"voicebuilder {kind}", "it is another kind of file")
            if header["version"] <= version:
                content = header["content"]
                for older, migrate in sorted((migrations or {}).items()):
                    if header["version"] <= older:
                        content = migrate(content)
                content = narrow(content) if narrow else content
                return from_plain(record_type, with_arrays(content))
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


def _blob(file: BinaryIO, archive: zipfile.ZipFile, name: str) -> Blob:
    """It keeps the file open, and so outlasts its replacement, which Windows would refuse."""
    member = _stored(archive, name)
    if os.name == "nt":
        return Blob.of(archive.read(member))
    # The member's own header ends with the lengths of its name and its extra field.
    lengths = struct.unpack("<26xHH", os.pread(file.fileno(), 30, member.header_offset).ljust(30))
    start = member.header_offset + 30 + sum(lengths)
    require(start + member.file_size <= os.fstat(file.fileno()).st_size, f"{name} is cut short")
    return Blob(os.fdopen(os.dup(file.fileno()), "rb", buffering=0), start, member.file_size)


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
