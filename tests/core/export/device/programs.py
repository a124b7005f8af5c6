"""Building and running the device runtime, for tests and benchmarks."""

import os
import re
import shutil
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


def device_words(probe, voice_bin, texts):
    """For each text, its words in lower case and the number of characters that were skipped."""
    lines = probe_lines(probe, "words", voice_bin, [text.encode() for text in texts])
    fields = (line.split("\t") for line in lines)
    return [(words.lower().split(), int(skipped)) for words, skipped in fields]


def desktop_contexts(voice, text):
    tables = [contexts(sentence, voice.phone_set) for sentence in voice.front_end.sentences(text)]
    return np.vstack([np.zeros((0, len(COLUMNS)), int), *tables])


def speak(program, package, text, *options):
    command = [program, *options, package / VOICE_FILE, "-", "-"]
    return np.frombuffer(checked(command, stdin=text.encode()).stdout, "<i2") / 32767


def build_speak(folder):
    """By the package's Makefile, as strict C99. Optimising would only take longer."""
    checked(["make", "CFLAGS=-O0 -Wall -Wextra -pedantic -Werror"], folder=folder)
    return folder / "speak"


def build_tracer(folder):
    _copy_with_tracing(RUNTIME, folder)
    return build_speak(folder)


def traced_f0(tracer, package, text, *options):
    """Of each frame, in cycles per sample, and 0 where it is unvoiced."""
    command = [tracer, *options, package / VOICE_FILE, "-", "-"]
    return _printed_f0(checked(command, stdin=text.encode()))


def emulated_f0(package, text, scratch):
    """As `traced_f0`, on QEMU's Cortex-M4, whose fused multiply-adds round otherwise."""
    _copy_with_tracing(package, scratch)
    return _printed_f0(_run_firmware(scratch, text))


def _copy_with_tracing(sources, folder):
    shutil.copytree(sources, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.elf"))
    (folder / "src" / "speaker.c").rename(folder / "src" / "speaker.inc")
    shutil.copy(HERE / "traced_speaker.c", folder / "src")


def _printed_f0(result):
    bits = [int(digits, 16) for digits in re.findall(rb"^F0 (\w+)$", result.stderr, re.MULTILINE)]
    return np.array(bits, np.uint32).view(np.float32)


def _run_firmware(package, text):
    (package / "input.txt").write_text(text, encoding="utf-8")
    return checked(["make", "--silent", "qemu"], folder=package)


def emulate(package, text):
    """The samples from QEMU's Cortex-M4, and what the firmware counted, with its flash."""
    result = _run_firmware(package, text)
    counts = re.findall(r"^([a-z ]+): (\d+)$", result.stderr.decode(), re.MULTILINE)
    sizes = checked(["arm-none-eabi-size", "firmware.elf"], folder=package).stdout.split()[6:8]
    report = {name: int(value) for name, value in counts} | {"flash bytes": sum(map(int, sizes))}
    return np.fromfile(package / "output.raw", "<i2") / 32767, report
