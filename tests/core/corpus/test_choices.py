"""Corpora that can be read in several ways, or not at all."""

import random
import shutil

import pytest

from tests.core.corpus.laid_out import (
    GERMAN,
    IPA,
    SAID,
    TWINS,
    TWO_TEXTS,
    A,
    B,
    C,
    D,
    each,
    heard,
    lay_out,
    lines,
    load,
)
from tests.core.corpus.recordings import messages, speech, write
from voicebuilder_core.corpus.choices import ChoiceNeeded, Reading
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.corpus.readers.layouts import NoTranscript
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.project_corpus import load_for_project
from voicebuilder_core.project.settings import BuildSettings

CUE = "1\n00:00:00,000 --> 00:00:00,400\n"
AMBIGUOUS = {
    "columns": ({"a.txt": TWO_TEXTS}, {"text_column": 3}),
    "headers": ({"a.txt": "id|sentence|Transcript\n" + TWO_TEXTS}, {"text_column": "transcript"}),
    "lists": (
        {
            "a.txt": "".join(f"t{n}|{t}\n" for n, t in enumerate(TWINS, 1)),
            "b.txt": lines("{id}|{text}"),
        },
        {"transcript": "B.txt"},
    ),
    "subtitles": (
        each("{id}.yy.srt", CUE + "{text}")
        | {f"t{n}.xx.srt": CUE + t for n, t in enumerate(TWINS, 1)},
        {"transcript": "*.yy.*"},
    ),
    "tiers": (
        {
            f"t{n + 1}.txt": f"one\t0.0\t0.4\t{TWINS[n]}\ntwo\t0.0\t0.4\t{SAID[n]}\n"
            for n in range(4)
        },
        {"text_column": "Two"},
    ),
}


@pytest.mark.parametrize("name", AMBIGUOUS)
def test_what_is_ambiguous_is_asked_and_the_answer_is_followed(tmp_path, name):
    files, answer = AMBIGUOUS[name]
    (subject,) = answer
    with pytest.raises(ChoiceNeeded, match="--" + subject.replace("_", "-")) as raised:
        load(tmp_path, files)
    (question,) = (each for each in raised.value.questions if each.certainty == "open")
    assert {offered.example for offered in question.answers} == {A, TWINS[0]}
    for offered in question.answers:
        assert heard(load_corpus(tmp_path, **{subject: offered.value}))[0] == offered.example
    corpus = load_corpus(tmp_path, **answer)
    assert (heard(corpus), corpus.problems) == (SAID, ())
    with pytest.raises(ChoiceNeeded, match='has no "nonesuch"'):
        load_corpus(tmp_path, **{subject: "nonesuch"})


def test_lengths_outweigh_position_and_a_slight_lead_is_told(tmp_path):
    corpus = load(tmp_path, {"a.txt": lines("{id}|{de}|{text}")})
    assert (heard(corpus), corpus.readings) == (SAID, (Reading("a.txt", "1", "3"),))
    assert "taken to be 3" in messages(corpus, "warning")[""]


def test_the_language_counts_against_a_column_in_english(tmp_path):
    lay_out(tmp_path, {"a.txt": TWO_TEXTS})
    assert heard(load_corpus(tmp_path, language="fi")) == TWINS


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    """Recordings 1 to 14, and their texts, which are of different lengths."""
    said = [f"Go{' on' * count}." for count in random.Random(0).sample(range(2, 16), 14)]
    return lay_out(tmp_path_factory.mktemp("many"), {}, map(str, range(1, 15)), said), said


def test_lengths_settle_which_of_two_numbers_is_the_id(many):
    folder, said = many
    rows = (f"{(5 * n) % 14 + 1}|{n + 1}|{said[n]}\n" for n in reversed(range(14)))
    (folder / "a.txt").write_text("".join(rows))
    corpus = load_corpus(folder)
    assert (heard(corpus, said), corpus.problems) == (tuple(said), ())
    (warning,) = load_corpus(folder, id_column=1).problems
    assert "paired wrongly" in warning.message


def test_a_list_that_is_off_by_one_is_noticed(many):
    folder, said = many
    (folder / "a.txt").write_text("".join(f"{n}|{text}\n" for n, text in enumerate(said)))
    assert "fits the next line's" in messages(load_corpus(folder), "warning")[""]


def test_row_numbers_beside_file_names_that_match_nothing_are_no_silent_guess(tmp_path):
    listing = "".join(f"{n}|clip_{5 - n}.wav|{SAID[4 - n]}\n" for n in (1, 2, 3, 4))
    with pytest.raises(ChoiceNeeded, match="--id-column"):
        load(tmp_path, {"a.txt": listing}, "1234")


@pytest.mark.parametrize("files", [{"a.txt": lines("{id}|{ipa}|0")}, each("{id}.txt", "{ipa}")])
def test_phones_alone_are_named_unless_they_are_the_spelling(tmp_path, files):
    corpus = load(tmp_path, files)
    assert not corpus.utterances and all("holds phones" in m for m in messages(corpus).values())
    assert heard(load_corpus(tmp_path, letters=True)) == IPA


@pytest.mark.parametrize("phones", ["{M IH1 L}", "{m ih l}", "[[mˈɪl]]"])
def test_a_word_given_as_phones_is_not_dropped_as_a_note(tmp_path, phones):
    corpus = load(tmp_path, {"a.txt": lines("{id}|{text}").replace("mill", phones)})
    assert heard(corpus) == (A, B, C, None) and "holds phones" in messages(corpus)["t4"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"metadata.csv": ""}, "metadata.csv: is empty"),
        ({"takes.txt": "\ufeff\r\n"}, "takes.txt: is empty"),
        ({"metadata.csv": "file,text\n"}, "metadata.csv: has only a header"),
        ({"manifest.json": "[]"}, "manifest.json: has no lines"),
        ({"manifest.json": '[\n{"file": "t1",\n"text" "No."}]'}, "line 3: is not valid JSON"),
        ({"a.txt": lines("{id}|{s}")}, "has no column of words"),
        ({"a.txt": lines("{id}|{ms}")}, "has no column of words"),
        ({"a.txt": "id|translation\n" + lines("{id}|{de}")}, "has no column of words"),
        ({"a.txt": lines("x{n}|{text}")}, 'none of its ids, such as "x1"'),
        ({"film.srt": CUE + A}, "no recording has its name"),
        ({"corpus.zip": b"PK\3\4"}, "Open that file itself"),
        ({"metadata.parquet": b"PAR1"}, "Export it as CSV"),
    ],
)
def test_a_list_that_gives_no_text_is_named_with_the_cause(tmp_path, files, cause):
    with pytest.raises(NoTranscript) as raised:
        load(tmp_path, files)
    assert cause in str(raised.value) and "no text for them" not in str(raised.value)


@pytest.mark.parametrize(
    ("listing", "cause"),
    [
        (lines("{id}|{text}").replace("go on", "go\0on"), "line 2: the line holds a NUL"),
        (
            lines('{{"id": "{id}", "text": "{text}"}}').replace("go on", 'go" on'),
            "line 2: is not valid",
        ),
    ],
)
def test_one_damaged_line_spoils_no_other(tmp_path, listing, cause):
    corpus = load(tmp_path, {"metadata.txt": listing})
    assert heard(corpus) == (A, None, C, D)
    assert any(cause in message for message in messages(corpus).values())


def test_a_translation_is_named_and_not_used(tmp_path):
    files = each("{id}.translation.txt", "{de}") | {"t1.txt": A, "t2.txt": B, "t3.txt": C}
    corpus = load(tmp_path, files)
    assert heard(corpus) == (A, B, C, None)
    assert "*.translation.txt: was not used" in messages(corpus, "warning")[""]
    assert heard(load_corpus(tmp_path, transcript="*.translation.txt")) == GERMAN


def test_a_list_whose_recordings_lie_elsewhere_says_what_to_open(tmp_path):
    lay_out(
        tmp_path, {"data/text": lines("{id} {text}"), "data/wav.scp": lines("{id} ../{id}.wav")}
    )
    for path in (tmp_path / "data", tmp_path / "data" / "text"):
        with pytest.raises(CorpusError, match="Open the folder that holds both"):
            load_corpus(path)


def test_a_dead_channel_is_named_once(tmp_path):
    for id, gains in {"t1": (0, 1), "t2": (0, 1), "t3": (0.4, 1), "t4": (1, -1)}.items():
        write(tmp_path / f"{id}.wav", speech(0.6, seed=int(id[1]))[:, None] * gains)
    (problem,) = load(tmp_path, {"a.txt": lines("{id}|{text}")}, ()).problems
    assert "t1.wav: the left channel is dead" in problem.message and "1 more" in problem.message


def test_a_project_remembers_the_choice_for_its_own_corpus(tmp_path):
    own, other = (lay_out(tmp_path / name, {"a.txt": TWO_TEXTS}) for name in ("own", "other"))
    project, settings = Project(tmp_path / "project"), BuildSettings(language="x-test")

    def read(folder, **answers):
        return load_for_project(project, folder, BuildSettings(), answers=answers)

    project.remember("voice", read(own, text_column="2"), settings)
    assert heard(read(own)) == heard(read(own, text_column=None)) == TWINS
    assert heard(read(own, text_column="3")) == SAID
    for folder, answers in ((other, {}), (own, {"text_column": ""})):
        with pytest.raises(ChoiceNeeded):
            read(folder, **answers)


def test_a_project_inside_its_corpus_is_no_part_of_it(tmp_path):
    corpus = load(tmp_path, {"a.txt": lines("{id}|{text}")})
    project = Project(tmp_path / "voice.project")
    project.remember("voice", corpus, BuildSettings())
    project.save_edits(Edits().with_text(corpus.utterances[0], "Quite other words."))
    lay_out(project.folder, {}, ["takes/t9"])
    shutil.copy(project.folder / "edits.json", tmp_path)
    assert load_corpus(tmp_path) == corpus
