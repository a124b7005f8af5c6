"""Damaged voices and arbitrary text, under AddressSanitizer and UBSan."""

import random

import pytest

from tests.core.export.device import programs
from tests.core.text.english.test_normalisation import READINGS
from voicebuilder_core.export.device.sections import HEADER_BYTES, Section, split_sections

OK, NOT_A_VOICE, OTHER_VERSION, TRUNCATED, CORRUPT = range(5)
TEXT, PHONEMES, CHANGES = b"\0", b"\1", b"\2"  # the modes of fuzz.c


def statuses(probe, mode, voice_bin, records):
    return [int(line) for line in programs.probe_lines(probe, mode, voice_bin, records)]


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :]


def test_a_truncated_or_changed_voice_gives_its_error(probe, tiny):
    data, rng = tiny.read_bytes(), random.Random(1)
    cases = [
        (data, OK),
        (data + b"\xff" * 100, OK),
        *((data[:size], NOT_A_VOICE) for size in range(4)),
        *((data[:size], TRUNCATED) for size in [*range(4, 80), len(data) // 2, len(data) - 1]),
        (flipped(data, 0), NOT_A_VOICE),
        (flipped(data, 4), OTHER_VERSION),
        (flipped(data, 11), TRUNCATED),
        *((flipped(data, at), CORRUPT) for at in (12, 16, HEADER_BYTES, len(data) - 1)),
        *((flipped(data, rng.randrange(16, len(data))), CORRUPT) for _ in range(10)),
    ]
    assert statuses(probe, "open", tiny, [one for one, _ in cases]) == [one for _, one in cases]
    for damaged in (one for one, status in cases if status):
        with pytest.raises(ValueError, match=r"header|version|cut short|checksum"):
            split_sections(damaged)


def test_a_voice_with_a_mended_checksum_cannot_lead_the_runtime_astray(probe, tiny):
    rng = random.Random(2)

    def changes(section, count, reach):
        own = (
            bytes([section, *rng.randrange(reach).to_bytes(3, "little"), rng.randrange(256)])
            for _ in range(count)
        )
        return CHANGES + b"".join(own)

    sizes = ((1, 12), (3, 60), (2000, 1 << 24))
    inputs = [changes(section, *size) for section in range(len(Section) + 1) for size in sizes]
    found = statuses(probe, "fuzz", tiny, inputs)
    assert CORRUPT in found and found.count(OK) > len(found) / 2


def test_any_bytes_are_safe_as_text_and_as_phonemes(probe, tiny):
    rng = random.Random(3)
    pieces = [word.encode() for word in READINGS.split() if not word.islower()]
    pieces += [b" ", b"\n", b"'", b"\xe2\x80", b"\xff", b"9" * 40, b"z" * 70, b".", b"-", b"a."]
    sounds = [
        b"aa ",
        b"'t ",
        b"k2 ",
        b". ",
        b"|",
        b"|? ",
        b"~",
        b"{det} ",
        b"aa " * 70,
        b"s | " * 50,
    ]
    inputs = [
        *(TEXT + b"".join(rng.choices(pieces, k=rng.randrange(25))) for _ in range(120)),
        *(TEXT + rng.randbytes(80) for _ in range(30)),
        *(TEXT + piece * 120 for piece in (b"(", b"1,", b"A.", b"$9", b"\xc2\xbd", b"w'")),
        *(PHONEMES + b"".join(rng.choices(sounds, k=rng.randrange(20))) for _ in range(60)),
        *(PHONEMES + rng.randbytes(20) for _ in range(30)),
    ]
    assert set(statuses(probe, "fuzz", tiny, inputs)) == {OK}


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["missing.bin", "Hi.", "-"], 1, "missing.bin: No such file"),
        (["Makefile", "Hi.", "-"], 1, "Makefile: This is no device voice"),
        (["--phonemes", "voice.bin", "hh qq", "-"], 1, "lacks one of these phones"),
        (["voice.bin", "…", "out.wav"], 1, "nothing to speak"),
        (["voice.bin", "東京", "out.wav"], 1, "are skipped: 2, from 東 on"),
        (["voice.bin", "Go 😀", "-"], 0, "are skipped: 1, from 😀 on"),
        (["voice.bin", "caf\udce9 noir", "out.wav"], 1, "not UTF-8"),
        (["--rate", "fast", "voice.bin", "Hi.", "-"], 2, "Usage"),
    ],
)
def test_speak_names_the_problem(speak, package, arguments, code, message):
    result = programs.run([speak, *arguments], folder=package)
    assert result.returncode == code and message in result.stderr.decode()
    assert not (package / "out.wav").exists()
