"""A device voice's size, speed and quality, beside Flite's slt and the HTS baseline.

python -m tests.benchmarks.device VOICE [--presets NAME ...] [--lists test harvard]
    [--parts size phones quality peers costs]

`costs` prints the export's estimates of instructions beside QEMU's counts, for several designs.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.benchmarks.scoring import LISTS, judge_baseline, judged, prompt_file
from tests.core.export.device import programs
from voicebuilder_core import load_voice
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts
from voicebuilder_core.export.device import PRESETS, fit_device, write_package
from voicebuilder_core.export.device.budgets import KB
from voicebuilder_core.text.contexts import column

PARTS = ("size", "phones", "quality", "peers", "costs")
SENTENCES_UNDER_QEMU = 20
COSTED = ((48, 60), (48, 25), (16, 25), (48, 17), (48, 13), (14, 13), (48, 8))  # KB and millions


def texts(name):
    return [text for _, text in read_prompts(prompt_file(name))]


def report_size(device, package):
    _, report = programs.emulate(package, " ".join(texts("harvard")[:SENTENCES_UNDER_QEMU]))
    for label, text in device.summary():
        print(f"  the export says, {label}: {text}")
    print(f"  acoustic model bytes: {device.model_bytes:,}")
    print(f"  RAM bytes: {report['work bytes'] + report['stack bytes']:,}")
    for name, value in report.items():
        print(f"  {name}: {value:,}", flush=True)


def report_phones(voice, package, probe, name):
    lines, phone = texts(name), column("phone")
    found = programs.device_contexts(probe, package / "voice.bin", lines)
    pairs = list(zip(found, (programs.desktop_contexts(voice, x) for x in lines), strict=True))
    phones = sum(np.array_equal(a[:, phone], b[:, phone]) for a, b in pairs)
    whole = sum(np.array_equal(a, b) for a, b in pairs)
    print(f"  {name}: of {len(lines)}, {phones} have the desktop's phones, {whole} its contexts")


def report_costs(voice, package):
    text = " ".join(texts("harvard")[:4])
    for ram, millions in COSTED:
        limits = {"ram_bytes": ram * KB, "instructions_per_second": millions * 1_000_000}
        write_package(device := fit_device(voice, replace(PRESETS["large"], **limits)), package)
        counted = programs.emulate(package, text)[1]["thousand instructions per second"]
        summary, estimate = dict(device.summary()), device.instructions_per_second // 1000
        print(f"{summary['Sound']}, {summary['Blocks']}: {estimate} thousand, counted {counted}")


def device_speaker(package):
    programs.checked(["make"], folder=package)
    return lambda _, text, path: programs.checked(
        [package / "speak", package / "voice.bin", text, path]
    )


def flite(_, text, path):
    programs.checked(["flite", "-voice", "slt", "-t", text, "-o", path])


def measure(voice, arguments, folder):
    parts, package = arguments.parts, folder / "package"
    probe = programs.build_probe(folder, []) if "phones" in parts else None
    for preset in arguments.presets:
        print(preset)
        write_package(device := fit_device(voice, PRESETS[preset]), package)
        if "size" in parts:
            report_size(device, package)
        for name in arguments.lists:
            if probe:
                report_phones(voice, package, probe, name)
            if "quality" in parts:
                print(f"  {name}: {judged(name, device_speaker(package))}", flush=True)
    for name in arguments.lists if "peers" in parts else ():
        print(f"Flite's slt, {name}: {judged(name, flite)}", flush=True)
        print(f"HTS baseline, {name}: {judge_baseline(name)}", flush=True)
    if "costs" in parts:
        report_costs(voice, package)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--presets", nargs="*", choices=PRESETS, default=["standard"])
    parser.add_argument("--lists", nargs="+", choices=LISTS, default=list(LISTS))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS[:-1])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(load_voice(arguments.voice), arguments, Path(folder))


if __name__ == "__main__":
    main()
