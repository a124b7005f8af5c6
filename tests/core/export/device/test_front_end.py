"""The runtime's contexts against the desktop's, under the sanitisers."""

from dataclasses import replace

import numpy as np
import pytest

from tests.core.export.device.programs import desktop_contexts, device_contexts
from tests.core.text.english.test_normalisation import READINGS
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts
from voicebuilder_core.export.device import PRESETS, fit_device, letter_to_sound, lexicon
from voicebuilder_core.export.device.phoneme_strings import phoneme_string
from voicebuilder_core.export.device.symbols import from_arpabet
from voicebuilder_core.text.contexts import column, contexts
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Sentence, Syllable, Word

PHONE = column("phone")
TEXTS = [
    "Why did you read it? I have read the record, and they will record the live show.",
    "The apple went to Ann; what is it for? “Naïve,” she said — twice (or more)!",
    "A tomato for R2D2, with Smith's crêpe.",
    "In 1818 prisoners were unwalkable, flavourless googlers, said the BBC's CEOs.",
    "\ufeffOne paragraph\r\n\r\nand another\r\nline… 😀",
    "We walked along the river until the light had gone and then we turned back towards the town "
    "because nobody had thought of bringing a lamp with them.",
    "",
    "?!",
]


def misread(probe, package, voice, texts):
    found = device_contexts(probe, package / "voice.bin", texts)
    pairs = zip(texts, found, strict=True)
    return [text for text, own in pairs if not np.array_equal(own, desktop_contexts(voice, text))]


def test_text_gives_the_desktops_contexts(probe, package, own_voice):
    figures = [line.partition(" > ")[0] for line in READINGS.strip().splitlines()]
    assert misread(probe, package, own_voice, [*TEXTS, *figures]) == []


def test_every_kind_of_line_end_makes_the_same_paragraphs(probe, tiny):
    texts = [f"one{end}two{end}{end}three" for end in ("\n", "\r\n", "\r")]
    for rows in device_contexts(probe, tiny, texts):
        assert rows[[0, -1], column("utterance_words")].tolist() == [2, 1]


def test_the_harvard_sentences_give_the_desktops_contexts(probe, package, own_voice, test_data):
    texts = [text for _, text in read_prompts(test_data / "prompts" / "harvard100.txt")]
    assert len(texts) == 100 and misread(probe, package, own_voice, texts) == []


def phones(probe, voice_bin, words):
    return [rows[1:-1, PHONE].tolist() for rows in device_contexts(probe, voice_bin, words)]


def test_the_compressed_dictionary_gives_its_words_back(probe, package, own_voice):
    entries = lexicon.dictionary()
    ordered = sorted(entries)
    words = [word for word in [*ordered[::151], ordered[-1]] if len(word) > 5]
    words = [word for word in words if not own_voice.front_end.read(word).words[0].by_context]
    special = {*own_voice.pronunciations, *own_voice.lexicon}
    words = [word for word in words if word not in special]
    expected = [[code // 3 for code in entries[word]] for word in words]
    assert len(words) > 500 and phones(probe, package / "voice.bin", words) == expected


def test_unlisted_words_are_guessed_as_the_same_model_guesses_them(probe, tiny):
    words = ["blorvish", "zaphnod", "quintavia", "thrombaxil", "wug", "zzzyphorian"]
    guesses = (letter_to_sound.model("small").guess(word.replace("zzz", "zz")) for word in words)
    assert phones(probe, tiny, words) == [[code // 3 for code in from_arpabet(g)] for g in guesses]


def test_a_long_text_without_punctuation_loses_no_word(probe, tiny):
    (rows,) = device_contexts(probe, tiny, ["international people understand " * 200])
    assert (rows[:, column("starts_word")] == 1).sum() == 600


def test_phoneme_strings_carry_all_of_an_english_context(probe, tiny, own_voice):
    sentences = [one for text in TEXTS for one in own_voice.front_end.sentences(text)]
    strings = [phoneme_string(sentence, own_voice.phone_set) for sentence in sentences]
    for sentence, rows in zip(
        sentences, device_contexts(probe, tiny, strings, "phonemes"), strict=True
    ):
        assert np.array_equal(rows, contexts(sentence, own_voice.phone_set))


@pytest.mark.parametrize("typed", ["'hh ax . ,l ow", "hh ax1 l ow2", "\ufeffˈhh ax\r\nˌl ow ||"])
def test_a_typed_phoneme_string_may_mark_stress_in_several_ways(probe, tiny, typed):
    (rows,) = device_contexts(probe, tiny, [typed], "phonemes")
    assert rows[1:-1, column("stress_level")].tolist() == [1, 1, 2, 2]


def test_phoneme_strings_serve_any_phones_and_tones(probe, voice, tmp_path):
    names = ("pau", "ɑ̃", "a1", "t͡ʃ", "|", ".", "'", "ŋ")
    phone_set = PhoneSet(names, {"vowel": names[1:3]}, tones=("35", "high level"))
    other = replace(voice, language="x-own", phone_set=phone_set, pronunciations={}, listener=None)
    (tmp_path / "voice.bin").write_bytes(fit_device(other, PRESETS["tiny"]).data)
    rng, strings, expected = np.random.default_rng(1), [], []

    def syllable():
        own = tuple(rng.choice(names[1:], rng.integers(1, 4)).tolist())
        return Syllable(own, int(rng.integers(3)), str(rng.choice(["", *phone_set.tones])))

    def word():
        syllables = tuple(syllable() for _ in range(rng.integers(1, 4)))
        mark = str(rng.choice(["", "", ",", ";", "—", '"']))
        return Word("", (syllables,), punctuation=mark, pause_after=rng.random() < 0.3)

    for _ in range(30):
        sentence = Sentence(tuple(word() for _ in range(rng.integers(1, 9))))
        strings.append(phoneme_string(sentence, phone_set))
        expected.append(contexts(sentence, phone_set).tolist())
    found = device_contexts(probe, tmp_path / "voice.bin", strings, "phonemes")
    assert [rows.tolist() for rows in found] == expected
