"""Fit each homograph's logistic regression to the written examples and to the corpus.

Words of like meaning share their weights, through a kernel on the teacher's vectors: an example
with "trout" teaches "salmon" too. The weights are then written out word by word, so that reading
text needs no vectors.
"""

import random
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax, softmax

from voicebuilder_core.arrays import Array, Vector
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.english.homograph_classifier import (
    WEIGHT_STEP,
    Feature,
    HomographModel,
    features,
    key_of,
    tagger_scores,
)
from voicebuilder_core.text.english.homograph_readings import readings, stem_of
from voicebuilder_core.text.english.homograph_training.corpus import Tagged
from voicebuilder_core.text.english.tagger import NO_CASE, PARTS, Line, Tagger, line_of

# The prior variance of a weight, by the kind of its feature.
_VARIANCES = {
    **{"always": 1.0, "form": 0.5, "case": 2.0, "part": 8.0, "pair": 1.0},
    **{"before": 3.0, "after": 3.0, "second before": 1.0, "second after": 1.0, "near": 7.0},
}
_BY_MEANING = ("before", "after", "near")  # the kinds that like words share
_KERNEL_POWER = 1.5  # of the cosine between two words
_OWN_SHARE = 0.1  # of a word's variance, which it shares with no other
_SMALL_WORDS = 300  # the commonest words say less about a topic, the commoner they are
_CUE_WEIGHT = 2  # beside a written sentence's 1
_CORPUS_WEIGHT = 0.15
_CORPUS_SENTENCES = 60  # at most, for a reading
_FAINTEST = 0.01  # a word with a smaller coefficient teaches no others, which saves time
_WEIGHTS = 110_000  # the most important are kept
_MOST_OF_A_KIND = 6000  # for one reading
_SEEN_IMPORTANCE = 3  # of a feature in the examples, beside that of a word that is only like one
_COMMON_WORDS = 2000  # past this rank, a word's weight is needed less and less often


class _Example(NamedTuple):
    seen: dict[Feature, float]
    scores: Vector  # the tagger's, for each reading of the stem
    reading: int
    weight: float


def fit(
    tagger: Tagger, written: str, corpus: Sequence[Tagged], meanings: Mapping[str, Vector]
) -> HomographModel:
    """`written` is the text of examples.txt. Homographs that it lacks are left to the tagger."""
    examples: defaultdict[str, list[_Example]] = defaultdict(list)
    for stem, example in _written(tagger, written):
        examples[stem].append(example)
    for stem, example in _found(tagger, corpus, set(examples)):
        examples[stem].append(example)
    kernel = _Kernel(meanings, tagger.entries)
    weights = [item for stem, own in examples.items() for item in _weights(stem, own, kernel)]
    kept = sorted(weights, key=lambda item: -item[2])[:_WEIGHTS]
    keys, values = zip(*sorted({key: weight for key, weight, _ in kept}.items()), strict=True)
    steps = np.clip(np.rint(np.array(values) / WEIGHT_STEP), -127, 127)
    return HomographModel(tagger, np.array(keys, np.uint32), steps.astype(np.int8))


def _written(tagger: Tagger, text: str) -> Iterator[tuple[str, _Example]]:
    for stem, name, section in re.findall(r"^\[(\S+) (\S+)\]\n([^[]*)", text, re.MULTILINE):
        names = [reading.name for reading in readings(stem)]
        require(name in names, f'examples.txt: "{stem}" has no reading "{name}" in readings.json')
        for row in filter(None, section.splitlines()):
            kind, _, cues = row.partition(": ")
            if kind in _BY_MEANING:
                even, reading = np.zeros(len(names)), names.index(name)
                for cue in cues.split():
                    yield stem, _Example({(kind, _last_token(cue)): 1}, even, reading, _CUE_WEIGHT)
                continue
            for sentence in row.split(" | "):
                line = line_of(*zip(*re.findall(r"([\w']+)(\W*)", sentence), strict=True))
                places = [place for place in line.places if stem_of(line.tokens[place]) == stem]
                require(places, f'examples.txt: "{sentence}" lacks "{stem}"')
                caseless = line._replace(cases=[NO_CASE] * len(line.cases))
                for form in (line, caseless):
                    yield stem, _example(tagger, form, places[0], name, 0.5)


def _last_token(word: str) -> str:
    return line_of([word], [""]).tokens[-2]


def _found(
    tagger: Tagger, corpus: Sequence[Tagged], stems: set[str]
) -> Iterator[tuple[str, _Example]]:
    """Corpus sentences in which the teacher's part of speech leaves one usual reading."""
    found: defaultdict[tuple[str, str], list[tuple[Tagged, int]]] = defaultdict(list)
    for sentence in corpus:
        for index, word in enumerate(map(str.lower, sentence.words)):
            if len(choices := readings(word)) > 1 and (stem := stem_of(word)) in stems:
                part = PARTS.index(sentence.parts[index])
                fitting = [reading for reading in choices if part in reading.parts]
                usual = [reading.name for reading in fitting if not reading.is_rare]
                if len(usual) == 1:
                    found[stem, usual[0]].append((sentence, index))
    rng = random.Random(0)
    for (stem, name), uses in found.items():
        for sentence, index in rng.sample(uses, min(len(uses), _CORPUS_SENTENCES)):
            line = line_of(sentence.words, sentence.punctuation)
            yield stem, _example(tagger, line, line.places[index], name, _CORPUS_WEIGHT)


def _example(tagger: Tagger, line: Line, place: int, name: str, weight: float) -> _Example:
    word = line.tokens[place]
    (by_place,), (by_word,) = tagger.tag(line, [place])
    own = [reading.name for reading in readings(word)]
    names = [reading.name for reading in readings(stem_of(word))]
    require(name in own, f'examples.txt: "{word}" cannot have the reading "{name}"')
    scores = np.full(len(names), -50.0)  # a form with "s" may lack some of its stem's readings
    columns = [names.index(one) for one in own]
    scores[columns] = tagger_scores(tagger, readings(word), by_place, by_word)
    return _Example(features(line, place, np.exp(by_place)), scores, names.index(name), weight)


class _Kernel:
    """The prior covariance between the weights of features."""

    def __init__(self, meanings: Mapping[str, Vector], ranks: Mapping[str, int]) -> None:
        self._meanings, self._ranks = meanings, ranks
        self.vocabulary = [word for word in ranks if word in meanings]
        self._known = self._vectors(self.vocabulary)

    def within(self, kind: str, seen: Sequence[str]) -> Array:
        shared = self._likeness(self._vectors(seen), seen) if kind in _BY_MEANING else 0
        scales = self._scales(kind, seen)
        return np.where(np.eye(len(seen)), 1, shared) * np.outer(scales, scales)

    def from_vocabulary(self, kind: str, seen: Sequence[str], coefficients: Array) -> Array:
        """The weights of words that were not seen."""
        scaled = self._scales(kind, seen)[:, None] * coefficients
        felt = np.flatnonzero(np.abs(scaled[:, 0]) > _FAINTEST).tolist()
        likeness = self._likeness(self._known, [seen[index] for index in felt])
        shared = likeness @ scaled[felt].astype(np.float32)
        return self._scales(kind, self.vocabulary)[:, None] * shared

    def _likeness(self, vectors: Array, words: Sequence[str]) -> Array:
        cosines = np.maximum(vectors @ self._vectors(words).T, 0)
        return (1 - _OWN_SHARE) * cosines**_KERNEL_POWER

    def _vectors(self, words: Sequence[str]) -> Array:
        nothing = 0 * next(iter(self._meanings.values()))
        found = [self._meanings.get(word, nothing) for word in words]
        return np.array(found, np.float32).reshape(-1, len(nothing))

    def _scales(self, kind: str, words: Sequence[str]) -> Vector:
        ranks = np.array([self._ranks.get(word, _SMALL_WORDS) for word in words])
        topical = np.minimum(ranks / _SMALL_WORDS, 1) ** 0.5 if kind == "near" else ranks**0
        return np.sqrt(_VARIANCES[kind]) * topical


def _weights(
    stem: str, examples: Sequence[_Example], kernel: _Kernel
) -> Iterator[tuple[int, float, float]]:
    """Each weight with its key before it, and its importance after."""
    kinds = []
    for kind in _VARIANCES:
        seen = sorted({what for one in examples for own, what in one.seen if own == kind})
        values = np.array([[one.seen.get((kind, what), 0) for what in seen] for one in examples])
        kinds.append((kind, seen, values, kernel.within(kind, seen)))
    gram = np.sum([values @ within @ values.T for _, _, values, within in kinds], axis=0)
    dual = _solve(gram, examples)
    need = np.sqrt(sum(one.weight for one in examples))  # harder words were given more examples
    later = [reading.name for reading in readings(stem)][1:]
    for kind, seen, values, within in kinds:
        coefficients = values.T @ (dual[:, 1:] - dual[:, :1])
        for column, name in enumerate(later):
            own = dict(zip(seen, within @ coefficients[:, column], strict=True))
            for what, weight in own.items():
                worth = need * _SEEN_IMPORTANCE * abs(weight)
                yield key_of(stem, name, (kind, what)), weight, worth
            if kind in _BY_MEANING:
                shared = kernel.from_vocabulary(kind, seen, coefficients[:, [column]])[:, 0]
                rarity = 1 + np.arange(len(shared)) / _COMMON_WORDS
                importance = need * np.abs(shared) / np.sqrt(rarity)
                for row in np.argsort(-importance)[:_MOST_OF_A_KIND].tolist():
                    if (what := kernel.vocabulary[row]) not in own:
                        yield key_of(stem, name, (kind, what)), shared[row], importance[row]


def _solve(gram: Array, examples: Sequence[_Example]) -> Array:
    """The dual coefficients, (examples, readings), of the most probable weights."""
    values, directions = np.linalg.eigh(gram)
    inputs = directions * np.sqrt(np.maximum(values, 0))
    offsets = np.array([one.scores for one in examples])
    wanted = np.eye(offsets.shape[1])[[one.reading for one in examples]]
    weights = np.array([[one.weight] for one in examples])

    def residuals(flat: Vector) -> Array:
        return weights * (wanted - softmax(offsets + inputs @ flat.reshape(offsets.shape), axis=1))

    def cost(flat: Vector) -> tuple[float, Vector]:
        chances = log_softmax(offsets + inputs @ flat.reshape(offsets.shape), axis=1)
        gradient = flat - (inputs.T @ residuals(flat)).ravel()
        return flat @ flat / 2 - (weights * wanted * chances).sum(), gradient

    return residuals(minimize(cost, np.zeros(offsets.size), jac=True, method="L-BFGS-B").x)
