"""A local file in headless Chromium, driven over its debugging pipe, with no network."""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import threading

from tests.needs import need

PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0
OPTIONS = (
    "--headless",
    *(["--no-sandbox"] if IS_ROOT else []),  # it does not start as root otherwise
    "--disable-gpu",
    "--mute-audio",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--remote-debugging-pipe",
)
PATIENCE_SECONDS = 120


class Tab:
    """events: all that the browser has told of its own accord."""

    def __init__(self, process):
        self._process, self._unread, self._session, self.events = process, b"", {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)

    def call(self, method, **params):
        message = {"id": 1, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while "id" not in (answer := self._read()):
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, path, *, width):
        screen = {"width": width, "height": 720, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **screen)
        self.call("Log.enable")
        self.call("Page.enable")
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self._read()

    def value(self, expression):
        how = {"awaitPromise": True, "returnByValue": True, "userGesture": True}
        answer = self.call("Runtime.evaluate", expression=expression, **how)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def _read(self):
        while b"\0" not in self._unread:
            data = self._process.stdout.read(1 << 20)
            assert data, "the browser has gone"
            self._unread += data
        message, self._unread = self._unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]


@contextlib.contextmanager
def browser():
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    need(program, "chromium")
    on_its_pipes = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", program, *OPTIONS]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        subprocess.Popen([*on_its_pipes, f"--user-data-dir={profile}"], **pipes) as process,
    ):
        watchdog = threading.Timer(PATIENCE_SECONDS, process.kill)
        watchdog.start()
        try:
            yield Tab(process)
        finally:
            watchdog.cancel()
            process.terminate()
