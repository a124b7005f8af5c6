import json

import pytest

from tests.cli.test_commands import run, voice_file  # noqa: F401

# ruff: noqa: F811


def phones(output):
    return [word["phones"] for word in json.loads(output)["sentences"][0]["words"]]


def test_pronounce_takes_a_language_letters_or_a_lexicon(run, tmp_path):
    (tmp_path / "own.dict").write_text("Jean  ʒ ˈã\n", encoding="utf-8")
    _, output, _ = run("pronounce", "ach Jean", "--language=de", "--lexicon=own.dict", "--json")
    assert phones(output) == [["a", "x"], ["ʒ", "ã"]]
    _, output, messages = run("pronounce", "bá 7", "--language=yo", "--json")
    assert phones(output) == [["b", "á"]] and "no rules" in messages and "skipped: 7" in messages
    _, output, _ = run("pronounce", "ach", "--language=de", "--labels")
    assert b"a-x2+pau" in output
    assert json.loads(run("pronounce", "--languages", "--json")[1])["languages"]["de"] == "German"


def test_say_takes_a_lexicon(run, voice_file, tmp_path):
    (tmp_path / "own.dict").write_text("ZORB  K IY1\n")
    with_entry = run("say", voice_file, "zorb", "--lexicon=own.dict", "-o", "-")[1]
    assert with_entry and with_entry == run("say", voice_file, "key", "-o", "-")[1]


def test_a_wrong_language_or_lexicon_stops_a_build_before_it_starts(run, tmp_path):
    code, _, messages = run("build", "missing", "-o", "a.voice", "--language=Germn")
    assert code == 1 and 'Did you mean "de"' in messages
    (tmp_path / "own.dict").write_text("ZORB  Z QQ B\n")
    code, _, messages = run("check", "missing", "--lexicon=own.dict")
    assert code == 1 and "own.dict, line 1" in messages and not (tmp_path / "a.project").exists()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("# Plan\n1. **Go** 👍\n2. Press Ctrl+C", ()),
        ('<speak>A <sub alias="cat">dog</sub>\n<x:y a="b">& 𓀀</x:y></speak>', ()),
        ("the\napple, Niamh", ("--no-lines", "--punctuation=all", "--sounds-like=Niamh=neev")),
        ("?", ()),
    ],
)
def test_pronounce_shows_what_say_says(run, voice_file, tmp_path, text, options):
    saying = ("-o", "a.wav", "--timestamps=a.json", "--method=hmm")
    _, _, told_by_say = run("say", voice_file, *saying, *options, stdin=text.encode())
    _, output, told = run("pronounce", text, "--voice", voice_file, "--json", *options)
    said = json.loads((tmp_path / "a.json").read_text())
    shown = [word for line in json.loads(output)["sentences"] for word in line["words"]]
    assert [word["word"] for word in shown] == [word["word"] for word in said["words"]]
    spoken = [one["phone"] for one in said["phones"] if one["phone"] != "pau"]
    assert [phone for word in shown for phone in word["phones"]] == spoken
    for messages in (told, told_by_say):
        assert ("<x:y>" in messages and "𓀀" in messages) == ("𓀀" in text)


def test_pronounce_shows_a_sounds_like_spelling(run):
    _, output, _ = run("pronounce", "--sounds-like", "Siobhan=shiv-AWN", "--json")
    assert phones(output) == [["sh", "ih", "v", "ao", "n"]]
    code, _, messages = run("pronounce", "Hi", "--sounds-like", "win")
    assert code == 1 and "Nguyen=win" in messages
