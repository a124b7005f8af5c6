"""Work on all cores. Threads suffice: the analysers and the kernels release the GIL."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from voicebuilder_core.progress import SILENT, Task

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_CANCEL_POLL_SECONDS = 0.1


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
    workers = jobs or available_cores()
    pool = ThreadPoolExecutor(workers, thread_name_prefix="voicebuilder")
    pending: deque[Future[_Result]] = deque()
    try:
        for done in range(len(items)):
            for item in items[done + len(pending) : done + 4 * workers]:
                pending.append(pool.submit(function, item))
            future = pending.popleft()
            while not wait([future], _CANCEL_POLL_SECONDS).done:
                task.check()
            yield future.result()
            task.report((done + 1) / len(items))
    finally:
        pool.shutdown(cancel_futures=True)
