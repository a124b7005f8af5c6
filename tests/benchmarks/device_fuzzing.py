"""Fuzz the device runtime's readers of voices, text and phoneme strings, with Clang's libFuzzer.

python -m tests.benchmarks.device_fuzzing VOICE [--seconds 60] [--memory] [--keep FOLDER]

VOICE is English. An input that fails is written to the current folder.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.core.export.device.programs import HERE, RUNTIME, SANITISERS, SOURCES, checked
from tests.core.text.english.test_normalisation import READINGS
from voicebuilder_core import load_voice
from voicebuilder_core.export.device import PRESETS, fit_device
from voicebuilder_core.export.device.phoneme_strings import phoneme_string


def seeds(voice):
    """The first byte is the mode of fuzz.c."""
    texts = [line.partition(" > ")[0] for line in READINGS.strip().splitlines()]
    yield from (b"\0" + text.encode() for text in texts)
    for text in texts[:5]:
        yield b"\1" + phoneme_string(voice.front_end.read(text), voice.phone_set).encode()
    yield from (bytes([2, section, 4, 0, 0, 1]) for section in range(13))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--memory", action="store_true", help="look for uninitialised reads")
    parser.add_argument("--keep", type=Path, help="keep the inputs here, and go on from them")
    arguments = parser.parse_args()
    voice = load_voice(arguments.voice)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        inputs = arguments.keep or folder / "inputs"
        inputs.mkdir(exist_ok=True)
        for number, seed in enumerate(seeds(voice)):
            (inputs / f"seed{number}").write_bytes(seed)
        (folder / "voice.bin").write_bytes(fit_device(voice, PRESETS["tiny"]).data)
        flags = ["-fsanitize=fuzzer", *(["-fsanitize=memory"] if arguments.memory else SANITISERS)]
        # Tracing the checksum's loop would take most of the time.
        (folder / "untraced").write_text("fun:checksum\nfun:mend_checksum\n")
        flags.append(f"-fsanitize-coverage-ignorelist={folder / 'untraced'}")
        program, sources = folder / "fuzz", [HERE / "fuzz.c", *SOURCES]
        checked(["clang", "-g", "-O1", *flags, "-I", RUNTIME, "-o", program, *sources, "-lm"])
        options = [f"-max_total_time={arguments.seconds}", "-max_len=700", "-timeout=30"]
        environment = os.environ | {"VOICE_BIN": str(folder / "voice.bin")}
        sys.exit(subprocess.run([program, inputs, *options], env=environment).returncode)


if __name__ == "__main__":
    main()
