import pytest

from tests.core.corpus.test_coverage import diphones
from voicebuilder_core.corpus.checks.advice import is_it_enough
from voicebuilder_core.corpus.checks.amounts import sentence_count
from voicebuilder_core.corpus.checks.coverage import Coverage
from voicebuilder_core.recording.order import PromptOrder
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.text.languages import front_end


@pytest.fixture(scope="module")
def reader():
    return front_end("en")


def first(count, prompts, reader, skipped=()):
    order, recorded = PromptOrder(prompts, map(reader.read, prompts)), {}
    for _ in range(count):
        prompt = order.next(recorded, Coverage.of(recorded.values()), skipped=skipped)
        recorded[prompt] = reader.read(prompt)
    return recorded


def test_twenty_hold_every_phone_and_fifty_are_enough(reader):
    prompts, names = built_in_script("en").prompts, reader.phone_set.names
    fifty = first(50, prompts, reader)
    sentences = list(fifty.values())
    assert not Coverage.of(sentences[:20], names).rare_phones
    coverage = Coverage.of(sentences, names)
    verdict = is_it_enough(sentence_count(sentences), 150, coverage)
    assert verdict.grade == "clear" and not verdict.wanted
    as_written = diphones(map(reader.read, prompts))[: len(diphones(sentences))]
    assert len(coverage.diphones) > 1.15 * len(set(as_written))

    without = first(20, prompts, reader, skipped=list(fifty)[:20])
    assert not set(without) & set(list(fifty)[:20])
    assert min(Coverage.of(without.values(), names).phones.values()) > 0


def test_a_question_comes_though_it_adds_little(reader):
    statements = [one for one in built_in_script("en").prompts if "?" not in one][:100]
    questions = ["Is it in it, is it in it?", "“And is it in it, and is it?”"]
    fifty = list(first(50, [*statements, *questions], reader))
    assert [number for number, prompt in enumerate(fifty) if prompt in questions] == [10, 30]


@pytest.mark.parametrize(
    "hard",
    [
        "The 7 cats sat at the tables that stand near the rest.",
        "The cats sat at the tables that stand near the Trestanak.",
        "The cats sat at the tables that stand near the rest, and the rats sat near the cats, "
        "and then the cats ate.",
    ],
)
def test_what_is_hard_to_read_waits_unless_it_alone_has_a_sound(reader, hard):
    easy = ["Seven bold cats stand near the rest.", "They ate at the tables.", "That cat sat near."]
    heard = Coverage.of(map(reader.read, [*easy[:2], hard]))
    prompts = [hard, easy[2]]
    order = PromptOrder(prompts, map(reader.read, prompts))
    assert order.next([], Coverage.of([])) == easy[2]
    assert order.next([], heard) == easy[2]
    assert order.next([], Coverage.of([reader.read(f"{easy[2]} Go.")])) == hard
    assert order.next([hard], heard, skipped=easy) is None
