import numpy as np
import pytest

from tests.hts_engine import (
    TINY_LABELS,
    assert_same_tracks,
    needs_engine,
    run_engine,
    tiny_htsvoice,
)
from voicebuilder_core import TextError, load_voice, synthesize
from voicebuilder_core.hmm.forest import Answers
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import format_labels
from voicebuilder_core.voice.hts.file import parse_htsvoice
from voicebuilder_core.voice.hts.labels import answered_labels, label_contexts
from voicebuilder_core.voice.hts.patterns import answers

JAPANESE = "htsvoices/nitech_jp_atr503_m001/nitech_jp_atr503_m001.htsvoice"
ENGLISH = "htsvoices/slt/cmu_us_arctic_slt.htsvoice"
LABELS = {
    JAPANESE: "labels/nitech_jp_atr503_m001_a01.lab",
    ENGLISH: "labels/arctic_a0009_phone.lab",
    "hts_baseline/slt.htsvoice": "hts_baseline/labels/arctic_b0474.lab",
}


@needs_engine
def test_a_voice_written_from_the_description_matches_the_engine(tmp_path):
    dump = run_engine(tiny_htsvoice(), TINY_LABELS, tmp_path, gv=False)
    (tmp_path / "tiny.htsvoice").write_bytes(tiny_htsvoice())
    assert_same_tracks(load_voice(tmp_path / "tiny.htsvoice"), TINY_LABELS, dump)


@needs_engine
@pytest.mark.parametrize("name", LABELS)
def test_durations_and_tracks_match_the_engine(name, test_data, tmp_path):
    data, labels = (test_data / name).read_bytes(), (test_data / LABELS[name]).read_text()
    dump = run_engine(data, labels, tmp_path, gv=False)
    assert_same_tracks(load_voice(test_data / name), labels, dump)

    filters = parse_htsvoice(data).streams[2]
    trees, count = filters.trees, len(filters.trees.questions)
    lines = [line.split()[-1] for line in labels.splitlines()]
    given = answers([question.patterns for question in trees.questions], lines).astype(np.int16)
    is_one = np.tile([False, False, True], (count, 1))
    leaves = trees.forest.leaves(given, Answers(np.arange(count), is_one)).ravel()
    taps = trees.records[leaves, : filters.dimensions].repeat(dump.state_durations.ravel(), axis=0)
    assert np.allclose(taps, dump.taps, atol=1e-6)


def test_text_reaches_the_leaves_that_its_labels_would(test_data):
    voice = load_voice(test_data / "hts_baseline/slt.htsvoice")
    sentence = voice.front_end.read("Would you, of all people, measure the old kitchen for us?")
    table, model = contexts(sentence, voice.phone_set), voice.model().acoustic
    labelled = label_contexts(voice, format_labels(table, voice.phone_set).split())
    for stream in model.streams:
        # The two can differ only where the baseline's patterns fit a second field by accident.
        assert np.mean(model.leaves(stream, table) == model.leaves(stream, labelled)) > 0.9
    assert synthesize(voice, "Hello.").std() > 0.01


def test_a_japanese_voice_takes_its_own_labels_only(test_data):
    voice = load_voice(test_data / JAPANESE)
    assert (voice.language, voice.rate, voice.labels_only) == ("ja", 48000, True)
    with pytest.raises(TextError, match="not HTS full-context labels"):
        synthesize(voice, "Hello there.")
    with pytest.raises(TextError, match="label 1: it has no /K: part"):
        answered_labels(voice, (test_data / LABELS[ENGLISH]).read_text(), place="English")
