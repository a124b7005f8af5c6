import itertools
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.records import from_plain, to_plain
from voicebuilder_core.text.intonation import accents
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.prosody import SILENT_DB, Prosody
from voicebuilder_core.text.ssml import Passage, SsmlMark, passages

ENGLISH = front_end()


def speak(body):
    return list(passages(f"<speak>{body}</speak>", ENGLISH))


def said(parts):
    return " | ".join(" ".join(word.text for word in part.sentence.words) for part in parts)


def test_plain_text_is_neutral_and_knows_its_paragraphs():
    parts = list(passages("One. Two.\n\nThree", ENGLISH))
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
    assert set(part.breaks_ms) == {None}


@pytest.mark.parametrize(
    "source",
    [
        '<!-- from <b> -->\n<speak>Salt & oil<break time="1s"/></speak>',
        '<ssml:speak xmlns:ssml="x">Salt &amp; oil<ssml:break time="1s"/></ssml:speak>',
        '<?xml version="1.0"?><!DOCTYPE speak SYSTEM "a"><speak>Salt&nbsp;& oil<break time=1s>'
        "</speak>",
        '<speak>Salt & oil<break time=\\"1s\\"/></speak>',
        "<speak>Salt & oil<break time=“1s”></break></speak>",
    ],
)
def test_documents_as_people_write_them(source):
    for text in (source, iter(source)):
        (part,) = passages(text, ENGLISH)
        assert said([part]) == "salt and oil" and part.breaks_ms == (None, None, 1000)


def test_a_span_holds_across_a_line_break_in_an_element():
    source = '<say-as interpret-as="digits"> \r\n1  \r\n2</say-as> go'
    (part,) = passages(source, ENGLISH)
    assert part.sentence.words[-2].span[1] == source.index("</say-as>")


def test_tags_count_without_a_root():
    source = 'Stir <break time="2s"/> it <prosody rate="50%">very <mark name="m"/>slowly</prosody>.'
    for ssml in (None, True):
        (part,) = passages(source, ENGLISH, ssml=ssml)
        assert said([part]) == "stir it very slowly" and part.breaks_ms[0] == 2000
        assert [prosody.rate for prosody in part.prosody] == [1, 1, 0.5, 0.5]
        assert part.marks == (SsmlMark("m", 3),)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<p><s>one</s><s>two</s></p>three", "one | two | three"),
        ("un<emphasis>do</emphasis> <x>it</x><desc>no</desc><!-- no -->", "undo it"),
        ("R&amp;D <![CDATA[1 < 2]]>", "r and d one is less than two"),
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
        ('<say-as interpret-as="date">????1103</say-as>', "november third"),
        ('<say-as interpret-as="date">198704??</say-as>', "april nineteen eighty seven"),
        ('<say-as interpret-as="duration" format="h:m">2:05</say-as>', "two hours five minutes"),
        (
            '<say-as interpret-as="duration" format="s:ms">2:05</say-as>',
            "two seconds five milliseconds",
        ),
        ('<say-as interpret-as="time">3\'10"</say-as>', "three minutes ten seconds"),
        ('<say-as interpret-as="interjection">Ouch</say-as>!', "ouch"),
        ('a <say-as interpret-as="expletive">blasted old</say-as> cat', "a bleep cat"),
        ('<say-as interpret-as="tts:char">&#63;</say-as>', "question mark"),
        ('<say-as interpret-as="tts:char">&#32;</say-as>', "space"),
        (
            '<say-as interpret-as="tts:key">control_alt_kp-enter</say-as>',
            "control alt keypad enter",
        ),
        ('<say-as interpret-as="tts:key">shift_double-quote</say-as>', "shift quote"),
        ('<say-as interpret-as="digits">4<mark name="m"/>2</say-as>', "four two"),
        ('<tts:style field="punctuation" mode="all">so,</tts:style> yes, no', "so comma yes no"),
        ('<audio src="a.ogg"><desc>a dog</desc>woof</audio>', "woof"),
        ("<par><media><speak>one</speak></media><media>two</media></par>", "one | two"),
        ("*so* 2 < 3", "so two is less than three"),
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
    source = ' <speak>\U0001d11e caf&#233;\r\n<s>naïve <sub alias="big cat">BC</sub></s> $5</speak>'
    words = [word for part in passages(source, ENGLISH) for word in part.sentence.words]
    spans = [source[slice(*word.span)] for word in words]
    assert spans[-6:] == ["caf&#233;", "naïve", "BC", "BC", "$5", "$5"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("<speak>Fine.\né <s>a</p></speak>", "line 2, column 9: mismatched tag"),
        ("<speak>Fine.", "line 1, column 13: .*</speak>"),
        ('<speak>\n <break time="1s/></speak>', "line 2, column 2: <break> is malformed"),
        ("<speak>a<!-- b</speak>", "column 9: <!-- is not closed"),
        ('<!DOCTYPE speak [<!ENTITY a "b">]><speak>&a;</speak>', '"a" is not expanded'),
        ("<speak>" + "<s>" * 100, "nest more than"),
    ],
)
def test_faults_are_placed_before_any_speech(source, message):
    with pytest.raises(TextError, match=message):
        passages(source, ENGLISH, ssml=True)


@pytest.mark.parametrize(
    ("opening", "warning"),
    [
        ('<say-as interpret-as="song">', '"song" is not known'),
        ('<say-as interpret-as="date" format="q">', 'format="q"'),
        ("<say-as>", '"interpret-as" is missing'),
        ("<sub>", '"alias" is missing'),
        ('<break time="soon"/><s>', 'time="soon"'),
        ('<break time="999s"/><s>', "up to 60s"),
        ('<prosody rate="0%">', "rate must stay"),
        ('<prosody pitch="-100%">', 'pitch="-100%"'),
        ('<prosody volume="nan">', 'volume="nan"'),
        ('<prosody amazon:max-duration="2s">', "no effect"),
        ('<emphasis level="huge">', 'level="huge"'),
        ("<mark/><s>", '"name" is missing'),
        ('<phoneme alphabet="arpabet" ph="QQ">', '"QQ"'),
        ('<phoneme alphabet="x-amazon-pinyin" ph="bo2">', "x-amazon-pinyin"),
        ('<amazon:emotion name="excited" intensity="high">', "<amazon:emotion> has no effect"),
        ('<amazon:effect name="whispered">', "cannot whisper"),
        ('<voice name="Brian">', "only this voice"),
        ('<audio src="a.mp3">', "not played"),
        ('<lang xml:lang="zzz">', 'no rules for "zzz"'),
        ('<w role="amazon:XYZ">', "amazon:XYZ"),
        ('<tts:style field="punctuation" mode="lots">', '"lots"'),
    ],
)
def test_what_is_not_understood_is_read_and_warned_of(opening, warning):
    name, told = re.findall(r"<([\w:-]+)", opening)[-1], []
    body = f"Big {opening}red cat</{name}> here"
    for source in (f"<speak>{body}</speak>", f"{body} "):
        if opening.startswith(("<sub", "<mark")) and "speak" not in source:
            continue  # they are HTML's
        parts = passages(source, ENGLISH, remarks=Remarks(told.append))
        assert said(parts).replace(" |", "") == "big red cat here"
        assert warning in told.pop() and not told


def test_one_bad_value_leaves_the_others_their_effect():
    (part,) = speak('<prosody rate="quick" volume="-6dB">so</prosody>')
    assert part.prosody == (Prosody(volume_db=-6),)


def phones(part):
    return [" ".join(word.phones) for word in part.sentence.words]


def test_x_sampa_is_the_same_as_ipa():
    (part,) = speak(
        """<phoneme alphabet="x-sampa" ph='"tS{l.@ndZ@`'>a</phoneme> """
        '<phoneme alphabet="x-sampa" ph="%r\\i&quot;TINk">b</phoneme> '
        '<phoneme ph="ˈtʃæl.əndʒɚ">a</phoneme> <phoneme ph="ˌɹiˈθɪŋk">b</phoneme>'
    )
    forms = [word.pronunciations for word in part.sentence.words]
    assert forms[:2] == forms[2:] and phones(part)[0] == "ch ae l ax n jh er"


@pytest.mark.parametrize(
    ("role", "word", "expected"),
    [
        ("VB", "read", "r iy d"),
        ("VBD", "read", "r eh d"),
        ("NN", "use", "y uw s"),
        ("VB", "use", "y uw z"),
        ("JJ", "close", "k l ow s"),
        ("SENSE_1", "bass", "b ae s"),
    ],
)
def test_a_role_chooses_among_homographs(role, word, expected):
    assert phones(*speak(f'<w role="amazon:{role}">{word}</w>')) == [expected]


def test_another_language_is_read_by_its_rules_in_the_voices_phones():
    (part,) = speak('Say <lang xml:lang="de-DE">Wein, Zoo</lang> now')
    assert phones(part)[1:] == ["v ay n", "t s ow", "n aw"]
    assert [word.punctuation for word in part.sentence.words] == ["", ",", "", ""]
    source = '<speak>Ein <voice language="en-US">white house</voice></speak>'
    assert phones(*passages(source, front_end("de")))[1:] == ["w aɪ t", "h aʊ s"]


def test_emphasis_gives_a_small_word_its_full_form_and_an_accent():
    (part,) = speak("tea <emphasis>and</emphasis> cake and jam")
    _, stressed, _, plain, _ = part.sentence.words
    assert (stressed.phones, plain.phones) == (("ae", "n", "d"), ("ax", "n", "d"))
    assert accents(part.sentence.words) == [1, 1, 1, 0, 1]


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


@settings(max_examples=100, derandomize=True)
@given(st.lists(st.sampled_from(PIECES) | st.sampled_from(INNER), max_size=12), st.booleans())
def test_no_break_or_mark_is_lost(pieces, has_root):
    body = "".join(pieces)
    parts = speak(body) if has_root else list(passages(body, ENGLISH))
    lengths = [length or 0 for part in parts for length in (part.leading_break_ms, *part.breaks_ms)]
    assert sum(lengths) == 10 * body.count("<break")
    assert sum(len(part.marks) for part in parts) == body.count("<mark")
