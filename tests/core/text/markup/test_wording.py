import subprocess
import sys

import emoji
import pytest

from tests.core.text.markup.reading import read, said
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.remarks import MOST_NAMED, Remarks
from voicebuilder_core.text.ssml import passages


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", "Lunch🍕? :tada:", "lunch pizza | party popper"),
        ("en", "👋🏿 👩‍🚀", "waving hand dark skin tone woman astronaut"),
        ("en", "🇯🇵🇧🇷", "flag japan, flag brazil"),
        ("en", "☀ and ☀️", "sun and sun"),
        ("en", "🐙\u200d🔥", "octopus fire"),
        ("de", "Eine 🐈", "eine katze"),
        ("es-MX", "🌮", "taco"),
        ("pl", "🇸🇪", "szwecja"),
    ],
)
def test_emoji_are_named(language, text, expected):
    assert said(text, language) == expected


def test_every_emoji_is_found_whole_and_has_words():
    pictures = [one for one, data in emoji.EMOJI_DATA.items() if data["status"] == 2]
    single = [one for one in pictures if len(one) <= 2 and one[0] < "\U0001f000"]
    for picture in {*single, *pictures[::40]} - {"©️", "®️", "™️", "‼️", "⁉️"}:
        remarks = Remarks()
        spans = {word.span for one in read(picture, remarks=remarks) for word in one.words}
        assert spans == {(0, len(picture))} and not remarks.skipped, picture


def test_what_has_no_name_is_reported_once():
    told = []
    assert said("Tak 👍🏽. Nie 👍🏽.", "pl", Remarks(told.append)) == "tak | nie"
    assert said("So 🎉", remarks=Remarks(told.append), emoji=False) == "so"
    assert [message.split(": ")[1] for message in told] == ["👍🏽", "🎉"]
    remarks = Remarks()
    said("".join(map(chr, range(0x4E00, 0x4F00))), remarks=remarks)
    assert len(remarks.skipped) == MOST_NAMED + 1


def test_the_users_entries_come_first():
    entries = {"👍": ("Y EH1 S",), "ctrl": ("K AH1 T",), "?": ("HH AH1",), ":)": ("G UH1 D",)}
    own = front_end(lexicon=entries)
    for text, phones in [("👍", "y eh s"), ("Ctrl", "k ah t"), ("?", "hh ah"), (":)", "g uh d")]:
        (passage,) = passages(text, own, entries=entries)
        assert [" ".join(word.phones) for word in passage.sentence.words] == [phones]


def test_plain_text_loads_no_library():
    program = (
        "import sys; from tests.core.text.markup.reading import said;"
        "said('A **café**, at 10:30: ok.'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"emoji", "markdown_it", "html.entities"} & set(loaded)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Well done ;-) bye <3", "well done, bye"),
        ("We <3 cats", "we red heart cats"),
        ("Open File > Save As → Other", "open file, save as, other"),
        ("Hit Cmd+Shift+4 or ⌘Q", "hit command shift four or command q"),
        ("Use Ctrl-Z, Alt+F4, Ctrl++", "use control z, alt f four, control plus"),
        ("shift-work is win+lose", "shift work is win plus lose"),
        ("!", "exclamation mark"),
        (" # \n", "hash"),
        ("<speak>;</speak>", "semicolon"),
        ("Hello\n\n?", "hello"),
    ],
)
def test_signs_in_their_context(text, expected):
    assert said(text) == expected


@pytest.mark.parametrize("text", ["in <3 days", "if n <3", "when size > limit", "A > B"])
def test_a_comparison_is_no_emoticon_or_menu(text):
    assert " than " in said(text)


def test_a_is_a_letter_where_it_cannot_be_the_article():
    def vowels(text):
        return [word.phones for word in read(text)[0].words if word.text == "a"]

    assert vowels("a") == [("ey",)]
    assert vowels("From a to z is a long way") == [("ey",), ("ax",)]


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        ("some", "it's star up star, or one point five | no"),
        ("most", "it's star up star semicolon, or one point five | no"),
        ("all", "it's star up star semicolon, or one point five exclamation mark | no dot"),
    ],
)
def test_punctuation_levels(level, expected):
    assert said("It's *up*; or 1.5! No.", punctuation=level) == expected


def test_spelling_capitals_and_keys():
    assert said("Hi 2u?", spell=True) == "h i, two u question mark"
    assert [one.words[-1].punctuation for one in read("ab\n\ncd", spell=True)] == [",", ","]
    assert said("McA", spell=True, capitals=True) == "capital m c capital a"
    assert said("B", capitals=True) == "capital b"
    assert said("shift_f12", key=True) == "shift f twelve"
    assert said("control_space", "de", key=True) == "steuerung leerzeichen"
    assert said("one\ntwo\n?", lines=True) == "one | two | question mark"
    with pytest.raises(SettingsError, match="none, some, most, all"):
        TextOptions(punctuation="few")


@pytest.mark.parametrize(("ending", "phones"), [("'s", "w ih n z"), ("’ll", "w ih n ax l")])
def test_an_ending_joins_a_word_whose_phones_are_given(ending, phones):
    (sentence,) = read(f'<speak><phoneme ph="wɪn">Nguyen</phoneme>{ending} go</speak>')
    assert [" ".join(word.phones) for word in sentence.words] == [phones, "g ow"]
