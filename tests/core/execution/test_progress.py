import time

import pytest

from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import Progress, Step, Task, TimeLeft


class Listener(Progress):
    def __init__(self):
        self.fractions = [0.0]

    def update(self, step, fraction):
        self.fractions.append(fraction)


def test_results_keep_their_order_and_progress_fills_its_part():
    listener = Listener()
    task = Task(listener, "step").part(0.5, 1).part(0, 0.5)
    results = ordered_map(lambda n: time.sleep(0.002 * (n % 3)) or n, range(20), jobs=3, task=task)
    assert list(results) == list(range(20))
    assert listener.fractions[1:] == pytest.approx([0.5 + 0.25 * n / 20 for n in range(1, 21)])


def test_time_left_does_not_count_cached_work_as_fast_work():
    now = [0.0]
    estimate = TimeLeft([Step("cached", "", 6), Step("slow", "", 4)], clock=lambda: now[0])
    estimate.update("cached", 1)
    estimate.update("slow", 0)
    assert estimate.seconds is None
    now[0] = 10.0
    estimate.update("slow", 0.25)
    assert (estimate.fraction, estimate.seconds) == pytest.approx((0.7, 30))
