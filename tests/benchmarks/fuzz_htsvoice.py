"""Coverage-guided fuzzing of the `.htsvoice` reader. It needs `pip install atheris`.

python -m tests.benchmarks.fuzz_htsvoice -max_total_time=120

A file must speak finite samples or be refused. Anything else is saved as crash-… or timeout-….
"""

import importlib
import sys
import tempfile
from pathlib import Path

import atheris
import numpy as np

from tests.hts_engine import TINY_LABELS, tiny_htsvoice
from voicebuilder_core import TextError, export_voice, synthesize
from voicebuilder_core.voice.hts.file import parse_htsvoice
from voicebuilder_core.voice.hts.importing import voice_from

# numba cannot compile instrumented code, so only the modules that parse are instrumented.
_PARSERS = ("annex", "file", "importing", "translation", "trees")
_INSTRUMENTED = [f"voicebuilder_core.voice.hts.{name}" for name in _PARSERS]


def main():
    for module in map(
        importlib.import_module, [*_INSTRUMENTED, "voicebuilder_core.storage.records"]
    ):
        own = [
            item
            for item in vars(module).values()
            if getattr(item, "__module__", "") == module.__name__
        ]
        methods = [item for kind in own if isinstance(kind, type) for item in vars(kind).values()]
        for function in (*own, *methods):
            if hasattr(function, "__code__"):
                atheris.instrument_func(function)

    def try_one(data):
        try:
            voice = voice_from(parse_htsvoice(data), name="")
        except ValueError:
            return
        try:
            samples = synthesize(voice, TINY_LABELS)
        except TextError:
            return
        assert np.isfinite(samples).all()

    with tempfile.TemporaryDirectory() as seeds:
        Path(seeds, "tiny").write_bytes(tiny_htsvoice())
        export_voice(voice_from(parse_htsvoice(tiny_htsvoice()), name="tiny"), Path(seeds, "ours"))
        try_one(tiny_htsvoice())  # compiles the kernels before the clock starts
        atheris.Setup([sys.argv[0], "-timeout=30", *sys.argv[1:], seeds], try_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
