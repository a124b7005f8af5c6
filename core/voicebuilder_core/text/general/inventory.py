"""A phone set made from the phones that a corpus holds, and stand-ins for those that it lacks."""

import functools
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from voicebuilder_core.text.general import ipa
from voicebuilder_core.text.phones import MAX_PHONES, MAX_TONES, PAUSE, VOWEL, PhoneSet
from voicebuilder_core.text.sentence import Pronunciation, Sentence, Syllable, Word, phones_of

# For a front end whose phones are known only once it has read a corpus.
OPEN = PhoneSet((PAUSE,), {})

Classes = Callable[[str], Collection[str]]


def gather(
    sentences: Iterable[Sentence], *, fewest: int = 1, classes: Classes = ipa.classes
) -> PhoneSet:
    """The phones heard at least `fewest` times, and the tones."""
    syllables = [
        syllable
        for sentence in sentences
        for word in sentence.words
        for form in word.pronunciations
        for syllable in form
    ]
    heard = Counter(phone for syllable in syllables for phone in syllable.phones)
    tones = Counter(syllable.tone for syllable in syllables if syllable.tone)
    return phone_set_of(
        [phone for phone, count in heard.most_common(MAX_PHONES - 1) if count >= fewest],
        classes,
        [tone for tone, _ in tones.most_common(MAX_TONES)],
    )


def phone_set_of(phones: Iterable[str], classes: Classes, tones: Iterable[str] = ()) -> PhoneSet:
    names = sorted(phones)
    members = defaultdict(list, {"voiceless sound or pause": [PAUSE]})
    for phone in names:
        for name in classes(phone):
            members[name].append(phone)
    members["voiceless sound or pause"] += members.get("unvoiced", [])
    # Of two questions that split alike a tree takes the first, and the broader generalises better.
    ordered = sorted(members.items(), key=lambda item: (-len(item[1]), item[0]))
    table = {name: tuple(own) for name, own in ordered}
    return PhoneSet((PAUSE, *names), table, tuple(sorted(tones)))


def classes_in(phone_set: PhoneSet, phone: str) -> frozenset[str]:
    """As the phone set has them or, if it lacks the phone, as its name suggests."""
    if phone not in phone_set.indices:
        return ipa.classes(phone)
    return frozenset(name for name, members in phone_set.classes.items() if phone in members)


class StandIns:
    """Finds the phone of a set that is most like any other."""

    def __init__(self, phone_set: PhoneSet) -> None:
        self._phone_set = phone_set
        self._classes = {
            phone: classes_in(phone_set, phone) & ipa.class_names() for phone in phone_set.names[1:]
        }
        self.nearest = functools.lru_cache(maxsize=1024)(self._nearest)

    def by_name(self, phone: str) -> str:
        """A name that the set has is taken to mean that phone. An open set has them all."""
        if phone in self._phone_set.indices or not self._classes:
            return phone
        return self.nearest(phone, ipa.classes(phone))

    def pronunciation(self, form: Pronunciation) -> Pronunciation:
        if all(phone in self._classes for phone in phones_of(form)):
            return form
        return tuple(Syllable(tuple(map(self.by_name, s.phones)), s.stress, s.tone) for s in form)

    def word(self, word: Word) -> Word:
        forms = tuple(dict.fromkeys(map(self.pronunciation, word.pronunciations)))
        return word if forms == word.pronunciations else replace(word, pronunciations=forms)

    def sentence(self, sentence: Sentence) -> Sentence:
        return Sentence(tuple(map(self.word, sentence.words)))

    def _nearest(self, phone: str, classes: frozenset[str]) -> str:
        """The fewest classes apart, and never a vowel for a consonant if that can be helped."""

        def distance(other: str) -> tuple[bool, int, bool, bool]:
            apart = classes ^ self._classes[other]
            return VOWEL in apart, len(apart), other != phone, other[0] != phone[0]

        return min(self._classes, key=distance, default=phone)
