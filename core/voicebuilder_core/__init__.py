"""The Voicebuilder engine. What `__all__` names is the public API, described in docs/python.md.

Names are imported on first use, so that speaking does not load what only training needs.
"""

import importlib
from typing import TYPE_CHECKING, Any

from voicebuilder_core.errors import (
    Cancelled,
    CorpusError,
    FileFormatError,
    ProjectError,
    SettingsError,
    TextError,
    VoicebuilderError,
)
from voicebuilder_core.execution.progress import Progress

if TYPE_CHECKING:
    from voicebuilder_core.corpus.loading import load_corpus
    from voicebuilder_core.export.exporting import export_voice
    from voicebuilder_core.export.settings import ExportSettings
    from voicebuilder_core.methods.synthesis import Synthesis
    from voicebuilder_core.pipeline.building import build_voice
    from voicebuilder_core.project.settings import BuildSettings
    from voicebuilder_core.text.markup.options import TextOptions
    from voicebuilder_core.voice.controls import Controls
    from voicebuilder_core.voice.loading import load_voice
    from voicebuilder_core.voice.speaking import stream, synthesize
    from voicebuilder_core.voice.voice import Voice

__all__ = [
    "BuildSettings",
    "Cancelled",
    "Controls",
    "CorpusError",
    "ExportSettings",
    "FileFormatError",
    "Progress",
    "ProjectError",
    "SettingsError",
    "Synthesis",
    "TextError",
    "TextOptions",
    "Voice",
    "VoicebuilderError",
    "build_voice",
    "export_voice",
    "load_corpus",
    "load_voice",
    "stream",
    "synthesize",
]

_MODULES = {
    "BuildSettings": "project.settings",
    "Controls": "voice.controls",
    "ExportSettings": "export.settings",
    "Synthesis": "methods.synthesis",
    "TextOptions": "text.markup.options",
    "Voice": "voice.voice",
    "build_voice": "pipeline.building",
    "export_voice": "export.exporting",
    "load_corpus": "corpus.loading",
    "load_voice": "voice.loading",
    "stream": "voice.speaking",
    "synthesize": "voice.speaking",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
