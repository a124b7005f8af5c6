"""`voicebuilder transcribe`."""

import os
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from voicebuilder.cli.terminal import JobsOption, JsonOption, progress_bars, show, show_json, tell
from voicebuilder.phrases import count
from voicebuilder_core import CorpusError

if TYPE_CHECKING:
    from voicebuilder_core.facade.transcribing import Line

_SHOWN_LINES = 10


def transcribe(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Recordings without text.")],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="LIST", help="The id|text lines. Texts in it are kept."
        ),
    ],
    language: Annotated[
        str | None,
        typer.Option(metavar="TAG", help="The language that is spoken.  [default: as it sounds]"),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FOLDER",
            help="A Whisper model: a size from tiny to large-v3, its name on huggingface.co, or "
            "its folder.  [default: small]",
        ),
    ] = None,
    jobs: JobsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write down what is said in recordings, on this computer. Needs the extra "transcribe"."""
    from voicebuilder_core.facade import transcribing as engine

    if language:
        engine.language_code(language)  # a mistyped tag should not cost a download
    model = model or engine.DEFAULT_MODEL
    # No list is begun that cannot be filled, and a finished one needs no model.
    found = None if os.path.lexists(output) else engine.find_model(model)
    with progress_bars() as progress:
        texts = engine.list_recordings(folder, output, jobs=jobs, progress=progress)
        have_text = [bool(line.text) for line in texts.lines()]
        if any(have_text):
            progress.message(
                f"{output} already has text in {count(sum(have_text), 'line')}, which is kept. "
                "To start afresh, choose another name."
            )
        if not all(have_text):
            found = found or engine.find_model(model)
            if isinstance(found, engine.Download):
                progress.message(found.description)
            recogniser = engine.load_recogniser(found, jobs=jobs, progress=progress)
            engine.transcribe(texts, recogniser, language=language, progress=progress)
    lines = texts.lines()
    if as_json:
        described = [
            {"id": each.clip.id, "text": each.text, "doubt": each.doubt, "reason": _reason(each)}
            for each in lines
        ]
        show_json({"list": str(output), "language": texts.language, "lines": described})
    else:
        _show_doubts(lines, output)
    if not any(line.text for line in lines):
        raise CorpusError(f"{folder}: no speech was heard. Check that it is the right folder.")
    spoken = language or texts.language
    options = ["--language", spoken] if spoken not in ("", "en") else []
    command = shlex.join(["voicebuilder", "build", str(output), *options, "-o", "my.voice"])
    tell(f"Correct the list in a text editor, or open it in the app. Then: {command}")


def _reason(line: "Line") -> str:
    return line.draft.reason if line.draft else ""


def _show_doubts(lines: "list[Line]", output: Path) -> None:
    empty = [line for line in lines if not line.text]
    doubtful = [line for line in lines if line.doubtful]
    for line in empty:
        show(f"No text: {line.clip.id}: {_reason(line)}")
    for line in doubtful[:_SHOWN_LINES]:
        show(f"Doubtful: {line.clip.id}: {_reason(line)}")
    show(
        f"{output}: {count(len(lines), 'line')}. The {len(empty):,} without text and the "
        f"{len(doubtful):,} doubtful come first."
    )
