import numpy as np
import pytest

from tests.core.corpus.recordings import messages, speech, texts, write
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.loading import load_corpus

TALK = speech(4)


def load_talk(folder, listing):
    write(folder / "day 1" / "my talk.wav", TALK, subtype="FLOAT")
    (folder / "list.txt").write_text(listing)
    return load_corpus(folder)


@pytest.mark.parametrize(
    "id", ["my talk#t=1,2.5", "day 1/my talk.wav#t=1.000,2.500", "MY TALK#t=npt:0:01,00:00:02.5"]
)
def test_a_stretch_is_cut_exactly_as_listed(tmp_path, id):
    corpus = load_talk(tmp_path, f"my talk#t=3|Three.\n{id}|Two, then.\nmy talk#t=,0.5|One.\n")
    assert not corpus.problems
    assert [(one.id, one.text, one.span) for one in corpus.utterances] == [
        ("my talk@000m00s0", "One.", (0, 8000)),
        ("my talk@000m01s0", "Two, then.", (16000, 40000)),
        ("my talk@000m03s0", "Three.", (48000, 64000)),
    ]
    assert np.allclose(utterance_audio(corpus.utterances[1])[0], TALK[16000:40000], atol=1e-3)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("my talk#t=2,3|", 'line 2: "my talk" has no text yet'),
        ("my talk#t=3,2|Two.", "line 2: the stretch from 3 to 2 s is empty"),
        ("my talk#t=two|Two.", "names no stretch"),
        ("my talk#t=3,9|Two.", "the recording ends at 4.0 s"),
        ("other#t=2,3|Two.", 'no recording for "other"'),
    ],
)
def test_a_bad_stretch_is_named_and_affects_no_other(tmp_path, line, cause):
    corpus = load_talk(tmp_path, f"my talk#t=0,1|One.\n{line}\n")
    assert list(texts(corpus).values()) == ["One."]
    (message,) = messages(corpus).values()
    assert cause in message
