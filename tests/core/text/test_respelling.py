import pytest

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.guesses import guesses
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.respelling import respelt_entries, sounds_like

ENGLISH = front_end()


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("win", "W IH1 N"),
        ("shiv-AWN", "SH IH0 V AO1 N"),
        ("shivAWN", "SH IH0 V AO1 N"),
        ("shiv AWN", "SH IH0 V AO1 N"),
        ("KEE-vuh", "K IY1 V AH0"),
        ("EE-fa", "IY1 F AH0"),
        ("her-MY-oh-nee", "HH ER0 M AY1 OW0 N IY0"),
        ("ah-MAHN-dah", "AA0 M AA1 N D AA0"),
        ("MIL-lee", "M IH1 L IY0"),
        ("ZHAHK", "ZH AA1 K"),
        ("my sequel", "M AY1 S IY1 K W AH0 L"),
        ("a-b-c", "EY2 B IY0 S IY1"),
    ],
)
def test_english(spelling, expected):
    assert ENGLISH.format_entry(sounds_like(spelling, ENGLISH)) == expected


@pytest.mark.parametrize(
    ("language", "spelling", "stresses"),
    [("de", "mi-SCHELL", [0, 1]), ("es", "KA-ro-lain", [1, 0, 0]), ("ru", "и-ва-НОВ", [0, 0, 1])],
)
def test_other_languages_read_it_by_their_rules(language, spelling, stresses):
    plain = front_end(language)
    entries = respelt_entries([f"Xyz={spelling}"], plain)
    (word,) = front_end(language, lexicon=entries).read("Xyz").words
    assert [syllable.stress for syllable in word.pronunciations[0]] == stresses
    assert word.phones[-1] == plain.read(spelling.replace("-", "").lower()).words[0].phones[-1]


@pytest.mark.parametrize(
    ("pair", "message"),
    [("win", "one word"), ("a b=c", "one word"), ("a=", "nothing"), ("a=--", "nothing"),
     ("a=中", "cannot say"), ("a=" + "b" * 200, "more than")],
)  # fmt: skip
def test_what_cannot_be_read_is_refused(pair, message):
    with pytest.raises(TextError, match=message):
        respelt_entries([pair], ENGLISH)


def test_guesses_differ_and_hold_the_reading_of_a_names_own_language():
    found = {guess.phones: guess.description for guess in guesses("Jorge", ENGLISH)}
    assert len(found) == len(guesses("Jorge", ENGLISH)) > 4
    assert next(iter(found)) == ENGLISH.format_entry(
        ENGLISH.read("Jorge").words[0].pronunciations[0]
    )
    assert found["ZH AO1 R ZH"] == "As in French"
    assert all(ENGLISH.parse_entry(phones) for phones in found)
