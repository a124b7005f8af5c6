import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.records import from_plain, to_plain
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.prosody import SILENT_DB, Prosody
from voicebuilder_core.text.ssml import Passage, SsmlMark, passages

ENGLISH = front_end()


def speak(body):
    return list(passages(f"<speak>{body}</speak>", ENGLISH))


def said(parts):
    return " | ".join(" ".join(word.text for word in part.sentence.words) for part in parts)


def test_plain_text_is_neutral_and_knows_its_paragraphs():
    parts = list(passages("One. Two <b>.\n\nThree", ENGLISH))
    assert [part.ends_paragraph for part in parts] == [False, True, False]
    assert {(part.prosody, part.breaks_ms) for part in parts} == {((Prosody(),), (None,))}


def test_a_stream_is_not_held_up_to_learn_whether_a_paragraph_ends():
    chunks = iter(["One.\n", "\n", "Two.\n"])
    assert said([next(passages(chunks, ENGLISH))]) == "one" and len(list(chunks)) == 2
    parts = list(passages(["One.\n", "\n", "Two.\n"], ENGLISH))
    assert said(parts) == "one |  | two" and parts[1].ends_paragraph
    assert said([next(passages(itertools.repeat("On. "), ENGLISH))]) == "on"


def test_ssml_is_detected_or_stated():
    source = '\n <?xml version="1.0" encoding="ISO-8859-1"?><speak>café<break/></speak>'
    for text in (source, iter(source)):
        (part,) = passages(text, ENGLISH)
        assert said([part]) == "cafe" and part.breaks_ms == (350,)
    (part,) = passages("<speak>a<break/></speak>", ENGLISH, ssml=False)
    assert part.breaks_ms == (None,)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<p><s>one</s><s>two</s></p>three", "one | two | three"),
        ("un<emphasis>do</emphasis> <x>it</x><desc>no</desc><!-- no -->", "undo it"),
        ("R&amp;D <![CDATA[1 < 2]]>", "r and d one less than two"),
        ('<sub alias="World Wide Web">WWW</sub>\'s end', "world wide web's end"),
        ('a<sub alias="big">B</sub> <sub alias="">x</sub>cat', "a big cat"),
        ('<say-as interpret-as="characters">a1 b.</say-as> go', "a one b dot go"),
        ('<say-as interpret-as="digits">1908</say-as>', "one nine zero eight"),
        ('<say-as interpret-as="cardinal">1908</say-as>.', "one thousand nine hundred eight"),
        ('<say-as interpret-as="cardinal">0.5</say-as>', "zero point five"),
        ('<say-as interpret-as="ordinal">XII</say-as>', "twelfth"),
        (
            '<say-as interpret-as="date" format="dmy">1/2/1999</say-as>',
            "february first nineteen ninety nine",
        ),
        (
            '<say-as interpret-as="date" format="yyyymmdd">19990201</say-as>',
            "february first nineteen ninety nine",
        ),
        ('<say-as interpret-as="time">2:05pm</say-as>', "two oh five p m"),
        ('<say-as interpret-as="telephone">+1 555 12</say-as>', "plus one five five five one two"),
        ('<say-as interpret-as="date">next week</say-as>', "next week"),
    ],
)
def test_elements(body, expected):
    assert said(speak(body)) == expected


def test_phonemes():
    (part,) = speak(
        '<phoneme ph="təˈmɑːtoʊ">Tomato</phoneme>, '
        '<phoneme alphabet="x-arpabet" ph="T AH0 M AA1 T OW0">помидор</phoneme>'
    )
    first, second = part.sentence.words
    assert (first.text, first.punctuation) == ("tomato", ",")
    assert first.phones == second.phones == ("t", "ax", "m", "aa", "t", "ow")


def test_breaks_and_marks():
    first, second = speak(
        '<break time="1s"/><mark name="a"/>one<break time="200ms"/><break time=".1s"/>two,'
        '<break strength="none"/> three <mark name="b"/>four. <break strength="strong"/>'
        '<mark name="c"/>Five<mark name="d"/>'
    )
    assert (first.leading_break_ms, first.breaks_ms) == (1000, (300, 0, None, 650))
    assert [word.pause_after for word in first.sentence.words] == [True, False, False, True]
    assert first.marks == (SsmlMark("a", 0), SsmlMark("b", 3))
    assert (second.leading_break_ms, second.marks) == (None, (SsmlMark("c", 0), SsmlMark("d", 1)))
    assert from_plain(Passage, to_plain(first)) == first


def test_documents_without_words():
    (part,) = speak('<break time="2s"/>')
    assert (part.sentence.words, part.leading_break_ms) == ((), 2000)
    assert speak("") == []


def test_prosody_nests():
    (part,) = speak(
        'a <prosody rate="50%" pitch="+2st" volume="-6dB">b <prosody rate="+50%" pitch="+100%" '
        'range="-50%" volume="+2dB">c</prosody> <prosody volume="silent" pitch="80Hz" '
        'rate="default">d</prosody></prosody>, e'
    )
    assert [tuple(to_plain(prosody).values()) for prosody in part.prosody] == [
        (1, 0, 1, 0),
        (0.5, 2, 1, -6),
        pytest.approx((0.75, 14, 0.5, -4)),
        (1, -12, 1, SILENT_DB),
        (1, 0, 1, 0),
    ]


def test_spans_point_into_the_source():
    source = ' <speak>😀 caf&#233;\r\n<s>naïve <sub alias="big cat">BC</sub></s> $5</speak>'
    words = [word for part in passages(source, ENGLISH) for word in part.sentence.words]
    assert [source[slice(*w.span)] for w in words] == ["caf&#233;", "naïve", "BC", "BC", "$5", "$5"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("<speak>Fine.\né <s>a</p></speak>", "line 2, column 9: mismatched tag"),
        ("<speak>Fine.", "line 1, column 13: .*</speak>"),
        ("<speak>a & b</speak>", "column 11: .*&amp;"),
        ("<speak>a\ud800</speak>", "column 9"),
        ('<speak>\n <break time="soon"/></speak>', 'line 2, column 2: .*time="soon"'),
        ('<speak><break time="999s"/></speak>', "up to 60s"),
        ('<speak><prosody rate="0%">a</prosody></speak>', "rate must stay"),
        ('<speak><prosody pitch="-100%">a</prosody></speak>', 'pitch="-100%"'),
        ('<speak><prosody volume="nan">a</prosody></speak>', 'volume="nan"'),
        ("<speak><mark/></speak>", '"name" is missing'),
        ('<speak><say-as interpret-as="song">a</say-as></speak>', '"song"'),
        ('<speak><phoneme alphabet="arpabet" ph="QQ">a</phoneme></speak>', '"QQ"'),
        ('<speak><sub alias="a"><break/></sub></speak>', "holds only text"),
        ('<?xml version="1.0"?><html/>', "starts with <html>"),
        ('<!DOCTYPE speak [<!ENTITY a "b">]><speak>&a;</speak>', '"a" is not expanded'),
        ('<!DOCTYPE speak SYSTEM "none.dtd"><speak>&a;</speak>', '"a" is not expanded'),
        ("<speak>" + "<s>" * 100, "nest more than"),
        ("", "line 1, column 1"),
    ],
)
def test_faults_are_placed_before_any_speech(source, message):
    with pytest.raises(TextError, match=message):
        passages(source, ENGLISH, ssml=True)


PIECES = [
    "one ",
    "Dr. ",
    "$4",
    " million",
    ". ",
    "'s",
    "&amp;",
    "\n\n",
    "😀",
    '<break time="10ms"/>',
    '<mark name="m"/>',
]
INNER = [
    '<say-as interpret-as="{}">{}</say-as>'.format(*pair)
    for pair in itertools.product(
        ("date", "characters", "ordinal", "time", "telephone"), ("", "1/2", "😀", "00")
    )
]
INNER += ['<phoneme ph="a"/>', '<sub alias="b. C"/>', "<s>two</s>", "<p/>"]


@settings(max_examples=100)
@given(st.lists(st.sampled_from(PIECES) | st.sampled_from(INNER), max_size=12))
def test_no_break_or_mark_is_lost(pieces):
    body = "".join(pieces)
    parts = speak(body)
    lengths = [length or 0 for part in parts for length in (part.leading_break_ms, *part.breaks_ms)]
    assert sum(lengths) == 10 * body.count("<break")
    assert sum(len(part.marks) for part in parts) == body.count("<mark")
