"""What building the arctic_slt voice costs, beside plain pyworld analysis of the same audio.

    python -m tests.benchmarks.building FOLDER [--jobs N]

Builds into FOLDER/slt.project, which must not exist, and leaves FOLDER/slt.voice for the other
benchmarks. Also prints the phone boundaries' accuracy and the held-out errors.
"""

import argparse
import resource
import sys
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.boundaries import report_boundaries
from tests.benchmarks.judging import data_folder
from tests.benchmarks.scoring import prompt_file
from voicebuilder_core import BuildSettings, Progress, build_voice, load_corpus
from voicebuilder_core.acoustics.toolkits import pyworld
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.readers.prompt_lists import read_ids
from voicebuilder_core.evaluation.scores import evaluate
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import TimeLeft


class StepTimes(Progress):
    """CPU seconds of the whole process, charged to the step that reported last."""

    def __init__(self):
        self.seconds, self._mark = {}, time.process_time()
        self.wall, self._wall_mark = {}, time.monotonic()

    def plan(self, steps):
        self._estimate, self.forecasts = TimeLeft(steps), []

    def update(self, step, fraction):
        self._estimate.update(step, fraction)
        self.forecasts.append((time.monotonic(), self._estimate.seconds))
        self.wall[step] = self.wall.get(step, 0) + self.forecasts[-1][0] - self._wall_mark
        self._wall_mark = self.forecasts[-1][0]
        now = time.process_time()
        self.seconds[step] = self.seconds.get(step, 0) + now - self._mark
        self._mark = now


def report_forecasts(forecasts):
    """The time left that was shown, over the true one. In the last tenth a second is much."""
    start, end = forecasts[0][0], forecasts[-1][0]
    for first, last in ((0.2, 0.9), (0.9, 0.99)):
        ratios = [
            shown / (end - when)
            for when, shown in forecasts
            if first <= (when - start) / (end - start) <= last
        ]
        print(f"Time left, {first:.0%} to {last:.0%}: {min(ratios):.2f} to {max(ratios):.2f} of it")


def yardstick_seconds(utterance):
    samples, rate = read_audio(utterance.path)
    samples, started = samples.astype(np.float64), time.thread_time()
    f0, times = pyworld.dio(samples, rate)
    f0 = pyworld.stonemask(samples, f0, times, rate)
    pyworld.cheaptrick(samples, f0, times, rate)
    pyworld.d4c(samples, f0, times, rate)
    return time.thread_time() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    project, jobs = arguments.folder / "slt.project", arguments.jobs
    if project.exists():
        sys.exit(f"{project} exists, and its cache would make the build look fast. Delete it.")
    settings = BuildSettings(test_ids=tuple(sorted(read_ids(prompt_file("test")))))

    times, started = StepTimes(), time.process_time()
    corpus = load_corpus(data_folder() / "arctic_slt", jobs=jobs, progress=times)
    build = build_voice(corpus, project, name="slt", settings=settings, jobs=jobs, progress=times)
    build.voice.save(arguments.folder / "slt.voice")
    total = time.process_time() - started
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GiB")
    report_forecasts(times.forecasts)
    report_boundaries(build)
    for method, scores in evaluate(project).methods.items():
        sizes = {
            name: len(s.gaussians) for name, s in build.voice.model(method).acoustic.streams.items()
        }
        print(method, scores, "leaves:", sizes, flush=True)

    trained_on = [u for u in corpus.utterances if u.id not in build.split.test]
    sample = trained_on[::5]
    yardstick = sum(ordered_map(yardstick_seconds, sample, jobs=jobs))
    yardstick *= sum(u.seconds for u in trained_on) / sum(u.seconds for u in sample)
    print(f"Yardstick, scaled up from every fifth recording: {yardstick:.0f} CPU s")
    later = sum(times.seconds[method] for method in settings.methods if method != "hmm")
    rows = {**times.seconds, "--methods hmm": total - later, "all": total}
    for name, seconds in rows.items():
        print(f"{name:20} {seconds:6.0f} CPU s {seconds / yardstick:6.2f} yardsticks")
    print("Seconds by the clock:", {step: round(own, 1) for step, own in times.wall.items()})
    print(f"In all: {sum(times.wall.values()):.0f} s")


if __name__ == "__main__":
    main()
