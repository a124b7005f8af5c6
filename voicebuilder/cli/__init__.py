"""The `voicebuilder` command. Each command imports the engine itself, so that `--help` is quick."""

import importlib.metadata
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli import (
    build,
    check,
    demo,
    evaluate,
    export,
    phonemes,
    pronounce,
    report,
    say,
    transcribe,
)
from voicebuilder.cli.terminal import BAD_INPUT, INTERRUPTED, WRONG_USAGE, tell
from voicebuilder_core import Cancelled, SettingsError, VoicebuilderError
from voicebuilder_core.facade.basics import announce_compiling

commands = typer.Typer(
    help="Turn one speaker's recordings into a text-to-speech voice. "
    "With no command, or with a project or a voice, the app opens.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"voicebuilder {importlib.metadata.version('voicebuilder')}")
        raise typer.Exit


@commands.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def app(
    path: Annotated[Path | None, typer.Argument(help="A project, a voice, or recordings.")] = None,
) -> None:
    """Open the desktop app."""
    from voicebuilder.app.launch import run_app

    raise typer.Exit(run_app(path))


_COMMANDS = (
    app,
    transcribe.transcribe,
    check.check,
    build.build,
    say.say,
    pronounce.pronounce,
    phonemes.phonemes,
    evaluate.evaluate,
    report.report,
    export.export,
    demo.demo,
)
for _command in _COMMANDS:
    commands.command(cls=export.ExportCommand if _command is export.export else None)(_command)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    names = [command.__name__ for command in _COMMANDS]
    if not arguments or (arguments[0] not in names and _is_path(arguments[0])):
        arguments = ["app", *arguments]
    announce_compiling(tell)
    try:
        commands(arguments, prog_name="voicebuilder")
    except Cancelled as error:
        tell(str(error))
        sys.exit(INTERRUPTED)
    except VoicebuilderError as error:
        tell(f"Error: {error}")
        sys.exit(WRONG_USAGE if isinstance(error, SettingsError) else BAD_INPUT)
    except MemoryError:
        tell("Error: the computer ran out of memory. Close other programs, and run it again.")
        sys.exit(BAD_INPUT)


def _is_path(argument: str) -> bool:
    """A word that is neither a command nor like a path is more likely a mistyped command."""
    looks_like_one = any(sign in argument for sign in (".", "/", os.sep))
    return not argument.startswith("-") and (looks_like_one or os.path.lexists(argument))
