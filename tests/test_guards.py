"""The guards, each on a tiny project of its own."""

import shutil
import subprocess

import pytest

from tests import guards

PASSING = "def test_one():\n    pass\n"
UNCOLLECTED = "pytest collected no test from this file"


@pytest.fixture
def project(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.delenv("VOICEBUILDER_TEST_DATA", raising=False)
    shutil.copy(guards.__file__, pytester.path / "guards.py")
    pytester.makeini(
        "[pytest]\ntestpaths = tests\npythonpath = .\naddopts = --import-mode=importlib -p guards"
    )
    write(pytester, "tests/good/test_good.py", PASSING)
    return pytester


def write(project, name, source):
    (project.path / name).parent.mkdir(parents=True, exist_ok=True)
    (project.path / name).write_text(source)


def assert_fails(result, *words):
    assert result.ret in (pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.INTERRUPTED)
    assert all(word in result.stdout.str() for word in words)


def test_the_guards_watch_this_run(pytestconfig):
    assert pytestconfig.pluginmanager.is_registered(guards)


@pytest.mark.parametrize(
    "source",
    [
        "def test_it(): pytest.skip('no reason')",
        "@pytest.mark.skipif(True, reason='no reason')\ndef test_it(): pass",
        "@pytest.fixture\ndef tool(): pytest.skip('no reason')\ndef test_it(tool): pass",
        "@pytest.mark.parametrize('x', [])\ndef test_it(x): pass",
        "@pytest.mark.xfail\ndef test_it(): assert False",
        "@pytest.mark.xfail\ndef test_it(): pass",
        "def test_it(): pytest.xfail('no reason')",
        "pytest.importorskip('no_such_module')",
        "pytest.skip('no reason', allow_module_level=True)",
        "import unittest\nclass TestIt(unittest.TestCase):\n def test_it(self): self.skipTest('')",
    ],
)
def test_a_skip_or_an_expected_failure_fails(project, source):
    write(project, "tests/test_it.py", f"import pytest\n{source}")
    assert_fails(project.runpytest(), "A test may skip only if")


def test_a_test_may_skip_for_want_of_data_only_while_none_is_named(project, monkeypatch):
    source = f"import pytest\ndef test_it(): pytest.skip({guards.NO_TEST_DATA!r})"
    write(project, "tests/test_it.py", source)
    project.runpytest().assert_outcomes(passed=1, skipped=1)
    monkeypatch.setenv("VOICEBUILDER_TEST_DATA", "somewhere")
    project.runpytest().assert_outcomes(passed=1, failed=1)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("tests/build/test_lost.py", PASSING),
        ("tests/.hidden/test_lost.py", PASSING),
        ("tests/ignored/test_lost.py", PASSING),
        ("tests/lost_tests.py", PASSING),
        ("tests/lost.py", "class TestIt:\n    def test_one(self): pass"),
        ("tests/test_lost.py", "def check_one(): pass"),
    ],
)
def test_a_file_of_tests_that_is_not_collected_fails(project, name, source):
    write(project, "conftest.py", "collect_ignore = ['tests/ignored']")
    write(project, name, source)
    assert_fails(project.runpytest(), f"{name}: {UNCOLLECTED}")


def test_a_tracked_file_outside_the_tests_folder_counts(project):
    write(project, "engine/test_lost.py", PASSING)
    subprocess.run(["git", "init", "--quiet"], cwd=project.path, check=True)
    assert project.runpytest().ret == pytest.ExitCode.OK
    subprocess.run(["git", "add", "engine"], cwd=project.path, check=True)
    assert_fails(project.runpytest(), f"engine/test_lost.py: {UNCOLLECTED}")


def test_git_need_not_be_installed(project, monkeypatch):
    monkeypatch.setenv("PATH", str(project.path))
    write(project, "tests/build/test_lost.py", PASSING)
    assert_fails(project.runpytest(), UNCOLLECTED)


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("-k", "other"),
        ("tests/good",),
        ("tests/test_other.py::test_one",),
        ("--deselect", "tests/good"),
        ("--ignore", "tests/good"),
        ("--ignore-glob", "*good*"),
    ],
)
def test_choosing_some_tests_is_no_fault(project, arguments):
    write(project, "tests/test_other.py", PASSING)
    write(project, "tests/tools.py", "import pytest\n@pytest.fixture\ndef test_data(): pass")
    assert project.runpytest(*arguments).ret == pytest.ExitCode.OK


def test_running_the_last_failures_is_no_fault(project):
    write(project, "tests/test_other.py", "def test_one(): assert False")
    project.runpytest().assert_outcomes(passed=1, failed=1)
    write(project, "tests/test_other.py", PASSING)
    project.runpytest("--last-failed").assert_outcomes(passed=1)


@pytest.mark.parametrize("arguments", [("tests",), ("-k", "good")])
def test_a_lost_file_is_missed_among_chosen_tests_too(project, arguments):
    write(project, "tests/build/test_lost.py", PASSING)
    assert_fails(project.runpytest(*arguments), UNCOLLECTED)


def test_both_guards_work_in_parallel(project):
    write(project, "tests/build/test_lost.py", PASSING)
    write(project, "tests/test_it.py", "import pytest\ndef test_it(): pytest.skip('no reason')")
    result = project.runpytest_subprocess("-p", "xdist", "--numprocesses=2", "--dist=loadfile")
    assert_fails(result, UNCOLLECTED, "A test may skip only if")
    result.assert_outcomes(passed=1, failed=1, errors=1)
