"""The order of the test files, which keeps every worker of pytest-xdist busy to the end."""

from collections import defaultdict
from enum import IntEnum, auto


class _Turn(IntEnum):
    BUILDS_THE_PROJECT = auto()
    ENGINE = auto()  # work for the others meanwhile, which would else wait for the project
    OWN_BUILDS = auto()
    USES_THE_PROJECT = auto()
    QUICK = auto()  # last, so that no worker is left alone with a long file


def in_order(items):
    """A file's tests stay together, and in their order."""
    by_file = defaultdict(list)
    for item in items:
        by_file[item.path].append(item)
    turns = {path: _turn(own) for path, own in by_file.items()}
    # Its first test must ask for the project, and it must be too long for xdist to queue another.
    for path, own in by_file.items():
        if "small_project" in own[0].fixturenames and len(own) > 2:
            turns[path] = _Turn.BUILDS_THE_PROJECT
            break
    return [item for path in sorted(by_file, key=turns.get) for item in by_file[path]]


def _turn(items):
    fixtures = {name for item in items for name in item.fixturenames}
    if "small_project" in fixtures:
        return _Turn.USES_THE_PROJECT
    if "small_corpus" in fixtures:
        return _Turn.OWN_BUILDS
    is_engine = items[0].nodeid.startswith(("tests/core/", "tests/formats/", "tests/fuzz/"))
    return _Turn.ENGINE if is_engine else _Turn.QUICK
