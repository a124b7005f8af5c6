"""Whole processes: `say` of one sentence, and a build with nothing changed.

python -m tests.benchmarks.starting FOLDER     (where `building` left its voice and project)
python -m tests.benchmarks.starting --against CHECKOUT...     (CPU time beside other versions')
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.judging import data_folder
from tests.benchmarks.scoring import prompt_file
from voicebuilder_core import load_voice

TEXT = "The morning train was late again, so we walked."
KINDS_OF_TEXT = {
    "plain": TEXT,
    "figures": "On 3/14/2024 at 9:30 we paid $12.50 for 3 kg.",
    "a homograph": "They will record the morning train.",
}
STARTER = Path("resources", "voicebuilder_resources", "starter.voice")


def seconds(*arguments):
    started = time.monotonic()
    subprocess.run([sys.executable, *arguments], check=True, stderr=subprocess.DEVNULL)
    return time.monotonic() - started


def cpu_seconds_to_say(checkout, text, output):
    """With that checkout's own code and starter voice, and with bytecode kept."""
    paths = os.pathsep.join(str(checkout / part) for part in ("", "core", "resources"))
    environment = os.environ | {"PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-m", "voicebuilder", "say", STARTER, text, "-o", output]
    before = os.times()
    subprocess.run(command, check=True, cwd=checkout, env=environment, capture_output=True)
    after = os.times()
    return (after.children_user - before.children_user) + (
        after.children_system - before.children_system
    )


def compare(others, rounds):
    """The checkouts take turns, so that a busy machine slows all alike."""
    checkouts = [Path(__file__).parents[2], *(other.resolve() for other in others)]
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "said.wav")
        for checkout in checkouts:  # compiles the kernels and the bytecode
            cpu_seconds_to_say(checkout, " ".join(KINDS_OF_TEXT.values()), output)
        for kind, text in KINDS_OF_TEXT.items():
            times = [
                [cpu_seconds_to_say(checkout, text, output) for checkout in checkouts]
                for _ in range(rounds)
            ]
            own, *theirs = map(statistics.median, zip(*times, strict=True))
            print(f"{kind}: {own:.2f} CPU s")
            for other, their in zip(others, theirs, strict=True):
                print(f"  {own / their:.2f} times the {their:.2f} s of {other}")


def time_commands(folder):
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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("folder", type=Path, nargs="?")
    what.add_argument("--against", type=Path, nargs="+", metavar="CHECKOUT")
    parser.add_argument("--rounds", type=int, default=3, help="with --against")
    arguments = parser.parse_args()
    if arguments.against:
        compare(arguments.against, arguments.rounds)
    else:
        time_commands(arguments.folder)


if __name__ == "__main__":
    main()
