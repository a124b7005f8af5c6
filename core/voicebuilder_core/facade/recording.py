"""Making a corpus: a script to read, the microphone's level, and the takes."""

from pathlib import Path

from voicebuilder_core.corpus.audio import read_audio, to_mono
from voicebuilder_core.corpus.checks.amounts import CLEAR_SENTENCES, FIRST_SENTENCES
from voicebuilder_core.recording.monitor import Monitor
from voicebuilder_core.recording.script import Script, built_in_script, read_script
from voicebuilder_core.recording.takes import (
    RecordingPlan,
    Take,
    Takes,
    has_takes,
    is_recording_folder,
    read_plan,
    write_plan,
)
from voicebuilder_core.storage.atomic import atomic_write

__all__ = [
    "CLEAR_SENTENCES",
    "FIRST_SENTENCES",
    "Monitor",
    "RecordingPlan",
    "Script",
    "Take",
    "Takes",
    "built_in_script",
    "has_takes",
    "is_recording_folder",
    "read_audio",
    "read_plan",
    "read_script",
    "to_mono",
    "write_plan",
    "write_script",
]


def write_script(path: Path, text: str) -> None:
    """A sentence to a line, for `read_script`. Raises ProjectError."""
    with atomic_write(path) as file:
        file.write(f"{text}\n".encode())
