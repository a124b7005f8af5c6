"""Fuzz the readers of voices and projects with atheris (`pip install atheris`).

Usage: python -m tests.fuzz.stored voice|project [SECONDS]
The fuzzer's bytes choose a change to the stored files, since a checksum stops any blind one.
"""

import inspect
import sys
import tarfile
import tempfile
from pathlib import Path

import atheris

from tests.formats.conftest import ARCHIVES
from tests.formats.damage import try_project, try_voice
from voicebuilder_core.storage import archive, json_files, records


def instrument():
    """Only the readers, since numba cannot compile instrumented code."""
    for module in (archive, json_files, records):
        for function in filter(inspect.isfunction, vars(module).values()):
            if function.__module__ == module.__name__:
                atheris.instrument_func(function)


def main(attempt, seconds, folder):
    def one(data):
        numbers = atheris.FuzzedDataProvider(data)
        attempt(folder, folder / "scratch", lambda n: numbers.ConsumeIntInRange(0, n - 1))

    instrument()
    with tarfile.open(ARCHIVES[-1]) as packed:
        packed.extractall(folder, filter="data")
    (folder / "scratch").mkdir()
    limits = [f"-max_total_time={seconds}", "-timeout=60", "-rss_limit_mb=2048"]
    atheris.Setup([sys.argv[0], "-max_len=12", "-len_control=0", *limits], one)
    atheris.Fuzz()


if __name__ == "__main__":
    attempts = {"voice": try_voice, "project": try_project}
    if len(sys.argv) < 2 or sys.argv[1] not in attempts:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(attempts[sys.argv[1]], int(sys.argv[2]) if sys.argv[2:] else 60, Path(temporary))
