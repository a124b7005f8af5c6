import json
from dataclasses import replace
from pathlib import Path

import pytest

from voicebuilder_core import BuildSettings, FileFormatError, ProjectError
from voicebuilder_core.corpus.contents import Corpus, CorpusLabels, Problem, Utterance
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.project.folder import Project

A = Utterance("a", "One.", Path("a.wav"), 2, 16000, 8000, -20, "1", labels=CorpusLabels(("w", "n")))
B = replace(A, id="b\udcff é", text="Two.", digest="2")
CORPUS = Corpus(Path(), "", (A, B), (Problem(B.id, "warning", "noisy"),), Path())
EDITS = Edits().with_text(A, " Won  [laughs]\ntoo. ").with_excluded([B], True)


def test_text_is_corrected_and_what_is_excluded_is_named():
    edited = EDITS.apply(CORPUS)
    assert edited.utterances == (replace(A, text="Won too.", labels=None),)
    assert [(p.id, p.severity, p.kind) for p in edited.problems] == [(B.id, "error", "excluded")]


@pytest.mark.parametrize("text", ["", "One."])
def test_edits_can_be_taken_back(text):
    assert EDITS.with_text(A, text).with_excluded([A, B], False) == Edits()


def test_a_changed_transcript_or_take_wins_with_a_warning():
    now = (replace(A, text="Three."), replace(B, digest="recorded again"))
    edited = EDITS.apply(replace(CORPUS, utterances=now, problems=()))
    assert edited.utterances == now
    assert [(p.id, p.severity) for p in edited.problems] == [("a", "warning"), (B.id, "warning")]
    mended = replace(CORPUS, utterances=(replace(A, text="Won too."),), problems=())
    assert EDITS.apply(mended) == mended


def test_a_project_stores_edits_and_never_writes_over_what_it_cannot_read(tmp_path):
    project, file = Project(tmp_path / "p"), tmp_path / "p" / "edits.json"
    assert project.edits() == Edits()
    with pytest.raises(ProjectError, match="not a project"):
        project.save_edits(EDITS)
    project.remember("name", CORPUS, BuildSettings())
    project.save_edits(EDITS)
    assert project.edits() == EDITS and not project.has_begun()

    stored = json.loads(file.read_bytes())
    for content, message in (
        (json.dumps({**stored, "version": 2}), "newer Voicebuilder"),
        (json.dumps({**stored, "exclusions": 3}), "damaged one .Edits.exclusions"),
        ("{", "edits.json: not a Voicebuilder list of edits"),
    ):
        file.write_text(content)
        with pytest.raises(FileFormatError, match=message):
            project.save_edits(Edits())
        assert file.read_text() == content
