import itertools

import pytest

from voicebuilder_core import Cancelled, Progress
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import Task


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("count", [0, 1, 1000])
def test_every_item_is_done_once_and_in_order(jobs, count):
    assert list(ordered_map(lambda n: -n, range(count), jobs=jobs)) == [-n for n in range(count)]


def test_cancelling_stops_a_batch_between_its_items():
    started = []

    class Impatient(Progress):
        def cancelled(self):
            return len(started) >= 100

    with pytest.raises(Cancelled):
        list(ordered_map(started.append, range(10_000), jobs=1, task=Task(Impatient(), "")))
    assert started == list(range(100))


def test_work_runs_only_a_little_ahead_of_the_caller():
    started = []
    results = ordered_map(started.append, range(100_000), jobs=2)
    list(itertools.islice(results, 500))
    results.close()
    assert len(started) < 700
