"""A pytest plug-in that keeps a green run honest: no test may go unrun in silence.

- A skip or an expected failure fails, unless it is for want of VOICEBUILDER_TEST_DATA.
- A file that holds tests fails the run if a plain `pytest` would not collect it.
"""

import ast
import os
import re
import subprocess
from fnmatch import fnmatch

import pytest

NO_TEST_DATA = "VOICEBUILDER_TEST_DATA is not set"

_MAY_HOLD_TESTS = re.compile(rb"def test|class Test|TestCase")


def pytest_configure(config):
    config.pluginmanager.register(_Census(config))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def _refuse_skip(report):
    if hasattr(report, "wasxfail"):
        cause = f"Expected to fail: {report.wasxfail}"
        del report.wasxfail  # or pytest would not count the failure
    elif report.skipped:
        _, _, cause = report.longrepr
        if cause.endswith(NO_TEST_DATA) and not os.environ.get("VOICEBUILDER_TEST_DATA"):
            return report
    else:
        return report
    report.outcome = "failed"
    report.longrepr = f"{cause}\nA test may skip only if {NO_TEST_DATA}. Mend it or delete it."
    return report


class _Census:
    """Sets the files that hold tests against those in which pytest found any."""

    def __init__(self, config):
        self._config = config
        self._collected = set()

    def pytest_itemcollected(self, item):
        """Comes before -k, -m and --deselect choose among the items."""
        self._collected.add(item.path)

    def pytest_collectreport(self, report):
        if not report.passed:  # pytest has said why this file or folder gave no tests
            self._collected.add(self._config.rootpath / report.fspath)

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_collection_modifyitems(self, session):
        """An error of collection is what pytest-xdist's workers can pass on."""
        yield
        for path in _files_with_tests(self._config.rootpath):
            if self._is_asked_for(path) and self._collected.isdisjoint([path, *path.parents]):
                name = path.relative_to(self._config.rootpath).as_posix()
                advice = (
                    f"{name}: pytest collected no test from this file. Name it test_*.py, keep it "
                    "under tests/, and see that no folder on the way is ignored, as `build` is."
                )
                report = pytest.CollectReport(name, "failed", advice, [])
                session.ihook.pytest_collectreport(report=report)

    def _is_asked_for(self, path):
        """With no paths on the command line, every file is, wherever it lies."""
        config = self._config
        if config.getoption("lf", False):  # it passes over the files that had no failure
            return False
        if self._is_left_out(path):
            return False
        if config.args_source != pytest.Config.ArgsSource.ARGS:
            return True
        named = (config.invocation_params.dir / argument for argument in config.args)
        return any(path.is_relative_to(place.resolve()) for place in named)

    def _is_left_out(self, path):
        """By --ignore or --ignore-glob on the command line. In the settings they are no excuse."""
        config, here = self._config, self._config.invocation_params.dir
        typed = " ".join(map(str, config.invocation_params.args))
        patterns = [*(config.option.ignore or ()), *(config.option.ignore_glob or ())]
        return any(
            fnmatch(str(place), os.path.normpath(here / pattern))
            for pattern in patterns
            if pattern in typed
            for place in (path, *path.parents)
        )


def _files_with_tests(root):
    return [path for path in _python_files(root) if path.is_file() and _holds_tests(path)]


def _python_files(root):
    """Those that git tracks, and all under tests/, which is all there is to go by without git."""
    try:
        listing = subprocess.run(["git", "ls-files", "-z", "*.py"], cwd=root, capture_output=True)
        tracked = [root / os.fsdecode(name) for name in listing.stdout.split(b"\0") if name]
    except FileNotFoundError:
        tracked = []
    return sorted({*tracked, *(root / "tests").rglob("*.py")})


def _holds_tests(path):
    if path.name.startswith("test_"):
        return True
    source = path.read_bytes()
    return bool(_MAY_HOLD_TESTS.search(source)) and any(map(_is_test, ast.parse(source).body))


def _is_test(node):
    """A function named as a test, unless it is a fixture, or a class that has one."""
    if isinstance(node, ast.ClassDef):
        return any(map(_is_test, node.body))
    return (
        isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
        and node.name.startswith("test_")
        and not any("fixture" in ast.unparse(decorator) for decorator in node.decorator_list)
    )
