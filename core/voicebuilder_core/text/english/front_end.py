"""English text to sentences."""

import re
from collections.abc import Iterable, Iterator, Mapping

from voicebuilder_core.text.english import cmu_dictionary, resources
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.sentence import Pronunciation, Sentence, Word


class EnglishFrontEnd:
    language = "en"

    def __init__(self, preferred: Mapping[str, Pronunciation]) -> None:
        self.phone_set = resources.phone_set()
        self._preferred = preferred

    def read(self, text: str) -> Sentence:
        words = []
        for match in re.finditer(r"([A-Za-z]+(?:'[A-Za-z]+)?)([,.;:?!]*)", text):
            word = match[1].lower()
            found = cmu_dictionary.look_up(word)
            spelt = tuple(s for c in word if c != "'" for s in cmu_dictionary.look_up(c)[0])
            known = [syllabify(symbols) for symbols in found or [spelt]]
            if word in self._preferred:
                known.insert(0, self._preferred[word])
            kind = next(
                (k for k, v in resources.table("words")["classes"].items() if word in v.split()),
                "content",
            )
            words.append(
                Word(
                    word,
                    tuple(dict.fromkeys(known)),
                    kind,
                    match[2],
                    bool(match[2]),
                    not found,
                    match.span(1),
                )
            )
        return Sentence(tuple(words))

    def sentences(self, text: str | Iterable[str]) -> Iterator[Sentence]:
        sentence = self.read("".join(text))
        if sentence.words:
            yield sentence
