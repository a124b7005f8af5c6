from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core.storage.records import from_plain, to_plain
from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import ABSENT, COLUMNS, HTS_COLUMNS, column, contexts
from voicebuilder_core.text.hts_labels import format_labels, read_labels
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.questions import Question, answer_table, questions
from voicebuilder_core.text.sentence import WORD_CLASSES, Sentence, Syllable, Word

ENGLISH = front_end()
PHONES = ENGLISH.phone_set


def values(text, name):
    return contexts(ENGLISH.read(text), PHONES)[:, column(name)].tolist()


def test_a_label_worked_out_from_the_format():
    sentence = ENGLISH.read("Alice was tired, and the book had no pictures.")
    assert format_labels(contexts(sentence, PHONES), PHONES).splitlines()[1] == (
        "x^pau-ae+l=ax@1_1/A:0_0_0/B:1-1-1@1-2&1-5#1-2$1-2!0-3;0-3|ae/C:0+0+3/D:0_0"
        "/E:content+2@1+3&0+1#0+2/F:aux_1/G:0_0/H:5=3@1=2|L-H%/I:7=6/J:12+9-2"
    )


def sentence_behind(table):
    """The words and the accents that a table of contexts describes."""
    words, syllables, phones, accents = [], [], [], []
    for row in (dict(zip(COLUMNS, row, strict=True)) for row in table.tolist() if row[2]):
        phones.append(PHONES.names[row["phone"]])
        if row["phone_in_syllable_from_end"] == 1:
            syllables.append(Syllable(tuple(phones), row["syllable_stressed"]))
            accents.append(row["syllable_accented"])
            phones = []
        if row["ends_word"]:
            pause = row["word_in_phrase_from_end"] == 1
            words.append(Word("", (tuple(syllables),), WORD_CLASSES[row["word_class"]], "", pause))
            syllables = []
    return Sentence(tuple(words)), accents


def test_every_count_agrees_with_festival(test_data, monkeypatch):
    compared, accents = 0, []
    monkeypatch.setattr(
        intonation,
        "accents",
        lambda phrase: [accents.pop(0) for word in phrase for _ in word.pronunciations[0]],
    )
    fields = [index for index in range(HTS_COLUMNS) if index != column("end_tone")]
    for path in sorted((test_data / "hts_baseline" / "labels").glob("*.lab")):
        expected = read_labels(path, PHONES).contexts
        sentence, accents[:] = sentence_behind(expected)
        # Festival counts a possessive 's as a word without syllables.
        if len(sentence.words) == expected[0, column("utterance_words")]:
            np.testing.assert_array_equal(
                contexts(sentence, PHONES)[:, fields], expected[:, fields]
            )
            compared += 1
    assert compared > 150


def test_columns_beyond_hts():
    assert values("Stop, he.", "syllable_part") == [ABSENT, 0, 0, 1, 2, ABSENT, 0, 1, ABSENT]
    assert values("Go, he?", "punctuation") == [0, 1, 1, 1, 3, 3, 3]
    assert values("see any", "starts_word") == [ABSENT, 1, 0, 1, 0, 0, ABSENT]
    assert values("see any", "ends_word") == [ABSENT, 0, 1, 0, 0, 1, ABSENT]


@pytest.mark.parametrize(
    ("text", "tone"), [("Is it?", "H-H%"), ("And why is it?", "L-L%"), ("It is", "L-L%")]
)
def test_end_tones(text, tone):
    assert intonation.END_TONES[values(text, "end_tone")[-2]] == tone


def test_large_counts_are_clamped():
    table = contexts(ENGLISH.read("seven " * 300), PHONES)
    assert (table.dtype, table.min(), table.max()) == (np.int16, ABSENT, 254)


def test_as_spoken_moves_pronunciations_and_pauses():
    sentence = ENGLISH.read("a cat, a").as_spoken([1, 0, 0], [True, False, False])
    assert sentence.phones() == [
        *(("pau", -1), ("ey", 0), ("pau", -1)),
        *(("k", 1), ("ae", 1), ("t", 1), ("ey", 2), ("pau", -1)),
    ]


def test_questions_are_distinct_and_answer_as_named():
    asked = questions(PHONES)
    table = answer_table(asked)
    assert len({q.name for q in asked}) == len({(q.column, q.values) for q in asked}) == len(asked)
    assert {q.column for q in asked} == set(range(len(COLUMNS)))
    assert [tuple(np.flatnonzero(row) - 1) for row in table] == [q.values for q in asked]
    index = [q.name for q in asked].index("the next phone is a nasal")
    answers = table[index, np.array(values("man", COLUMNS[asked[index].column])) + 1]
    assert answers.tolist() == [True, False, True, False, False]


def test_stored_records_are_checked():
    assert from_plain(PhoneSet, to_plain(PHONES)) == PHONES
    question = questions(PHONES)[0]
    assert from_plain(Question, to_plain(question)) == question
    for record, damage in (
        (PHONES, {"names": PHONES.names[1:]}),
        (PHONES, {"classes": {"vowel": ("q",)}}),
        (question, {"column": len(COLUMNS)}),
        (question, {"values": (255,)}),
        (ENGLISH.read("a").words[0], {"pronunciations": ((),)}),
    ):
        with pytest.raises(ValueError):
            replace(record, **damage)
