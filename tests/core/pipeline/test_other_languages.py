"""Builds from other rules than the English ones, and from labels.

The sample corpus is the only speech at hand, so it stands in for each language.
"""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core import (
    BuildSettings,
    CorpusError,
    Synthesis,
    TextError,
    build_voice,
    load_corpus,
    load_voice,
    synthesize,
)
from voicebuilder_core.corpus.contents import CorpusLabels
from voicebuilder_core.pipeline.screening import screen
from voicebuilder_core.pipeline.vocabulary import vocabulary
from voicebuilder_core.project.folder import Project
from voicebuilder_core.text.contexts import HTS_COLUMNS, column
from voicebuilder_core.text.general import japanese
from voicebuilder_core.text.hts_labels import format_labels
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.voice.label_files import labels_to_speak

ENGLISH = front_end().phone_set
# Names that say nothing of the sound, and that HTS could not hold.
ODD = {name: f"{number}@" for number, name in enumerate(ENGLISH.names)} | {"pau": "pau"}


@pytest.fixture(scope="module")
def english(small_project):
    return small_project.last_build()


@pytest.fixture(scope="module")
def corpus(small_corpus):
    return load_corpus(small_corpus)


@pytest.fixture
def build(small_project, english, tmp_path):
    """Builds from 12 recordings, whose analysis is at hand."""
    project = shutil.copytree(small_project.folder, tmp_path / "other.project")

    def build(corpus, lexicon=None, methods=("hmm",), base="none", **settings):
        chosen = BuildSettings(
            methods=methods, f0_range_hz=english.f0_range_hz, mdl_factor=1.0, base=base, **settings
        )
        few = replace(corpus, utterances=corpus.utterances[:12])
        return build_voice(few, project, settings=chosen, lexicon=lexicon, jobs=1)

    return build


def phones_in(table, phone_set):
    return [phone_set.names[number] for number in table[:, column("phone")]]


def labelled(corpus, english, *, names=None, full=False, timed=True, text=True):
    """With the English build's alignments as its labels."""

    def label(utterance):
        alignment = english.recordings[utterance.id].alignment
        phones = [(names or {}).get(one, one) for one in phones_in(alignment.contexts, ENGLISH)]
        edges = (alignment.phone_times_ms(5.0) / 1000).tolist() if timed else ()
        lines = format_labels(alignment.contexts, ENGLISH).split() if full else ()
        labels = CorpusLabels(tuple(phones), tuple(edges), tuple(lines))
        return replace(utterance, labels=labels, text=utterance.text * text)

    return replace(corpus, utterances=tuple(map(label, corpus.utterances)))


def speaks(voice, text, method=None):
    samples = synthesize(voice, text, synthesis=Synthesis(method))
    return len(samples) > 0.4 * voice.rate and np.isfinite(samples).all() and samples.std() > 0.005


def test_every_method_speaks_with_espeak_s_phones_after_saving(
    build, corpus, tmp_path, quick_builds
):
    forms = ("ʒ ˈɔː b",)
    with pytest.raises(TextError, match="no tuple"):
        build(corpus, {"Zorb": forms[0]})
    built = build(corpus, {"Zorb": forms}, BuildSettings().methods, "auto", language="en-gb")
    built.voice.save(tmp_path / "british.voice")
    voice = load_voice(tmp_path / "british.voice")
    assert {"ə", "ɒ"} <= set(voice.phone_set.names) and voice.lexicon == {"zorb": forms}
    assert len(voice.front_end.read("Zorb").words[0].phones) == 3
    assert all(speaks(voice, "Please measure the zorb.", method) for method in voice.methods)


def test_a_language_without_rules_is_built_from_its_letters(build, corpus):
    built = build(corpus, language="x-own")
    assert any("letters serve as phones" in problem.message for problem in built.problems)
    assert built.voice.front_end.read("Please").words[0].phones == tuple("please")
    assert speaks(built.voice, "Please enter")


def test_a_lexicon_alone_gives_a_language_its_phones(corpus):
    words = vocabulary(screen(corpus)).words
    lexicon = {word: (counted.phones,) for word, counted in words.items() if word != "press"}
    found = vocabulary(screen(corpus, "x-own", lexicon=lexicon))
    guessed = {word for word, counted in found.words.items() if counted.guessed}
    assert "press" in guessed and not guessed & {*lexicon, "call-forward"}
    assert found.words["press"].phones.startswith("P R ")
    counts = [counted.count for counted in found.words.values()]
    assert counts == sorted(counts, reverse=True) and counts[0] > 5


def test_bare_phones_train_a_voice_that_reads_text_and_labels(build, corpus, english, tmp_path):
    source = labelled(corpus, english, names=ODD)
    built = build(source)
    voice, first = built.voice, source.utterances[0]
    alignment = built.recordings[first.id].alignment
    assert phones_in(alignment.contexts, voice.phone_set) == [*first.labels.phones]
    assert alignment.words == english.recordings[first.id].alignment.words
    errors_ms = alignment.phone_times_ms(5.0) - 1000 * np.array(first.labels.edges)
    assert np.median(np.abs(errors_ms)) <= 10
    assert ODD["iy"] in voice.phone_set.vowels and ODD["s"] not in voice.phone_set.vowels
    assert voice.front_end.read("sleep").words[0].phones == tuple(
        map(ODD.get, ["s", "l", "iy", "p"])
    )
    assert speaks(voice, "Please sleep.")

    (path := tmp_path / "a.lab").write_text("\n".join(first.labels.phones))
    assert phones_in(labels_to_speak(voice, path).contexts, voice.phone_set) == [
        *first.labels.phones
    ]
    path.write_text("pau\nzh\nqq\npau\n")
    with pytest.raises(TextError, match=r'label 2: .* no phone "zh"'):
        labels_to_speak(voice, path)


def test_labels_without_times_or_text_are_aligned(build, corpus, english):
    source = labelled(corpus, english, timed=False, text=False)
    built = build(source)
    assert built.used == 12 and built.voice.reads_english
    ours, theirs = (one.recordings["take_00"].alignment for one in (built, english))
    spoken = [one.phone_times_ms(5.0)[:-1][one.word_of_phone >= 0] for one in (ours, theirs)]
    assert np.median(np.abs(spoken[0] - spoken[1])) <= 25


def test_full_contexts_are_kept_and_a_question_file_adds_classes(corpus, english, tmp_path):
    (tmp_path / "q.hed").write_text('QS "C-Lips" {*-m+*,*-p+*}\nQS "L-Lips" {*^m-*,*^p-*}\n')
    source = labelled(corpus, english, full=True, text=False)
    found = screen(replace(source, question_file=tmp_path / "q.hed"))
    for name, labels in found.timed.items():
        expected = english.recordings[name].alignment.contexts[:, :HTS_COLUMNS]
        # Labels that start or end in mid-speech cannot tell that a pause lies beyond.
        first, last = expected[[0, -1], column("phone")]
        told = slice(2 if first else 0, -2 if last else None)
        np.testing.assert_array_equal(labels.contexts[told, :HTS_COLUMNS], expected[told])
    assert len(found.timed) == 40
    assert set(found.phone_set.classes["lips by the question file"]) == {"m", "p"}


def open_jtalk_labels(*phrases):
    """Each accent phrase is its moras, such as "k-a s-a", and its nucleus."""
    rows = [("sil", "xx", "xx", "xx")]
    for number, (moras, nucleus) in enumerate(phrases, 1):
        for place, mora in enumerate(moras.split(), 1):
            rows += [(phone, place, nucleus, number) for phone in mora.split("-")]
    return [
        f"xx^xx-{phone}+xx=xx/A:0+{place}+1/B:xx/F:3_{nucleus}#0_xx@{number}_1|1_1/K:1+1-1"
        for phone, place, nucleus, number in [*rows, rows[0]]
    ]


def test_open_jtalk_s_labels_give_moras_and_pitch_accents(build, corpus, tmp_path):
    lines = open_jtalk_labels(("k-a s-a", 1), ("s-a k-u r-a", 3), ("k-o k-o r-o", 2))
    phones = ("pau", *"kasasakurakokoro", "pau")
    labels = CorpusLabels(phones, (), tuple(lines))
    utterances = tuple(replace(one, text="", labels=labels) for one in corpus.utterances)
    source = replace(corpus, utterances=utterances)
    words = screen(source).sentences["take_00"].words
    tones = ["".join(mora.tone for mora in word.pronunciations[0]) for word in words]
    assert tones == ["HL", "LHH", "LHL"]

    voice = build(source).voice
    assert (voice.language, voice.phone_set.tones) == ("ja", japanese.TONES)
    assert voice.front_end.read("さくら").words[0].phones == tuple("sakura")
    (tmp_path / "a.lab").write_text("\n".join(lines))
    table = labels_to_speak(voice, tmp_path / "a.lab").contexts
    assert tuple(phones_in(table, voice.phone_set)) == phones


def test_labels_are_used_or_not_as_the_user_says(corpus, english):
    source = labelled(corpus, english)
    assert screen(source).from_labels and not screen(source, phones="text").from_labels
    with pytest.raises(CorpusError, match="no recording has phone labels"):
        screen(corpus, phones="labels")
    lacking = (replace(source.utterances[0], labels=None), *source.utterances[1:])
    problems = screen(replace(source, utterances=lacking)).corpus.problems
    assert [problem.id for problem in problems if problem.severity == "error"] == ["take_00"]


def test_test_recordings_add_no_phones(corpus):
    odd = replace(corpus.utterances[0], text="ñañaña")
    source = replace(corpus, utterances=(odd, *corpus.utterances[1:]))
    assert "ñ" in screen(source, "x-own").phone_set.names
    assert "ñ" not in screen(source, "x-own", test_ids=[odd.id]).phone_set.names


def test_given_entries_go_on_top_of_the_project_s_until_others_are_given(small_project, tmp_path):
    project = Project(shutil.copytree(small_project.folder, tmp_path / "copy"))
    project.save_lexicon({"a": ("EY1",), "b": ("B IY1",)})
    project.give_lexicon({"a": ("AA1",)})
    assert project.last_build().voice.lexicon == {"a": ("AA1",), "b": ("B IY1",)}
    project.give_lexicon({})
    assert project.last_build().voice.lexicon == {"a": ("EY1",), "b": ("B IY1",)}


def test_full_contexts_may_have_any_names_for_their_phones(corpus, english):
    def renamed(utterance):
        labels = utterance.labels
        lines = (
            re.sub("[a-z]+", lambda name: ODD.get(name[0], name[0]), line)
            for line in labels.contexts
        )
        phones = tuple(map(ODD.get, labels.phones))
        return replace(utterance, labels=CorpusLabels(phones, labels.edges, tuple(lines)))

    source = labelled(corpus, english, full=True)
    found = screen(replace(source, utterances=tuple(map(renamed, source.utterances))))
    ours, theirs = found.timed["take_00"].contexts, english.recordings["take_00"].alignment.contexts
    assert phones_in(ours, found.phone_set) == [ODD[one] for one in phones_in(theirs, ENGLISH)]
    counts = slice(column("phone_in_syllable"), column("syllable_vowel"))
    np.testing.assert_array_equal(ours[:, counts], theirs[:, counts])
    assert ODD["iy"] in found.phone_set.vowels
