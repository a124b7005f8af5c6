"""Dataclasses to and from plain JSON values and arrays, checked against their annotations."""

import dataclasses
import functools
import math
import types
import typing
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from voicebuilder_core.storage.blobs import Blob

_Record = TypeVar("_Record")

# A field's metadata: it is mostly empty, and is then left out of files and of the cache's keys.
SPARSE = {"sparse": True}

TAG_KEY = "type"

# Nearly all of a voice's values are of these types, so every walk over them asks for these first.
SCALARS = frozenset({int, float, bool, str, types.NoneType})

_Converter = Callable[[Any, str], Any]  # of a plain value, and its place for an error's message


@dataclasses.dataclass(frozen=True)
class Tagged:
    """As `Annotated[Base, Tagged(find)]`, a field that holds any of several kinds of record.

    Each has a `type_tag`, which is stored with it. `find` gives a tag's class, or a ValueError.
    """

    find: Callable[[str], type]


def to_plain(value: Any) -> Any:
    """Dicts, lists, scalars and arrays that hold what `value` holds."""
    if type(value) in SCALARS:
        return value
    if isinstance(value, tuple | list):
        return list(value) if are_scalars(value) else [to_plain(item) for item in value]
    kind: type = type(value)
    if dataclasses.is_dataclass(value):
        plain = {TAG_KEY: value.type_tag} if hasattr(value, "type_tag") else {}
        for name, is_sparse in _stored_fields(kind).items():
            item = getattr(value, name)
            if not is_sparse or item:
                plain[name] = to_plain(item)
        return plain
    if isinstance(value, Mapping):
        return {key: to_plain(item) for key, item in value.items()}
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
    return typing.cast(_Record, _converter(kind)(plain, kind.__name__))


def require(condition: object, problem: str) -> None:
    """State an invariant of a record that may have come from a file."""
    if not condition:
        raise ValueError(problem)


def are_scalars(values: Iterable[object]) -> bool:
    return SCALARS.issuperset(map(type, values))


@functools.cache
def _stored_fields(kind: type) -> dict[str, bool]:
    """Their names, and whether each is SPARSE."""
    return {own.name: own.metadata == SPARSE for own in dataclasses.fields(kind) if own.init}


@functools.cache
def _field_converters(kind: type) -> dict[str, _Converter]:
    hints = typing.get_type_hints(kind, include_extras=True)
    return {name: _converter(hints[name]) for name in _stored_fields(kind)}


def _converter(kind: Any) -> _Converter:
    """Reading an annotation takes longer than converting a value, so it is done once for all."""
    origin, arguments = typing.get_origin(kind) or kind, typing.get_args(kind)
    if kind in (int, bool, str):
        return functools.partial(_scalar, kind)
    if origin in (types.UnionType, typing.Union):
        if arguments[1:] != (types.NoneType,):
            return _untagged_choice
        convert = _converter(arguments[0])
        return lambda plain, place: None if plain is None else convert(plain, place)
    if origin is typing.Annotated:
        return functools.partial(_tagged_record, arguments[1])
    if origin is typing.Literal:
        return functools.partial(_literal, arguments)
    if dataclasses.is_dataclass(origin):
        return functools.partial(_record, kind)
    if origin is tuple and arguments[-1] is Ellipsis:
        return functools.partial(_sequence, arguments[0], _converter(arguments[0]))
    if origin is tuple:
        return functools.partial(_fixed_tuple, tuple(map(_converter, arguments)))
    if origin in (dict, Mapping):
        return functools.partial(_table, _converter(arguments[1]))
    if origin is float:
        return _number
    if origin is Path:
        return lambda plain, place: Path(_scalar(str, plain, place))
    return functools.partial(_array, Blob if origin is Blob else np.ndarray)


def _scalar(kind: type, plain: Any, place: str) -> Any:
    if type(plain) is not kind:
        raise ValueError(f"{place} is not of type {kind.__name__}")
    return plain


def _number(plain: Any, place: str) -> float:
    require(type(plain) in (int, float) and math.isfinite(plain), f"{place} is not a number")
    return float(plain)


def _literal(choices: tuple[str, ...], plain: Any, place: str) -> Any:
    require(isinstance(plain, str) and plain in choices, f"{place} is none of {choices}")
    return plain


def _array(kind: type, plain: Any, place: str) -> Any:
    require(isinstance(plain, kind), f"{place} is not an array")
    return plain


def _sequence(kind: Any, convert: _Converter, plain: Any, place: str) -> tuple[Any, ...]:
    require(isinstance(plain, list), f"{place} is not a list")
    if kind in (int, bool, str) and {kind}.issuperset(map(type, plain)):
        return tuple(plain)
    return tuple([convert(item, place) for item in plain])


def _fixed_tuple(converters: tuple[_Converter, ...], plain: Any, place: str) -> tuple[Any, ...]:
    require(isinstance(plain, list), f"{place} is not a list")
    require(len(converters) == len(plain), f"{place} has the wrong length")
    return tuple(convert(item, place) for convert, item in zip(converters, plain, strict=True))


def _table(convert: _Converter, plain: Any, place: str) -> dict[str, Any]:
    require(isinstance(plain, dict), f"{place} is not a table")
    return {key: convert(item, f"{place}.{key}") for key, item in plain.items()}


def _untagged_choice(plain: Any, place: str) -> Any:
    raise NotImplementedError(f"{place}: a choice between stored types must be Tagged")


def _tagged_record(tagged: Tagged, plain: Any, place: str) -> Any:
    tag = plain.get(TAG_KEY) if isinstance(plain, dict) else None
    if not isinstance(tag, str):
        raise ValueError(f"{place} does not say what type it is")
    return _record(tagged.find(tag), plain, place)


def _record(kind: type, plain: Any, place: str) -> Any:
    require(isinstance(plain, dict), f"{place} is not a table")
    values = {
        name: convert(plain[name], f"{place}.{name}")
        for name, convert in _field_converters(kind).items()
        if name in plain
    }
    try:
        return kind(**values)
    except TypeError as error:
        raise ValueError(f"{place} is incomplete") from error
