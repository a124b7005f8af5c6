"""Building and running the device runtime, for tests and benchmarks."""

import os
import re
import struct
import subprocess
from pathlib import Path

import numpy as np

from voicebuilder_core.export.device.package import RUNTIME, VOICE_FILE
from voicebuilder_core.text.contexts import COLUMNS, contexts

HERE = Path(__file__).parent
SOURCES = sorted(RUNTIME.glob("src/**/*.c"))
SANITISERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
TIMEOUT_SECONDS = 600


def run(command, *, folder=None, stdin=b"", voice_bin=""):
    """Leak checks are off: the runtime has no heap, and they need ptrace."""
    environment = os.environ | {"VOICE_BIN": str(voice_bin), "ASAN_OPTIONS": "detect_leaks=0"}
    return subprocess.run(
        [str(part) for part in command],
        cwd=folder,
        input=stdin,
        env=environment,
        capture_output=True,
        timeout=TIMEOUT_SECONDS,
    )


def checked(command, **options):
    result = run(command, **options)
    assert result.returncode == 0, result.stderr.decode(errors="replace")[-4000:]
    return result


def build_probe(folder, flags):
    sources = [HERE / "probe.c", HERE / "fuzz.c", *SOURCES]
    checked(["cc", "-std=c99", *flags, "-I", RUNTIME, "-o", folder / "probe", *sources, "-lm"])
    return folder / "probe"


def probe_lines(probe, mode, voice_bin, records):
    stdin = b"".join(struct.pack("<I", len(record)) + record for record in records)
    lines = checked([probe, mode], stdin=stdin, voice_bin=voice_bin).stdout.decode().splitlines()
    assert len(lines) == len(records)
    return lines


def device_contexts(probe, voice_bin, texts, mode="text"):
    """For each text, the rows of all its sentences."""
    lines = probe_lines(probe, mode, voice_bin, [text.encode() for text in texts])
    rows = (np.frombuffer(bytes.fromhex(line), np.uint8) for line in lines)
    return [own.reshape(-1, len(COLUMNS)).astype(int) - 1 for own in rows]


def desktop_contexts(voice, text):
    tables = [contexts(sentence, voice.phone_set) for sentence in voice.front_end.sentences(text)]
    return np.vstack([np.zeros((0, len(COLUMNS)), int), *tables])


def speak(program, package, text, *options):
    command = [program, *options, package / VOICE_FILE, "-", "-"]
    return np.frombuffer(checked(command, stdin=text.encode()).stdout, "<i2") / 32767


def emulate(package, text):
    """The samples from QEMU's Cortex-M4, and what the firmware counted, with its flash."""
    (package / "input.txt").write_text(text, encoding="utf-8")
    result = checked(["make", "--silent", "qemu"], folder=package)
    counts = re.findall(r"^([a-z ]+): (\d+)$", result.stderr.decode(), re.MULTILINE)
    sizes = checked(["arm-none-eabi-size", "firmware.elf"], folder=package).stdout.split()[6:8]
    report = {name: int(value) for name, value in counts} | {"flash bytes": sum(map(int, sizes))}
    return np.fromfile(package / "output.raw", "<i2") / 32767, report
