"""One way in to every format."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from shlex import quote

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.export.device import fit_device, write_package
from voicebuilder_core.export.drafts import Draft, Summary
from voicebuilder_core.export.hts.drafting import festival_draft, htsvoice_draft
from voicebuilder_core.export.settings import ExportSettings
from voicebuilder_core.methods.registry import exportable
from voicebuilder_core.voice.voice import Voice

_CONVERTING = Step("converting", "Converting the voice", 1)
_WRITING = Step("writing", "Writing it, reading it back and speaking with it", 1)


def export_voice(
    voice: Voice,
    path: str | os.PathLike[str],
    settings: ExportSettings | None = None,
    *,
    progress: Progress | None = None,
) -> Summary:
    """Write an `.htsvoice` file, or the folder of a Festival voice or of a device package.

    It returns only after what was written has been read back and has spoken.
    """
    return export_draft(voice, Path(path), settings or ExportSettings(), progress).summary


def export_draft(
    voice: Voice, path: Path, settings: ExportSettings, progress: Progress | None
) -> Draft:
    progress = progress or Progress()
    progress.plan([_CONVERTING, _WRITING])
    Task(progress, _CONVERTING.name).report(0)
    drafted = draft(voice, settings)
    Task(progress, _CONVERTING.name).report(1)
    Task(progress, _WRITING.name).report(0)
    drafted.write(path)
    progress.update(_WRITING.name, 1)
    return drafted


def draft(voice: Voice, settings: ExportSettings) -> Draft:
    """Raises SettingsError where the voice cannot be exported so."""
    exported = _as_exported(voice, settings)
    if settings.format == "device":
        result = _device_draft(exported, settings)
    else:
        result = (festival_draft if settings.festival else htsvoice_draft)(exported, gv=settings.gv)
    if voice.model().capabilities.exports:
        return result
    note = (
        f'The voice usually speaks by the method "{voice.default_method}", which only '
        f'Voicebuilder has. The export uses "{exported.default_method}".'
    )
    return replace(result, summary=replace(result.summary, notes=(note, *result.summary.notes)))


def exportable_methods(voice: Voice) -> list[str]:
    return list(exportable(voice.models, voice.default_method))


def _as_exported(voice: Voice, settings: ExportSettings) -> Voice:
    """With only the chosen method, and the chosen name, credit and licence."""
    usable = exportable_methods(voice)
    method = settings.method or usable[0]
    if method not in usable:
        raise SettingsError(
            f'The voice "{voice.name}" has no method "{method}" that can be exported. '
            f"Choose {' or '.join(usable)}."
        )
    return replace(
        voice,
        name=(settings.name or voice.name).strip(),
        credit=(voice.credit if settings.credit is None else settings.credit).strip(),
        licence=(voice.licence if settings.licence is None else settings.licence).strip(),
        models={method: exportable(voice.models, voice.default_method)[method]},
        default_method=method,
    )


def _device_draft(voice: Voice, settings: ExportSettings) -> Draft:
    device = fit_device(voice, settings.budget)
    players = ("Microcontrollers with an FPU, such as a Cortex-M4F", "any computer with C99")
    details = dict(device.summary())
    summary = Summary(
        device.method,
        device.rate,
        device.flash_bytes,
        device.ram_bytes,
        players,
        details,
        device.notes,
    )

    def usage(folder: Path) -> str:
        said = 'voice.bin "Hello."' if device.takes_text else "--phonemes voice.bin PHONEMES"
        return f"cd {quote(str(folder))} && make && ./speak {said} hello.wav"

    write = partial(write_package, device, c_array=settings.c_array)
    return Draft(summary, device.speak, write, usage)
