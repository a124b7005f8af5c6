import os
import subprocess
import sys

import pytest

PROGRAM = """
from voicebuilder_core.execution.compiling import announce_compiling
from voicebuilder_core.execution.jit import kernel

announce_compiling(print)

@kernel
def double(x):
    return 2 * x

print(double(21))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME is for Linux")
def test_a_read_only_install_compiles_once_and_says_so(tmp_path):
    def run(cache):
        environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / cache)}
        environment.pop("NUMBA_CACHE_DIR", None)
        command = [sys.executable, tmp_path / "program.py"]
        return subprocess.check_output(command, env=environment, text=True).splitlines()

    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "__pycache__").touch()  # a file, where not even root can keep a cache
    first = run("cache")
    assert first[0].startswith("Compiling") and first[1] == "42"
    assert run("cache") == ["42"]
    assert run("__pycache__") == first
