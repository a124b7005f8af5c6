"""The longest stalls of the app's event loop, from opening a corpus to the end of its build.

    python -m tests.benchmarks.event_loop CORPUS

On a busy machine the clock also counts waiting for a core. The process's CPU time during a stall
does not, but counts every thread.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from voicebuilder.app.builder import State
from voicebuilder.app.lifetime import Lifetime
from voicebuilder.app.window import MainWindow

TICK_MS = 5


class Watcher:
    def __init__(self):
        self.stalls, self.last, self.window = [], None, None
        self.outcome, self.ticks_left = "", 100  # the pages take up the voice after the build

    def tick(self):
        now = (time.perf_counter(), time.process_time(), time.thread_time())
        if self.window is None:
            shown = (each for each in QApplication.topLevelWidgets() if each.isVisible())
            self.window = next((each for each in shown if isinstance(each, MainWindow)), None)
            return
        if not self.ticks_left:
            return
        builder = self.window.builder
        if self.last:
            step = next(reversed(builder.fractions), "opening")
            self.stalls.append((*(a - b for a, b in zip(now, self.last, strict=True)), step))
        self.last = now
        if builder.state is State.READY and builder.can_start:
            self.window.corpus_page.build_button.click()
        elif builder.state in (State.DONE, State.FAILED) or self.window.notice.isVisible():
            self.ticks_left -= 1
            if not self.ticks_left:
                self.outcome = builder.error or self.window.notice.label.text() or "Built."
                self.window.close()

    def report(self):
        print(self.outcome)
        print("step: longest by the clock; in CPU time of the process; of the window's thread")
        for step in dict.fromkeys(stall[3] for stall in self.stalls):
            clock, process, own, _ = zip(*(s for s in self.stalls if s[3] == step), strict=True)
            longest = (max(clock), max(map(min, clock, process)), max(own))
            print(f"{step}: " + "; ".join(f"{1000 * seconds:.0f} ms" for seconds in longest))


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ.update({f"XDG_{kind}_HOME": home for kind in ("DATA", "CONFIG", "STATE")})
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        application, watcher = QApplication([]), Watcher()
        timer = QTimer(interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(watcher.tick)
        timer.start()
        Lifetime(application, Path(sys.argv[1])).run()
        watcher.report()


if __name__ == "__main__":
    main()
