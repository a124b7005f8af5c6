import numpy as np
import pytest

from tests.core.corpus.laid_out import lay_out
from tests.core.corpus.recordings import messages, speech, texts, write
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.errors import CorpusError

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


STRETCHES = [("One, then.", (8000, 24000)), ("Two.", (32000, 56000))]
KALDI = {
    "text": "b Two.\na One, then.\nc Not mine.\n",
    "segments": "a rec 0.5 1.5\nb rec 2 3.5 1\nc rec 3.5 -1\n",
    "utt2spk": "a ann\nb ann\nc bob\n",
    "wav.scp": "rec /far/talk.wav\n",
}


def load_files(folder, files, samples=TALK, **options):
    write(folder / "talk.wav", samples)
    return load_corpus(lay_out(folder, files, ()), **options)


@pytest.mark.parametrize(
    "listing",
    [
        "talk|0.5|1.5|One, then.\ntalk|2.0|3.5|Two.\n",
        "file,begin,end,text\ntalk.wav,500,1500,One, then.\ntalk.wav,2000,3500,Two.\n",
        "talk 0.50 1.50 One, then.\ntalk 2.00 3.50 Two.\n",
        "talk\t8000\t24000\tOne, then.\ntalk\t32000\t56000\tTwo.\n",
        "tx\t\t00:00:00.500\t00:00:01.500\tOne, then.\ttalk.eaf\n"
        "tx\t\t00:00:02.000\t00:00:03.500\tTwo.\ttalk.eaf\n",
        '{"audio_filepath": "talk.wav", "offset": 0.5, "duration": 1, "text": "One, then."}\n'
        '{"audio_filepath": "talk.wav", "offset": 2, "duration": 1.5, "text": "Two."}\n',
        '{"audios": [{"path": "talk.wav", "segments": [{"begin_time": 0.5, "end_time": 1.5, '
        '"text": "One, then."}, {"begin_time": 2, "end_time": 3.5, "text": "Two."}]}]}',
    ],
)
def test_columns_of_times_name_stretches(tmp_path, listing):
    corpus = load_files(tmp_path, {"list.txt": listing})
    assert ([(one.text, one.span) for one in corpus.utterances], corpus.problems) == (STRETCHES, ())


def test_kaldis_segments_keep_their_ids_and_speakers(tmp_path):
    with pytest.raises(CorpusError, match="2 speakers"):
        load_files(tmp_path, KALDI)
    ann, bob = (load_corpus(tmp_path, speaker=name) for name in ("ann", "bob"))
    assert [(one.text, one.span) for one in ann.utterances] == STRETCHES
    assert (list(texts(ann)), ann.layout, ann.problems) == (["a", "b"], "kaldi", ())
    assert [one.span for one in bob.utterances] == [(56000, 64000)]


@pytest.mark.parametrize(
    ("command", "count"),
    [
        ("touch {0}; sox 'talk.wav' -t wav - |", 2),
        ("touch {0} |", 0),
        ("touch {0}; sox talk.wav -t wav - trim 1 |", 0),
    ],
)
def test_a_command_in_wav_scp_is_never_run(tmp_path, command, count):
    source = {"wav.scp": f"rec {command.format(tmp_path / 'ran')}\n"}
    corpus = load_files(tmp_path, KALDI | source, speaker="ann")
    assert len(corpus.utterances) == count and not (tmp_path / "ran").exists()
    assert any("never run" in problem.message for problem in corpus.problems)


@pytest.mark.parametrize(
    "content",
    [
        "ann\t\t0.5\t1.5\tOne, then.\nann\t\t2\t3.5\tTwo.\nbob\t\t1.5\t2\tNot mine.\n",
        "WEBVTT\n\n00:00.500 --> 00:01.500\n<v ann>One,\nthen.\n\n00:01.500 --> 00:02.000\n"
        "<v bob>Not mine.\n\n00:02.000 --> 00:03.500\n<v ann>Two.\n",
    ],
)
def test_one_speaker_of_a_dialogue_is_cut_out(tmp_path, content):
    corpus = load_files(tmp_path, {"talk.txt": content}, speaker="ann")
    assert [(one.text, one.span) for one in corpus.utterances] == STRETCHES


@pytest.mark.parametrize("lag", [0, 0.3, -0.3])
def test_rough_cues_are_joined_into_sentences_and_cut_at_pauses(tmp_path, lag):
    """Each sentence sounds for 3 s without a pause, and has two cues, which leave no gaps."""
    sound = 0.1 * np.sin(np.arange(48000) / 9) + 0.5 * speech(3)
    samples = np.tile(np.concatenate([np.zeros(6400), sound, np.zeros(6400)]), 8)
    edges = (1.9 * np.arange(17) + lag).clip(0, 30.4)
    words = [part for n in range(8) for part in (f"Number {n}", "is said.")]
    cues = (
        f"{n + 1}\n0:{edges[n]:06.3f} --> 0:{edges[n + 1]:06.3f}\n{words[n]}\n" for n in range(16)
    )
    found = load_files(tmp_path, {"talk.srt": "".join(cues)}, samples).utterances
    assert [one.text for one in found] == [f"Number {n} is said." for n in range(8)]
    for number, one in enumerate(found):
        start, end = np.array(one.span) / 16000 - 3.8 * number
        assert -0.4 < start <= 0.4 and 3.4 <= end < 4.2
