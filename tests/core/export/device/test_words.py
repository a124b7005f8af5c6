"""The runtime's words against the desktop's, under the sanitisers."""

import random
from dataclasses import replace

import pytest

from tests.core.export.device.programs import device_words
from tests.core.text.normalising.test_properties import SIGNS, line
from voicebuilder_core.export.device import tables
from voicebuilder_core.export.device.rule_tables import rule_tables
from voicebuilder_core.export.device.sections import Section, join_sections, split_sections
from voicebuilder_core.text.languages import front_end

TEXTS = """
It pays $25/hr, or USD 20, C$15, €3.5bn, ₩5000, ₹2,50,000, 20 EUR, $-5 and $10-$15.
The $5 is mine, the 5 kg bag, $105.75, 1 kg, $1.5-2 million, 3 in 4, 6 in/s.
Open Mon-Fri 9am - 5pm, 10:00–14:00, between 3-5 days, Jan-Mar, March 3-5, 3-5 May, 1990-95.
It took 1:02:03, with 3:45 left, or 1h 30m 15s. Wait 30s. We left at 5.30pm.
On 1/2/2005, on 3/14 and at 2025-06-01T14:05:09Z, 1,005 came.
A 10-km race, 5 m², 9.8 m/s², 5 sq ft, 1013 hPa, 10 kΩ, 3 mg/dL, 5'11", 12V, 50%-60%.
Call 911 or 1-800-555-0199 x12, +44 20 7946 0958, 1-800-FLOWERS. Your code is 482913.
Flight BA 249, room 237, A320, 1080p, 4K, 2.5M users, 1e-5, 192.168.1.1
221 N. Main St., Apt. 4B, St. Louis, MO 63101, or 1600 Oak Ave NW, Salem, OR.
Ann Lee, MD, of 10 Elm Ln., London SW1A 2AA, is in Ottawa, ON K1A 0B1.
Rated 4.5/5, 3/4 cup, 1/2 mile, 1 1/2 lb, 120/80 mmHg, 16:9, John 3:16, won 3-1.
x<=y, x!=y, n ≠ 5, a =\u0338 b, 7 - 2 = 5, 3 x 4, 10x, 2^10, 10⁻¹², πr², √16, 7−2, −7
iOS, Wi-Fi, c/o, N/A, ASAP, WWII, c. 1900, Ft. Worth, on Sat, in Feb, MP3, A → B, 5 -> 6
She said [he] found a <Sword> in Hawaiʻi, << yes >>, [laughs] (see a.com/b) λόγος 東京 😀
"""
TEXTS = TEXTS.strip().splitlines()
MEANINGFUL = f"{SIGNS}*_|/^→😀я"


def desktop_words(reader, text):
    return [word.text for word in reader.read(text).words]


def with_tables(tiny, voice, path):
    sections = split_sections(tiny.read_bytes())
    path.write_bytes(
        join_sections(sections | {Section.TABLES: tables.pack_tables(voice, text=True)})
    )
    return path


@pytest.mark.parametrize("language", ["en", "en-AU"])
def test_it_says_the_desktops_words(probe, tiny, voice, language, tmp_path):
    voice_bin = with_tables(tiny, replace(voice, language=language), tmp_path / "voice.bin")
    reader = front_end(language)
    for text, (words, _) in zip(TEXTS, device_words(probe, voice_bin, TEXTS), strict=True):
        assert words == desktop_words(reader, text)


def test_a_character_that_the_desktop_heeds_is_heard_or_counted(probe, tiny):
    """Each text has a twin, in which one digit differs or one sign or word is missing."""
    rng, reader, pairs = random.Random(1), front_end(), []
    for _ in range(300):
        text = line(rng, 2)
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(MEANINGFUL) + text[at:]
        at = rng.choice([n for n, c in enumerate(text) if c.isalnum() or c in MEANINGFUL])
        other = ("3" if text[at] == "2" else "2") if text[at].isdecimal() else " "
        pairs.append((text, text[:at] + other + text[at + 1 :]))
    texts, twins = zip(*pairs, strict=True)
    found = zip(device_words(probe, tiny, texts), device_words(probe, tiny, twins), strict=True)
    for (text, twin), (own, twins_own) in zip(pairs, found, strict=True):
        assert own[1] == sum(map(text.count, reader.unspeakable(text))), text
        is_heeded = desktop_words(reader, text) != desktop_words(reader, twin)
        assert own != twins_own or not is_heeded, (text, twin)


def test_the_longest_amounts_lose_no_word_at_a_sentences_limit(probe, tiny):
    amount = "$111,111,111,111.111-777,777,777,777.777 million/hr"
    texts = [f"{'go ' * count}{amount} on" for count in (0, 39)]
    (alone, _), (late, _) = device_words(probe, tiny, texts)
    assert alone == desktop_words(front_end(), texts[0]) and late == ["go"] * 39 + alone


def test_a_voice_without_the_later_tables_loses_no_word(probe, tiny, voice, tmp_path, monkeypatch):
    """The first release wrote none of them, and named these signs only for addresses."""
    first = {
        table: own for table, own in rule_tables("en").items() if not b"Q" <= table.value <= b"Z"
    }
    signs = first[tables.DeviceTable.SYMBOL]
    first[tables.DeviceTable.SYMBOL_NAME] |= {sign: signs.pop(sign) for sign in "<>#~^\\/"}
    monkeypatch.setattr(tables, "rule_tables", lambda _: first)
    voice_bin = with_tables(tiny, voice, tmp_path / "voice.bin")
    ((words, _),) = device_words(probe, voice_bin, ["The $5 is < 3 kg, Salem, OR"])
    assert " ".join(words) == "the five dollars is less than three kilograms salem o r"
