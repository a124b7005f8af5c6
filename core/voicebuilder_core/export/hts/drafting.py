"""The `.htsvoice` file and the Festival folder, as drafts."""

import functools
from dataclasses import replace
from pathlib import Path
from shlex import quote

from voicebuilder_core.errors import ProjectError, SettingsError
from voicebuilder_core.export.device import format_size
from voicebuilder_core.export.drafts import Draft, Summary
from voicebuilder_core.export.hts import festival
from voicebuilder_core.export.hts.checking import read_back, speak
from voicebuilder_core.export.hts.writing import hts_file
from voicebuilder_core.hmm.acoustic_model import DURATION
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.voice.hts.file import format_htsvoice, parse_htsvoice
from voicebuilder_core.voice.hts.importing import voice_from
from voicebuilder_core.voice.voice import Voice


def htsvoice_draft(voice: Voice, *, gv: bool) -> Draft:
    data = format_htsvoice(hts_file(voice, gv=gv))
    heard = functools.cache(lambda: voice_from(parse_htsvoice(data), name=""))
    leaves = {name: len(own.gaussians) for name, own in voice.model().acoustic.streams.items()}
    details = {
        "File": format_size(len(data)),
        "Sound": f"{voice.rate:,} Hz, order {voice.frame_format.order}, "
        f"method {voice.default_method}",
        "Leaves": ", ".join(f"{leaves[name]:,} {name}" for name in ("spectrum", "f0", DURATION)),
        "Input": "HTS full-context labels",
    }
    players = ("hts_engine", "Voicebuilder")
    notes = tuple(_notes(voice))
    summary = Summary(voice.default_method, voice.rate, len(data), None, players, details, notes)

    def usage(path: Path) -> str:
        engine = f"hts_engine -m {quote(str(path))} -ow hello.wav hello.lab"
        if voice.labels_only:
            return engine
        labels = f'voicebuilder pronounce --labels --voice {quote(str(path))} "Hello."'
        return f"{labels} > hello.lab && {engine}"

    write = functools.partial(_write_checked, data=data, voice=voice)
    return Draft(summary, lambda text: speak(heard(), text), write, usage)


def festival_draft(voice: Voice, *, gv: bool) -> Draft:
    if not festival.suits(voice):
        raise SettingsError(
            f'Festival reads only English with its own phones, and the voice "{voice.name}" '
            "has others. Export the bare .htsvoice file, and give hts_engine labels."
        )
    bare = htsvoice_draft(voice, gv=gv)
    summary = replace(
        bare.summary,
        players=("Festival 2.5 and its text2wave", *bare.summary.players),
        details={**bare.summary.details, "Input": "English text, read by Festival"},
    )
    write = functools.partial(festival.write_folder, voice=voice, write_htsvoice=bare.write)
    return Draft(summary, bare.speak, write, festival.usage)


def _notes(voice: Voice) -> list[str]:
    if voice.labels_only:
        return []
    pairs = zip(voice.phone_set.names, voice.phone_set.safe_names, strict=True)
    renamed = [f"{name} is {safe}" for name, safe in pairs if name != safe]
    return [f"Labels spell some phones in plain letters: {', '.join(renamed)}."] if renamed else []


def _write_checked(path: Path, *, data: bytes, voice: Voice) -> None:
    """An earlier file stays unless the new one has spoken."""
    if path.is_dir() or path.suffix.lower() == ".voice":
        kind = "is a folder" if path.is_dir() else "is named like a voice of Voicebuilder's own"
        raise ProjectError(f"{path}: {kind}. Name a file that ends in .htsvoice.")
    with atomic_write(path) as file:
        file.write(data)
        file.seek(0)
        try:
            read_back(file.read(), voice)
        except ValueError as error:
            raise ProjectError(
                f"{path}: not written, because the export failed its check ({error}). "
                "Listen to the voice itself, and if that speaks, export another method."
            ) from error
