"""Where a command's text comes from: an argument, standard input, or a list of prompts."""

import codecs
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import tell
from voicebuilder_core import TextError

TextArgument = Annotated[
    str | None, typer.Argument(metavar="[TEXT]", help="Read from standard input if absent or -.")
]
BatchOption = Annotated[
    Path | None, typer.Option(metavar="PROMPTS", help="A file of id|text lines.")
]

_CHUNK_BYTES = 4096
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def standard_input() -> Iterator[str]:
    """Text as it arrives: UTF-8, or UTF-16 if it has a byte-order mark."""
    if sys.stdin is None:
        return
    if sys.stdin.isatty():
        tell("Type the text, and end with Ctrl-D.")
        # Enter ends what was typed, where a line break in a file would not.
        yield from (line + "\n" for line in sys.stdin)
        return
    data = sys.stdin.buffer.read(2)
    decoder = codecs.getincrementaldecoder("utf-16" if data in _WIDE_MARKS else "utf-8-sig")()
    line = 1
    try:
        while data:
            chunk = decoder.decode(data)
            line += chunk.count("\n")
            yield chunk
            data = sys.stdin.buffer.read1(_CHUNK_BYTES)  # type: ignore[union-attr]
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        line += error.object[: error.start].count(b"\n")
        raise TextError(
            f"Standard input, line {line}: the text is not UTF-8. "
            "Save it as UTF-8, or name its file with --file."
        ) from error
