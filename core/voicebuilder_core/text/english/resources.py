"""The English data that ships with Voicebuilder."""

import functools
import json
from pathlib import Path
from typing import Any

import voicebuilder_resources
from voicebuilder_core.storage.records import from_plain
from voicebuilder_core.text.phones import PhoneSet

FOLDER = Path(voicebuilder_resources.__file__).parent / "english"


@functools.cache
def table(name: str) -> Any:
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


@functools.cache
def phone_set() -> PhoneSet:
    return from_plain(PhoneSet, table("phones"))


@functools.cache
def word_list(name: str) -> frozenset[str]:
    return frozenset(table("word_lists")[name].split())
