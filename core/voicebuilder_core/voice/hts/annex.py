"""What an `.htsvoice` has no place for. Ours carry it at their end, to come back whole."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.storage.records import from_plain, require, to_plain
from voicebuilder_core.text.questions import Question
from voicebuilder_core.voice.voice import Voice

_VERSION = 1
_LEFT_OUT = ("models", "default_method", "listener", "phrases")
_VECTOR = "$vector"
_LARGEST = 1e9


@dataclass(frozen=True)
class Annex:
    """questions: by their names in the file. gv: by stream. method: what trained the model."""

    questions: Mapping[str, Question]
    gv: Mapping[str, GlobalVariance]
    method: str


def format_annex(voice: Voice, annex: Annex) -> bytes:
    plain = to_plain(voice)
    described = {name: value for name, value in plain.items() if name not in _LEFT_OUT}
    content = to_plain({"version": _VERSION, "voice": described, "model": annex})
    text = json.dumps(content, default=lambda array: {_VECTOR: array.tolist()}, allow_nan=False)
    return text.encode() + b"\n"


def parse_annex(data: bytes) -> tuple[dict[str, Any], Annex]:
    """The plain fields of the voice, less its models, and the rest. Raises ValueError."""
    try:
        content = json.loads(data, object_hook=_restore_vector, parse_int=_whole_number)
        require(content["version"] <= _VERSION, "a newer Voicebuilder made it")
        return {**content["voice"]}, from_plain(Annex, content["model"])
    except (json.JSONDecodeError, UnicodeError, RecursionError, KeyError, TypeError):
        raise ValueError("its last block is damaged or cut short") from None


def _whole_number(digits: str) -> int:
    require(abs(float(digits)) < _LARGEST, "its last block holds a number out of range")
    return int(digits)


def _restore_vector(table: dict[str, Any]) -> Any:
    if _VECTOR not in table:
        return table
    vector = np.array(table[_VECTOR], float)
    require((np.abs(vector) < _LARGEST).all(), "its last block holds a number out of range")
    return vector
