import json
import subprocess
import sys

import pytest
import soundfile

from tests.cli.test_commands import run, voice_file  # noqa: F401
from tests.core.export.toy_format import toy_format  # noqa: F401
from tests.hts_engine import TINY_LABELS, tiny_htsvoice
from voicebuilder_core import load_voice

# ruff: noqa: F811

ABOUT = ("--name", "Ann", "--credit", "Read by Zoë", "--license", "CC0")


def test_an_htsvoice_is_written_and_then_speaks(run, voice_file, tmp_path):
    code, output, messages = run("export", voice_file, "-o", "new/a.htsvoice", *ABOUT)
    assert code == 0 and "no licence" not in messages
    assert b"hts_engine -m new/a.htsvoice" in output
    back = load_voice(tmp_path / "new/a.htsvoice")
    assert (back.name, back.credit, back.licence) == ABOUT[1::2]
    labels = run("pronounce", "--labels", "--voice", "new/a.htsvoice", "Hello.")[1]
    (tmp_path / "a.lab").write_bytes(labels)
    for source in (["Hello."], ["--labels", "a.lab"]):
        assert run("say", "new/a.htsvoice", *source, "-o", "a.wav")[0] == 0
        assert soundfile.read(tmp_path / "a.wav")[0].std() > 0.005


def test_a_device_package_keeps_to_the_budget(run, voice_file, tmp_path):
    budget = ("--preset", "small", "--flash", "100KB", "--ram", "20KB", "--phonemes-only")
    options = ("--format", "device", "--c-array", "--method", "hmm", "--json", *budget, *ABOUT)
    code, output, _ = run("export", voice_file, "-o", "chip", *options)
    result, data = json.loads(output), (tmp_path / "chip/voice.bin").read_bytes()
    assert code == 0 and result["method"] == "hmm" and (tmp_path / "chip/voice_data.c").exists()
    assert len(data) < result["size_bytes"] <= 102_400 and result["ram_bytes"] <= 20_480
    assert "Ann\0Read by Zoë\0CC0\0".encode() in data


def test_a_third_party_voice_speaks_labels_and_goes_to_a_device(run, tmp_path):
    (tmp_path / "tiny.htsvoice").write_bytes(tiny_htsvoice())
    (tmp_path / "tiny.lab").write_text(TINY_LABELS)
    assert run("say", "tiny.htsvoice", "--labels", "tiny.lab", "-o", "a.wav")[0] == 0
    assert soundfile.read(tmp_path / "a.wav")[0].std() > 0.005
    code, _, messages = run("say", "tiny.htsvoice", "Hello.", "-o", "a.wav")
    assert code == 1 and "full-context labels" in messages
    code, output, messages = run("export", "tiny.htsvoice", "--format", "device", "-o", "chip")
    assert code == 0 and b"--phonemes" in output and "no licence" in messages


def test_festival_is_a_flag_of_the_htsvoice_format(run, voice_file, tmp_path):
    code, output, _ = run("export", voice_file, "--festival", "--no-gv", "-o", "ann", "--json")
    assert code == 0 and json.loads(output)["format"] == "htsvoice"
    assert b"USE_GV[MCP]:0" in (tmp_path / "ann/hts/ann.htsvoice").read_bytes()


def test_a_new_format_brings_its_own_option(run, voice_file, toy_format, tmp_path):
    listed = run("export", "--help")[1].decode()
    assert "htsvoice|device|toy" in listed and "--shout" in listed
    options = ("--format", "toy", "--shout", "--method", "units", "--json")
    code, output, _ = run("export", voice_file, "-o", "loud", *options)
    assert code == 0 and json.loads(output)["format"] == "toy"
    loud = load_voice(tmp_path / "loud")
    assert (loud.name, loud.methods) == ("SMALL", ("units",))
    assert run("export", voice_file, "-o", "plain.toy")[0] == 0
    assert load_voice(tmp_path / "plain.toy").name == "small"
    code, _, messages = run("export", voice_file, "-o", "a.htsvoice", "--shout")
    assert code == 2 and "is for the format toy" in messages


def test_the_list_of_commands_loads_no_format():
    script = (
        "import atexit, sys; from voicebuilder.cli import main;"
        "atexit.register(lambda: print(*sys.modules)); main(['--help'])"
    )
    words = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "voicebuilder.cli.export" in words and "voicebuilder_core.export" not in words


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ("-o out", 2, "Give --format"),
        ("-o out --format mp3", 2, "htsvoice or device"),
        ("-o out --format htsvoice --ram 48KB", 2, "is for the format device"),
        ("-o out --format device --festival", 2, "is for the format htsvoice"),
        ("-o out --format device --ram lots", 2, "is not a size"),
        ("-o out --format device --mips nan", 2, "above 0"),
        ("-o out --format device --ram 0", 2, "above 0"),
        ("-o out --format device --preset huge", 2, "tiny, small, standard, large"),
        ("-o out --format device --ram 1KB", 2, "Nothing fits"),
        ("-o out --format htsvoice --method units", 2, "can be exported"),
        ("-o small.voice --format htsvoice", 1, "would replace the voice"),
        ("-o other.voice --format htsvoice", 1, "ends in .htsvoice"),
        ("-o . --format htsvoice", 1, "is a folder"),
        ("-o small.voice/out --festival", 1, "small.voice/out"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(run, voice_file, tmp_path, options, code, message):
    result = run("export", voice_file, *options.split())
    assert result[0] == code and message in result[2]
    assert [path.name for path in tmp_path.iterdir()] == [voice_file]
