"""Results of stages, named by the content of their inputs."""

import contextlib
import hashlib
import json
import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from voicebuilder_core.errors import FileFormatError
from voicebuilder_core.storage.archive import read_archive, write_archive
from voicebuilder_core.storage.records import to_plain

_Record = TypeVar("_Record")

# Part of every key. Raise it when the same inputs would now give another result.
REVISION = 6


def content_key(*inputs: object) -> str:
    """`inputs` are settings, records without arrays, and the keys of other results."""
    text = json.dumps([REVISION, to_plain(inputs)], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Cache:
    folder: Path

    def get(self, stage: str, key: str, kind: type[_Record]) -> _Record | None:
        """None if there is no such result, or it is damaged: either way it must be made."""
        path = self.folder / stage / key
        try:
            record = read_archive(path, kind, kind=stage, version=1)
        except FileFormatError:
            with contextlib.suppress(OSError):
                path.unlink()
            return None
        with contextlib.suppress(OSError):
            os.utime(path)
        return record

    def put(self, stage: str, key: str, record: object) -> None:
        write_archive(self.folder / stage / key, record, kind=stage, version=1, durable=False)

    def listing(self, stages: Collection[str]) -> list[tuple[str, int]]:
        """The name and size of every result that `stages` have."""
        paths = [path for stage in stages for path in (self.folder / stage).glob("[!.]*")]
        try:
            return sorted((path.name, path.stat().st_size) for path in paths)
        except OSError:
            return []

    def tidy(self, stage: str, *, keep: Collection[str], spare: int) -> None:
        """Delete all results but those in `keep` and the `spare` others that were used last."""
        with contextlib.suppress(OSError):
            others = [path for path in (self.folder / stage).iterdir() if path.name not in keep]
            for path in sorted(others, key=lambda path: -path.stat().st_mtime)[spare:]:
                path.unlink()
