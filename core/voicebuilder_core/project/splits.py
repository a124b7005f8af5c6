"""Which recordings train the voice, which guide its choices, and which only test it."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from voicebuilder_core.corpus.contents import recording_id

_VALIDATION_SHARE = 0.05
_VALIDATION_TEXTS = (3, 100)
_FEWEST_TEXTS_TO_SPARE_ANY = 12


@dataclass(frozen=True)
class Split:
    """Recording ids. Takes of one text are never on two sides."""

    training: tuple[str, ...]
    validation: tuple[str, ...]
    test: tuple[str, ...]

    def within(self, usable: Collection[str]) -> "Split":
        sides = (self.training, self.validation, self.test)
        return Split(*(tuple(name for name in side if name in usable) for side in sides))


def split_recordings(words: Mapping[str, str], test_ids: Collection[str]) -> Split:
    """words: each recording's words as spoken. A long recording's id names all its pieces.

    Validation texts are chosen by their hash, so editing one transcript leaves the rest in place.
    """
    wanted = set(test_ids)
    tested = {text for name, text in words.items() if wanted & {name, recording_id(name)}}
    texts = sorted(set(words.values()) - tested, key=lambda t: hashlib.sha256(t.encode()).digest())
    fewest, most = _VALIDATION_TEXTS
    count = min(max(round(_VALIDATION_SHARE * len(texts)), fewest), most)
    spared = set(texts[:count]) if len(texts) >= _FEWEST_TEXTS_TO_SPARE_ANY else set()
    held_out = tested | spared
    return Split(
        tuple(name for name, text in words.items() if text not in held_out),
        tuple(name for name, text in words.items() if text in spared),
        tuple(name for name, text in words.items() if text in tested),
    )
