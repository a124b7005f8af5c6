"""Recording: how fast the prompts gain coverage, the waits, and a take through real PortAudio.

    python -m tests.benchmarks.recording [TEXT]

The take is played into a private PulseAudio and recorded from its monitor. Then the server is
ended in mid-take, as if the microphone were unplugged.
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.core.corpus.recordings import speech
from tests.core.recording.readings import said
from tests.null_sink import largest_difference, missing, null_sink
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.coverage import Coverage
from voicebuilder_core.pipeline.word_check import open_takes
from voicebuilder_core.recording.folder import RecordingPlan, write_plan
from voicebuilder_core.recording.order import PromptOrder
from voicebuilder_core.recording.script import built_in_script, read_script
from voicebuilder_core.recording.takes import Holdings, Takes
from voicebuilder_core.text.languages import front_end

RATE = 48000


def coverage(path):
    reader = front_end("en")
    prompts = (read_script(path, reader) if path else built_in_script("en")).prompts
    sentences = [reader.read(prompt) for prompt in prompts]
    order, best = PromptOrder(prompts, sentences), {}
    while len(best) < 300 and (prompt := order.next(best, Coverage.of(best.values()))):
        best[prompt] = reader.read(prompt)
    orders = {
        "best first": [list(best.values())],
        "as written": [sentences],
        "at random": [random.Random(n).sample(sentences, len(sentences)) for n in range(10)],
    }
    print(f"{len(prompts)} prompts, {len(Coverage.of(sentences).diphones)} diphones")
    for count in (20, 50):
        held = Coverage.of(list(best.values())[:count], reader.phone_set.names)
        rarest, questions = min(held.phones.values()), sum("?" in p for p in list(best)[:count])
        print(
            f"first {count}: every phone {rarest} times or more, "
            f"{len(held.diphones)} diphones, {questions} questions"
        )
    for name, runs in orders.items():
        found = {n: np.mean([diphones(run, n) for run in runs]) for n in (1000, 2500, 5000)}
        print(f"{name}: " + ", ".join(f"{d:.0f} in {n} phones" for n, d in found.items()))


def diphones(sentences, phones):
    within = np.searchsorted(np.cumsum([len(each.phones()) for each in sentences]), phones)
    return len(Coverage.of(sentences[:within]).diphones)


def waiting(folder):
    """With the whole built-in script, in a project that has a thousand other sentences."""
    prompts = built_in_script("en").prompts
    write_plan(folder, RecordingPlan("en", prompts))
    samples = said(prompts[-1], RATE)
    started = time.process_time()
    takes = open_takes(folder, holdings=Holdings(prompts[:1000]))
    opened = time.process_time()
    assert takes.add(prompts[-1], samples, RATE).kept
    print(
        f"the booth opens in {opened - started:.1f} s; a take is saved and checked, and the next "
        f"prompt chosen, in {time.process_time() - opened:.2f} s"
    )


def loop_back(sink, folder):
    from PySide6.QtCore import QCoreApplication, QSettings

    from voicebuilder.app.recording.recorder import Recorder

    application = QCoreApplication([])
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder / "config"))

    def wait(condition, seconds=30):
        deadline = time.monotonic() + seconds
        while not condition() and time.monotonic() < deadline:
            application.processEvents()
            time.sleep(0.01)

    write_plan(folder / "takes", RecordingPlan("en", ("One.", "Two.")))
    recorder, updates = Recorder(), []
    recorder.set_takes(Takes(folder / "takes"))
    recorder.level_changed.connect(lambda: updates.append(time.monotonic()))
    recorder.listen()
    wait(lambda: updates or recorder.trouble)
    samples = speech(3, RATE).astype(np.float32)
    recorder.record_or_stop()
    wait(lambda: False, 0.3)
    recorder.player.play(samples, RATE)
    wait(lambda: not recorder.player.playing)
    wait(lambda: False, 0.5)
    started = time.monotonic()
    recorder.record_or_stop()
    print(f"saved and checked in {time.monotonic() - started:.2f} s: {recorder.chosen.findings}")
    difference = largest_difference(read_audio(recorder.chosen.path)[0], samples)
    print(f"largest difference from what was played, in 16-bit steps: {difference:.2f}")
    print(f"meter updates a second: {len(updates) / (updates[-1] - updates[0]):.0f}")

    recorder.record_or_stop()
    wait(lambda: False, 0.5)
    sink.server.terminate()
    started = time.monotonic()
    wait(lambda: recorder.trouble)
    print(f"{time.monotonic() - started:.1f} s after unplugging: {recorder.trouble}")
    recorder.listen()
    wait(lambda: recorder.trouble)
    print(f"looking again: {recorder.trouble}")
    recorder.rest()


def main():
    coverage(sys.argv[1] if len(sys.argv) > 1 else None)
    with tempfile.TemporaryDirectory() as folder:
        waiting(Path(folder))
    if packages := missing():
        sys.exit(f"There is no loop-back. Install {', '.join(packages)} first.")
    with null_sink(RATE) as sink, tempfile.TemporaryDirectory() as folder:
        os.environ.update(sink.environment, PULSE_SOURCE="loop.monitor")
        loop_back(sink, Path(folder))


if __name__ == "__main__":
    main()
