"""Running one stage of a build, or finding that it has been run."""

import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from voicebuilder_core.execution.progress import Progress, Task
from voicebuilder_core.project.cache import Cache, content_key
from voicebuilder_core.project.last_build import StageReport

_Record = TypeVar("_Record")

_SPARE_RESULTS = 2  # so that going back to the last settings but one costs nothing


@dataclass(frozen=True)
class Result(Generic[_Record]):
    """`key` stands for `value` among the inputs of later stages."""

    key: str
    value: _Record


class _CurveRecorder(Progress):
    def __init__(self, listener: Progress) -> None:
        self._listener = listener
        self.curves: defaultdict[str, list[float]] = defaultdict(list)

    def update(self, step: str, fraction: float) -> None:
        self._listener.update(step, fraction)

    def point(self, step: str, curve: str, value: float) -> None:
        self.curves[curve].append(float(value))
        self._listener.point(step, curve, value)

    def message(self, text: str) -> None:
        self._listener.message(text)

    def cancelled(self) -> bool:
        return self._listener.cancelled()


def replay(step: str, report: StageReport, progress: Progress) -> StageReport:
    """Draw the curves of a stage that need not run."""
    for curve, points in report.curves.items():
        for point in points:
            progress.point(step, curve, point)
    return replace(report, cached=True)


class Stages:
    def __init__(
        self, cache: Cache, progress: Progress, jobs: int | None, dask: str | None = None
    ) -> None:
        self.cache, self.progress, self.jobs, self.dask = cache, progress, jobs, dask
        self.reports: dict[str, StageReport] = {}

    def has(self, name: str, inputs: object) -> bool:
        return (self.cache.folder / name / content_key(name, inputs)).is_file()

    def run(
        self, name: str, inputs: object, kind: type[_Record], work: Callable[[Task], _Record]
    ) -> Result[_Record]:
        """`inputs` must hold everything that the result depends on."""
        started, key = time.monotonic(), content_key(name, inputs)
        report_key = f"{key}-report"
        value = self.cache.get(name, key, kind)
        report = self.cache.get(name, report_key, StageReport)
        if value is None or report is None:
            recorder = _CurveRecorder(self.progress)
            task = Task(recorder, name)
            task.report(0)
            value = work(task)
            curves = {curve: tuple(points) for curve, points in recorder.curves.items()}
            report = StageReport(0.0, False, curves)
            self.cache.put(name, key, value)
            self.cache.put(name, report_key, report)
            self.cache.tidy(name, keep=(key, report_key), spare=2 * _SPARE_RESULTS)
        else:
            report = replay(name, report, self.progress)
        self.reports[name] = replace(report, seconds=time.monotonic() - started)
        Task(self.progress, name).report(1)
        return Result(key, value)
