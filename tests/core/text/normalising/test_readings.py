"""Whole lines as a careful native would say them. The readings are model-labelled."""
# ruff: noqa: E501

import re

import pytest
from num2words import num2words

from voicebuilder_core.text.general import kanji
from voicebuilder_core.text.languages import front_end, skipping_advice
from voicebuilder_core.text.normalising.grammars import wording_for
from voicebuilder_core.text.normalising.sign_names import sign_name
from voicebuilder_core.text.normalising.values import Form
from voicebuilder_core.text.tokens import Token

# A bar is the end of a sentence.
LINES = """
en > 42 W. Oak Ln., Austin, TX 78701 > forty two west oak lane austin texas seven eight seven zero one
en > Ann Lee, MD, is in Boise, ID now > ann lee md is in boise idaho now
en > Your PIN is 0042, room 237 > your pin is zero zero four two room two thirty seven
en > It took 2h 15m, Tue–Thu 9-5pm > it took two hours fifteen minutes tuesday to thursday nine to five p m
en > $10-$15 or CHF 20, ₹2,50,000 > ten to fifteen dollars or twenty swiss francs two lakh fifty thousand rupees
en > 8 / 2 = 4, n ≠ 10⁴ > eight divided by two equals four n is not equal to ten to the power of four
en > a 2 MΩ load and/or 3/4 cup > a two megohm load and or three quarters of a cup
en > He said no. 3 men left. > he said no | three men left
en-GB > £105.75 on 1/2/2005 > one hundred and five pounds seventy five on the first of february two thousand and five
en-GB > Leeds LS1 4AB, 50p, 2 km > leeds l s one four a b fifty pence two kilometres
en-AU > 3/4/2021 > the third of april twenty twenty one
de > Vom 3. bis 5. Juni 1999 um 1:05 Uhr > vom dritten bis fünften juni neunzehnhundertneunundneunzig um ein uhr fünf
de > Mit 1 Freund und 1 Katze, für 1 Tag > mit einem freund und einer katze für einen tag
de > Sie nimmt 4. Dann ihr 1. Kind. > sie nimmt vier | dann ihr erstes kind
de > Goethestr. 2, z. B. 2,4 Mio. € usw. Das war es. > goethestraße zwei zum beispiel zwei komma vier millionen euro und so weiter | das war es
fr > La 1re fois à 21h05, 31 pages > la première fois à vingt et une heures cinq trente et une pages
fr > 2 000 000 habitants, 3 M€, −2 °C > deux millions d'habitants trois millions d'euros moins deux degrés celsius
es > La Dra. Gil, 500 vacas y 21 € el 1.er día > la doctora gil quinientas vacas y veintiún euros el primer día
es-MX > $2,000.50 el 1/5/2020 > dos mil pesos con cincuenta el primero de mayo de dos mil veinte
pt-BR > 2 irmãs, R$ 1,50, século XIX > duas irmãs um real e cinquenta centavos século dezenove
it > L'8 marzo alle 9.15, 1 studente e 1 amica > l'otto marzo alle nove e quindici uno studente e un'amica
ru > С 3 друзьями к 5 часам, около 25 км > с тремя друзьями к пяти часам около двадцати пяти километров
ru > В 1900 г. на ул. Мира, на 5-м этаже > в тысяча девятисотом году на улице мира на пятом этаже
ru > Купил 1 книгу и 21 тетрадь за 2 руб. > купил одну книгу и двадцать одну тетрадь за два рубля
pl > 5 marca 2021 r. o 14:30 > piątego marca dwa tysiące dwudziestego pierwszego roku o czternastej trzydzieści
pl > 2 siostry, 2 uczniów, 22 zł, ok. 5 km > dwie siostry dwóch uczniów dwadzieścia dwa złote około pięciu kilometrów
cs > -7 a 5 km > minus sedm a pět kilometrů
zh > 2个，30% > 两 个 百 分 之 三 十
zh > 2020-03-01 > 二 零 二 零 年 三 月 一 日
ko > 5명 > 다섯 명
"""


def said(sentences):
    return " | ".join(" ".join(word.text for word in one.words) for one in sentences if one.words)


def phones(tag, text):
    return ["".join(word.phones) for word in front_end(tag).read(text).words]


@pytest.mark.parametrize("line", LINES.strip().splitlines())
def test_reads_as_a_native_would(line):
    tag, written, expected = line.split(" > ")
    assert said(front_end(tag).sentences(written)) == expected


@pytest.mark.parametrize(
    ("tag", "reading", "text", "expected"),
    [
        ("en", "address", "9 Elm CT SW, Salem, OR", "nine elm court southwest salem oregon"),
        ("en", "unit", "3 inch", "three inches"),
        ("en-GB", "characters", "ab?", "a b question mark"),
        ("de", "ordinal", "7", "siebter"),
        ("de", "date", "2001-02-03", "dritter februar zweitausendeins"),
        ("fr", "fraction", "1+1/2", "un et demi"),
        ("fr", "digits", "80", "huit zéro"),
        ("es", "duration", "PT1H2M", "una hora y dos minutos"),
        ("it", "time", "1430", "quattordici e trenta"),
        ("pl", "telephone", "601 020", "sześćset jeden zero dwadzieścia"),
        ("ru", "currency", "$2", "два доллара"),
        ("ru", "cardinal", "XIV", "четырнадцать"),
        ("nl", "cardinal", "veel", "veel"),
    ],
)
def test_markup_s_readings(tag, reading, text, expected):
    token = Token(text, range(len(text)), range(1, len(text) + 1), reading=reading)
    assert said(one for one, _ in front_end(tag).from_tokens([token])) == expected


def test_russian_ordinals_agree_with_num2words():
    cases = {"": "n", "genitive": "g", "dative": "d", "instrumental": "i", "locative": "p"}
    for number in (*range(1, 45), *range(100, 2100, 100), 1983, 2024):
        for case, letter in cases.items():
            ours = wording_for("ru").ordinal(number, Form("feminine", case))
            theirs = num2words(number, lang="ru", to="ordinal", case=letter, gender="f")
            assert ours.split() == theirs.split()


def test_words_know_their_source():
    text = "Nur  1 500 € z. B."
    spans = [text[slice(*word.span)] for word in front_end("de").read(text).words]
    assert spans == ["Nur", "1 500 €", "1 500 €", "z. B.", "z. B."]


def test_a_sentence_comes_before_the_next_chunk_is_asked_for():
    chunks = iter(["Es sind 5", " km geworden.\n", "Mehr."])
    assert len(next(front_end("de").sentences(chunks)).words) == 5
    assert list(chunks) == ["Mehr."]


@pytest.mark.parametrize(
    ("tag", "word", "sound"),
    [("haw", "pu'u", "ʔ"), ("gn", "ka'a", "ʔ"), ("sm", "'ava", "ʻ"), ("uz", "bog'", "ʁ")],
)
def test_an_apostrophe_that_is_a_letter_is_one_in_every_form(tag, word, sound):
    (spoken,) = {tuple(phones(tag, word.replace("'", form))) for form in "'’‘ʻʼ`"}
    assert len(spoken) == 1 and sound in spoken[0]


def test_a_middle_dot_and_a_tatweel_part_no_word():
    assert [re.search("ll", word) is not None for word in phones("ca", "il·lusió")] == [True]
    assert phones("ar", "كتـــاب") == phones("ar", "كتاب")


def test_russian_gets_its_yo_back():
    assert phones("ru", "Еще идет") == phones("ru", "Ещё идёт")


def test_mandarin_tones_change_before_others():
    def first_tone(text):
        return front_end("zh").read(text).words[0].pronunciations[0][0].tone

    assert [first_tone(text) for text in ("很好", "不对", "不来", "一天")] == [
        "35",
        "35",
        "51",
        "51",
    ]


def test_british_english_takes_the_chosen_homograph():
    assert phones("en-GB", "Mr Jones lives here")[2] == "lɪvz"
    assert phones("en-GB", "It saved many lives")[3] == "laɪvz"
    assert phones("en-GB", "the CPUs")[-1].endswith("z")


def test_kanji_are_read_or_their_extra_is_named():
    reader = front_end("ja")
    if kanji.is_installed():
        assert said(reader.sentences("東京は3日に")) == "トーキョーワ ミッカニ"
    else:
        assert '"japanese"' in skipping_advice("ja", reader.unspeakable("東京は"))


def test_signs_have_names_or_none():
    assert [sign_name(sign, "de-AT") for sign in ",，a"] == ["Komma", "Komma", None]
