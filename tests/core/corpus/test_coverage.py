import random
from itertools import pairwise

import pytest

from voicebuilder_core.corpus.checks.advice import is_it_enough, ranked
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


def test_is_it_enough(script):
    rich, same = Coverage.of(script), Coverage.of(script[:1] * 900, ["ZZ"])
    short = is_it_enough(240, 80, rich)
    assert short.grade == "too little" and "120 more sentences (6 min)" in short.next_step
    assert is_it_enough(1200, 400, rich).grade == "enough"
    assert is_it_enough(3600, 900, rich).grade == "ample"
    alike = is_it_enough(3600, 900, same)
    assert alike.grade == "too little" and "too alike" in alike.answer and "ZZ" in alike.wanted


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
