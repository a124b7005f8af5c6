"""The options of `voicebuilder export` that the formats declare."""

import inspect
from pathlib import Path
from typing import Any

import typer

from voicebuilder_core.facade.exporting import (
    FORMATS,
    Amount,
    Choice,
    Option,
    Switch,
    Values,
    all_options,
    asked_as,
    format_names,
)

_FORMAT = "format"


def format_parameters() -> list[Any]:
    """`--format`, and then each format's own options, as the parser's parameters."""
    declared = [_format_choice(), *(_declared(*pair) for pair in all_options().items())]

    # Typer makes parameters only from the signature of a command's function.
    def stand_in() -> None: ...

    vars(stand_in)["__signature__"] = inspect.Signature(declared)
    commands = typer.Typer(add_completion=False, rich_markup_mode=None)
    commands.command()(stand_in)
    return list(typer.main.get_command(commands).params)


def given_settings(typed: Values) -> dict[str, Any]:
    """The values of the options that were typed, from what the parser made of them."""
    settings: dict[str, Any] = {}
    for option in all_options():
        text = typed[option.name]
        if isinstance(option, Switch):
            if text:
                settings[option.name] = not option.default
        elif text is not None:
            settings[option.name] = option.unit.parse(text) if isinstance(option, Amount) else text
    return settings


def format_name(typed: Values, output: Path) -> str:
    """As `--format` gives it, or as a variant's flag or the output's suffix implies it."""
    if typed[_FORMAT] is not None:
        return str(typed[_FORMAT])
    by_flag = [one for one in FORMATS.values() if one.variant_of and typed[one.name]]
    by_suffix = [one for one in FORMATS.values() if one.suffix == output.suffix.lower()]
    if implied := by_flag + by_suffix:
        return asked_as(implied[0])
    choices = " or ".join(f"--format {name}" for name in format_names())
    raise typer.BadParameter(f"Give {choices}.")


def _format_choice() -> inspect.Parameter:
    plain = [FORMATS[name] for name in format_names()]
    sentences = [f"{one.name}: for {one.target}." for one in plain]
    files = [one for one in plain if one.suffix]
    sentences += [f"A PATH that ends in {one.suffix} implies {one.name}." for one in files]
    return _parameter(_FORMAT, "--format", " ".join(sentences), "|".join(format_names()))


def _declared(option: Option, takers: list[str]) -> inspect.Parameter:
    help_text = f"{', '.join(takers)}: {option.help}"
    metavar = None
    if isinstance(option, Choice):
        help_text += f" One of {', '.join(option.titles)}.  [default: {option.default}]"
        metavar = "NAME"
    elif isinstance(option, Amount):
        metavar = option.unit.metavar
    return _parameter(option.name, option.flag, help_text, metavar)


def _parameter(name: str, flag: str, help_text: str, metavar: str | None) -> inspect.Parameter:
    """It takes text, or with no `metavar` it is a bare flag."""
    kind, absent = (str | None, None) if metavar else (bool, False)
    option = typer.Option(absent, flag, help=help_text, metavar=metavar)
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=kind)
