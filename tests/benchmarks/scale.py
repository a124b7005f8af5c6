"""Building from ten hours of speech beside one, and on one core beside two.

    python -m tests.benchmarks.scale FOLDER [--runs NAME ...] [--methods LIST]

An hour is all of arctic_slt, 57 minutes. Ten hours are ten copies of it, each resampled to
another speed from 0.91 to 1.09, so that no two share audio, pitch or timing. The texts repeat.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import soundfile
import soxr

from tests.benchmarks.judging import data_folder
from voicebuilder_core import load_corpus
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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", nargs="+", choices=RUNS, default=list(RUNS))
    parser.add_argument("--methods", default="hmm,trajectory,gp,units")
    arguments = parser.parse_args()
    for name in arguments.runs:
        (count, jobs), voice = RUNS[name], arguments.folder / name / "a.voice"
        corpus = copies(arguments.folder / "ten-hours-corpus", count)
        shutil.rmtree(voice.parent, ignore_errors=True)
        command = [sys.executable, "-m", "voicebuilder", "build", corpus, "-o", voice]
        started = time.monotonic()
        process = subprocess.Popen([*command, f"--jobs={jobs}", f"--methods={arguments.methods}"])
        _, status, used = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{name}: the build failed")
        seconds = time.monotonic() - started
        with voice.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()[:12]
        print(
            f"{name}: {seconds:.0f} s, {used.ru_utime + used.ru_stime:.0f} CPU s, "
            f"{used.ru_maxrss * 1024 / 1e9:.2f} GB; {voice.stat().st_size / 1e6:.0f} MB, {digest}",
            flush=True,
        )


if __name__ == "__main__":
    main()
