"""The bundle's entry point: it adapts a frozen Python to the machine, then runs the command."""

import ctypes.util
import os
import sys
from pathlib import Path

import platformdirs

from voicebuilder.cli import main


def _keep_kernels_in_the_users_cache() -> None:
    """numba would write into the bundle, and so break its signature on macOS."""
    cache = platformdirs.user_cache_path("voicebuilder", appauthor=False) / "kernels"
    os.environ.setdefault("NUMBA_CACHE_DIR", str(cache))


def _replace_missing_streams() -> None:
    """A Windows program without a console has none."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115


def _keep_libraries_from_other_programs() -> None:
    """A browser or file manager that the app starts must not load the bundle's libraries."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original


def _find_bundled_portaudio() -> None:
    """sounddevice asks `find_library`, which on Linux knows only the system's libraries."""
    bundled, find = Path(__file__).with_name("libportaudio.so.2"), ctypes.util.find_library
    ctypes.util.find_library = lambda name: str(bundled) if name == "portaudio" else find(name)


_keep_kernels_in_the_users_cache()
_replace_missing_streams()
if sys.platform == "linux":
    _keep_libraries_from_other_programs()
    _find_bundled_portaudio()
main()
