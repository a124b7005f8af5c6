"""The data about sounds and languages that ships with Voicebuilder."""

import functools
import json
from pathlib import Path
from typing import Any

import voicebuilder_resources

_FOLDER = Path(voicebuilder_resources.__file__).parent / "general"


@functools.cache
def table(name: str) -> Any:
    return json.loads((_FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def has(language: str, trait: str) -> bool:
    return language.partition("-")[0] in table("languages")[trait].split()


def scripts(language: str) -> frozenset[str]:
    """Those that eSpeak NG reads as words. It would name the letters of any other."""
    own = table("languages")["scripts"].items()
    main = language.partition("-")[0]
    return frozenset({"LATIN", *(script for script, users in own if main in users.split())})
