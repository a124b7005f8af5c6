"""A program that starts a build again and again, and kills it a little later each time.

python -m tests.core.pipeline.killing CORPUS FOLDER

It forks, so that the engine is imported only once. FOLDER gets unbroken.voice and resumed.voice.
"""

import os
import random
import signal
import sys
import threading
from pathlib import Path

from tests.quick_builds import QUICK
from voicebuilder_core import BuildSettings, Progress, build_voice, load_corpus

KILLS = 20


class Reports(Progress):
    """Arms the kill when the build has come as far as the report `fatal`."""

    def __init__(self, fatal=None, delay=0.0):
        self.seen, self._fatal = [], fatal
        self._kill = threading.Timer(delay, os.kill, (os.getpid(), signal.SIGKILL))

    def plan(self, steps):
        self._order = [step.name for step in steps]

    def update(self, step, fraction):
        self.seen.append((self._order.index(step), fraction))
        if self._fatal and self.seen[-1] >= self._fatal:
            self._fatal = None
            self._kill.start()


def main(source, folder):
    for change in QUICK:
        setattr(*change)
    corpus, rng = load_corpus(source), random.Random(0)

    def build(name, progress=None):
        settings = BuildSettings(order=12, highest_rate=8000, base="none")
        built = build_voice(corpus, folder / name, name="a", settings=settings, progress=progress)
        built.voice.save(folder / f"{name}.voice")

    build("unbroken", whole := Reports())
    # Every other kill follows the end of a step, when its result is being written.
    ends = [report for report in whole.seen if report[1] == 1]
    for fatal in sorted(rng.choice(ends if n % 2 else whole.seen) for n in range(KILLS)):
        delay = rng.uniform(0, 0.01)
        if (child := os.fork()) == 0:
            build("resumed", Reports(fatal, delay))
            threading.Event().wait(5)
            os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    build("resumed")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
