"""A language's phones and their phonetic classes."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field

from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.records import SPARSE, require
from voicebuilder_core.text.safe_names import safe_names

PAUSE = "pau"
VOWEL = "vowel"
MAX_PHONES = 255
MAX_TONES = 32


@dataclass(frozen=True)
class PhoneSet:
    """`names[0]` is the pause. The class named "vowel" holds the syllable nuclei."""

    names: tuple[str, ...]
    classes: Mapping[str, tuple[str, ...]]
    tones: tuple[str, ...] = field(default=(), metadata=SPARSE)

    def __post_init__(self) -> None:
        require(self.names[:1] == (PAUSE,), f'the first phone is not "{PAUSE}"')
        require(len(self.names) <= MAX_PHONES, f"there are more than {MAX_PHONES} phones")
        require(len(self.tones) <= MAX_TONES, f"there are more than {MAX_TONES} tones")
        require(len(self.indices) == len(self.names), "a phone is listed twice")
        require(all(name.split() == [name] for name in self.names), "a phone's name has a space")
        for name, members in self.classes.items():
            known = all(phone in self.indices for phone in members)
            require(members and known, f'the class "{name}" is empty or holds an unknown phone')

    @functools.cached_property
    def indices(self) -> Mapping[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @functools.cached_property
    def safe_names(self) -> tuple[str, ...]:
        """For HTS labels and generated source: distinct, and of ASCII letters and digits."""
        return safe_names(self.names)

    @functools.cached_property
    def vowels(self) -> frozenset[str]:
        return frozenset(self.classes.get(VOWEL, ()))

    def index(self, name: str) -> int:
        try:
            return self.indices[name]
        except KeyError:
            raise TextError(
                f'There is no phone "{name}" in this language. Use: {" ".join(self.names)}.'
            ) from None
