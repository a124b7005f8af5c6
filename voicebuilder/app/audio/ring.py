"""A queue of samples between one writing thread and one reading thread, without a lock."""

import numpy as np

from voicebuilder_core.facade.basics import Array, Samples


class RingBuffer:
    """`written` and `read` only grow, each in its own thread, and only once the copy is made."""

    def __init__(self, capacity: int) -> None:
        self._samples = np.zeros(capacity, np.float32)
        self.written = 0
        self.read = 0

    def __len__(self) -> int:
        return self.written - self.read

    def write(self, samples: Samples) -> int:
        """Copy in as many as fit, and return how many."""
        capacity = len(self._samples)
        count, start = min(len(samples), capacity - len(self)), self.written % capacity
        first = min(count, capacity - start)
        self._samples[start : start + first] = samples[:first]
        self._samples[: count - first] = samples[first:count]
        self.written += count
        return count

    def read_into(self, out: Array) -> int:
        """Copy as many as there are to every channel of `out`, (samples, channels)."""
        capacity = len(self._samples)
        count, start = min(len(out), len(self)), self.read % capacity
        first = min(count, capacity - start)
        out[:first] = self._samples[start : start + first, None]
        out[first:count] = self._samples[: count - first, None]
        self.read += count
        return count
