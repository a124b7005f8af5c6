"""The ways to say each homograph, from homographs/readings.json.

There a reading's key lists the parts of speech that it serves, after its name and a colon if the
first of them is not its name. The commonest reading comes first, and "rare" marks one that needs
good evidence. A word with one reading is an inflection that the dictionary gives wrongly.
"""

import functools
import re
from typing import NamedTuple

from voicebuilder_core.text.english import lexicon, resources
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.english.tagger import PARTS
from voicebuilder_core.text.sentence import Pronunciation

_RARE = "rare"
# What the table's terms stand for, besides the tagger's own. A "singular" noun has no plural.
_PLAIN = {"verb": ("infinitive", "present"), "singular": ("noun",)}
_WITH_S = {"verb": ("third",), "noun": ("plural",)}
# A part that no reading claims goes with one that stands in the same places.
_AKIN = (("adjective", "noun"), ("noun", "adjective"), ("name", "noun"), ("name", "plural"))
_ENDING = re.compile(r"(?:(?<=[sx])e|(?<=[cs]h)e)?s$")


class Reading(NamedTuple):
    name: str
    parts: list[int]  # in PARTS
    pronunciation: Pronunciation
    is_rare: bool


def stem_of(word: str) -> str | None:
    """The table's entry for a word in lower case, which may add "s" or "'s" to it."""
    listed, word = resources.table("homographs/readings"), word.removesuffix("'s")
    if word in listed:
        return word
    stems = (word[:-1], _ENDING.sub("", word)) if word.endswith("s") else ()
    return next((stem for stem in stems if stem in listed), None)


@functools.lru_cache(maxsize=4096)
def readings(word: str) -> tuple[Reading, ...]:
    """Empty unless the word, in lower case, is a homograph or a regular form of one."""
    stem = stem_of(word)
    if stem is None:
        return ()
    is_inflected = word.removesuffix("'s") != stem
    found = []
    for key, phones in resources.table("homographs/readings")[stem].items():
        name, _, listed = key.rpartition(": ")
        terms, symbols = listed.split(), tuple(phones.split())
        parts = [
            PARTS.index(part)
            for term in terms
            if term != _RARE
            for part in (_WITH_S.get(term, ()) if is_inflected else _PLAIN.get(term, (term,)))
        ]
        if parts:
            sounds = syllabify(symbols if word == stem else lexicon.with_s(symbols))
            found.append(Reading(name or terms[0], parts, sounds, _RARE in terms))
    for part, akin in _AKIN:
        if not any(PARTS.index(part) in reading.parts for reading in found):
            for reading in found:
                if PARTS.index(akin) in reading.parts:
                    reading.parts.append(PARTS.index(part))
    return tuple(found)
