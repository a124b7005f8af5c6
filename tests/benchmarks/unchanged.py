"""A voice that the first release built, spoken by that release and by this one.

    python -m tests.benchmarks.unchanged FOLDER [--voice FILE]

Without a voice file, both build arctic_slt, and the first release's voice is spoken.
"""

import argparse
import shutil
import sys
from pathlib import Path

from tests.benchmarks.first_release import ROOT, checkout, run
from tests.benchmarks.judging import data_folder

WAYS = (
    *(("--method", method) for method in ("hmm", "trajectory", "gp", "units")),
    *(("--method", method, "--prosody", "gp") for method in ("trajectory", "units")),
    ("--method", "gp", "--gv-method", "newton", "--vocoder", "mlsa", "--rate", "1.3"),
)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--voice", type=Path)
    arguments = parser.parse_args()
    trees = {"first": checkout(arguments.folder), "this": ROOT}
    voice = arguments.voice or arguments.folder / "first.voice"
    for name, tree in {} if arguments.voice else trees.items():
        shutil.rmtree(arguments.folder / f"{name}.project", ignore_errors=True)
        tests = ("--test-ids", data_folder() / "prompts" / "arctic_test66.txt")
        output = ("-o", arguments.folder / f"{name}.voice")
        _, seconds = run(tree, "build", data_folder() / "arctic_slt", *output, *tests)
        print(f"build, {name} release: {seconds:.0f} CPU s", flush=True)

    text = ROOT / "resources" / "voicebuilder_resources" / "listening" / "en.txt"
    differing = 0
    for way in WAYS:
        for tree in trees.values():  # so that no compiling is timed
            run(tree, "say", voice, "Hello there.", "-o", "-", *way)
        (before, then), (after, now) = (
            run(tree, "say", voice, "--file", text, "-o", "-", *way) for tree in trees.values()
        )
        differing += before != after
        verdict = "equal" if before == after else "DIFFERENT"
        print(f"{' '.join(way)}: samples {verdict}; {then:.1f} CPU s, now {now:.1f}", flush=True)
    sys.exit(differing)


if __name__ == "__main__":
    main()
