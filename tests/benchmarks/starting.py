"""Whole processes: `say` of one sentence, and a build with nothing changed.

python -m tests.benchmarks.starting FOLDER     (where `building` left its voice and project)
"""

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tests.benchmarks.judging import data_folder
from tests.benchmarks.scoring import prompt_file
from voicebuilder_core import load_voice

TEXT = "The morning train was late again, so we walked."


def seconds(*arguments):
    started = time.monotonic()
    subprocess.run([sys.executable, *arguments], check=True, stderr=subprocess.DEVNULL)
    return time.monotonic() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    voice, say = folder / "slt.voice", ["-m", "voicebuilder", "say", "-o", folder / "said.wav"]
    commands = {"imports": ["-c", "import numpy, scipy.signal, numba"]}
    commands |= {name: [*say, voice, TEXT, "--method", name] for name in load_voice(voice).methods}
    commands["unchanged build"] = [
        *("-m", "voicebuilder", "build", data_folder() / "arctic_slt", "-o", voice),
        *("--test-ids", prompt_file("test")),
    ]
    rounds = [[seconds(*command) for command in commands.values()] for _ in range(4)][1:]
    medians = [statistics.median(own) for own in zip(*rounds, strict=True)]
    for name, own in zip(commands, medians, strict=True):
        print(f"{name}: {own:.2f} s, {own / medians[0]:.2f} times the imports")


if __name__ == "__main__":
    main()
