"""Making a corpus: a script to read, the microphone's level, and the takes."""

from pathlib import Path

from voicebuilder_core.corpus.audio import read_audio, to_mono
from voicebuilder_core.corpus.checks.amounts import CLEAR_SENTENCES, FIRST_SENTENCES
from voicebuilder_core.pipeline.word_check import open_takes
from voicebuilder_core.project.own_takes import (
    booth_folder,
    copy_own_takes,
    has_own_takes,
    holdings_of,
    is_booth_corpus,
    with_own_takes,
)
from voicebuilder_core.recording.folder import (
    RecordingPlan,
    has_takes,
    is_recording_folder,
    read_plan,
    write_plan,
)
from voicebuilder_core.recording.monitor import Monitor
from voicebuilder_core.recording.script import (
    Script,
    built_in_script,
    read_script,
    script_to_resume,
)
from voicebuilder_core.recording.sound_check import QUIET_SECONDS, check_sound
from voicebuilder_core.recording.take_end import TakeEnd
from voicebuilder_core.recording.takes import Holdings, Take, Takes
from voicebuilder_core.storage.atomic import atomic_write

__all__ = [
    "CLEAR_SENTENCES",
    "FIRST_SENTENCES",
    "QUIET_SECONDS",
    "Holdings",
    "Monitor",
    "RecordingPlan",
    "Script",
    "Take",
    "TakeEnd",
    "Takes",
    "booth_folder",
    "built_in_script",
    "check_sound",
    "copy_own_takes",
    "has_own_takes",
    "has_takes",
    "holdings_of",
    "is_booth_corpus",
    "is_recording_folder",
    "open_takes",
    "read_audio",
    "read_plan",
    "read_script",
    "script_to_resume",
    "to_mono",
    "with_own_takes",
    "write_plan",
    "write_script",
]


def write_script(path: Path, text: str) -> None:
    """A sentence to a line, for `read_script`. Raises ProjectError."""
    with atomic_write(path) as file:
        file.write(f"{text}\n".encode())
