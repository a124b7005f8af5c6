import gc
import os
import shutil
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QSettings

from tests.app.audio.fake_device import device  # noqa: F401
from tests.app.driving import built_window, kept_windows, window  # noqa: F401
from voicebuilder.app import workers


@pytest.fixture(scope="session")
def own_screen():
    """Windows of two test processes would take the focus from each other on a shared one."""
    if not shutil.which("Xvfb"):
        if sys.platform == "linux":
            os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        return
    # It ends when its last client does. Ending it sooner would abort Qt.
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-terminate"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    os.environ.update(DISPLAY=f":{int(server.stdout.readline())}", QT_QPA_PLATFORM="xcb")


@pytest.fixture(scope="session", autouse=True)
def qapp(own_screen, qapp):
    return qapp


@pytest.fixture(autouse=True)
def private_folders(tmp_path_factory, monkeypatch):
    """Settings and projects go to a folder of the test's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home / "config"))
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, **_: home / "data" / name)
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: home / "Documents")
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home / "config"))
    return home


@pytest.fixture(autouse=True)
def no_leaked_threads():
    """Also collects garbage here alone: a worker that did so would destroy Qt's objects."""
    before = set(threading.enumerate())
    gc.disable()
    yield
    workers.cancel_all()
    workers.wait_for_all()
    started = [
        thread
        for thread in set(threading.enumerate()) - before
        if not isinstance(thread, threading._DummyThread)  # a C library's, which cannot be joined
    ]
    for thread in started:
        thread.join(5)
    gc.collect(1)
    gc.enable()
    assert not [thread.name for thread in started if thread.is_alive()]
