import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.contexts import HTS_COLUMNS, contexts
from voicebuilder_core.text.general import inventory, ipa, japanese, kana_speller
from voicebuilder_core.text.general.fitted import FittedSpelling
from voicebuilder_core.text.hts_labels import format_labels, read_labels
from voicebuilder_core.text.languages import front_end, language_names, rules_for
from voicebuilder_core.text.safe_names import safe_names


def said(reader, text):
    return [reader.format_entry(word.pronunciations[0]) for word in reader.read(text).words]


def test_every_language_gives_phones_with_features_and_contexts():
    assert len(language_names()) > 100
    for tag in language_names():
        sentence = front_end(tag).read("1 2 3 4 5 6 7 8 9 25 138, mama banana?")
        phone_set = front_end().phone_set if tag == "en" else inventory.gather([sentence])
        known = {*phone_set.vowels, *phone_set.classes["consonant"]}
        assert known == set(phone_set.names[1:]), tag
        assert len(contexts(sentence, phone_set)) == len(sentence.phones()), tag


@pytest.mark.parametrize(
    ("given", "tag"),
    [("de_AT", "de"), ("German", "de"), ("pt-BR", "pt-br"), ("zh", "cmn"), ("yo", None)],
)
def test_a_language_goes_by_tag_or_name(given, tag):
    assert rules_for(given) == tag


def test_a_misspelt_language_gets_a_suggestion():
    with pytest.raises(TextError, match='Did you mean "de"'):
        front_end("Germn")


@pytest.mark.parametrize(
    ("tag", "text", "words"),
    [
        ("de", "der 3. Mai", ["d ɛ ɾ", "d ɾ ˈɪ . t ə", "m ˈaɪ"]),
        ("fr", "les amis", ["l e z", "a . m ˈi"]),
        ("ru", "+окна за́мок зам+ок", ["ˈo k . n a", "z ˈɑ . m o k", "z a . m ˈo k"]),
        ("yo", "Ẹ kú", ["ẹ", "k ú"]),
    ],
)
def test_words_are_read_with_their_neighbours_and_marks(tag, text, words):
    assert said(front_end(tag), text)[: len(words)] == words


def test_mandarin_keeps_its_four_tones():
    words = front_end("cmn").read("妈，麻，马，骂").words
    tones = [word.pronunciations[0][0].tone for word in words]
    assert tones[:2] == ["55", "35"] and tones[2].startswith("21") and tones[3] == "51"


def test_a_voice_from_open_jtalk_s_labels_reads_kana():
    phone_set = replace(kana_speller.phone_set(), tones=japanese.TONES)
    reader = front_end("ja", spelling=FittedSpelling(), phone_set=phone_set)
    assert said(reader, "きょうは がっこう しゃしんを ラーメン ファイル ｶﾞｽ") == [
        "ky o . o . w ˈa",
        "g a . cl . k o . ˈo",
        "sh a . sh i . N . ˈo",
        "r a . a . m e . ˈN",
        "f a . i . r ˈu",
        "g a . s ˈu",
    ]
    assert reader.unspeakable("日本です") == "日本"


def test_a_script_that_the_language_lacks_is_reported():
    assert front_end("de").unspeakable("Grüße, 日本 🙂") == "日本🙂"
    assert front_end("ja", lexicon={"日本": ("n i h o n",)}).unspeakable("日本です") == ""


@pytest.mark.parametrize(
    ("phone", "classes"),
    [
        ("pʰ", {"stop", "unvoiced"}),
        ("dʒ", {"affricate", "voiced"}),
        ("yː", {"vowel", "front vowel", "rounded vowel"}),
        ("aɪ", {"diphthong"}),
        ("n̩", {"vowel", "nasal"}),
        ("м", {"nasal"}),
    ],
)
def test_features_follow_the_ipa_chart(phone, classes):
    assert classes <= ipa.classes(phone)


def test_a_phone_that_a_voice_lacks_becomes_its_nearest():
    phone_set = inventory.phone_set_of(["a", "i", "m", "p", "ʃ"], ipa.classes)
    reader = front_end("de", phone_set=phone_set)
    assert reader.format_entry(reader.parse_entry("ʒ ˈɪ n b")) == "ʃ ˈi m p"


@pytest.mark.parametrize(
    ("tag", "phones"), [("en", "AA1 R T UW0"), ("de", "ˈa ɾ . t uː"), ("yo", "ˈa . t u")]
)
def test_an_entry_comes_before_the_rules(tag, phones):
    reader = front_end(tag, lexicon={"r2d2": (phones,), "zorb": (phones,)})
    assert said(reader, '"R2D2", Zorb!') == [phones, phones]
    assert not any(word.guessed for word in reader.read("R2D2 zorb").words)


def test_a_large_lexicon_teaches_how_new_words_are_spelt():
    """In this spelling c is soft before i, x has two sounds and h has none."""
    syllables = {"ca": "k a", "ci": "tʃ i", "cu": "k u", "xa": "k s a", "hi": "i", "mu": "m u"}
    words = {
        "".join(parts): " ".join(map(syllables.get, parts))
        for parts in itertools.product(syllables, repeat=3)
    }
    unseen = [*words][::7]
    reader = front_end("x-own", lexicon={w: (p,) for w, p in words.items() if w not in unseen})
    for text, word in zip(unseen, reader.read(" ".join(unseen)).words, strict=True):
        assert (" ".join(word.phones), word.guessed) == (words[text], True)


@given(st.lists(st.text(min_size=1, max_size=4) | st.sampled_from(["x", "a:", "aL"]), unique=True))
def test_safe_names_are_distinct_letters_and_digits(names):
    safe = safe_names(names)
    assert len(set(safe)) == len(names) and not {"x", "xx"} & set(safe)
    assert all(re.fullmatch("[A-Za-z][A-Za-z0-9]*", name) for name in safe)


def test_labels_in_ipa_phones_are_ascii_and_read_back(tmp_path):
    sentence = front_end("de").read("Ach, die Bücher können schön sein!")
    phone_set = inventory.gather([sentence])
    table = contexts(sentence, phone_set)
    assert "x" in phone_set.names
    (tmp_path / "a.lab").write_text(format_labels(table, phone_set), encoding="ascii")
    read = read_labels(tmp_path / "a.lab", phone_set).contexts
    np.testing.assert_array_equal(read[:, :HTS_COLUMNS], table[:, :HTS_COLUMNS])
