import json
from pathlib import Path

import pytest

from tests.core.corpus.recordings import speech, write
from tests.core.transcription.fakes import FakeRecogniser, hearing, record
from voicebuilder.cli import main
from voicebuilder_core.facade import transcribing


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    record(tmp_path / "takes", "a.wav", "b.wav")

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(list(arguments))
        return stopped.value.code, *capsys.readouterr()

    return run


def test_it_announces_the_download_and_writes_a_list_that_check_reads(run, monkeypatch, capsys):
    def load(*_, **__):
        assert "some/model (3 MB) will be downloaded from hub.example" in capsys.readouterr().err
        return FakeRecogniser({11: hearing("Guten Tag.", 0.1)}, spoken="de")

    download = transcribing.Download("some/model", "hub.example", Path("cache"), {"w": 3_000_000})
    monkeypatch.setattr(transcribing, "find_model", lambda _: download)
    monkeypatch.setattr(transcribing, "load_recogniser", load)
    write(Path("takes/quiet.wav"), 0 * speech())
    code, out, err = run("transcribe", "takes", "-o", "out/my list.csv")
    assert code == 0 and "build 'out/my list.csv' --language de" in err
    assert out.splitlines()[:2] == [
        "No text: quiet: No speech was heard.",
        'Doubtful: b: Least sure of "Tag".',
    ]
    monkeypatch.setattr(transcribing, "load_recogniser", lambda *_, **__: None)
    monkeypatch.setattr(transcribing, "transcribe", lambda *_, **__: None)
    assert run("transcribe", "takes", "-o", "out/my list.csv")[1] == out  # the reasons are kept
    checked = json.loads(run("check", "out/my list.csv", "--json")[1])
    assert {each["id"] for each in checked["utterances"]} == {"a", "b"}


def test_the_extra_is_named_when_it_is_missing_and_needed(run, monkeypatch):
    monkeypatch.setattr("voicebuilder_core.transcription.models._PACKAGES", ("not_installed",))
    code, _, err = run("transcribe", "takes", "-o", "list.csv")
    assert code == 1 and 'the extra "transcribe"' in err and not Path("list.csv").exists()
    Path("list.csv").write_text("a|One.\nb|Two.\n")
    code, out, _ = run("transcribe", "takes", "-o", "list.csv", "--json")
    assert code == 0 and [line["text"] for line in json.loads(out)["lines"]] == ["One.", "Two."]


def test_check_advises_it_where_there_is_no_text(run):
    assert "voicebuilder transcribe" in run("check", "takes")[2]
