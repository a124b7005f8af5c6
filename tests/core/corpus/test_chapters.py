import itertools

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from tests.core.corpus.chapters import RATE, chapter
from tests.core.corpus.recordings import encode, messages, speech, textgrid, write
from voicebuilder_core import Cancelled, Progress, load_corpus
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.chapters.letter_chain import BETWEEN_WORDS, spell
from voicebuilder_core.corpus.chapters.letters import SKIP_COST, best_path
from voicebuilder_core.corpus.chapters.sentences import find_sentences
from voicebuilder_core.execution.progress import SILENT, Task


@pytest.fixture(scope="module")
def clips(small_corpus):
    return load_corpus(small_corpus).utterances


def loaded(folder, one, text=None):
    soundfile.write(folder / "chapter.wav", one.samples, RATE)
    (folder / "chapter.txt").write_text(text or one.text, encoding="utf-8")
    return load_corpus(folder)


def pieces_of(corpus):
    return [(u.span[0] / RATE, u.span[1] / RATE, u.text) for u in corpus.utterances]


@pytest.mark.parametrize("count", [14, 40])
def test_a_clip_of_40_seconds_and_a_chapter_are_cut_at_their_pauses(clips, tmp_path, count):
    one = chapter(clips[:count])
    corpus = loaded(tmp_path, one)
    assert " ".join(utterance.text for utterance in corpus.utterances) == one.text
    assert all(one.right(pieces_of(corpus))) and corpus.problems == ()
    assert max(utterance.seconds for utterance in corpus.utterances) < 16
    piece = corpus.utterances[2]
    np.testing.assert_allclose(
        utterance_audio(piece)[0], one.samples[slice(*piece.span)], atol=1e-3
    )


def test_speech_without_text_and_text_without_speech_are_named(clips, tmp_path):
    one = chapter(clips, unwritten={0, 1, 20}, unspoken={10, 37, 38, 39})
    corpus = loaded(tmp_path, one)
    assert all(one.right(pieces_of(corpus))) and corpus.seconds > 0.8 * len(one.samples) / RATE
    found = list(messages(corpus).values())
    assert found[0].startswith("chapter.wav, 0:00 to") and "is not in the text" in " ".join(found)
    for unspoken in (clips[10], clips[37]):
        assert any(unspoken.text[:30] in message for message in found)


def test_another_text_is_refused_and_a_clip_then_stays_whole(clips, tmp_path):
    corpus = loaded(tmp_path, chapter(clips[:22]), chapter(clips[:17:-1]).text)
    assert not corpus.utterances and "cannot be cut" in messages(corpus)["chapter"]
    (whole,) = loaded(tmp_path, chapter(clips[:12]), chapter(clips[20:32]).text).utterances
    assert whole.span is None and whole.seconds > 30


def test_a_text_needs_no_punctuation_and_no_latin_letters(clips):
    one = chapter(clips, punctuated=False)
    latin = "abcdefghijklmnopqrstuvwxyz"
    other = "".join(chr(ord("ა") + number) for number in range(len(latin)))
    pieces, _ = find_sentences(one.audio, one.text.translate(str.maketrans(latin, other)), SILENT)
    back = str.maketrans(other, latin)
    verdicts = one.right([(piece.start, piece.end, piece.text.translate(back)) for piece in pieces])
    assert len(verdicts) >= 8 and all(verdicts)


def test_a_compressed_chapter_is_cut_by_its_textgrid(clips, tmp_path):
    one = chapter(clips[:24])
    encode(tmp_path / "chapter.mp3", one.samples, RATE, "mp3")
    rows = [(row[0], row[1], clip.text) for row, clip in zip(one.clips, clips, strict=False)]
    (tmp_path / "chapter.TextGrid").write_text(textgrid({"sentences": rows}), encoding="utf-8")
    corpus = load_corpus(tmp_path)
    assert [u.text for u in corpus.utterances] == [clip.text for clip in clips[:24]]
    assert all(one.right(pieces_of(corpus)))
    piece = corpus.utterances[-2]
    assert np.corrcoef(utterance_audio(piece)[0], one.samples[slice(*piece.span)])[0, 1] > 0.95


def test_an_aligners_words_are_grouped_into_the_sentences_of_the_text(tmp_path):
    write(tmp_path / "a.wav", speech(64, 8000), 8000)
    words = [
        (4 * n + a, 4 * n + a + 1.5, w) for n in range(16) for a, w in ((0, "go"), (1.5, "on"))
    ]
    (tmp_path / "a.TextGrid").write_text(textgrid({"words": words}))
    (tmp_path / "a.txt").write_text("Go on. " * 16)
    corpus = load_corpus(tmp_path)
    assert [u.text for u in corpus.utterances] == ["Go on."] * 16
    assert corpus.utterances[1].id == "a@000m03s7"


@pytest.mark.parametrize("kind", ["silence", "noise", "one word", "no letters"])
def test_what_cannot_be_cut_is_named(tmp_path, kind):
    samples = speech(61, 8000) * (kind != "silence")
    if kind == "noise":
        samples = np.random.default_rng(0).normal(0, 0.1, len(samples))
    text = {"one word": "abcdefg" * 100, "no letters": "1 " * 150}
    write(tmp_path / "a.wav", samples, 8000)
    (tmp_path / "a.txt").write_text(text.get(kind, "So it goes on. " * 50))
    corpus = load_corpus(tmp_path)
    assert not corpus.utterances and "cannot be cut" in messages(corpus)["a"]


def test_cutting_can_be_cancelled(clips):
    class Late(Progress):
        asked = itertools.count()

        def cancelled(self):
            return next(self.asked) > 50

    one = chapter(clips)
    with pytest.raises(Cancelled):
        find_sentences(one.audio, one.text, Task(Late(), "import"))


@pytest.mark.parametrize("frames", range(2, 8))
def test_the_search_finds_what_trying_every_path_finds(frames):
    chain = spell("ab c").chain
    costs = np.random.default_rng(frames).normal(size=(frames, chain.max() + 1))
    totals = [np.inf]
    for moves in itertools.product(range(3), repeat=frames):
        path = np.cumsum(moves)
        if len(chain) - 2 <= path[-1] < len(chain):
            skipped = chain[path[np.array(moves) == 2] - 1]
            total = costs[np.arange(frames), chain[path]].sum()
            totals.append(total + SKIP_COST * (skipped != BETWEEN_WORDS).sum())
    assert best_path(costs, chain)[0] == pytest.approx(min(totals))


@given(st.text("ab1 .—-“語。é\n", max_size=30))
def test_spelling_loses_no_text(text):
    spelling = spell(text)
    words = [spelling.written(n, n + 1) for n in range(spelling.words)]
    assert "".join("".join(words).split()) == ("".join(text.split()) if words else "")
    assert (spelling.chain[spelling.positions] == BETWEEN_WORDS).all()
    assert len(spelling.breaks) == len(spelling.lengths) == spelling.words + 1
