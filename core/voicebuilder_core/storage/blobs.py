"""Bytes that stay in their file until they are asked for."""

import io
import threading
import weakref
from typing import BinaryIO


class Blob:
    """`size` bytes of `file` from `start` on. It owns the file, and threads may share it."""

    def __init__(self, file: BinaryIO, start: int, size: int) -> None:
        self._file, self._start, self._size = file, start, size
        self._lock = threading.Lock()
        weakref.finalize(self, file.close)

    @classmethod
    def of(cls, data: bytes) -> "Blob":
        return cls(io.BytesIO(data), 0, len(data))

    def __len__(self) -> int:
        return self._size

    def read(self, start: int, stop: int) -> bytes:
        with self._lock:
            self._file.seek(self._start + start)
            return self._file.read(max(0, min(stop, self._size) - start))
