"""The words and lists that a language adds to Unicode's locale data.

They are JSON files in `voicebuilder_resources/normalising`, laid one over another: `base`, the
language, its wider kind such as `es-419`, and its region. docs/languages.md describes their keys.
"""

import functools
import json
from pathlib import Path
from typing import Any

import voicebuilder_resources

_FOLDER = Path(voicebuilder_resources.__file__).parent / "normalising"


def subtags(tag: str) -> list[str]:
    """In lower case, with the language under the name that Unicode's data has for it."""
    language, *rest = tag.lower().replace("_", "-").split("-")
    return [_file("base")["aliases"].get(language, language), *rest]


@functools.lru_cache(maxsize=32)
def tables(tag: str) -> dict[str, Any]:
    language, *rest = subtags(tag)
    regional = "-".join([language, *rest[:1]])
    wider = [kind for kind, tags in _file("base")["kinds"].items() if regional in tags.split()]
    merged: dict[str, Any] = {}
    for name in dict.fromkeys(["base", language, *wider, regional]):
        for key, value in _file(name).items():
            merged[key] = merged.get(key, {}) | value if isinstance(value, dict) else value
    return merged


@functools.lru_cache(maxsize=64)
def _file(name: str) -> dict[str, Any]:
    path = _FOLDER / f"{name}.json"
    if not name.replace("-", "").isalnum() or not path.is_file():
        return {}
    return dict(json.loads(path.read_text(encoding="utf-8")))
