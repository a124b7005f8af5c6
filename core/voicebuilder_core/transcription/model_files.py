"""The files of a Whisper model. They are JSON, plain text and safetensors: no code, no pickle."""

import re
from collections.abc import Collection

from voicebuilder_core.errors import VoicebuilderError

CONFIG = "config.json"

_WEIGHTS = re.compile(r"model(?:-\d+-of-(\d+))?\.safetensors")
_TOKENIZER = (
    *("tokenizer.json", "tokenizer_config.json", "vocab.json", "merges.txt"),
    *("added_tokens.json", "special_tokens_map.json"),
)


class ModelError(VoicebuilderError):
    """A recogniser that is not installed, or whose model cannot be had or read."""


def needed_files(names: Collection[str]) -> list[str]:
    """Those of `names` that are read. The weights are last: a folder that has them is complete."""
    return [CONFIG, *(name for name in _TOKENIZER if name in names), *weight_files(names)]


def weight_files(names: Collection[str]) -> list[str]:
    """The one file or all the shards; none if a shard is missing."""
    found = [match for name in sorted(names) if (match := _WEIGHTS.fullmatch(name))]
    if whole := [match[0] for match in found if not match[1]]:
        return whole
    return [match[0] for match in found if int(match[1]) == len(found)]


def what_is_lacking(names: Collection[str]) -> str:
    """Why files of these names are no model that we can use. Empty if they are one."""
    way_out = "Choose a Whisper model in the format of the transformers library."
    if CONFIG not in names:
        return f"has no {CONFIG}. {way_out}"
    if not weight_files(names):
        return (
            "has no model.safetensors. Weights in .bin or .pt files are not opened, as they can "
            f"run code. {way_out}"
        )
    if "tokenizer.json" not in names and not {"vocab.json", "merges.txt"} <= set(names):
        return f"has no tokenizer.json. {way_out}"
    return ""
