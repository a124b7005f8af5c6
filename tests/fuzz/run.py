"""Fuzz one reader with atheris (`pip install atheris`).

Usage: python -m tests.fuzz.run READER [SECONDS]
An input that crashes, takes 10 s or needs 1 GB is saved in the current folder.
"""

import sys
import tempfile
from pathlib import Path

import atheris

_INSTRUMENTED = [f"voicebuilder_core.{name}" for name in ("corpus", "text", "storage")]
_COMPILED = ["voicebuilder_core.corpus.chapters.letters"]  # numba cannot read instrumented code

with atheris.instrument_imports(include=_INSTRUMENTED, exclude=_COMPILED):
    from tests.fuzz.readers import READERS, zipped


def main(name, seconds, folder):
    reader, inputs, scratch = READERS[name], folder / "inputs", folder / "scratch"
    inputs.mkdir(), scratch.mkdir()
    for number, sample in enumerate(reader.samples):
        (inputs / str(number)).write_bytes(sample.encode())
    if name == "zip":
        (inputs / "packed").write_bytes(zipped(reader.samples[0]))
    escaped = ("".join(f"\\x{byte:02x}" for byte in sign.encode()[:60]) for sign in reader.signs)
    (folder / "signs").write_text("".join(f'"{sign}"\n' for sign in escaped))
    options = [f"-max_total_time={seconds}", "-timeout=10", "-rss_limit_mb=1024", "-max_len=2000"]
    options.append("-len_control=0")
    arguments = [sys.argv[0], str(inputs), f"-dict={folder / 'signs'}", *options]
    atheris.Setup(arguments, lambda data: reader.accepts(data, scratch))
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in READERS:
        sys.exit(f"{__doc__}Readers: {', '.join(READERS)}")
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 60, Path(temporary))
