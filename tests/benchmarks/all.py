"""Every figure in the docs, one benchmark after another. It takes about three hours on two cores.

    python -m tests.benchmarks.all FOLDER [NAME ...]

FOLDER keeps the voices, projects and drawings. `building` makes the voice that most others need.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.judging import data_folder


def commands(folder):
    voice, project, data = folder / "slt.voice", folder / "slt.project", data_folder()
    return [
        ("building", folder),
        ("fifty", folder / "fifty"),
        ("amounts", folder / "amounts", "--figure", folder / "amounts.png"),
        ("rooms", folder / "rooms"),
        ("unchanged", folder),
        ("quality", voice),
        ("speed", voice),
        ("starting", folder),
        ("blockwise", voice, "--figure", folder / "blockwise.png"),
        ("vocoders",),
        ("trajectory", project),
        ("gp", project),
        ("units", project, "--figure", folder / "muse.png"),
        ("device", voice),
        ("htsvoice", voice),
        ("languages", folder),
        ("mismatches",),
        ("chapters",),
        ("transcribing", folder / "transcribing"),
        ("normalisation",),
        ("fresh_text", "--baseline", folder),
        ("letter_to_sound",),
        ("homographs", folder),
        ("parts_of_speech", project),
        ("recording",),
        ("take_words",),
        ("corpus_page", data / "ljspeech_100"),
        ("event_loop", data / "arctic_slt"),
        ("playback", voice),
        ("scale", folder),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    arguments = parser.parse_args()
    planned, failed = commands(arguments.folder), []
    if unknown := set(arguments.names) - {name for name, *_ in planned}:
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    for name, *options in planned:
        if name in arguments.names or not arguments.names:
            print(f"\n== {name}", flush=True)
            command = [sys.executable, "-m", f"tests.benchmarks.{name}", *options]
            if subprocess.run(command).returncode:
                failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
