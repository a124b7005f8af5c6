"""The first few sentences of a corpus, as a folder of their own."""

import shutil

import soundfile

from tests.benchmarks.judging import data_folder
from voicebuilder_core import load_corpus
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.sample import sample_corpus
from voicebuilder_core.pipeline.bases import SHIPPED_BASES

_ARCTIC_TESTS = 66  # its last sentences, which nothing is trained on
_SENTENCE_SECONDS = (2, 8)
_SENTENCE_WORDS = 5
_EXAMPLES = 30


def recordings_of(speaker):
    """In the order in which a small corpus takes them."""
    if speaker == "sample":
        return _sentences_of_the_sample()
    utterances = load_corpus(data_folder() / speaker).utterances
    return utterances[:-_ARCTIC_TESTS] if speaker.startswith("arctic") else utterances


def _sentences_of_the_sample():
    """Most of its prompts are single words, and neighbours are near copies. So sentences are
    taken, and the first fifty are spread evenly over them."""
    shortest, longest = _SENTENCE_SECONDS
    sentences = [
        one
        for one in load_corpus(sample_corpus()).utterances
        if shortest <= one.seconds <= longest and len(one.text.split()) >= _SENTENCE_WORDS
    ]
    first = [sentences[number * len(sentences) // 50] for number in range(50)]
    return first + [one for one in sentences if one not in first]


def write_corpus(utterances, folder):
    """Each recording as `<number>` with its text beside it. Gives the ids, in order."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    ids = [f"{number:04}" for number in range(1, len(utterances) + 1)]
    for name, one in zip(ids, utterances, strict=True):
        shutil.copy(one.path, folder / f"{name}{one.path.suffix}")
        (folder / f"{name}.txt").write_text(one.text, encoding="utf-8")
    return ids


def write_examples(utterances, folder):
    """The first recordings as WAV files, by which the judge knows the speaker. Gives `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    for number, one in enumerate(utterances[:_EXAMPLES]):
        soundfile.write(folder / f"{number:02}.wav", *read_audio(one.path))
    return folder


def fair_base(speaker):
    """For `--base`: the shipped voices, less the speaker's own."""
    others = {"arctic_slt": SHIPPED_BASES["bdl"], "arctic_bdl": SHIPPED_BASES["slt"]}
    return str(others.get(speaker, "auto"))
