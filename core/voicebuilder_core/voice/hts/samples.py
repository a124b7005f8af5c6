"""Something for any voice to say, to measure it or to check it."""

import random

from voicebuilder_core.arrays import Indices
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Sentence, Syllable, Word

_ENGLISH = (
    "She left the garden gate open, and the dog ran down to the river.",
    "It was almost midnight when his brother finally came home.",
    "Would you measure the kitchen before we choose a table?",
    "Nobody in the village had ever heard of such a thing.",
    "They talked for an hour, but they could not agree on a price.",
    "I think the young man enjoyed our journey through the north.",
)
_WORD_SYLLABLES = (2, 1, 3, 2, 3, 2)
_MARKS = ("", "", ",", "", "", ".")


def sample_contexts(phone_set: PhoneSet) -> list[Indices]:
    """A few sentences, always the same: English if the phones are, or else nonsense."""
    english = front_end("en")
    if phone_set.names == english.phone_set.names:
        return [contexts(english.read(text), phone_set) for text in _ENGLISH]
    choose = random.Random(0).choice
    sounds = phone_set.names[1:]
    vowels = [phone for phone in sounds if phone in phone_set.vowels] or sounds
    consonants = [phone for phone in sounds if phone not in phone_set.vowels] or sounds

    def word(length: int, mark: str) -> Word:
        syllables = tuple(
            Syllable((choose(consonants), choose(vowels)), stress=int(number == 0))
            for number in range(length)
        )
        return Word("", (syllables,), punctuation=mark, pause_after=bool(mark))

    sentences = (Sentence(tuple(map(word, _WORD_SYLLABLES, _MARKS))) for _ in _ENGLISH)
    return [contexts(sentence, phone_set) for sentence in sentences]
