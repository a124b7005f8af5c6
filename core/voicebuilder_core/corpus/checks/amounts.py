"""How much speech a voice needs, and how it is counted."""

import math
from collections.abc import Iterable

from voicebuilder_core.text.sentence import Sentence

FIRST_SENTENCES = 20  # for a first voice
CLEAR_SENTENCES = 50  # for a clear one
AMPLE_MINUTES = 45  # of speech without its pauses, for unit selection
MOST_PHRASES = 1000  # that a voice plays as recorded

# A sentence of ordinary length has this many phones: from about one second of speech to four.
FEWEST_PHONES, MOST_PHONES = 12, 50


def sentence_count(sentences: Iterable[Sentence]) -> int:
    """How many ordinary sentences these amount to. Takes of one text count once.

    A longer one counts for more and a shorter one for less, in proportion. The text is measured
    and not the recording, whose silence teaches nothing.
    """
    distinct = {tuple(word.phones for word in sentence.words) for sentence in sentences}
    lengths = (sum(map(len, words)) for words in distinct)
    return math.floor(math.fsum(map(_worth, lengths)))


def phone_count(sentence: Sentence) -> int:
    """Without pauses."""
    return sum(len(word.phones) for word in sentence.words)


def _worth(phones: int) -> float:
    return phones / FEWEST_PHONES if phones < FEWEST_PHONES else max(1, phones / MOST_PHONES)
