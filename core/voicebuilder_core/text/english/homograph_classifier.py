"""Score a homograph's readings: by the tagger, and by a logistic regression on its neighbours."""

import functools
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from voicebuilder_core.arrays import Indices, Vector
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.english import resources
from voicebuilder_core.text.english.homograph_readings import Reading, readings, stem_of
from voicebuilder_core.text.english.tagger import EDGE, PARTS, Line, Tagger

FOLDER = resources.FOLDER / "homographs"
MODEL_PATH = FOLDER / "homographs.model"
KIND, VERSION = "homograph model", 1
WEIGHT_STEP = 1 / 20  # of log odds

# How far each of the tagger's two opinions is trusted, and the log odds that a reading starts with.
_BY_PLACE, _BY_WORD = 0.7, 0.25
_LATER_READING, _RARE_READING = -0.3, -2.0
_HALF_WEIGHT_DISTANCE = 6  # tokens

Feature: TypeAlias = tuple[str, str]  # its kind, and what was seen


def features(line: Line, place: int, chances: Vector) -> dict[Feature, float]:
    """What stands around a token. `chances` are those of its parts of speech."""
    padded = [EDGE, *line.tokens, EDGE]
    second_before, before, word, after, second_after = padded[place - 1 : place + 4]
    found = {
        ("always", ""): 1.0,
        ("form", word): 1.0,
        ("case", str(line.cases[place])): 1.0,
        ("before", before): 1.0,
        ("after", after): 1.0,
        ("second before", second_before): 1.0,
        ("second after", second_after): 1.0,
        ("pair", f"{second_before} {before} _"): 1.0,
        ("pair", f"{before} _ {after}"): 1.0,
        ("pair", f"_ {after} {second_after}"): 1.0,
    }
    found |= {("part", part): chance for part, chance in zip(PARTS, chances.tolist(), strict=True)}
    for other, token in enumerate(line.tokens):
        if token != word and token.isalpha():
            nearness = 1 / (1 + (abs(other - place) - 1) / _HALF_WEIGHT_DISTANCE)
            found["near", token] = max(nearness, found.get(("near", token), 0))
    return found


def tagger_scores(
    tagger: Tagger, choices: Sequence[Reading], by_place: Vector, by_word: Vector
) -> Vector:
    """Per reading, its log odds before the neighbours' weights are added.

    A place's chances are divided by the parts' shares, as nouns would win just by being common.
    """
    return np.array(
        [
            _BY_PLACE * np.logaddexp.reduce(by_place[reading.parts])
            - _BY_PLACE * np.log(tagger.part_shares[reading.parts].sum())
            + _BY_WORD * np.logaddexp.reduce(by_word[reading.parts])
            + (_RARE_READING if reading.is_rare else _LATER_READING if index else 0)
            for index, reading in enumerate(choices)
        ]
    )


def key_of(stem: str | None, reading: str, feature: Feature) -> int:
    return zlib.crc32("\t".join((stem or "", reading, *feature)).encode("utf-8", "replace"))


@dataclass(frozen=True)
class HomographModel:
    """A homograph's first reading has no weights: the others' are relative to it."""

    tagger: Tagger
    keys: Indices  # (weights,) uint32, sorted: see `key_of`
    weights: Indices  # int8, in WEIGHT_STEP

    def __post_init__(self) -> None:
        require(len(self.keys) == len(self.weights) > 0, "keys and weights differ in number")

    def choose(self, line: Line, places: Sequence[int]) -> list[int]:
        """For the homograph at each place, an index in its `readings`."""
        chosen = []
        for place, by_place, by_word in zip(places, *self.tagger.tag(line, places), strict=True):
            word = line.tokens[place]
            stem, seen = stem_of(word), features(line, place, np.exp(by_place))
            scores = tagger_scores(self.tagger, readings(word), by_place, by_word)
            scores += [self._evidence(stem, reading.name, seen) for reading in readings(word)]
            chosen.append(int(scores.argmax()))
        return chosen

    def _evidence(self, stem: str | None, reading: str, seen: dict[Feature, float]) -> float:
        keys = np.array([key_of(stem, reading, feature) for feature in seen], np.uint32)
        rows = self.keys.searchsorted(keys) % len(self.keys)
        weights = np.where(self.keys[rows] == keys, self.weights[rows], 0)
        return WEIGHT_STEP * float(weights @ np.array(list(seen.values())))


@functools.cache
def shipped_model() -> HomographModel:
    # Imported late: zipfile and its kin take longer to load than a sentence takes to read.
    from voicebuilder_core.storage.archive import read_archive

    return read_archive(MODEL_PATH, HomographModel, kind=KIND, version=VERSION)
