"""Builds with base voices and without, and what they and their exports say of clarity."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core import (
    BuildSettings,
    ExportSettings,
    FileFormatError,
    Progress,
    SettingsError,
    build_voice,
    export_voice,
    load_corpus,
    load_voice,
)
from voicebuilder_core.adaptation import lessons
from voicebuilder_core.evaluation.scores import evaluate
from voicebuilder_core.export.device.pruning import Merges
from voicebuilder_core.export.exporting import draft_export
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods import clarity
from voicebuilder_core.methods.clarity import measure_clarity
from voicebuilder_core.pipeline.bases import SHIPPED_BASES
from voicebuilder_core.project.folder import Project
from voicebuilder_core.text.contexts import column


class Messages(Progress):
    def __init__(self):
        self.all = []

    def message(self, text):
        self.all.append(text)


def rebuilt(corpus, project, folder, **changes):
    """The `hmm` method with other settings, in a copy of the project. Also gives its messages."""
    shutil.copytree(project.folder, folder)
    settings, messages = replace(project.recipe().settings, methods=("hmm",), **changes), Messages()
    build = build_voice(load_corpus(corpus), folder, settings=settings, progress=messages)
    return build, messages.all


@pytest.fixture(scope="module")
def alone(small_corpus, small_project, tmp_path_factory):
    """With no base: the project, its build and its messages."""
    folder = tmp_path_factory.mktemp("alone") / "project"
    return Project(folder), *rebuilt(small_corpus, small_project, folder, base="none")


def test_base_voices_make_a_small_corpus_clear_and_nearer_its_speaker(small_project, alone):
    build = small_project.last_build()
    assert build.bases and build.clarity_warning == "" and alone[1].bases == ()
    adapted, plain = (evaluate(p.folder).methods["hmm"] for p in (small_project, alone[0]))
    assert adapted.mcd_db < plain.mcd_db - 0.2
    assert adapted.clarity_percent == pytest.approx(build.clarity["hmm"].percent)
    assert all(build.clarity[method].is_clear for method in ("hmm", "trajectory", "gp"))
    assert not build.clarity["units"].is_clear


def test_an_unclear_build_and_its_export_say_so_and_what_to_record(alone, tmp_path):
    _, build, messages = alone
    warning = build.clarity_warning
    assert warning in messages and "hard to understand" in warning and 'base "auto"' in warning
    phone = build.voice.phone_set.names[build.clarity["hmm"].weakest[0]]
    word = build.voice.listener.examples[phone]
    assert f"these sounds: {phone} (as in {word})" in warning
    assert phone in build.voice.front_end.read(word).words[0].phones

    build.voice.save(tmp_path / "a.voice")
    summary = export_voice(load_voice(tmp_path / "a.voice"), tmp_path / "a.htsvoice")
    assert "The export will be hard to understand" in summary.notes[0] and word in summary.notes[0]


def test_a_choice_of_an_unclear_method_is_told_of_a_clear_one(small_project):
    build = small_project.last_build()
    chosen = replace(build, voice=replace(build.voice, default_method="units"))
    assert "Let it speak with the method" in chosen.clarity_warning


def test_with_no_base_no_two_phones_that_were_heard_share_their_middle(alone):
    _, build, _ = alone
    contexts = np.concatenate(
        [build.recordings[n].alignment.contexts for n in build.split.training]
    )
    contexts = contexts[is_speech(contexts)]
    leaves = build.voice.model().acoustic.leaves("spectrum", contexts).reshape(len(contexts), -1)
    for state in (1, 2, 3):
        pairs = set(zip(leaves[:, state], contexts[:, column("phone")], strict=True))
        assert len(pairs) == len(set(leaves[:, state]))


def test_clarity_falls_as_the_trees_are_cut_back(voice):
    model = voice.model("trajectory")
    merges = Merges.of(model.acoustic.streams["spectrum"], has_voicing=False)

    def cut_to(leaves):
        spectrum = merges.pruned(np.sort(merges.gains)[-leaves])
        acoustic = replace(model.acoustic, streams={**model.acoustic.streams, "spectrum": spectrum})
        return measure_clarity(replace(model, acoustic=acoustic), voice.listener)

    few, some, many = map(cut_to, (20, 70, 1000))
    assert few.percent + 10 < some.percent < many.percent - 10
    assert many.is_clear and not some.is_clear


def test_a_device_too_small_for_a_clear_voice_is_told_to_allow_more_flash(voice, monkeypatch):
    whole = measure_clarity(voice.model("trajectory"), voice.listener).percent
    monkeypatch.setattr(clarity, "LEAST_CLEAR_PERCENT", whole - 1)

    def summary(flash_bytes):
        settings = ExportSettings("device", flash_bytes=flash_bytes, text=False)
        return draft_export(voice, settings.request()).summary

    roomy, cramped = summary(2_000_000), summary(110_000)
    assert not any("hard to understand" in note for note in roomy.notes)
    assert any("allow the export more flash" in note for note in cramped.notes)
    assert int(cramped.details["Clarity"][:-1]) < int(roomy.details["Clarity"][:-1]) == int(whole)


def test_exports_credit_the_base_voices(voice, tmp_path):
    export_voice(voice, tmp_path / "a.htsvoice")
    export_voice(voice, tmp_path / "device", ExportSettings("device", preset="small"))
    assert voice.adapted_from[0].encode() in (tmp_path / "a.htsvoice").read_bytes()[:2000]
    notices = (tmp_path / "device" / "NOTICE.txt").read_text(encoding="utf-8")
    assert voice.adapted_from[0] in notices and "Original authors' names" in notices


def test_any_voice_of_the_language_is_a_base_and_its_credit_goes_on(
    small_corpus, small_project, voice, quick_builds, tmp_path
):
    replace(voice, credit="A neighbour").save(path := tmp_path / "ours.voice")
    build, _ = rebuilt(small_corpus, small_project, tmp_path / "project", base=path)
    assert build.bases == ("ours",) and build.settings.base == str(path)
    assert build.voice.adapted_from == ("A neighbour", *voice.adapted_from)

    shutil.copy(SHIPPED_BASES["bdl"], path)
    again = build_voice(load_corpus(small_corpus), tmp_path / "project", settings=build.settings)
    assert not again.stages["adaptation"].cached and "bdl" in again.voice.adapted_from[0]


def test_an_ample_corpus_does_without_its_base(
    small_corpus, small_project, alone, tmp_path, monkeypatch
):
    monkeypatch.setattr(lessons, "AMPLE_PHONES", 100)
    build, messages = rebuilt(small_corpus, alone[0], tmp_path / "p", base=SHIPPED_BASES["bdl"])
    assert build.bases == build.voice.adapted_from == () and build.stages["hmm"].cached
    assert any("the base voice is not used" in message for message in messages)


def test_a_base_that_cannot_serve_is_refused_before_any_work(tiny_corpus, voice, tmp_path):
    corpus, whole = load_corpus(tiny_corpus), SHIPPED_BASES["slt"].read_bytes()
    (tmp_path / "cut.voice").write_bytes(whole[: len(whole) // 2])
    replace(voice, language="de").save(tmp_path / "german.voice")
    export_voice(load_voice(SHIPPED_BASES["slt"]), tmp_path / "other.htsvoice")
    for name, error, cause in (
        ("cut.voice", FileFormatError, "damaged"),
        ("missing.voice", FileFormatError, "cannot be used"),
        ("german.voice", SettingsError, 'speaks "de"'),
        ("other.htsvoice", SettingsError, "cannot be a base"),
    ):
        with pytest.raises(error, match=cause) as raised:
            build_voice(corpus, tmp_path / "p", settings=BuildSettings(base=tmp_path / name))
        assert name in str(raised.value) and '"auto"' in str(raised.value)
    assert not (tmp_path / "p").exists()
