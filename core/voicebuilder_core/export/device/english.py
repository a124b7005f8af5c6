"""The sizes in which a device can have the English dictionary and letter-to-sound model."""

import functools
import re
from dataclasses import dataclass

from voicebuilder_core.export.device import letter_to_sound, lexicon
from voicebuilder_core.export.device.common_words import common_words
from voicebuilder_core.export.device.rule_tables import rule_tables
from voicebuilder_core.export.device.sections import Section
from voicebuilder_core.text.english import numbers, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS

_LISTS = ("function_words", "word_lists")
_SAID_BY_RULES = (
    "o'clock oh hashtag slash cubed squared cubic halves quarters hundredths thousandths lakh "
    "crore circa fort extension blank arrow northeast northwest southeast southwest"
)


@dataclass(frozen=True)
class English:
    """whole: the whole dictionary, or else its common words. guesser: a letter-to-sound size."""

    whole: bool
    guesser: str

    @property
    def sections(self) -> dict[Section, bytes]:
        return {
            Section.LEXICON: _lexicon(self.whole)[0],
            Section.LETTER_TO_SOUND: letter_to_sound.pack(letter_to_sound.model(self.guesser)),
        }

    @property
    def words(self) -> int:
        return _lexicon(self.whole)[1]


BEST_FIRST = (
    English(True, "medium"),
    English(True, "small"),
    English(False, "medium"),
    English(False, "small"),
)


@functools.cache
def _lexicon(whole: bool) -> tuple[bytes, int]:
    entries = lexicon.dictionary(None if whole else common_words() | _words_of_rules())
    return lexicon.pack(entries), len(entries)


def _words_of_rules() -> set[str]:
    text = " ".join(str(list(resources.table(name).values())) for name in _LISTS)
    for kind in ("en", "en-AU"):
        names = (name for table in rule_tables(kind).values() for name in table.values())
        text += " " + " ".join(names).lower()
    ordinals = (numbers.ordinal(str(number)) for number in range(1, 101))
    said = " ".join([text, *ordinals, *numbers.WORDS, *MONTHS, _SAID_BY_RULES])
    return set(re.findall("[a-z]+(?:'[a-z]+)?", said))
