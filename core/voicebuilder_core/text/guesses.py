"""Ways in which a word may be said, for someone to choose among by ear."""

from collections.abc import Iterator
from typing import NamedTuple

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.foreign import borrowed, reader_for
from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.respelling import stressed_on
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Token

MOST_GUESSES = 12

# Languages that many names come from, and whose spelling misleads the readers of others.
_LANGUAGES = {
    **{"en": "English", "es": "Spanish", "fr": "French", "de": "German", "it": "Italian"},
    **{"ga": "Irish", "pl": "Polish", "pt-br": "Portuguese", "vi": "Vietnamese", "tr": "Turkish"},
}
_MOST_SYLLABLES_TO_STRESS = 4
_LONGEST_TO_SPELL = 6


class Guess(NamedTuple):
    """phones: as a lexicon's entry."""

    description: str
    phones: str


def guesses(word: str, reader: FrontEnd) -> list[Guess]:
    """Each differs from the others. The first is how `reader` says the word, if it can."""
    found: dict[str, str] = {}
    for description, form in _candidates(word, reader):
        if form:
            found.setdefault(reader.format_entry(form), description)
    return [Guess(description, phones) for phones, description in found.items()][:MOST_GUESSES]


def _candidates(word: str, reader: FrontEnd) -> Iterator[tuple[str, Pronunciation]]:
    words = reader.read(word).words
    usual = tuple(syllable for one in words for syllable in one.pronunciations[0])
    yield "The usual way", usual
    for form in words[0].pronunciations[1:] if len(words) == 1 else ():
        yield "Another way in the dictionary", form
    if 1 < len(usual) <= _MOST_SYLLABLES_TO_STRESS and not any(one.tone for one in usual):
        for index in (index for index, one in enumerate(usual) if one.stress != 1):
            yield f"With syllable {index + 1} stressed", stressed_on(usual, index)
    if len(word) <= _LONGEST_TO_SPELL:
        spelt = Token(word, range(len(word)), range(1, len(word) + 1), reading="characters")
        letters = [one for sentence, _ in reader.from_tokens([spelt]) for one in sentence.words]
        yield "Letter by letter", tuple(s for one in letters for s in one.pronunciations[0])
    for tag, name in _LANGUAGES.items():
        yield f"As in {name}", _as_in(tag, word, reader)


def _as_in(language: str, word: str, reader: FrontEnd) -> Pronunciation:
    """Empty if that language's rules are missing, or cannot read the word."""
    try:
        other = reader_for(language, reader)
        if other is reader or other.unspeakable(word):
            return ()
        form = tuple(s for one in other.read(word).words for s in one.pronunciations[0])
        return borrowed(form, other, reader) if form else ()
    except TextError:
        return ()
