"""The words of a corpus by frequency, with how a build would say them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from voicebuilder_core.pipeline.screening import Screened
from voicebuilder_core.text.languages import FrontEnd, front_end
from voicebuilder_core.text.sentence import Word
from voicebuilder_core.text.user_lexicon import entry_key


@dataclass(frozen=True)
class CountedWord:
    """phones: as a lexicon's entry. example: a transcript that has the word."""

    count: int
    phones: str
    guessed: bool
    example: str


@dataclass(frozen=True)
class Vocabulary:
    """reader: has the voice's phones, and none of the user's entries.

    words: by `entry_key`, the most frequent first.
    """

    reader: FrontEnd
    words: Mapping[str, CountedWord]


def vocabulary(screened: Screened) -> Vocabulary:
    reader = front_end(screened.language, spelling=screened.spelling, phone_set=screened.phone_set)
    counts, shown = Counter[str](), dict[str, tuple[Word, str]]()
    for utterance in screened.corpus.utterances:
        for word in screened.sentences[utterance.id].words:
            if word.span[1]:  # those that only labels show have no spelling
                counts[key := entry_key(word.text)] += 1
                if key not in shown or word.guessed > shown[key][0].guessed:
                    shown[key] = word, utterance.text
    words = {}
    for key, count in counts.most_common():
        word, example = shown[key]
        phones = reader.format_entry(word.pronunciations[0])
        words[key] = CountedWord(count, phones, word.guessed, example)
    return Vocabulary(reader, words)
