"""Files that appear whole or not at all."""

import contextlib
import os
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from voicebuilder_core.errors import ProjectError

PARTIAL_SUFFIX = ".partial"


@contextlib.contextmanager
def atomic_write(path: Path, *, durable: bool = True) -> Iterator[BinaryIO]:
    """Write beside `path`, then take its place. On any failure the old file stays.

    A file that is not `durable` may be damaged by a power cut: for what can be made again.
    """
    partial = path.parent / f".{secrets.token_hex(8)}{PARTIAL_SUFFIX}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("w+b") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise ProjectError(
            f"{path}: cannot be written ({error.strerror or error}). "
            "Choose a file in a folder that you may write to and that has free space."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
