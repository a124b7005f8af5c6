"""Replace the shipped homograph model, in about seven CPU minutes.

    python -m voicebuilder_core.text.english.homograph_training NLTK_DATA/corpora

It needs PyTorch, spaCy 3.8 with en_core_web_lg, and these parts of NLTK's data, unpacked:
masc_tagged, wordnet, state_union, gutenberg and framenet_v17. homographs/notice.txt credits them.
"""

import argparse
from pathlib import Path

from voicebuilder_core.storage.archive import write_archive
from voicebuilder_core.text.english.homograph_classifier import FOLDER, KIND, MODEL_PATH, VERSION
from voicebuilder_core.text.english.homograph_readings import readings
from voicebuilder_core.text.english.homograph_training import classifier_fitting, corpus, meanings

_UNUSED_PIPES = ["parser", "ner", "lemmatizer", "attribute_ruler", "senter"]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpora", type=Path)
    corpora = parser.parse_args().corpora
    if missing := [name for name in corpus.FOLDERS if not (corpora / name).is_dir()]:
        parser.error(f"{corpora} lacks {', '.join(missing)}. Download and unpack them there.")
    try:
        import en_core_web_lg

        from voicebuilder_core.text.english.homograph_training import tagger_fitting
    except ImportError as error:
        parser.error(f"{error}. Install torch and spacy, then: spacy download en_core_web_lg")

    teacher = en_core_web_lg.load(exclude=_UNUSED_PIPES)
    texts = corpus.sentences(corpora, lambda word: bool(readings(word)))
    sentences = list(corpus.tag(texts, teacher))
    vectors, spellings = teacher.vocab.vectors, teacher.vocab.strings
    known = meanings.by_word(
        (spellings[key], vectors.data[row]) for key, row in vectors.key2row.items()
    )
    tagger = tagger_fitting.fit(sentences, meanings.commonest(known, sentences))
    written = (FOLDER / "examples.txt").read_text(encoding="utf-8")
    model = classifier_fitting.fit(tagger, written, sentences, known)
    write_archive(MODEL_PATH, model, kind=KIND, version=VERSION)


if __name__ == "__main__":
    main()
