from types import SimpleNamespace

from tests.ordering import in_order


def file_of(path, *fixtures):
    return [
        SimpleNamespace(path=path, nodeid=f"tests/{path}::{number}", fixturenames=[fixture])
        for number, fixture in enumerate(fixtures)
    ]


def test_the_project_is_begun_first_and_quick_files_come_last_with_no_test_lost():
    quick = file_of("app/test_quick.py", "qtbot", "tmp_path")
    user = file_of("app/test_user.py", "qtbot", "small_project", "qtbot")
    own = file_of("test_own.py", "small_corpus")
    first = file_of("core/test_first.py", "small_project", "tmp_path", "tmp_path")
    engine = file_of("core/test_engine.py", "tmp_path")
    assert in_order(quick + user + own + first + engine) == first + engine + own + user + quick
