"""How a label betrays the columns that it has no field for.

A clue is a set of conditions on fields, all of which hold. Clues use only what Festival writes too,
so that one file serves its labels and ours.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import ABSENT, CODA, FIRST_TONE, NUCLEUS, ONSET, column
from voicebuilder_core.text.english import resources
from voicebuilder_core.text.sentence import ROLES, WORD_CLASSES, Word, phones_of
from voicebuilder_core.voice.voice import Voice

Clue = Mapping[str, Sequence[int]]  # by column's name, the values that it may have

_PAUSE: Clue = {"phone": [0]}
_WINDOW = ("second_previous_phone", "previous_phone", "phone", "next_phone", "second_next_phone")
_PHONE_COUNTS = range(1, 8)
_SEVERAL_SYLLABLES = range(2, 9)
_LONGEST_ONSET = 3


@dataclass(frozen=True)
class Evidence:
    """clues: by value of the column; any one shows it. otherwise: its value when none does."""

    clues: Mapping[int, Sequence[Clue]]
    otherwise: int


def evidence(voice: Voice) -> dict[int, Evidence]:
    """By column, for each that follows the HTS_COLUMNS."""
    starts = {"phone_in_syllable": [1], "syllable_in_word": [1]}
    ends = {"phone_in_syllable_from_end": [1], "syllable_in_word_from_end": [1]}
    return {
        column("syllable_part"): _syllable_part(voice),
        column("starts_word"): Evidence({ABSENT: [_PAUSE], 1: [starts]}, 0),
        column("ends_word"): Evidence({ABSENT: [_PAUSE], 1: [ends]}, 0),
        column("stress_level"): _stress_level(voice),
        column("punctuation"): _punctuation(),
        column("word_role"): _word_role(voice),
    }


def _syllable_part(voice: Voice) -> Evidence:
    phone_set = voice.phone_set
    vowels = sorted(map(phone_set.index, phone_set.vowels))
    consonants = [number for number in range(1, len(phone_set.names)) if number not in vowels]
    coda: list[Clue] = [
        {"previous_phone": vowels, "phone_in_syllable": range(2, _LONGEST_ONSET + 1)},
        {"second_previous_phone": vowels, "phone_in_syllable": [_LONGEST_ONSET]},
        {"phone": consonants, "phone_in_syllable": [_LONGEST_ONSET + 1]},
        {"phone_in_syllable": range(_LONGEST_ONSET + 2, 10)},
    ]
    return Evidence({ABSENT: [_PAUSE], NUCLEUS: [{"phone": vowels}], CODA: coda}, ONSET)


def _stress_level(voice: Voice) -> Evidence:
    """In a content word of several syllables, the accent falls on the primary stress."""
    stressed = {"syllable_stressed": [1]}
    primary: list[Clue] = [
        {**stressed, "syllable_accented": range(1, FIRST_TONE + len(voice.phone_set.tones))},
        {**stressed, "word_syllables": [1]},
        {**stressed, "word_class": range(1, len(WORD_CLASSES))},
    ]
    unaccented = {"syllable_accented": [0], "word_class": [0], "word_syllables": _SEVERAL_SYLLABLES}
    return Evidence({ABSENT: [_PAUSE], 1: primary, 2: [{**stressed, **unaccented}]}, 0)


def _punctuation() -> Evidence:
    def last_word(tone: str) -> Clue:
        return {"word_in_phrase_from_end": [1], "end_tone": [intonation.END_TONES.index(tone)]}

    after_speech = {**_PAUSE, "previous_syllable_phones": _PHONE_COUNTS}
    clues = {
        intonation.COMMA: [
            last_word("L-H%"),
            {**after_speech, "next_syllable_phones": _PHONE_COUNTS},
        ],
        intonation.FULL_STOP: [last_word("L-L%"), {**after_speech, "next_syllable_phones": [0]}],
        intonation.QUESTION: [last_word("H-H%")],
    }
    return Evidence(clues, intonation.NO_MARK)


def _word_role(voice: Voice) -> Evidence:
    """These words are so short that a label shows all their phones."""
    clues: dict[int, list[Clue]] = {ABSENT: [_PAUSE]}
    if voice.reads_english:
        for role, texts in resources.table("function_words")["roles"].items():
            words = [voice.front_end.read(f"{text} so").words[0] for text in texts.split()]
            clues[ROLES.index(role)] = [clue for word in words for clue in _spelt(word, voice)]
    return Evidence(clues, 0)


def _spelt(word: Word, voice: Voice) -> Iterator[Clue]:
    for pronunciation in word.pronunciations:
        phones = [voice.phone_set.index(phone) for phone in phones_of(pronunciation)]
        for place in range(len(phones) if len(pronunciation) == 1 else 0):
            seen = enumerate(_WINDOW, place - 2)
            yield {
                **{name: [phones[at]] for at, name in seen if 0 <= at < len(phones)},
                "phone_in_syllable": [place + 1],
                "phone_in_syllable_from_end": [len(phones) - place],
                "word_class": [WORD_CLASSES.index(word.word_class)],
                "word_syllables": [1],
            }
