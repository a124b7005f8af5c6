"""Text for recordings that have none: the list, its clips, and the recogniser that fills it."""

from voicebuilder_core.corpus.readers.layouts import NoTranscript
from voicebuilder_core.corpus.readers.written_lists import (
    ListNotes,
    has_notes,
    read_notes,
)
from voicebuilder_core.transcription.clips import Clip, clip_audio
from voicebuilder_core.transcription.hub import Download
from voicebuilder_core.transcription.listing import has_recordings, lacking_text, list_recordings
from voicebuilder_core.transcription.models import (
    DEFAULT_MODEL,
    find_model,
    load_recogniser,
    missing_extra,
)
from voicebuilder_core.transcription.text_list import Line, TextList
from voicebuilder_core.transcription.transcribing import HEARING, language_code, transcribe

__all__ = [
    "DEFAULT_MODEL",
    "HEARING",
    "Clip",
    "Download",
    "Line",
    "ListNotes",
    "NoTranscript",
    "TextList",
    "clip_audio",
    "find_model",
    "has_notes",
    "has_recordings",
    "lacking_text",
    "language_code",
    "list_recordings",
    "load_recogniser",
    "missing_extra",
    "read_notes",
    "transcribe",
]
