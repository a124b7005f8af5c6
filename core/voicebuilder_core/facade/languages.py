"""How text is read, with or without a voice: languages, lexicons and lists of prompts."""

from collections.abc import Sequence

from voicebuilder_core.corpus.readers.prompt_lists import read_prompts, safe_file_name
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.general import inventory
from voicebuilder_core.text.guesses import Guess, guesses
from voicebuilder_core.text.hts_labels import format_labels
from voicebuilder_core.text.languages import (
    ENGLISH,
    FrontEnd,
    front_end,
    language_names,
    letters_warning,
    read_lexicon,
    rules_for,
)
from voicebuilder_core.text.lexicon_files import export_lexicon, import_lexicon
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.phones import PAUSE
from voicebuilder_core.text.respelling import respelt_entries, sounds_like
from voicebuilder_core.text.sentence import Sentence, Word
from voicebuilder_core.text.ssml import passages
from voicebuilder_core.text.user_lexicon import Lexicon, entry_key

__all__ = [
    "ENGLISH",
    "PAUSE",
    "FrontEnd",
    "Guess",
    "Lexicon",
    "Remarks",
    "Sentence",
    "TextOptions",
    "Word",
    "context_labels",
    "entry_key",
    "export_lexicon",
    "front_end",
    "guesses",
    "import_lexicon",
    "language_names",
    "letters_warning",
    "passages",
    "read_lexicon",
    "read_prompts",
    "respelt_entries",
    "rules_for",
    "safe_file_name",
    "sounds_like",
]


def context_labels(reader: FrontEnd, sentences: Sequence[Sentence]) -> list[str]:
    """HTS full-context labels for each of the sentences, which `reader` has read."""
    phone_set = reader.phone_set
    if phone_set is inventory.OPEN:
        phone_set = inventory.gather(sentences)
    return [format_labels(contexts(one, phone_set), phone_set).rstrip() for one in sentences]
