"""Choose how to say the homographs of a sentence."""

from collections.abc import Iterable, Sequence

from voicebuilder_core.text.english import homograph_classifier, tagger
from voicebuilder_core.text.english.homograph_readings import readings
from voicebuilder_core.text.english.normalisation import SpokenToken
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Token

_ACUTE = "éÉ\u0301"


def choose(spoken: Sequence[SpokenToken], written: Sequence[Token]) -> list[Pronunciation | None]:
    """Per word, its reading if it is a homograph. `written` holds the tokens that they came from.

    The model is loaded only when a word needs it.
    """
    chosen: list[Pronunciation | None] = [None] * len(spoken)
    doubtful = {}
    for index, word in enumerate(spoken):
        choices = readings(word.text.lower())
        # Words reach us without accents, but "résumé" and "exposé" leave no doubt.
        french = [reading for reading in choices if "é" in reading.name]
        if french and _has_acute(word.span, written):
            chosen[index] = french[0].pronunciation
        elif len(choices) == 1:
            chosen[index] = choices[0].pronunciation
        elif choices:
            doubtful[index] = choices
    if doubtful:
        line = tagger.line_of([word.text for word in spoken], [word.punctuation for word in spoken])
        places = [line.places[index] for index in doubtful]
        best = homograph_classifier.shipped_model().choose(line, places)
        for (index, choices), choice in zip(doubtful.items(), best, strict=True):
            chosen[index] = choices[choice].pronunciation
    return chosen


def _has_acute(span: tuple[int, int], tokens: Iterable[Token]) -> bool:
    return any(
        character in _ACUTE and span[0] <= start < span[1]
        for token in tokens
        for character, start in zip(token.text, token.starts, strict=False)
    )
