"""Whatever stops a build, finished work and the previous voice outlast it."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from voicebuilder.cli import main
from voicebuilder_core import BuildSettings, ProjectError, build_voice, load_corpus
from voicebuilder_core.corpus.loading import load_with
from voicebuilder_core.pipeline import analysis
from voicebuilder_core.project import remembered_files
from voicebuilder_core.project.folder import Project

QUICK = BuildSettings(methods=("hmm",), order=12, highest_rate=8000, base="none")


@pytest.fixture
def built(tiny_corpus, tmp_path):
    """A finished project whose corpus has since lost a recording."""
    build_voice(load_corpus(tiny_corpus), tmp_path / "a.project", settings=QUICK)
    for path in tiny_corpus.glob("take_03.*"):
        path.unlink()
    return Project(tmp_path / "a.project")


def test_twenty_kills_give_the_voice_of_an_unbroken_build(tiny_corpus, small_project, tmp_path):
    command = [sys.executable, "-m", "tests.core.pipeline.killing", tiny_corpus, tmp_path]
    subprocess.run(command, check=True, cwd=Path(__file__).parents[3], timeout=600)
    assert (tmp_path / "resumed.voice").read_bytes() == (tmp_path / "unbroken.voice").read_bytes()
    assert not list((tmp_path / "resumed" / "cache").rglob("*.partial"))


def test_ctrl_c_stops_within_two_seconds_and_leaves_no_process(small_corpus, tmp_path):
    command = [sys.executable, "-m", "voicebuilder", "build", small_corpus, "-o", tmp_path / "a"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, process_group=0) as process:
        assert any("Analysing" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        sent = time.monotonic()
        rest = process.stderr.readline()
        while rest and "Stopped" not in rest:
            rest = process.stderr.readline()
        assert time.monotonic() - sent < 2 and "resume" in rest
        assert process.wait(30) == 130
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_a_full_disk_is_named(built, tiny_corpus):
    import resource

    corpus, limits = load_corpus(tiny_corpus), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(ProjectError, match=r"cannot be written.*free space"):
            build_voice(corpus, built.folder, settings=QUICK)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert built.last_build().used == 4 and not list(built.folder.rglob("*.partial"))
    assert build_voice(corpus, built.folder, settings=QUICK).used == 3


@contextlib.contextmanager
def without_privilege():
    """Root may write anywhere."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


def test_a_read_only_project_is_named_and_still_speaks(built, tiny_corpus):
    corpus = load_corpus(tiny_corpus)
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(shutil.copytree(built.folder, f"{folder}/a.project")))
        for path in (Path(folder), *Path(folder).rglob("*")):
            path.chmod(0o555)
        with without_privilege():
            with pytest.raises(ProjectError, match="folder that you may write to"):
                build_voice(corpus, project.folder, settings=QUICK)
            assert project.last_build().used == 4


def test_a_worker_out_of_memory_is_named(built, tiny_corpus, monkeypatch, capsys):
    def die(*_, **__):
        raise MemoryError

    monkeypatch.setattr(analysis, "analyse", die)
    with pytest.raises(SystemExit, match="1"):
        main(["build", str(tiny_corpus), "-o", str(built.folder.with_suffix(".voice"))])
    assert "ran out of memory" in capsys.readouterr().err
    assert built.last_build().used == 4


def test_damage_to_any_result_is_repaired(tiny_corpus, tmp_path):
    def saved():
        build_voice(corpus, tmp_path / "p", settings=QUICK).voice.save(tmp_path / "v")
        return (tmp_path / "v").read_bytes()

    corpus = load_corpus(tiny_corpus)
    wanted = saved()
    for path in (tmp_path / "p" / "last-build", *(tmp_path / "p" / "cache").glob("*/*")):
        data = bytearray(path.read_bytes())
        data[len(data) // 2] ^= 0xFF
        path.write_bytes(data)
    assert saved() == wanted


def test_only_changed_files_are_decoded_again(built, tiny_corpus, monkeypatch):
    def load():
        with remembered_files.remembered_files(built) as inspect:
            return load_with(inspect, tiny_corpus)

    first, decoded, inspect_pair = load(), [], remembered_files.inspect_pair
    monkeypatch.setattr(
        remembered_files,
        "inspect_pair",
        lambda pair, **k: decoded.append(pair.id) or inspect_pair(pair, **k),
    )
    assert load() == first and not decoded
    shutil.copy2(tiny_corpus / "take_00.wav", tiny_corpus / "take_01.wav")
    assert load() == load_corpus(tiny_corpus) != first and decoded == ["take_01"]


def test_the_hmm_voice_is_offered_while_the_rest_trains(tiny_corpus, tmp_path):
    corpus, offered = load_corpus(tiny_corpus), []
    settings = BuildSettings(
        methods=("hmm", "trajectory"), order=12, highest_rate=8000, base="none"
    )
    for _ in range(2):
        build_voice(corpus, tmp_path / "p", settings=settings, on_voice=offered.append)
    assert [voice.methods for voice in offered] == [("hmm",)]
