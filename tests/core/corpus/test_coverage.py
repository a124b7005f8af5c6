import random
from itertools import pairwise

import pytest

from voicebuilder_core.corpus.checks.advice import is_it_enough, ranked
from voicebuilder_core.corpus.checks.amounts import sentence_count
from voicebuilder_core.corpus.checks.coverage import Candidates, Coverage
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.sentence import Sentence, Syllable, Word


def letters(text):
    return Sentence(tuple(Word(word, ((Syllable(tuple(word), 1),),)) for word in text.split()))


def diphones(sentences):
    return [pair for each in sentences for pair in pairwise(p for p, _ in each.phones())]


@pytest.fixture(scope="module")
def script():
    return [front_end("en").read(prompt) for prompt in built_in_script("en-GB").prompts]


def test_sounds_are_counted_by_name_and_takes_of_one_text_once():
    coverage = Coverage.of(map(letters, ["aб aa", "aб aa", "ca"]), ["pau", "a", "z"])
    assert list(coverage.phones.items()) == [("z", 0), ("c", 1), ("б", 1), ("a", 4)]
    assert coverage.diphones["a", "pau"] == 2 and len(coverage.diphones) == 7
    assert coverage.rare_phones == ["z", "c", "б"] and coverage.examples["c"] == "ca"
    assert Coverage.of([]).expected_share == 0


@pytest.mark.parametrize("recorded", [30, 200])
def test_the_expected_share_is_what_unseen_sentences_give(script, recorded):
    mixed = random.Random(0).sample(script, len(script))
    heard, new = set(diphones(mixed[:recorded])), diphones(mixed[recorded:])
    actual = sum(pair in heard for pair in new) / len(new)
    assert 1 - Coverage.of(mixed[:recorded]).expected_share == pytest.approx(1 - actual, rel=0.25)


def test_the_order_prefers_what_is_new_and_short():
    candidates = Candidates(map(letters, ["ab", "cd cd cd cd", "cd", "efgh"]))
    coverage = Coverage.of([letters("ab")])
    assert candidates.best(coverage, 9) == [3, 2, 0, 1]
    assert candidates.best(coverage, 1, without=[3]) == [2]
    assert Candidates([]).best(coverage, 1) == []


def test_the_order_gains_coverage_faster_than_chance(script):
    best = diphones(script[n] for n in Candidates(script).best(Coverage.of([]), 50))
    for seed in range(10):
        chance = diphones(random.Random(seed).sample(script, 100))[: len(best)]
        assert len(set(best)) > 1.15 * len(set(chance))


def test_the_built_in_script_is_long_rich_and_needs_no_guessing(script):
    prompts = built_in_script("en").prompts
    assert len(set(prompts)) == len(prompts) >= 300
    assert sum(prompt.endswith("?") for prompt in prompts) >= 50
    assert [word.text for each in script for word in each.words if word.guessed] == []
    assert min(Coverage.of(script, front_end("en").phone_set.names).phones.values()) >= 15
    assert built_in_script("de") is None


def test_sentences_count_by_their_length_and_takes_of_one_text_once(script):
    assert sentence_count(script) == len(script)
    assert sentence_count(script[:3] * 20) == 3
    assert sentence_count([letters("a" * 150)]) == 3
    assert sentence_count(letters(letter * 4) for letter in "abcdef") == 2


@pytest.mark.parametrize(
    ("sentences", "minutes", "grade", "step"),
    [
        (19, 30, "too little", "Record 1 more sentence for a first voice."),
        (20, 1, "first", "Record 30 more sentences for a clear one."),
        (49, 3, "first", "Record 1 more sentence for"),
        (50, 3, "clear", "another 42 min"),
        (900, 45, "clear", "other words"),
    ],
)
def test_few_diphones_stand_only_in_the_way_of_unit_selection(
    script, sentences, minutes, grade, step
):
    verdict = is_it_enough(sentences, 60 * minutes, Coverage.of(script[:20], ["ZZ"]))
    assert verdict.grade == grade and step in verdict.next_step and "ZZ" in verdict.wanted


def test_varied_speech_is_ample_from_three_quarters_of_an_hour(script):
    rich = Coverage.of(script)
    assert [is_it_enough(900, 60 * n, rich).grade for n in (44, 45)] == ["clear", "ample"]


def test_problems_are_ranked_by_their_kind_and_by_how_many_recordings_have_them():
    def order(noisy):
        problems = [
            Problem("e", "error", "", "excluded"),
            Problem("", "warning", "", "of a kind that is yet to come"),
            Problem("a", "error", ""),
            *(Problem(f"n{n}", "warning", "", "noisy") for n in range(noisy)),
            Problem("m", "error", "", "mismatch"),
        ]
        return [concern.kind for concern in ranked(problems, 100)]

    assert order(1) == ["mismatch", "noisy", "error", "warning", "excluded"]
    assert order(50)[:2] == ["noisy", "mismatch"]
