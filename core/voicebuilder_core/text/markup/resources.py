"""The tables about markup that ship with Voicebuilder."""

import functools
import json
from pathlib import Path
from typing import Any

import voicebuilder_resources


@functools.cache
def table(name: str) -> Any:
    path = Path(voicebuilder_resources.__file__).parent / "markup" / f"{name}.json"
    return json.loads(path.read_bytes())


def main_language(language: str) -> str:
    """The two letters by which tables know a language, such as "pt" for "pt-br"."""
    main = language.partition("-")[0]
    return "zh" if main in ("cmn", "yue", "hak") else main
