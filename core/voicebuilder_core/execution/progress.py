"""How long work reports on itself and learns that it should stop."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from voicebuilder_core.errors import Cancelled

STOPPED = "Stopped. Finished steps are kept; run it again to resume."


@dataclass(frozen=True)
class Step:
    """One stretch of work. `weight` is its expected time, relative to the other steps."""

    name: str
    title: str
    weight: float


class Progress:
    """Listens to long work. Override what you need; calls may come from any thread."""

    def plan(self, steps: Sequence[Step]) -> None:
        """These steps follow, in this order."""

    def update(self, step: str, fraction: float) -> None:
        """`step` is this far along. A step found in the cache goes straight to 1."""

    def point(self, step: str, curve: str, value: float) -> None:
        """The next value of a learning curve, such as the log likelihood per frame."""

    def message(self, text: str) -> None:
        """Something that the user should know, in a sentence."""

    def cancelled(self) -> bool:
        """True makes the work raise `Cancelled` at its next check."""
        return False


@dataclass(frozen=True)
class Task:
    """The working side of a `Progress`: one step, or a part of one."""

    progress: Progress
    step: str
    start: float = 0.0
    end: float = 1.0

    def check(self) -> None:
        if self.progress.cancelled():
            raise Cancelled(STOPPED)

    def report(self, fraction: float) -> None:
        self.check()
        self.progress.update(self.step, self._overall(fraction))

    def point(self, curve: str, value: float) -> None:
        self.progress.point(self.step, curve, float(value))

    def part(self, start: float, end: float) -> "Task":
        """The task that covers this one from fraction `start` to fraction `end`."""
        return replace(self, start=self._overall(start), end=self._overall(end))

    def parts(self, count: int) -> list["Task"]:
        return [self.part(number / count, (number + 1) / count) for number in range(count)]

    def _overall(self, fraction: float) -> float:
        return self.start * (1 - fraction) + self.end * fraction


SILENT = Task(Progress(), "")


class TimeLeft:
    """Overall fraction and remaining time of a plan, from the pace of the work done so far."""

    _MEASURABLE = 0.02  # share of the plan that must be worked through before guessing

    def __init__(self, steps: Sequence[Step], clock: Callable[[], float] = time.monotonic) -> None:
        total = sum(step.weight for step in steps) or 1.0
        self._shares = {step.name: step.weight / total for step in steps}
        self._fractions: dict[str, float] = {}
        self._skipped = 0.0
        self._clock = clock
        self._started = clock()

    def update(self, step: str, fraction: float) -> None:
        if step not in self._shares:
            return
        if step not in self._fractions:
            # What a step has behind it at its first report came from the cache.
            self._skipped += self._shares[step] * fraction
        self._fractions[step] = fraction

    @property
    def fraction(self) -> float:
        return min(1.0, sum(self._shares[step] * done for step, done in self._fractions.items()))

    @property
    def seconds(self) -> float | None:
        """None until there is enough to go on."""
        worked = self.fraction - self._skipped
        if worked < self._MEASURABLE:
            return None
        return (self._clock() - self._started) * (1 - self.fraction) / worked
