"""A build's alignments as HTS full-context label files."""

from pathlib import Path

from voicebuilder_core.corpus.readers.prompt_lists import safe_file_name
from voicebuilder_core.project.last_build import Build
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.text.hts_labels import format_labels


def write_labels(build: Build, folder: Path) -> None:
    """One `<id>.lab` for each recording, with times counted from the start of its file."""
    for name, recording in build.recordings.items():
        alignment = recording.alignment
        times_ms = alignment.phone_times_ms(build.frame_format.frame_shift_ms)
        text = format_labels(alignment.contexts, build.voice.phone_set, times_ms=times_ms)
        with atomic_write(folder / f"{safe_file_name(name)}.lab", durable=False) as file:
            file.write(text.encode())
