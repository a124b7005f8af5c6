from dataclasses import replace

import numpy as np
import pytest

from tests.hts_engine import (
    TINY_LABELS,
    assert_same_tracks,
    needs_engine,
    run_engine,
    tiny_htsvoice,
)
from voicebuilder_core import (
    ExportSettings,
    ProjectError,
    SettingsError,
    Synthesis,
    export_voice,
    load_voice,
    synthesize,
)
from voicebuilder_core.export.hts import format as hts_format
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import format_labels
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.hts.file import parse_htsvoice
from voicebuilder_core.voice.hts.samples import sample_contexts

TEXT = "Please enter the number of the conference."
ABOUT = {
    "name": 'Zoë "Z"',
    "credit": "Line one\n[DATA]\nNUM_STATES:1 " + "é" * 900,
    "licence": "CC0",
}


@pytest.fixture(scope="module")
def exported(voice, tmp_path_factory):
    path = tmp_path_factory.mktemp("exported") / "small.htsvoice"
    source = replace(voice, lexicon={"zork": ("Z AO1 R K",)})
    summary = export_voice(source, path, ExportSettings(method="trajectory", **ABOUT))
    assert (summary.size_bytes, summary.method) == (path.stat().st_size, "trajectory")
    return path


def labels_of(voice):
    table = contexts(voice.front_end.read(TEXT), voice.phone_set)
    return table, format_labels(table, voice.phone_set)


@needs_engine
def test_the_engine_generates_what_the_source_voice_does(voice, exported, tmp_path):
    table, labels = labels_of(voice)
    dump = run_engine(exported.read_bytes(), labels, tmp_path, gv=False)
    model = voice.model("trajectory")
    assert np.abs(dump.state_durations - model.durations(table)).max() <= 0.5
    plain = Synthesis(blocks=None, gv_spectrum=False, gv_f0=False)
    frames = model.tracks(SentencePlan(table, dump.state_durations), plain).frames()
    assert np.allclose(frames.mel_cepstrum, dump.cepstra, atol=1e-4)
    assert np.allclose(frames.log_f0, dump.log_f0, atol=1e-4)
    assert_same_tracks(load_voice(exported), labels, dump)


@needs_engine
def test_the_engine_is_as_loud_as_we_are_and_uses_gv_and_mixed_excitation(
    voice, exported, tmp_path
):
    labels = labels_of(voice)[1]
    dump, plain = (run_engine(exported.read_bytes(), labels, tmp_path, gv=gv) for gv in (1, 0))
    ours = synthesize(voice, TEXT, synthesis=Synthesis("trajectory"))
    assert 0.5 < np.linalg.norm(dump.samples) / np.linalg.norm(ours) < 2
    assert np.median(dump.cepstra.var(axis=0) / plain.cepstra.var(axis=0)) > 1.1
    pulses = np.abs(np.fft.rfft(dump.taps[dump.log_f0 > 0], 64)).mean(axis=0)
    assert pulses[1] > 0.8 and pulses[-1] < 0.5


def test_it_comes_back_whole(voice, exported):
    back = load_voice(exported)
    assert {key: getattr(back, key) for key in ABOUT} == ABOUT
    assert back.front_end.read("zork").words[0].phones == ("z", "ao", "r", "k")
    samples = [synthesize(own, TEXT, synthesis=Synthesis("trajectory")) for own in (voice, back)]
    assert np.corrcoef(*samples)[0, 1] > 0.9
    comment = parse_htsvoice(exported.read_bytes()).comment
    assert comment.startswith('Name: Zoë "Z"; Speaker: Line one') and "CC0; Adapted" in comment


def test_without_gv_it_has_none_for_either_player(voice, tmp_path):
    export_voice(voice, tmp_path / "plain.htsvoice", ExportSettings(gv=False))
    assert b"USE_GV[MCP]:0" in (tmp_path / "plain.htsvoice").read_bytes()
    back = load_voice(tmp_path / "plain.htsvoice")
    none = synthesize(back, "Yes.", controls=Controls(gv_strength=0))
    assert np.array_equal(synthesize(back, "Yes."), none)


@needs_engine
def test_any_names_of_phones_reach_the_engine(voice, tmp_path):
    """The same model under awkward names must give the same speech."""
    awkward = ["2", "x", "xx", "a:", "tʃ", "ж", "a-b", "*", "sil", '"o', "@", "ə"]
    old = voice.phone_set.names
    names = dict(zip(old, ["pau", *awkward, *old[1 + len(awkward) :]], strict=True))
    classes = {key: tuple(map(names.get, own)) for key, own in voice.phone_set.classes.items()}
    phone_set = PhoneSet(tuple(names.values()), classes)
    models = {"hmm": voice.model("hmm")}
    other = replace(voice, models=models, default_method="hmm", pronunciations={})
    other = replace(other, language="de", phone_set=phone_set)
    summary = export_voice(other, tmp_path / "other.htsvoice")
    assert "tʃ is tS" in summary.notes[0]

    table = np.vstack(sample_contexts(phone_set)[:2])
    data = (tmp_path / "other.htsvoice").read_bytes()
    dump = run_engine(data, format_labels(table, phone_set), tmp_path, gv=False)
    assert np.abs(dump.state_durations - models["hmm"].durations(table)).max() <= 0.5
    means = models["hmm"].acoustic.gaussians("f0", table)
    assert np.array_equal(
        (means.presence > 0.5).repeat(dump.state_durations.ravel()), dump.log_f0 > 0
    )
    with pytest.raises(SettingsError, match="Festival reads only English"):
        export_voice(other, tmp_path / "folder", ExportSettings(festival=True))


@needs_engine
def test_a_third_party_voice_keeps_its_own_questions(tmp_path):
    (tmp_path / "tiny.htsvoice").write_bytes(tiny_htsvoice())
    again = tmp_path / "again.htsvoice"
    export_voice(load_voice(tmp_path / "tiny.htsvoice"), again, ExportSettings(licence="CC0"))
    before, after = (
        run_engine(data, TINY_LABELS, tmp_path, gv=False)
        for data in (tiny_htsvoice(), again.read_bytes())
    )
    assert np.allclose(before.cepstra, after.cepstra, atol=1e-5)
    assert np.allclose(before.log_f0, after.log_f0, atol=1e-5)
    assert load_voice(again).labels_only and load_voice(again).licence == "CC0"


def test_an_export_that_fails_its_check_leaves_the_old_file(voice, tmp_path, monkeypatch):
    path = tmp_path / "old.htsvoice"
    path.write_bytes(b"old")
    honest = hts_format.hts_file

    def with_wrong_durations(*arguments, **options):
        file = honest(*arguments, **options)
        return replace(file, duration=replace(file.duration, records=2 * file.duration.records))

    monkeypatch.setattr(hts_format, "hts_file", with_wrong_durations)
    with pytest.raises(ProjectError, match="duration model has changed"):
        export_voice(voice, path)
    assert [own.read_bytes() for own in tmp_path.iterdir()] == [b"old"]
