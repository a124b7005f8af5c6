"""Analysing recordings on a Dask cluster. Its workers need Voicebuilder, but not the files."""

import contextlib
from collections.abc import Iterator
from typing import Any

from voicebuilder_core.acoustics.analysis import analyse
from voicebuilder_core.acoustics.features import Features, FrameFormat
from voicebuilder_core.acoustics.pitch import PitchRange
from voicebuilder_core.arrays import Samples
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.project.cache import REVISION

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.2
_PATIENCE_SECONDS = 60  # with no worker at all
_WAY_OUT = "Finished recordings are kept: mend the cluster, or build without it."


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    @property
    def threads(self) -> int:
        return sum(self._client.nthreads().values())

    def analyse(
        self, samples: Samples, frame_format: FrameFormat, pitch_range: PitchRange, task: Task
    ) -> Features:
        """The scheduler gives the work of a worker that dies to another."""
        try:
            arguments = (samples, frame_format, pitch_range, REVISION)
            return self._wait(self._client.submit(_analyse, *arguments, pure=False), task)
        except Exception as error:
            task.check()
            raise ProjectError(
                f"{self._address}: the Dask cluster failed ({error or type(error).__name__}). "
                f"Its workers need this version of Voicebuilder. {_WAY_OUT}"
            ) from error

    def _wait(self, future: Any, task: Task) -> Features:
        deserted = 0.0
        while deserted < _PATIENCE_SECONDS:
            task.check()
            try:
                return future.result(timeout=_POLL_SECONDS)
            except TimeoutError:
                deserted = 0 if self.threads else deserted + _POLL_SECONDS
        raise TimeoutError(f"it has had no worker for {_PATIENCE_SECONDS} seconds")


def _analyse(
    samples: Samples, frame_format: FrameFormat, pitch_range: PitchRange, revision: int
) -> Features:
    if revision != REVISION:
        raise ValueError("a worker has another version")
    return analyse(samples, frame_format, pitch_range=pitch_range)


@contextlib.contextmanager
def connect(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError as error:
        raise ProjectError(
            'Building on a cluster needs Dask. Install it with: pip install "voicebuilder[dask]"'
        ) from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ProjectError(
            f"{address}: no Dask scheduler answers there. Check the address, which looks like "
            "tcp://host:8786, and that the scheduler is running."
        ) from error
    with client:
        yield Cluster(client, address)
