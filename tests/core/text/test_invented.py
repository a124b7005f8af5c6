from itertools import islice, pairwise

from voicebuilder_core.text.invented import invented_sentences
from voicebuilder_core.text.languages import front_end, same_language

READER = front_end("en")
REAL = [READER.read(text) for text in ("The cat slept, then ran.", "Bring a spoon of plum jam!")]


def invented(seed):
    return list(islice(invented_sentences(REAL, READER.phone_set, seed=seed), 40))


def phones(sentences):
    return [phone for one in sentences for phone, _ in one.phones()]


def test_known_phones_meet_in_new_pairs_and_in_syllables_with_one_vowel():
    made = invented(0)
    assert set(phones(made)) == set(phones(REAL))
    assert len(set(pairwise(phones(made)))) > 2 * len(set(pairwise(phones(REAL))))
    for word in (word for one in made for word in one.words):
        assert sum(phone in READER.phone_set.vowels for phone in word.phones) == 1
    assert {one.words[-1].punctuation for one in made} == {".", "!"}


def test_the_seed_decides_them_and_nothing_gives_nothing():
    assert invented(0) == invented(0) != invented(1)
    assert list(invented_sentences([], READER.phone_set, seed=0)) == []


def test_kinds_of_a_language_are_that_language():
    assert same_language("en", "en-GB") and same_language("German", "de")
    assert not same_language("en", "de") and not same_language("x-one", "x-other")
