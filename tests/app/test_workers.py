import threading

import pytest
import shiboken6
from PySide6.QtCore import QObject

from voicebuilder.app import workers
from voicebuilder_core import CorpusError, Progress


class Listener(Progress):
    def __init__(self):
        self.calls, self.threads = [], set()

    def note(self, *arguments):
        self.calls.append(arguments)
        self.threads.add(threading.current_thread())

    update = point = message = note


@pytest.fixture
def parent(qapp):
    return QObject()


def run(work, parent, listener):
    return workers.run_in_background(
        work,
        on_result=lambda result: listener.note("result", result),
        on_error=lambda message: listener.note("error", message),
        on_cancelled=lambda: listener.note("cancelled"),
        listener=listener,
        parent=parent,
    )


def test_reports_come_thinned_in_order_on_the_gui_thread(qtbot, parent):
    def work(progress):
        for number in range(1001):
            progress.update("a", number / 1000)
        progress.point("a", "training", 2.0)
        progress.point("a", "training", 2.0)
        return threading.current_thread() is threading.main_thread()

    listener = Listener()
    job = run(work, parent, listener)
    workers.wait_for_all()
    qtbot.waitUntil(lambda: not job.running)
    assert listener.calls == [("a", 0), ("a", 1), *[("a", "training", 2.0)] * 2, ("result", False)]
    assert listener.threads == {threading.main_thread()}


@pytest.mark.parametrize(
    ("error", "expected"),
    [
        (CorpusError("Mend it."), "Mend it."),
        (PermissionError(13, "Permission denied", "a.wav"), "a.wav: Permission denied"),
        (KeyError("x"), "fault in Voicebuilder: KeyError('x')"),
    ],
)
def test_errors_become_messages(qtbot, parent, error, expected):
    def work(_):
        raise error

    listener = Listener()
    job = run(work, parent, listener)
    qtbot.waitUntil(lambda: not job.running)
    [(kind, message)] = listener.calls
    assert kind == "error" and expected in message


def test_a_cancelled_job_gives_no_result(qtbot, parent):
    listener = Listener()
    job = run(lambda _: 1, parent, listener)
    job.cancel()
    qtbot.waitUntil(lambda: not job.running)
    assert listener.calls == [("cancelled",)]


def test_work_is_cancelled_with_its_parent(parent):
    gone, seen = threading.Event(), []
    run(lambda progress: gone.wait(30) and seen.append(progress.cancelled()), parent, Listener())
    shiboken6.delete(parent)
    gone.set()
    workers.wait_for_all()
    assert seen == [True]
