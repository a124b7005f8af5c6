"""A record as a JSON file that people can read, with its kind and version."""

import json
from pathlib import Path
from typing import TypeVar

from voicebuilder_core.errors import FileFormatError, SettingsError
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.storage.records import from_plain, require, to_plain

_Record = TypeVar("_Record")


def write_json(path: Path, record: object, *, kind: str, version: int) -> None:
    stored = {"format": f"voicebuilder {kind}", "version": version, **to_plain(record)}
    text = json.dumps(stored, indent=1, ensure_ascii=False)
    with atomic_write(path) as file:
        # A file name that is not Unicode becomes a JSON escape.
        file.write(text.encode(errors="backslashreplace") + b"\n")


def read_json(
    path: Path,
    record: type[_Record],
    *,
    kind: str,
    version: int,
    way_out: str = "use another folder",
) -> _Record:
    """way_out: what the user can do, other than mend a damaged file."""
    try:
        stored = json.loads(path.read_bytes())
        require(stored["format"] == f"voicebuilder {kind}", "it is another kind of file")
        if stored["version"] <= version:
            return from_plain(record, stored)
    except (OSError, ValueError, KeyError, TypeError, RecursionError, SettingsError) as error:
        raise FileFormatError(
            f"{path}: not a Voicebuilder {kind}, or a damaged one ({error}). "
            f"Mend the file, or {way_out}."
        ) from error
    raise FileFormatError(f"{path}: made by a newer Voicebuilder. Update it to open this.")
