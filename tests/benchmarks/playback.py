"""The app speaking through real PortAudio into a PulseAudio null sink, plots running.

    python -m tests.benchmarks.playback VOICE [--minutes 10] [--expert] [--json]

Sliders move as it speaks. What the sink received is then compared with the saved file.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

import numpy as np
import soundfile
from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QApplication

from tests.null_sink import largest_difference, missing, null_sink
from voicebuilder.app.lifetime import Lifetime
from voicebuilder.app.window import MainWindow
from voicebuilder_core import load_voice, synthesize

SENTENCES = (
    "The ferry leaves at dawn.",
    "Would you carry these 12 boxes upstairs, or shall I?",
    "After the storm had passed, the whole village walked down to the harbour to count the boats, "
    "and found that not one of them was missing.",
)
# Slower on the whole than the voice's own rate, so that the run lasts at least its minutes.
MOVES = (("pitch", 4), ("rate", 3), ("volume", -4), ("pitch", -3), ("rate", -5), ("volume", 0))


class PaintCounter(QObject):
    def __init__(self, widget):
        super().__init__(widget)
        self.times = []
        widget.installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            self.times.append(time.monotonic())
        return False


def run_until(condition):
    loop, timer = QEventLoop(), QTimer(interval=50)
    timer.timeout.connect(lambda: condition() and loop.quit())
    timer.start()
    loop.exec()


def text_of(voice, seconds):
    lengths = [len(synthesize(voice, sentence)) / voice.rate for sentence in SENTENCES]
    lines = []
    for sentence, length in cycle(zip(SENTENCES, lengths, strict=True)):
        lines.append(sentence + (" " if len(lines) % 6 < 5 else "\n"))
        if (seconds := seconds - length) <= 0:
            return "".join(lines)


def main_window():
    return next((w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow)), None)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(voice, minutes, expert, sink, saved):
    run_until(main_window)
    window = main_window()
    page = window.listen_page
    window.resize(1280, 720)
    window.session.set_voice(voice)
    window.go_to(page)
    run_until(lambda: page.ready)
    tab, player = page.speak, page.speak.transport.player
    tab.expert_button.setChecked(expert)
    tab.text_box.setPlainText(text_of(voice, 60 * minutes))
    QApplication.processEvents()
    paints, moves, memory = PaintCounter(tab.plots.playhead), cycle(MOVES), []

    def move():
        name, position = next(moves)
        tab.sliders.sliders[name].setValue(position)
        memory.append(peak_megabytes())

    mover = QTimer(interval=1000)
    mover.timeout.connect(move)
    started, cpu = time.monotonic(), time.process_time()
    mover.start()
    tab.transport.play_button.click()
    run_until(lambda: not player.playing)
    mover.stop()
    seconds, cpu = time.monotonic() - started, time.process_time() - cpu
    message, load = tab.transport.message.text(), os.getloadavg()[1]
    recorded = sink.recorded()
    tab.save(saved)
    run_until(lambda: tab.save_button.text().startswith("Save"))
    samples, _ = soundfile.read(saved, dtype="int16")
    return {
        "seconds of speech": round(len(samples) / voice.rate, 1),
        "message": message,
        "slider moves": len(memory),
        "underruns": player.underruns,
        "largest difference from the saved file, in 16-bit steps": round(
            largest_difference(recorded, samples / np.float32(32767)), 2
        ),
        "frames a second": round(len(paints.times) / seconds, 1),
        "longest frame, ms": round(1000 * np.diff(paints.times).max(initial=0)),
        "share of one core": round(cpu / seconds, 2),
        "peak MB, after a quarter and at the end": [
            round(memory[n]) for n in (len(memory) // 4, -1)
        ],
        "load average": round(load, 1),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--expert", action="store_true", help="unfold the expert panel")
    parser.add_argument("--json", action="store_true")
    arguments = parser.parse_args()
    if packages := missing():
        sys.exit(f"Install {', '.join(packages)} first.")
    if not (os.environ.get("DISPLAY") or os.environ.get("QT_QPA_PLATFORM")):
        if not shutil.which("xvfb-run"):
            sys.exit("there is no display, and xvfb is not installed")
        again = [sys.executable, "-m", __spec__.name, *sys.argv[1:]]
        sys.exit(subprocess.call(["xvfb-run", "-a", "-s", "-screen 0 1280x720x24", *again]))

    voice, figures = load_voice(arguments.voice), {}
    with null_sink(voice.rate) as sink, tempfile.TemporaryDirectory() as folder:
        os.environ.update(sink.environment, XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        application, saved = QApplication([]), Path(folder) / "saved.wav"

        def drive():
            try:
                figures.update(measure(voice, arguments.minutes, arguments.expert, sink, saved))
            finally:
                application.closeAllWindows()

        QTimer.singleShot(0, drive)
        Lifetime(application, None).run()
    if not figures:
        sys.exit("the run did not finish")
    lines = (f"{name}: {value}" for name, value in figures.items() if value != "")
    print(json.dumps(figures) if arguments.json else "\n".join(lines))


if __name__ == "__main__":
    main()
