"""The kernels' cache, seen from fresh processes that run a kernel made of several files."""

import importlib
import os
import subprocess
import sys
from pathlib import Path

import pytest
from numba.extending import is_jitted

import voicebuilder_core
from voicebuilder_core.execution.kernel_cache import digest

PYTHON = f"py{sys.version_info.major}{sys.version_info.minor}"
SOURCES = {
    "program": """
from voicebuilder_core.execution.compiling import announce_compiling
from voicebuilder_core.execution.jit import kernel
import tables
from inner import scaled
from pairs import Pair

@kernel
def outer(pair):
    return scaled(pair.first) + tables.OFFSETS[1]

if __name__ == "__main__":
    announce_compiling(lambda message: print("compiled", end=" "))
    print(outer(Pair(first=20, second=30)))
""",
    "inner": """
from voicebuilder_core.execution.jit import kernel, vector_kernel
from factors import FACTOR

@kernel
def scaled(x, extra=0):
    return FACTOR * x + extra
""",
    "factors": "FACTOR = 2\nUNUSED = 7\n",
    "tables": "import numpy\nOFFSETS = numpy.array([1, 2])\nUNUSED = 7\n",
    "pairs": "import collections\nPair = collections.namedtuple('Pair', 'first second')\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, source in SOURCES.items():
        (tmp_path / f"{name}.py").write_text(source)
    return tmp_path


def run(folder, **settings):
    """-B, because Python's own cache misses an edit that keeps a file's size and second."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", folder / "program.py"]
    return subprocess.check_output(command, env=environment | settings, text=True).strip()


def edit(folder, name, old, new):
    path = folder / f"{name}.py"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def cached_kernels(folder):
    return sorted(path.name.partition("-")[0] for path in folder.rglob("*.nb[ic]"))


def test_an_edit_to_another_file_is_compiled_and_replaces_the_old_code(folder):
    assert run(folder) == "compiled 42"
    (folder / "__pycache__" / f"inner.gone-12.{PYTHON}.nbi").touch()
    edit(folder, "inner", "x + extra", "x + extra + 100")
    edit(folder, "inner", "@kernel", "\n@kernel")  # numba names its files after the line
    assert run(folder) == "compiled 142"
    assert cached_kernels(folder) == 2 * ["inner.scaled"] + 2 * ["program.outer"]
    edit(folder, "pairs", "first second", "second first")
    assert run(folder) == "compiled 142"


@pytest.mark.parametrize(
    ("name", "old", "new", "matters"),
    [
        ("inner", "FACTOR * x", "FACTOR + x", True),
        ("inner", "extra=0", "extra=1", True),
        ("inner", "@kernel", "@vector_kernel", True),
        ("factors", "FACTOR = 2", "FACTOR = 3", True),
        ("factors", "FACTOR = 2", "FACTOR = 2.0", True),
        ("tables", "[1, 2]", "[1, 3]", True),
        ("inner", "@kernel", "# A remark.\n@kernel", False),
        ("factors", "UNUSED = 7", "UNUSED = 8", False),
        ("tables", "UNUSED = 7", "UNUSED = 8", False),
    ],
)
def test_the_key_follows_what_is_compiled_in(folder, monkeypatch, name, old, new, matters):
    def key():
        try:
            return digest(importlib.import_module("program").outer)
        finally:
            for module in SOURCES:
                del sys.modules[module]

    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    before = key()
    edit(folder, name, old, new)
    assert (key() != before) == matters


def engine_digests():
    engine = Path(voicebuilder_core.__file__).parent
    for path in sorted(engine.rglob("*.py")):
        if b"execution.jit import" in path.read_bytes():
            name = ".".join(path.relative_to(engine.parent).with_suffix("").parts)
            yield from map(digest, filter(is_jitted, vars(importlib.import_module(name)).values()))


def test_the_engines_kernels_have_the_same_keys_in_another_process(pytestconfig):
    """Or they would be compiled at every start."""
    program = "from tests.core.execution.test_jit import *; print(*engine_digests())"
    environment = os.environ | {"PYTHONHASHSEED": "random"}
    theirs = subprocess.check_output(
        [sys.executable, "-c", program], cwd=pytestconfig.rootpath, env=environment, text=True
    )
    assert theirs and theirs.split() == list(engine_digests())


def test_a_read_only_install_compiles_once_and_says_so(folder):
    def home(name):
        return dict.fromkeys(("XDG_CACHE_HOME", "HOME"), str(folder / name))

    (folder / "__pycache__").touch()  # a file, where not even root can keep a cache
    assert run(folder, **home("home")) == "compiled 42"
    assert run(folder, **home("home")) == "42"
    assert run(folder, **home("__pycache__")) == "compiled 42"
