"""From the plain content of each older `.voice` format to that of the next."""

from typing import Any

from voicebuilder_core.storage.archive import Rewrite
from voicebuilder_core.storage.records import TAG_KEY


def _tag_models(voice: Any) -> Any:
    """Version 1 did not say what type a model is. Each stood under its method's name."""
    models = {name: {**model, TAG_KEY: name} for name, model in voice["models"].items()}
    return {**voice, "models": models}


VOICE_MIGRATIONS: dict[int, Rewrite] = {1: _tag_models}
