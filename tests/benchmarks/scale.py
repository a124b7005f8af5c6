"""Building from ten hours of speech beside one, and on one core beside two.

    python -m tests.benchmarks.scale FOLDER [--runs NAME ...] [--methods LIST]

An hour is all of arctic_slt, 57 minutes. Ten hours are ten copies of it, each resampled to
another speed from 0.91 to 1.09, so that no two share audio, pitch or timing. The texts repeat.
"""

import argparse
import hashlib
import multiprocessing
import resource
import shutil
import sys
import time
from pathlib import Path

import soundfile
import soxr

from tests.benchmarks.building import StepTimes, report_forecasts
from tests.benchmarks.judging import data_folder
from voicebuilder_core import BuildSettings, build_voice, load_corpus
from voicebuilder_core.corpus.audio import read_audio

RUNS = {"hour": (1, 2), "one-core": (1, 1), "ten-hours": (10, 2)}  # copies, jobs


def copies(folder, count):
    source = data_folder() / "arctic_slt"
    if count == 1:
        return source
    if not (folder / "metadata.csv").exists():
        (folder / "wavs").mkdir(parents=True, exist_ok=True)
        lines = []
        for utterance in load_corpus(source).utterances:
            samples, rate = read_audio(utterance.path)
            for copy in range(count):
                speed, name = 1 + 0.02 * (copy - (count - 1) / 2), f"{utterance.id}-{copy}"
                changed = soxr.resample(0.9 * samples, rate * speed, rate)
                soundfile.write(folder / "wavs" / f"{name}.wav", changed, rate)
                lines.append(f"{name}|{utterance.text}\n")
        (folder / "metadata.csv").write_text("".join(lines), encoding="utf-8")
    return folder


def measure(corpus, folder, methods, jobs):
    started, times = time.monotonic(), StepTimes()
    loaded = load_corpus(corpus, jobs=jobs, progress=times)
    options = {"name": "a", "settings": BuildSettings(methods=methods), "progress": times}
    build_voice(loaded, folder / "a.project", jobs=jobs, **options).voice.save(folder / "a.voice")
    seconds, used = time.monotonic() - started, resource.getrusage(resource.RUSAGE_SELF)
    with (folder / "a.voice").open("rb") as file:
        digest, size = hashlib.file_digest(file, "sha256").hexdigest()[:12], file.tell()
    print(
        f"{folder.name}: {seconds:.0f} s, {used.ru_utime + used.ru_stime:.0f} CPU s, "
        f"{used.ru_maxrss * 1024 / 1e9:.2f} GB; the voice has {size / 1e6:.0f} MB, hash {digest}"
    )
    for step, own in times.wall.items():
        print(f"  {step}: {own:.1f} s, {times.seconds[step]:.1f} CPU s")
    report_forecasts(times.forecasts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", nargs="+", choices=RUNS, default=list(RUNS))
    parser.add_argument("--methods", default="hmm,trajectory,gp,units")
    arguments = parser.parse_args()
    for name in arguments.runs:
        (count, jobs), folder = RUNS[name], arguments.folder / name
        corpus = copies(arguments.folder / "ten-hours-corpus", count)
        shutil.rmtree(folder, ignore_errors=True)
        # Each has a process of its own, whose peak memory is then that of its build.
        process = multiprocessing.get_context("spawn").Process(
            target=measure, args=(corpus, folder, tuple(arguments.methods.split(",")), jobs)
        )
        process.start()
        process.join()
        if process.exitcode:
            sys.exit(f"{name}: the build failed")


if __name__ == "__main__":
    main()
