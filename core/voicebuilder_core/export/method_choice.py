"""Which of a voice's methods an export speaks by."""

from collections.abc import Mapping
from dataclasses import replace

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.registry import exportable
from voicebuilder_core.voice.voice import Voice


def exportable_hmms(voice: Voice) -> Mapping[str, Method]:
    """For formats whose players run an HMM and nothing else. By name, best first."""
    return exportable(voice.models, voice.default_method)


def with_method(voice: Voice, models: Mapping[str, Method], wanted: str | None) -> Voice:
    """The voice with only `models`, speaking by the one that is wanted, or else by the first."""
    method = wanted or next(iter(models))
    if method not in models:
        raise SettingsError(
            f'The voice "{voice.name}" has no method "{method}" that can be exported. '
            f"Choose {' or '.join(models)}."
        )
    return replace(voice, models=models, default_method=method)
