"""Work on all cores. Threads suffice: the analysers and the kernels release the GIL."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from voicebuilder_core.execution.progress import SILENT, Task

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_CANCEL_POLL_SECONDS = 0.1
# Each hand-over wakes the calling thread, which takes a core and the GIL from a worker.
_BATCH_SECONDS, _LARGEST_BATCH = 0.04, 16


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def ordered_map(
    function: Callable[[_Item], _Result],
    items: Sequence[_Item],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Iterator[_Result]:
    """Yield `function(item)` in the items' order, so sums do not depend on `jobs`.

    Only a few results are in flight at a time. Progress goes to `task`, which may cancel.
    """

    def run(batch: Sequence[_Item]) -> tuple[list[_Result], float]:
        started, results = time.perf_counter(), []
        for item in batch:
            task.check()
            results.append(function(item))
        return results, time.perf_counter() - started

    workers = jobs or available_cores()
    pool = ThreadPoolExecutor(workers, thread_name_prefix="voicebuilder")
    pending: deque[Future[tuple[list[_Result], float]]] = deque()
    given, done, busy_seconds = 0, 0, 1e-9
    try:
        while done < len(items):
            while given < len(items) and len(pending) < 4 * workers:
                share = (len(items) - given) // (2 * workers)
                size = max(1, min(int(_BATCH_SECONDS * done / busy_seconds), share, _LARGEST_BATCH))
                pending.append(pool.submit(run, items[given : given + size]))
                given += size
            future = pending.popleft()
            while not wait([future], _CANCEL_POLL_SECONDS).done:
                task.check()
            results, seconds = future.result()
            busy_seconds += seconds
            for result in results:
                yield result
                done += 1
                task.report(done / len(items))
    finally:
        pool.shutdown(cancel_futures=True)
