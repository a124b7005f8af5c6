import subprocess
import sys

import numpy as np
import pytest
from scipy.special import expit, log_softmax

from voicebuilder_core.text.english import notation, resources
from voicebuilder_core.text.english.homograph_classifier import MODEL_PATH, shipped_model
from voicebuilder_core.text.english.homograph_readings import readings
from voicebuilder_core.text.english.homograph_training import classifier_fitting
from voicebuilder_core.text.english.tagger import CAPITAL, NO_CASE, line_of
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.ssml import passages

ENGLISH = front_end()


def said(text, name, english=ENGLISH):
    return [" ".join(word.phones) for word in english.read(text).words if word.text == name]


@pytest.mark.parametrize("recase", [str, str.lower, str.upper, str.title])
@pytest.mark.parametrize(
    ("text", "name", "phones"),
    [
        ("They will record a new record.", "record", ["r ax k ao r d", "r eh k er d"]),
        ("The wind was too strong to wind the sail.", "wind", ["w ih n d", "w ay n d"]),
        ("She has read it, and I will read it.", "read", ["r eh d", "r iy d"]),
        ("The bandage was wound around the wound.", "wound", ["w aw n d", "w uw n d"]),
        ("We netted a bass near the reeds.", "bass", ["b ae s"]),
        ("The saxophone drowned out the bass.", "bass", ["b ey s"]),
        ("The solder is mostly tin and lead.", "lead", ["l eh d"]),
        ("She polishes Polish furniture.", "polishes", ["p aa l ih sh ih z"]),
        ("The shed houses two boats.", "houses", ["hh aw z ih z"]),
        ("He estimates the cost.", "estimates", ["eh s t ax m ey t s"]),
        ("The suspect's car was found.", "suspect's", ["s ah s p eh k t s"]),
    ],
)
def test_context_chooses_the_reading_in_any_case(text, name, phones, recase):
    assert said(recase(text).replace("'S", "'s"), name) == phones


@pytest.mark.parametrize(
    ("text", "name", "phones"),
    [
        ("Nice to see you, and good job.", "nice", "n ay s"),
        ("Job offers came in.", "job", "jh aa b"),
        ("What the farmer does matters.", "does", "d ah z"),
        ("Reading", "reading", "r iy d ih ng"),
        ("Lead", "lead", "l iy d"),
        ("The Number Of The Beast", "number", "n ah m b er"),
    ],
)
def test_a_rare_reading_needs_evidence(text, name, phones):
    assert said(text, name) == [phones]


@pytest.mark.parametrize("written", ["résumé", "RÉSUMÉ", "re\u0301sume\u0301", "resumé"])
def test_an_accent_outweighs_the_context(written):
    found = said(f"We will resume and we will {written} now.", "resume")
    assert found == ["r ih z uw m", "r eh z ax m ey"]


def test_the_users_lexicon_and_ssml_win_but_the_speakers_habit_does_not():
    own = front_end(lexicon={"lead": ("L UW1 D",)})
    assert said("They lead us.", "lead", own) == ["l uw d"]
    marked = '<speak>They <phoneme ph="lɛd">lead</phoneme> us.</speak>'
    (passage,) = passages(marked, ENGLISH)
    assert passage.sentence.words[1].phones == ("l", "eh", "d")
    habit = front_end(preferred={"lead": notation.from_arpabet("L EH1 D")})
    assert said("They lead us.", "lead", habit) == ["l iy d"]


def test_the_aligner_keeps_the_dictionarys_other_forms():
    word = ENGLISH.read("They lead us.").words[1]
    assert len(word.pronunciations) == 2 and word.by_context and not word.guessed


def test_every_reading_is_sayable_and_differs_from_its_rivals():
    for word, listed in resources.table("homographs/readings").items():
        forms = [reading.pronunciation for reading in readings(word)]
        assert forms == [notation.from_arpabet(phones) for phones in listed.values()], word
        assert len(set(forms)) == len(forms), word
        assert all([part.stress for part in form].count(1) == 1 for form in forms), word


def test_capitals_count_only_where_they_tell():
    def case(text):
        line = line_of(text.split(), [""] * len(text.split()))
        return line.cases[line.tokens.index("polish")]

    assert case("We met Polish friends") == CAPITAL
    for text in ("Polish the floor", "How to Polish Floors", "I POLISH it", "we polish it"):
        assert case(text) == NO_CASE


def test_the_tagger_agrees_with_a_plain_lstm():
    tagger = shipped_model().tagger
    line = line_of(["We", "don't", "like", "Rome"], ["", "", "", "."])
    words = tagger.vectors[[tagger.entries[token] for token in line.tokens]] * tagger.vector_steps
    inputs = words + tagger.case_vectors[line.cases]

    def last_state(direction, sequence):
        state = memory = np.zeros(tagger.state_weights.shape[1])
        for one in sequence:
            total = one @ tagger.input_weights[direction] + state @ tagger.state_weights[direction]
            admit, keep, emit, new = np.split(total + tagger.gate_biases[direction], 4)
            memory = expit(keep) * memory + expit(admit) * np.tanh(new)
            state = expit(emit) * np.tanh(memory)
        return state

    for place, found in zip(line.places, tagger.tag(line, line.places).by_place, strict=True):
        around = np.r_[last_state(0, inputs[:place]), last_state(1, inputs[:place:-1])]
        hidden = around @ tagger.place_weights + tagger.case_biases[line.cases[place]]
        scores = np.maximum(hidden, 0) @ tagger.part_weights[0] + tagger.part_biases[0]
        assert np.allclose(found, log_softmax(scores), atol=1e-3)


def test_training_extends_an_example_to_words_of_like_meaning():
    # Back to front on purpose, so that nothing but these examples can give the result.
    written = "[bass music]\nnear: trout\nThe bass.\n[bass fish]\nnear: piano\nThe bass.\n"
    meanings = dict(zip(["trout", "salmon", "piano", "flute"], np.eye(2).repeat(2, 0), strict=True))
    model = classifier_fitting.fit(shipped_model().tagger, written, [], meanings)
    lines = [line_of([near, "and", "bass"], [""] * 3) for near in ("salmon", "flute")]
    assert [model.choose(line, line.places[-1:]) for line in lines] == [[0], [1]]


def test_the_model_is_small_and_loaded_only_for_a_homograph():
    assert MODEL_PATH.stat().st_size < 2_100_000
    script = (
        "from voicebuilder_core.text.languages import front_end\n"
        "from voicebuilder_core.text.english.homograph_classifier import shipped_model\n"
        "for text in ('Hello there.', 'Close it.'):\n"
        "    front_end().read(text); print(shipped_model.cache_info().currsize)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["0", "1"]
