"""An export format that the product has never heard of. It keeps any one method of a voice."""

from dataclasses import replace
from pathlib import Path
from shlex import quote
from tempfile import TemporaryDirectory

import pytest

from voicebuilder_core import load_voice, synthesize
from voicebuilder_core.export.interface import Draft, ExportFormat, Summary
from voicebuilder_core.export.options import Switch
from voicebuilder_core.export.registry import FORMATS

SAMPLE = "Hello."


class ToyFormat(ExportFormat):
    name = "toy"
    title = "Toy voice"
    target = "a toy"
    suffix = ".toy"
    options = (Switch(name="shout", title="Name in capitals", flag="--shout", help="capitals."),)

    def suggested_name(self, stem):
        return f"{stem}.toy"

    def models(self, voice):
        return {voice.default_method: voice.model(), **voice.models}

    def draft(self, voice, values):
        method = voice.default_method
        name = voice.name.upper() if values["shout"] else voice.name
        kept = replace(voice, name=name, models={method: voice.model()})
        with TemporaryDirectory() as folder:
            kept.save(Path(folder) / "trial")
            size = (Path(folder) / "trial").stat().st_size
        return Draft(
            Summary(method, voice.rate, size, None, ("A toy",), {"Name": name}, ()),
            speak=lambda text: synthesize(kept, text or SAMPLE),
            write=kept.save,
            read_back=lambda path: synthesize(load_voice(path), SAMPLE),
            usage=lambda path: f"voicebuilder say {quote(str(path))} {SAMPLE}",
        )


@pytest.fixture
def toy_format(monkeypatch):
    monkeypatch.setitem(FORMATS, ToyFormat.name, ToyFormat())
    return FORMATS[ToyFormat.name]
