"""A format's own settings as data, from which the command line and the app make their controls."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.sizes import KB, parse_size
from voicebuilder_core.voice.voice import Voice

Values: TypeAlias = Mapping[str, Any]  # by the option's name

_MILLION = 1_000_000
_MOST_MILLIONS = 1e9


@dataclass(frozen=True, eq=False, kw_only=True)
class _Described:
    """name: as in Python. title: beside its control in the app.

    flag, help: on the command line.
    matters_for: whether it makes a difference to a voice. If not, the app greys it out.
    """

    name: str
    title: str
    flag: str
    help: str
    matters_for: Callable[[Voice], bool] = lambda _: True


@dataclass(frozen=True, eq=False, kw_only=True)
class Switch(_Described):
    """On or off. Its flag asks for the opposite of the default."""

    default: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(_Described):
    """One of several names.

    titles: by each name that may be chosen.
    presets: by the same names, values for amounts that the user does not give.
    """

    titles: Mapping[str, str]
    default: str
    presets: Mapping[str, Mapping[str, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Unit:
    """The app counts in steps of `size` and shows `symbol`. The command line uses the rest."""

    symbol: str
    size: int
    metavar: str
    parse: Callable[[str], int]


@dataclass(frozen=True, eq=False, kw_only=True)
class Amount(_Described):
    """A whole number above 0. It has no default if a choice's presets give it its value."""

    unit: Unit
    default: int | None = None


Option: TypeAlias = Switch | Choice | Amount


def _parse_millions(text: str) -> int:
    try:
        if 0 < float(text) < _MOST_MILLIONS:
            return round(float(text) * _MILLION)
    except ValueError:
        pass
    raise SettingsError(f'"{text}" is not a speed. Give a number above 0, such as 25.')


BYTES = Unit("KB", KB, "SIZE", parse_size)
INSTRUCTIONS_PER_SECOND = Unit("MIPS", _MILLION, "N", _parse_millions)


def checked_values(options: Sequence[Option], given: Values) -> dict[str, Any]:
    """A value for each option: the one given, or else a chosen preset's, or else its default."""
    values = {option.name: option.default for option in options}
    for option in options:
        if isinstance(option, Choice):
            chosen = given.get(option.name, option.default)
            if chosen not in option.titles:
                raise SettingsError(f'No {option.name} "{chosen}". Use {", ".join(option.titles)}.')
            values.update(option.presets.get(chosen, {}))
        elif isinstance(option, Amount) and option.name in given and not given[option.name] > 0:
            raise SettingsError(
                f'The setting "{option.name}" is {given[option.name]}. Give a number above 0.'
            )
    return {**values, **given}
