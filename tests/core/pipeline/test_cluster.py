"""A real Dask scheduler and two workers, on loopback."""

import contextlib
import json
import socket
import subprocess
import sys
import time

import distributed
import pytest

from voicebuilder_core import BuildSettings, Progress, ProjectError, build_voice, load_corpus
from voicebuilder_core.pipeline import analysis, dask_cluster

QUICK = BuildSettings(methods=("hmm",), order=12, highest_rate=8000, base="none")


@pytest.fixture
def running(tmp_path):
    """The scheduler's address, and the workers' processes."""

    def start(program, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", "--host", "127.0.0.1"]
        command += [
            "--scheduler-file",
            file,
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        process = stack.enter_context(subprocess.Popen([*command, *options], cwd=tmp_path))
        stack.callback(process.kill)
        return process

    file = tmp_path / "scheduler.json"
    with contextlib.ExitStack() as stack:
        scheduler = start("scheduler", "--port", "0")
        workers = [start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)]
        while not (file.exists() and file.read_text().endswith("}")):
            assert scheduler.poll() is None
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_cluster_that_loses_a_worker_builds_the_same_voice(
    running, tiny_corpus, tmp_path, monkeypatch
):
    class KillOne(Progress):
        def update(self, step, fraction):
            if step == "analysis" and fraction > 0:
                workers[0].kill()

    (address, workers), corpus = running, load_corpus(tiny_corpus)
    build_voice(corpus, tmp_path / "here", settings=QUICK).voice.save(tmp_path / "a")
    monkeypatch.setattr(analysis, "analyse", None)
    build = build_voice(
        corpus, tmp_path / "there", settings=QUICK, dask=address, progress=KillOne()
    )
    build.voice.save(tmp_path / "b")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert workers[0].wait(10) and workers[1].poll() is None

    monkeypatch.setattr(dask_cluster, "REVISION", -1)
    with pytest.raises(ProjectError, match="another version"):
        build_voice(corpus, tmp_path / "old", settings=QUICK, dask=address)


def test_a_scheduler_that_does_not_answer_is_named(tiny_corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(dask_cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(ProjectError, match="no Dask scheduler answers"):
            build_voice(load_corpus(tiny_corpus), tmp_path / "p", settings=QUICK, dask=address)
