"""pyworld and pysptk, imported whether or not setuptools still has `pkg_resources`.

Both import it at start-up, and pyworld asks it for its own version. Only analysis needs them,
so nothing on the way from text to sound imports this module.
"""

import importlib
import importlib.metadata
import sys
import types


def _import_without_pkg_resources(name: str) -> types.ModuleType:
    if "pkg_resources" in sys.modules:
        return importlib.import_module(name)
    stand_in = types.ModuleType("pkg_resources")
    vars(stand_in)["get_distribution"] = importlib.metadata.distribution
    sys.modules["pkg_resources"] = stand_in
    try:
        return importlib.import_module(name)
    finally:
        del sys.modules["pkg_resources"]


pyworld = _import_without_pkg_resources("pyworld")
pysptk = _import_without_pkg_resources("pysptk")
