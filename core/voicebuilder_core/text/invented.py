"""Sentences that nobody said, in any language: known ones with their syllables made anew."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Sentence, Syllable, Word

_Phones = tuple[str, ...]


def invented_sentences(
    sentences: Sequence[Sentence], phone_set: PhoneSet, *, seed: int
) -> Iterator[Sentence]:
    """Without end, and the same for the same arguments.

    Each begins as one real sentence and ends as another, in rhythm, punctuation and small words.
    Its other syllables join the onset of one real syllable to the rest of another, so that phones
    meet in new ways that the language allows.
    """
    onsets: defaultdict[int, list[_Phones]] = defaultdict(list)
    rimes: defaultdict[int, list[_Phones]] = defaultdict(list)
    for sentence in sentences:
        for word in sentence.words:
            for syllable in word.pronunciations[0]:
                onset, rime = _parts(syllable, phone_set)
                onsets[syllable.stress].append(onset)
                rimes[syllable.stress].append(rime)
    chance = random.Random(seed)

    def anew(word: Word) -> Word:
        if word.role:
            return word
        syllables = tuple(
            replace(
                one, phones=chance.choice(onsets[one.stress]) + chance.choice(rimes[one.stress])
            )
            for one in word.pronunciations[0]
        )
        return replace(word, pronunciations=(syllables,))

    while sentences:
        for sentence in chance.sample(sentences, len(sentences)):
            start, end = sentence.words, chance.choice(sentences).words
            yield Sentence(tuple(map(anew, start[: len(start) // 2] + end[len(end) // 2 :])))


def _parts(syllable: Syllable, phone_set: PhoneSet) -> tuple[_Phones, _Phones]:
    """What comes before its vowel, which may be nothing, and the rest, which never is."""
    phones = syllable.phones
    vowel = next((n for n, phone in enumerate(phones) if phone in phone_set.vowels), 0)
    return phones[:vowel], phones[vowel:]
