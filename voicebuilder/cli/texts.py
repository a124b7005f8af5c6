"""Where a command's text comes from, and the options for how it is read."""

import codecs
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from voicebuilder.cli.terminal import tell
from voicebuilder_core import TextError

if TYPE_CHECKING:
    from voicebuilder_core import Voice

TextArgument = Annotated[
    str | None, typer.Argument(metavar="[TEXT]", help="Read from standard input if absent or -.")
]
BatchOption = Annotated[
    Path | None, typer.Option(metavar="PROMPTS", help="A file of id|text lines.")
]
SsmlOption = Annotated[
    bool | None, typer.Option(help="[default: a document if the text starts with <speak]")
]
MarkdownOption = Annotated[bool, typer.Option(help="Take Markdown and HTML for markup.")]
EmojiOption = Annotated[bool, typer.Option(help="Name emoji.")]
PunctuationOption = Annotated[
    Literal["none", "some", "most", "all"], typer.Option(help="Which signs are named.")
]
SpellOption = Annotated[bool, typer.Option("--spell", help="Name every character.")]
KeyOption = Annotated[bool, typer.Option("--key", help="The text is a key, such as control_c.")]
CapitalsOption = Annotated[
    bool, typer.Option("--capitals", help='Say "capital" before a capital that is spelt.')
]
LinesOption = Annotated[bool, typer.Option(help="Each line stands alone.")]
SoundsLikeOption = Annotated[
    list[str] | None,
    typer.Option(metavar="WORD=SPELLING", help="Such as Siobhan=shiv-AWN. May be repeated."),
]

_CHUNK_BYTES = 4096
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def with_spellings(voice: "Voice", pairs: list[str] | None) -> "Voice":
    """With the entries that --sounds-like gives, on top of its own."""
    if not pairs:
        return voice
    from voicebuilder_core.facade.languages import respelt_entries

    return replace(voice, lexicon={**voice.lexicon, **respelt_entries(pairs, voice.front_end)})


def standard_input() -> Iterator[str]:
    """Text as it arrives: UTF-8, or UTF-16 if it has a byte-order mark."""
    if sys.stdin is None:
        return
    if sys.stdin.isatty():
        ending = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        tell(f"Type the text, and end with {ending}.")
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
