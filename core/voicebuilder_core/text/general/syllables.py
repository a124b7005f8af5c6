"""A word's sounds to its syllables, by sonority."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import pairwise

from voicebuilder_core.storage.records import require
from voicebuilder_core.text.general import ipa
from voicebuilder_core.text.sentence import Pronunciation, Syllable

_SONORITY = (("glide", 4), ("liquid", 3), ("rhotic", 3), ("nasal", 2), ("fricative", 1))


@dataclass(frozen=True)
class Sound:
    """A phone in a word. Only a syllable's nucleus has a stress, which is as `Syllable.stress`."""

    phone: str
    stress: int | None = None
    tone: str = ""

    def __post_init__(self) -> None:
        require(self.phone, "a sound has no phone")
        require(self.stress in (None, 0, 1, 2), "a sound's stress is not 0, 1 or 2")


def syllabify(sounds: Sequence[Sound]) -> Pronunciation:
    """A syllable opens with the consonant before its nucleus, and with the one before that if it
    is much less sonorous, as in "a.pril" but "ar.ma". A word without a nucleus is one syllable."""
    phones = tuple(sound.phone for sound in sounds)
    nuclei = [index for index, sound in enumerate(sounds) if sound.stress is not None]
    if not nuclei:
        return (Syllable(phones, 0),) if phones else ()
    starts = [0]
    for previous, nucleus in pairwise(nuclei):
        start = max(nucleus - 1, previous + 1)
        rises = start > previous + 1 and _sonority(phones[start]) - _sonority(phones[start - 1]) > 1
        starts.append(start - (rises and _sonority(phones[start]) > 2))
    return tuple(
        Syllable(phones[start:end], sounds[nucleus].stress or 0, sounds[nucleus].tone)
        for start, end, nucleus in zip(starts, [*starts[1:], len(phones)], nuclei, strict=True)
    )


def sounds_of(pronunciation: Pronunciation, vowels: Container[str] = ()) -> list[Sound]:
    """The inverse of `syllabify`. Without `vowels`, the phones' names tell which they are."""
    sounds = []
    for syllable in pronunciation:
        flags = [phone in vowels if vowels else ipa.is_vowel(phone) for phone in syllable.phones]
        nucleus = flags.index(True) if any(flags) else 0 if syllable.stress or syllable.tone else -1
        sounds += [
            Sound(phone, syllable.stress, syllable.tone) if index == nucleus else Sound(phone)
            for index, phone in enumerate(syllable.phones)
        ]
    return sounds


def _sonority(phone: str) -> int:
    return next((rank for name, rank in _SONORITY if name in ipa.classes(phone)), 0)
