"""Sentences from labels, which name the phones and may or may not show the words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import COLUMNS, contexts
from voicebuilder_core.text.english import resources as english
from voicebuilder_core.text.english import syllables as english_syllables
from voicebuilder_core.text.general import ipa, notation
from voicebuilder_core.text.general.syllables import Sound, syllabify
from voicebuilder_core.text.hts_labels import SUBSTITUTES, ContextLabels
from voicebuilder_core.text.phones import PAUSE, PhoneSet
from voicebuilder_core.text.sentence import (
    WORD_CLASSES,
    Pronunciation,
    Sentence,
    Syllable,
    Word,
    phones_of,
)

# The class of the vowels whose names alone say that they are stressed, as in Festvox's Russian.
STRESSED_VOWEL = "stressed vowel"

_MARKS = {intonation.COMMA: ",", intonation.FULL_STOP: ".", intonation.QUESTION: "?"}


def label_sound(name: str, *, tonal: bool) -> Sound:
    """Marks of stress or tone are taken off a vowel. Other digits are part of a name."""
    sound = notation.sound(name, tonal=tonal)
    return sound if ipa.is_vowel(sound.phone) else Sound(name)


def english_sound(name: str) -> Sound:
    """From any tool's ARPAbet."""
    sound = notation.sound(name.lower())
    if (sound.phone, sound.stress) == ("ah", 0):
        return Sound("ax", 0)
    return replace(sound, phone=SUBSTITUTES.get(sound.phone, sound.phone))


def stressed(sound: Sound, phone_set: PhoneSet, hint: Sound | None = None) -> Sound:
    """With a stress if it is a vowel: its own, its name's, or that of `hint`, from the text."""
    if sound.phone not in phone_set.vowels:
        return Sound(sound.phone)
    tone = sound.tone or (hint.tone if hint else "")
    if sound.stress is not None:
        stress = sound.stress
    elif STRESSED_VOWEL in phone_set.classes:
        stress = int(sound.phone in phone_set.classes[STRESSED_VOWEL])
    elif hint:
        stress = hint.stress or 0
    else:
        stress = int(sound.phone not in phone_set.classes.get("reducible vowel", [sound.phone]))
    return Sound(sound.phone, stress, tone)


def from_sounds(
    sounds: Sequence[Sound], phone_set: PhoneSet, owners: Sequence[Word | None] = ()
) -> Sentence:
    """`sounds` include the pauses. `owners` has, for each sound, the written word that it is of.

    Where the words are not known, each stress gets one.
    """
    words: list[Word] = []
    rows = zip(sounds, owners or [None] * len(sounds), strict=True)
    for is_pause, stretch in groupby(rows, key=lambda row: row[0].phone == PAUSE):
        if is_pause:
            words[-1:] = [_before_pause(word, "," * (not owners)) for word in words[-1:]]
            continue
        for _, group in groupby(stretch, key=lambda row: id(row[1])):
            own, written = zip(*group, strict=True)
            form = _syllables(own, phone_set)
            if written[0]:
                words.append(replace(written[0], pronunciations=(form,), pause_after=False))
            else:
                words += map(_nameless, _by_stress(form))
    if words and not owners:
        words[-1] = replace(words[-1], punctuation=".")
    return Sentence(tuple(words))


def from_contexts(table: Indices, phone_set: PhoneSet) -> Sentence:
    """The words and syllables of full-context labels."""
    words: list[Word] = []
    syllables: list[Syllable] = []
    for values, following in pairwise([*table.tolist(), None]):
        row = dict(zip(COLUMNS, values or (), strict=True))
        if row["phone"] == 0:
            words[-1:] = [_before_pause(word, ",") for word in words[-1:]]
            continue
        phones: tuple[str, ...] = (phone_set.names[row["phone"]],)
        if syllables and row["phone_in_syllable"] != 1:
            phones = syllables.pop().phones + phones
        syllables.append(Syllable(phones, max(row["stress_level"], 0)))
        if row["ends_word"] or not following or following[COLUMNS.index("phone")] == 0:
            kind = WORD_CLASSES[max(row["word_class"], 0)]
            marks = _MARKS.get(row["punctuation"], "")
            words.append(replace(_nameless(tuple(syllables)), word_class=kind, punctuation=marks))
            syllables = []
    return Sentence(tuple(words))


def timed_labels(
    sentence: Sentence, phone_set: PhoneSet, phones: Sequence[str], edges_s: Sequence[float]
) -> ContextLabels:
    """The sentence's contexts, with the times of the `phones` that it was made from.

    Pauses in a row become one, and an end that the labels give no pause has none.
    """
    table = contexts(sentence, phone_set)
    table = table[phones[0] != PAUSE : len(table) - (phones[-1] != PAUSE)]
    if not edges_s:
        return ContextLabels(table)
    starts = [0, *(i for i in range(1, len(phones)) if not phones[i - 1] == phones[i] == PAUSE)]
    return ContextLabels(table, 1000 * np.array(edges_s)[[*starts, len(phones)]])


def _syllables(sounds: Sequence[Sound], phone_set: PhoneSet) -> Pronunciation:
    if phone_set.names != english.phone_set().names:
        return syllabify(sounds)
    # "AH0" would turn into another phone.
    stresses = (2 if one == Sound("ah", 0) else one.stress for one in sounds)
    digits = ("" if stress is None else str(stress) for stress in stresses)
    return english_syllables.syllabify([s.phone + d for s, d in zip(sounds, digits, strict=True)])


def _by_stress(form: Pronunciation) -> Iterator[Pronunciation]:
    """The syllables between two stresses are shared out evenly."""
    stresses = [index for index, syllable in enumerate(form) if syllable.stress == 1]
    cuts = [(before + after + 1) // 2 for before, after in pairwise(stresses)]
    return (form[start:end] for start, end in pairwise([0, *cuts, len(form)]))


def _nameless(form: Pronunciation) -> Word:
    return Word("".join(phones_of(form)), (form,), by_context=True)


def _before_pause(word: Word, mark: str) -> Word:
    return replace(word, pause_after=True, punctuation=word.punctuation or mark)
