"""The first release, taken from the repository's history, as a peer for benchmarks."""

import io
import os
import resource
import subprocess
import sys
import tarfile
from pathlib import Path

COMMIT = "61ef192"
ROOT = Path(__file__).parents[2]


def checkout(folder):
    tree = folder / "first-release"
    if not tree.is_dir():
        packed = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True)
        if packed.returncode:
            sys.exit(f"The commit {COMMIT} is not in this clone. Fetch the whole history.")
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
            archive.extractall(tree, filter="data")
    return tree.resolve()


def run(tree, *arguments):
    """A command of the Voicebuilder in `tree`. Gives its output and its CPU seconds."""
    paths = os.pathsep.join(str(tree / part) for part in (".", "core", "resources"))
    command = [sys.executable, "-P", "-m", "voicebuilder", *map(str, arguments)]
    before = _children_seconds()
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": paths}, capture_output=True)
    if done.returncode:
        sys.exit(f"{tree}: {arguments[0]} failed.\n{done.stderr.decode()[-2000:]}")
    return done.stdout, _children_seconds() - before


def _children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
