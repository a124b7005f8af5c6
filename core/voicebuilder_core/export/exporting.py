"""One way in to every format: draft the export, then write it and hear it again."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from voicebuilder_core.arrays import Samples
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.export.clarity import with_clarity
from voicebuilder_core.export.interface import Draft, Summary
from voicebuilder_core.export.method_choice import with_method
from voicebuilder_core.export.request import ExportRequest
from voicebuilder_core.export.settings import ExportSettings
from voicebuilder_core.storage.records import require
from voicebuilder_core.voice.voice import Voice

_CONVERTING = Step("converting", "Converting the voice", 1)
_WRITING = Step("writing", "Writing it, reading it back and speaking with it", 1)
_QUIETEST_PEAK = 1e-3  # of full scale


def export_voice(
    voice: Voice,
    path: str | os.PathLike[str],
    settings: ExportSettings | None = None,
    *,
    progress: Progress | None = None,
) -> Summary:
    """Write the voice's file or folder in the format that `settings` names.

    It returns only after what was written has been read back and has spoken.
    """
    request = (settings or ExportSettings()).request()
    return draft_and_write(voice, Path(path), request, progress or Progress()).summary


def draft_and_write(voice: Voice, path: Path, request: ExportRequest, progress: Progress) -> Draft:
    progress.plan([_CONVERTING, _WRITING])
    Task(progress, _CONVERTING.name).report(0)
    draft = draft_export(voice, request)
    Task(progress, _CONVERTING.name).report(1)
    Task(progress, _WRITING.name).report(0)
    write_export(draft, path)
    progress.update(_WRITING.name, 1)  # it is too late to cancel
    return draft


def draft_export(voice: Voice, request: ExportRequest) -> Draft:
    """Raises SettingsError where the voice cannot be exported so."""
    exported = replace(
        with_method(voice, request.format.models(voice), request.method),
        name=(request.name or voice.name).strip(),
        credit=(voice.credit if request.credit is None else request.credit).strip(),
        licence=(voice.licence if request.licence is None else request.licence).strip(),
    )
    draft = with_clarity(request.format.draft(exported, request.values), exported)
    if voice.default_method in exported.models:
        return draft
    note = (
        f'The voice usually speaks by the method "{voice.default_method}", which only '
        f'Voicebuilder has. The export uses "{exported.default_method}".'
    )
    return replace(draft, summary=replace(draft.summary, notes=(note, *draft.summary.notes)))


def write_export(draft: Draft, path: Path) -> None:
    """An earlier export stays unless the draft speaks. What is written must then speak too."""
    try:
        _require_sound(draft.speak(None))
        draft.write(path)
    except ValueError as error:
        raise ProjectError(
            f"{path}: not written, because the export failed its check ({error}). Listen to the "
            "voice itself, and if that speaks, export it with another method or other settings."
        ) from error
    try:
        _require_sound(draft.read_back(path))
    except (OSError, ValueError) as error:
        raise ProjectError(
            f"{path}: cannot be read back ({error}). Export to another disk."
        ) from error


def _require_sound(samples: Samples) -> None:
    require(_QUIETEST_PEAK < np.abs(samples).max(initial=0) < np.inf, "it makes no sound")
