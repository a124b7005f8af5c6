"""The `.htsvoice` file as an export format."""

import functools
from collections.abc import Mapping
from pathlib import Path
from shlex import quote

from voicebuilder_core.arrays import Samples
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.export.about import leaf_counts, sound_line
from voicebuilder_core.export.hts.checking import imported, require_same, speak
from voicebuilder_core.export.hts.writing import hts_file
from voicebuilder_core.export.interface import Draft, ExportFormat, Summary
from voicebuilder_core.export.method_choice import exportable_hmms
from voicebuilder_core.export.options import Switch, Values
from voicebuilder_core.export.sizes import format_size
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.voice.hts.file import format_htsvoice
from voicebuilder_core.voice.voice import Voice

_GLOBAL_VARIANCE = Switch(
    name="gv",
    title="Keep it lively (global variance)",
    flag="--no-gv",
    help="leave out global variance.",
    default=True,
)


class HtsVoiceFormat(ExportFormat):
    name = "htsvoice"
    title = "HTS voice"
    target = "hts_engine"
    suffix = ".htsvoice"
    options = (_GLOBAL_VARIANCE,)

    def suggested_name(self, stem: str) -> str:
        return f"{stem}{self.suffix}"

    def models(self, voice: Voice) -> Mapping[str, Method]:
        return exportable_hmms(voice)

    def draft(self, voice: Voice, values: Values) -> Draft:
        data = format_htsvoice(hts_file(voice, gv=values["gv"]))
        exported = functools.cache(lambda: imported(data))

        def write(path: Path) -> None:
            _check_path(path)
            require_same(exported(), voice)
            with atomic_write(path) as file:
                file.write(data)

        return Draft(
            _summary(voice, len(data)),
            speak=lambda text: speak(exported(), text),
            write=write,
            read_back=_read_back,
            usage=functools.partial(_usage, voice),
        )


def _summary(voice: Voice, size_bytes: int) -> Summary:
    return Summary(
        voice.default_method,
        voice.rate,
        size_bytes,
        ram_bytes=None,
        players=("hts_engine", "Voicebuilder"),
        details={
            "File": format_size(size_bytes),
            "Sound": sound_line(voice),
            "Leaves": leaf_counts(voice),
            "Input": "HTS full-context labels",
        },
        notes=_notes(voice),
    )


def _notes(voice: Voice) -> tuple[str, ...]:
    pairs = zip(voice.phone_set.names, voice.phone_set.safe_names, strict=True)
    renamed = [f"{name} is {safe}" for name, safe in pairs if name != safe]
    if voice.labels_only or not renamed:
        return ()
    return (f"Labels spell some phones in plain letters: {', '.join(renamed)}.",)


def _check_path(path: Path) -> None:
    if path.is_dir() or path.suffix.lower() == ".voice":
        kind = "is a folder" if path.is_dir() else "is named like a voice of Voicebuilder's own"
        raise ProjectError(f"{path}: {kind}. Name a file that ends in .htsvoice.")


def _read_back(path: Path) -> Samples:
    return speak(imported(path.read_bytes()), None)


def _usage(voice: Voice, path: Path) -> str:
    engine = f"hts_engine -m {quote(str(path))} -ow hello.wav hello.lab"
    if voice.labels_only:
        return engine
    labels = f'voicebuilder pronounce --labels --voice {quote(str(path))} "Hello."'
    return f"{labels} > hello.lab && {engine}"
