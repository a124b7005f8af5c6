"""The Festival folder as an export format: the `.htsvoice`, with more around it."""

import functools
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.festival.folder import identifier, model_path, usage, write_folder
from voicebuilder_core.export.hts.format import HtsVoiceFormat
from voicebuilder_core.export.interface import Draft, ExportFormat
from voicebuilder_core.export.options import Values
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.voice.voice import Voice

_BARE = HtsVoiceFormat()


class FestivalFormat(ExportFormat):
    name = "festival"
    title = "Festival voice"
    target = "Festival"
    options = _BARE.options
    variant_of = _BARE.name

    def suggested_name(self, stem: str) -> str:
        return identifier(Path(f"{stem}_hts"))

    def models(self, voice: Voice) -> Mapping[str, Method]:
        return _BARE.models(voice)

    def draft(self, voice: Voice, values: Values) -> Draft:
        if voice.labels_only or not voice.reads_english:
            raise SettingsError(
                f'Festival reads only English with its own phones, and the voice "{voice.name}" '
                "has others. Export the bare .htsvoice file, and give hts_engine labels."
            )
        bare = _BARE.draft(voice, values)
        summary = replace(
            bare.summary,
            players=("Festival 2.5 and its text2wave", *bare.summary.players),
            details={**bare.summary.details, "Input": "English text, read by Festival"},
        )
        return Draft(
            summary,
            speak=bare.speak,
            write=functools.partial(write_folder, voice=voice, write_htsvoice=bare.write),
            read_back=lambda folder: bare.read_back(model_path(folder)),
            usage=usage,
        )
