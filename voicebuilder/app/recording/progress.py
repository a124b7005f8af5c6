"""How far the recording of a voice is, in words."""

from voicebuilder.phrases import count, duration
from voicebuilder_core.facade.recording import CLEAR_SENTENCES, Takes


def progress_in_words(takes: Takes) -> str:
    if takes.sentences <= CLEAR_SENTENCES:
        return f"{takes.sentences} of {CLEAR_SENTENCES} sentences"
    return f"{count(takes.sentences, 'sentence')}, {duration(takes.seconds)} of speech"
