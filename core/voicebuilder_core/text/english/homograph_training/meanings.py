"""The teacher's word vectors, which let the models generalise to words that they never met."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from voicebuilder_core.arrays import Vector
from voicebuilder_core.text.english import cmu_dictionary
from voicebuilder_core.text.english.homograph_training.corpus import Tagged
from voicebuilder_core.text.english.tagger import line_of

VOCABULARY = 24_000
_RAREST_IN_CORPUS = 4  # a word that is seen this often is always in the vocabulary


def by_word(vectors: Iterable[tuple[str, Vector]]) -> dict[str, Vector]:
    """From the teacher's entries, commonest first, to the dictionary's words in lower case.

    The vectors lose their mean, which all words share, and get a length of 1.
    """
    listed = {word for word, _ in cmu_dictionary.entries() if word.isalpha()}
    listed |= {"n't", "'s", "'ll", "'d", "'ve", "'re", "'m"}
    found: dict[str, Vector] = {}
    for spelling, vector in vectors:
        if spelling.lower() in listed:
            found.setdefault(spelling.lower(), vector)
    table = np.array(list(found.values()))
    table /= np.linalg.norm(table, axis=1, keepdims=True)
    table -= table[:VOCABULARY].mean(axis=0)
    return dict(zip(found, table / np.linalg.norm(table, axis=1, keepdims=True), strict=True))


def commonest(meanings: Mapping[str, Vector], sentences: Sequence[Tagged]) -> dict[str, Vector]:
    """The vocabulary: the corpus's common words, filled up with the teacher's."""
    counts = Counter(t for one in sentences for t in line_of(one.words, one.punctuation).tokens)
    ordered = sorted(meanings, key=lambda word: counts[word] < _RAREST_IN_CORPUS)
    return {word: meanings[word] for word in ordered[:VOCABULARY]}
