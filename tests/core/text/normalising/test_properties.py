"""What holds for any text in every language. The texts are seeded, so a failure repeats."""

import random
import re
import subprocess
import sys
from pathlib import Path

import espeakng_loader
import pytest

from voicebuilder_core.text.general import espeak
from voicebuilder_core.text.languages import front_end, language_names

WITH_GRAMMARS = ["en", "en-GB", "de", "fr", "es", "it", "pt-BR", "pl", "ru", "zh", "ko"]
WITHOUT_RULES = ["yo", "sm", "x-own"]
SIGNS = "%‰&§@+=<>±×÷−≠≤≥≈√∞∑€$£¥₹₽₿°©†☃"
SHAPES = (
    *(
        "#",
        "##",
        "####",
        "-#",
        "−##",
        "#.#",
        "##,#",
        "#.###,##",
        "#,###.##",
        "# ###",
        "#-##",
        "#/#",
    ),
    *("1#:3#", "1#.0#.20##", "20##-0#-1#", "$#.##", "## €", "##%", "# km", "## °C", "#h 2#m", "#²"),
    *("+## ### #### ###", "0## ######", "#.", "#th", "#e", "#º", "#-й", "A#", "#.#.#", "# x #"),
)
WORDS = (
    "mama",
    "Banana",
    "[not]",
    "<lama>",
    "{nana}",
    "(no)",
    "Nr.",
    "z. B.",
    "IV",
    "да",
    "東",
    "λ",
)


def line(rng, pieces):
    shapes = [rng.choice(SHAPES) for _ in range(pieces)]
    figures = [re.sub("#", lambda _: rng.choice("23456789"), shape) for shape in shapes]
    parts = [*figures, *rng.sample(SIGNS, pieces), *rng.sample(WORDS, pieces)]
    rng.shuffle(parts)
    return " ".join(part + rng.choice(["", "", "", ",", "."]) for part in parts)


def sounds(reader, text):
    return [word.phones for word in reader.read(text).words]


def vanished(reader, text):
    words, skipped = reader.read(text).words, reader.unspeakable(text)
    heard = {index for word in words for index in range(*word.span)}
    return [
        character
        for index, character in enumerate(text)
        if (character.isalnum() or (character in SIGNS and character not in "<>"))
        and index not in heard
        and character not in skipped
    ]


def check_language(tag, rng, lines):
    reader = front_end(tag)
    for _ in range(lines):
        text = line(rng, 3)
        assert vanished(reader, text) == [], (tag, text)
        # A word's span could cover a digit that it leaves out. Then another would sound the same.
        index = rng.choice([digit.start() for digit in re.finditer("[2-9]", text)])
        other = text[:index] + ("3" if text[index] == "2" else "2") + text[index + 1 :]
        is_reported = text[index] in reader.unspeakable(text)
        assert is_reported or sounds(reader, text) != sounds(reader, other), (tag, text, other)


def test_nothing_vanishes_in_any_language():
    for tag in [*language_names(), *WITHOUT_RULES]:
        check_language(tag, random.Random(tag), 1)


@pytest.mark.parametrize("tag", WITH_GRAMMARS)
def test_nothing_vanishes_where_there_are_most_rules(tag):
    check_language(tag, random.Random(tag), 6)


@pytest.mark.parametrize("tag", [*WITH_GRAMMARS, "fi", "sw", "yo"])
def test_each_sign_is_heard_or_reported_and_a_negated_one_differs(tag):
    reader = front_end(tag)
    for sign in SIGNS:
        text = f"mama 7 {sign} 3 mama"
        is_heard = sounds(reader, text) != sounds(reader, "mama 7 3 mama")
        assert is_heard or sign in reader.unspeakable(text), sign
    for plain, negated in (("7", "-7"), ("7", "−7"), ("a = b", "a ≠ b"), ("a = b", "a =\u0338 b")):
        assert sounds(reader, plain) != sounds(reader, negated) or reader.unspeakable(negated)


@pytest.mark.parametrize("tag", ["en", "en-GB", "de", "ru", "fi", "zh"])
def test_a_line_is_read_alike_whatever_came_before_and_however_it_arrives(tag):
    rng, reader = random.Random(tag), front_end(tag)
    lines = [line(rng, 2) for _ in range(10)] + ["Zimmer Abk. 3.", "Danke."]
    first = {text: reader.read(text) for text in lines}
    for text in rng.sample(lines, len(lines)):
        chunks = (text[start : start + 3] for start in range(0, len(text), 3))
        words = tuple(word for sentence in reader.sentences(chunks) for word in sentence.words)
        assert words == first[text].words


def test_espeak_keeps_nothing_for_its_next_call():
    german = espeak.languages()["de"]
    alone = espeak.phonemes("Danke", german)
    for text in ("nr. 3", "nr. 3.", "so, a", "ja! b", "a..", "x\0y"):
        assert espeak.phonemes(text, german).strip()
        assert espeak.phonemes("Danke", german) == alone
    assert espeak.phonemes("3", german) in espeak.phonemes("nr. 3", german)


@pytest.mark.parametrize("text", ["77777 " * 60, "Banana " * 300, "banana" * 100])
def test_espeak_cuts_no_long_clause_or_word(text):
    italian = espeak.languages()["it"]
    letter, sound = ("7", "ɛ|e\\tt") if "7" in text else ("n", "n")
    each = len(re.findall(sound, espeak.phonemes(text[:6], italian))) / text[:6].count(letter)
    assert (
        len(re.findall(sound, espeak.phonemes(text, italian))) >= each * text.count(letter) * 0.99
    )


def test_espeak_starts_from_a_long_path(tmp_path):
    far = tmp_path / ("long" * 25) / ("path" * 25) / "espeak-ng-data"
    far.parent.mkdir(parents=True)
    try:
        far.symlink_to(Path(espeakng_loader.get_data_path()), target_is_directory=True)
    except OSError:
        pytest.skip("this user may make no links")
    script = (
        "import sys, espeakng_loader; espeakng_loader.get_data_path = lambda: sys.argv[1];"
        "from voicebuilder_core.text.general import espeak;"
        "sys.exit(not espeak.phonemes('ja', espeak.languages()['de']).startswith('j'))"
    )
    subprocess.run([sys.executable, "-c", script, far], check=True)


def test_plain_text_and_common_english_figures_load_no_locale_data():
    script = (
        "import sys; from voicebuilder_core.text.languages import front_end;"
        "front_end().read('On 1/2/2024 Dr. Lee paid $5.50 for 3 kg, 20% more.');"
        "front_end('de').read('Guten Tag, Herr Meier!');"
        "front_end('ru').read('Он еще идет.');"
        "sys.exit(len({'babel', 'unicode_rbnf', 'pymorphy3'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("tag", ["en", "de"])
def test_a_raised_figure_without_a_base_is_heard(tag):
    assert sounds(front_end(tag), "mama, ²³ mama") == sounds(front_end(tag), "mama, 23 mama")


@pytest.mark.parametrize("tag", ["en", "de", "fr", "ru"])
def test_a_plain_sign_between_two_things_is_heard(tag):
    reader = front_end(tag)
    for sign in ("*", "**", "_", "|", "/", "<", ">", "<<"):
        for shape in ("7{}4", "x{}y", "k<7, x{}4"):
            text = shape.format(sign)
            assert len(sounds(reader, text)) > len(sounds(reader, shape.format(" "))), text
