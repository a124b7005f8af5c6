import io
import json
import shutil
import subprocess
import sys

import numpy as np
import pytest
import soundfile

from tests.core.corpus.laid_out import TWO_TEXTS, lay_out
from voicebuilder.cli import main
from voicebuilder_core import load_voice, synthesize
from voicebuilder_core.text.hts_labels import read_labels


@pytest.fixture
def run(capsysbinary, monkeypatch, tmp_path):
    """Runs a command in `tmp_path`, and gives its exit code, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        output, messages = capsysbinary.readouterr()
        return stopped.value.code, output, messages.decode()

    return run


@pytest.fixture
def voice_file(voice, tmp_path):
    voice.save(tmp_path / "small.voice")
    return "small.voice"


def test_check_build_and_evaluate(run, small_corpus, small_project, voice, tmp_path):
    corpus = shutil.copytree(small_corpus, tmp_path / "corpus")
    shutil.copytree(small_project.folder, tmp_path / "my.project")
    (corpus / "empty.wav").touch()
    (corpus / "empty.txt").write_text("Nothing here.")
    (tmp_path / "ids.txt").write_text("take_07|text\ntake_21\n")

    code, output, _ = run("check", corpus, "--json")
    checked = json.loads(output)
    assert code == 0 and len(checked["utterances"]) == 40
    assert set(checked["utterances"][0]) == {"id", "text", "seconds"}
    assert [p["id"] for p in checked["problems"] if p["severity"] == "error"] == ["empty"]

    options = ("--test-ids=ids.txt", "--labels-dir=labels", "--credit=Al", "--default-method=hmm")
    code, output, messages = run("build", corpus, "-o", "my.voice", *options, "--json")
    built = json.loads(output)
    assert (code, built["used"], built["excluded"][0]["id"]) == (0, 38, "empty")
    assert all(stage["cached"] for stage in built["stages"].values())
    assert built["bases"] and built["clarity_percent"]["hmm"] > 75 and not built["clarity_warning"]
    assert "empty.wav" in messages and "100%" in messages
    assert (load_voice("my.voice").credit, load_voice("my.voice").default_method) == ("Al", "hmm")
    labels = read_labels(tmp_path / "labels" / "take_00.lab", voice.phone_set)
    assert labels.times_ms[-1] == pytest.approx(1000 * checked["utterances"][0]["seconds"], abs=300)

    code, output, _ = run("evaluate", "my.project", "--json")
    keys = {
        "mcd_db",
        "f0_rmse_cents",
        "vuv_f_score",
        "duration_rmse_ms",
        "gv_ratio",
        "clarity_percent",
    }
    assert code == 0 and keys <= set(json.loads(output)["methods"]["hmm"])


def test_check_asks_which_column_and_says_which_it_took(run, tmp_path):
    lay_out(tmp_path / "ann", {"a.txt": TWO_TEXTS})
    archive = shutil.make_archive(tmp_path / "ann", "zip", tmp_path / "ann")
    for command in (("check", archive), ("build", archive, "-o", "a.voice")):
        code, _, messages = run(*command, "--language", "x-ann", "--text-column", "9")
        assert code == 1 and "Choose with --text-column" in messages
    assert not (tmp_path / "a.project").exists()
    _, output, _ = run("check", archive, "--text-column", "3")
    assert b"The text is from a.txt (ids in column 1, text in column 3)." in output
    (taken,) = json.loads(run("check", "ann", "--text-column", "2", "--json")[1])["transcripts"]
    assert taken == {"file": "a.txt", "id_column": "1", "text_column": "2", "speaker_column": ""}


def test_file_pipe_and_standard_input_give_the_same_speech(run, voice, voice_file):
    text = "It costs $4.50 at the café."
    assert run("say", voice_file, text, "-o", "a.wav", "--timestamps", "times.json")[0] == 0
    saved, rate = soundfile.read("a.wav", dtype="int16")
    assert rate == voice.rate
    np.testing.assert_allclose(saved / 32767, synthesize(voice, text), atol=1e-4)
    for encoding in ("utf-8", "utf-16"):
        assert run("say", voice_file, "-o", "-", stdin=text.encode(encoding))[1] == saved.tobytes()
    with open("times.json", encoding="utf-8") as file:  # noqa: PTH123
        times = json.load(file)
    assert [word["word"] for word in times["words"]][2:4] == ["four", "dollars"]
    assert times["phones"][-1]["end"] == pytest.approx(len(saved) / rate)


def test_labels_from_pronounce_can_be_spoken(run, voice, voice_file, tmp_path):
    labels = run("pronounce", "Thank you.", "--labels", "--voice", voice_file)[1]
    (tmp_path / "a.lab").write_bytes(labels)
    assert run("say", voice_file, "--labels", "a.lab", "-o", "a.wav")[0] == 0
    assert soundfile.info("a.wav").frames == pytest.approx(
        len(synthesize(voice, "Thank you.")), rel=0.1
    )


def test_batch_keeps_files_in_the_folder_and_goes_past_a_bad_line(run, voice_file, tmp_path):
    (tmp_path / "prompts.txt").write_text("a|One.\nmute|...\n../up|Two.\n")
    code, _, messages = run("say", voice_file, "--batch", "prompts.txt", "--out-dir", "out")
    assert code == 1 and '"mute"' in messages
    assert (tmp_path / "out" / "a.wav").is_file() and len(list((tmp_path / "out").iterdir())) == 2
    assert not (tmp_path / "up.wav").exists()


def test_pronounce_gives_one_entry_for_each_line(run):
    sentences = json.loads(run("pronounce", "Dr. Blorvick\n\n29th", "--json")[1])["sentences"]
    assert [[w["word"] for w in s["words"]] for s in sentences] == [
        ["doctor", "blorvick"],
        [],
        ["twenty", "ninth"],
    ]
    assert sentences[2]["words"][1]["phones"] == ["n", "ay", "n", "th"]
    assert [word["guessed"] for word in sentences[0]["words"]] == [False, True]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["say", "absent.voice", "Hi.", "-o", "a.wav"], 1, "absent.voice: cannot be read"),
        (["say", "small.voice", "𓀀", "-o", "a.wav"], 1, "nothing that this voice can say"),
        (["say", "small.voice", "<speak>Hi", "-o", "a.wav"], 1, "line 1, column"),
        (["say", "small.voice", "Hi.", "-o", "small.voice/a.wav"], 1, "cannot be written"),
        (["say", "small.voice", "Hi.", "-o", "small.voice"], 1, "would replace"),
        (["say", "small.voice", "Hi.", "--rate", "9"], 2, "from 0.25 to 4"),
        (["say", "small.voice", "--batch", "p.txt"], 2, "go together"),
        (["check", "nowhere"], 1, "nowhere"),
        (["build", "nowhere"], 2, "--output"),
        (["evaluate", "."], 1, "not a project"),
        (["pronounce", "Hi", "--language", "Gemran"], 1, "German"),
        (["biuld"], 2, "No such command"),
    ],
)
def test_mistakes_get_a_message_and_an_exit_code(
    run, voice_file, tmp_path, arguments, code, message
):
    found, output, messages = run(*arguments)
    assert (found, output) == (code, b"") and message in messages
    assert not (tmp_path / "a.wav").exists()


def test_speech_leaves_the_pipe_before_the_text_has_ended(voice_file, tmp_path):
    command = [sys.executable, "-m", "voicebuilder", "say", str(tmp_path / voice_file), "-o", "-"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:
        process.stdin.write(b"This is the first sentence. This is the second, and it goes on ")
        process.stdin.flush()
        assert len(process.stdout.read(16000)) == 16000
        process.stdout.close()  # as `head` would
        process.stdin.close()
        assert process.stderr.read() == b""
