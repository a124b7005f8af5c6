"""What the tests of markup share."""

import functools

from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.ssml import passages

reader = functools.cache(front_end)


def read(text, language="en", remarks=None, **options):
    """The sentences that have words."""
    found = passages(text, reader(language), options=TextOptions(**options), remarks=remarks)
    return [passage.sentence for passage in found if passage.sentence.words]


def said(text, language="en", remarks=None, **options):
    """The words, with a comma for a pause and a bar between sentences."""
    return " | ".join(
        " ".join(word.text + "," * word.pause_after for word in sentence.words).rstrip(",")
        for sentence in read(text, language, remarks, **options)
    )
