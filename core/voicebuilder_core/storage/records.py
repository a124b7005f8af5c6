"""Dataclasses to and from plain JSON values and arrays, checked against their annotations."""

import dataclasses
import functools
import math
import types
import typing
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from voicebuilder_core.storage.blobs import Blob

_Record = TypeVar("_Record")

# A field's metadata: it is mostly empty, and is then left out of files and of the cache's keys.
SPARSE = {"sparse": True}

TAG_KEY = "type"


@dataclasses.dataclass(frozen=True)
class Tagged:
    """As `Annotated[Base, Tagged(find)]`, a field that holds any of several kinds of record.

    Each has a `type_tag`, which is stored with it. `find` gives a tag's class, or a ValueError.
    """

    find: Callable[[str], type]


def to_plain(value: Any) -> Any:
    """Dicts, lists, scalars and arrays that hold what `value` holds."""
    if dataclasses.is_dataclass(value):
        items = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        tag = {TAG_KEY: value.type_tag} if hasattr(value, "type_tag") else {}
        return tag | {
            field.name: to_plain(item)
            for field, item in items
            if field.init and (field.metadata != SPARSE or item)
        }
    if isinstance(value, Mapping):
        return {key: to_plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [to_plain(item) for item in value]
    if isinstance(value, Path):
        return str(value)
    if isinstance(value, np.generic):
        return value.item()
    return value


def from_plain(kind: type[_Record], plain: Any) -> _Record:
    """The inverse of `to_plain`. Raises ValueError, naming the field, where types disagree.

    Understands dataclasses, `Tagged` ones, tuples, mappings with string keys, `X | None`,
    literals, scalars, paths, arrays and blobs. A missing field takes its default, so one can be
    added to a record.
    """
    return typing.cast(_Record, _convert(kind, plain, kind.__name__))


def require(condition: object, problem: str) -> None:
    """State an invariant of a record that may have come from a file."""
    if not condition:
        raise ValueError(problem)


@functools.cache
def _field_types(kind: type) -> dict[str, Any]:
    hints = typing.get_type_hints(kind, include_extras=True)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind) if field.init}


def _convert(kind: Any, plain: Any, place: str) -> Any:
    if kind in (int, bool, str):  # first, as most of a voice's values are these
        if type(plain) is not kind:
            raise ValueError(f"{place} is not of type {kind.__name__}")
        return plain
    origin, arguments = typing.get_origin(kind) or kind, typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        if arguments[1:] != (types.NoneType,):
            raise NotImplementedError(f"{place}: a choice between stored types must be Tagged")
        return None if plain is None else _convert(arguments[0], plain, place)
    if origin is typing.Annotated:
        tag = plain.get(TAG_KEY) if isinstance(plain, dict) else None
        require(isinstance(tag, str), f"{place} does not say what type it is")
        return _convert_record(arguments[1].find(tag), plain, place)
    if origin is typing.Literal:
        require(isinstance(plain, str) and plain in arguments, f"{place} is none of {arguments}")
        return plain
    if dataclasses.is_dataclass(origin):
        return _convert_record(kind, plain, place)
    if origin is tuple:
        require(isinstance(plain, list), f"{place} is not a list")
        kinds = arguments[:1] * len(plain) if arguments[-1] is Ellipsis else arguments
        require(len(kinds) == len(plain), f"{place} has the wrong length")
        return tuple(_convert(*pair, place) for pair in zip(kinds, plain, strict=True))
    if origin in (dict, Mapping):
        require(isinstance(plain, dict), f"{place} is not a table")
        return {key: _convert(arguments[1], item, f"{place}.{key}") for key, item in plain.items()}
    if origin is float:
        require(type(plain) in (int, float) and math.isfinite(plain), f"{place} is not a number")
        return float(plain)
    if origin is Path:
        return Path(_convert(str, plain, place))
    require(isinstance(plain, Blob if origin is Blob else np.ndarray), f"{place} is not an array")
    return plain


def _convert_record(kind: type, plain: Any, place: str) -> Any:
    require(isinstance(plain, dict), f"{place} is not a table")
    values = {
        name: _convert(field_type, plain[name], f"{place}.{name}")
        for name, field_type in _field_types(kind).items()
        if name in plain
    }
    try:
        return kind(**values)
    except TypeError as error:
        raise ValueError(f"{place} is incomplete") from error
