"""`voicebuilder export`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from voicebuilder.cli.terminal import JsonOption, progress_bars, show, show_json, tell
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.storage.records import to_plain


def _option(help_text: str, metavar: str) -> Any:
    return typer.Option(help=help_text, metavar=metavar)


def _flag(name: str, help_text: str) -> Any:
    return typer.Option(name, help=help_text)


def export(
    voice: Annotated[Path, typer.Argument(metavar="VOICE", help="A .voice or .htsvoice file.")],
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="PATH", help="The file, or the folder, to write."),
    ],
    kind: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="htsvoice|device",
            help="For hts_engine and Festival, or for a microcontroller. "
            "A PATH that ends in .htsvoice, or --festival, implies htsvoice.",
        ),
    ] = None,
    name: Annotated[str | None, _option("[default: the voice's own]", "TEXT")] = None,
    credit: Annotated[str | None, _option("Who the speaker is.", "TEXT")] = None,
    licence: Annotated[
        str | None,
        typer.Option("--licence", "--license", metavar="TEXT", help="Its terms of use."),
    ] = None,
    method: Annotated[str | None, _option("trajectory or hmm.", "NAME")] = None,
    festival: Annotated[
        bool, _flag("--festival", "htsvoice: write a folder that Festival loads.")
    ] = False,
    no_gv: Annotated[bool, _flag("--no-gv", "htsvoice: leave out global variance.")] = False,
    preset: Annotated[
        str, _option("device: a budget; tiny, small, standard or large.", "NAME")
    ] = "standard",
    flash: Annotated[
        str | None, _option("device: flash for the voice and code, such as 1.5MB.", "SIZE")
    ] = None,
    ram: Annotated[str | None, _option("device: RAM with the stack, such as 48KB.", "SIZE")] = None,
    mips: Annotated[
        float | None, _option("device: million instructions for a second of speech.", "N")
    ] = None,
    phonemes_only: Annotated[
        bool, _flag("--phonemes-only", "device: leave out the English dictionary.")
    ] = False,
    c_array: Annotated[bool, _flag("--c-array", "device: also write the voice as C.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Write a voice for hts_engine, Festival or a microcontroller, and check that it speaks."""
    if kind is None and not (festival or output.suffix.lower() == ".htsvoice"):
        raise typer.BadParameter("Give --format htsvoice or --format device.")
    if mips is not None and not 0 < mips < 1e9:
        raise typer.BadParameter("--mips takes a number above 0, such as 25.")
    if output.resolve() == voice.resolve():
        raise ProjectError(f"{output}: writing it would replace the voice. Choose another name.")

    from voicebuilder_core.export.device import parse_size
    from voicebuilder_core.export.exporting import export_draft
    from voicebuilder_core.export.settings import ExportSettings
    from voicebuilder_core.voice.loading import load_voice

    settings = ExportSettings(
        kind or "htsvoice",  # type: ignore[arg-type]
        name=name,
        credit=credit,
        licence=licence,
        method=method,
        festival=festival,
        gv=not no_gv,
        preset=preset,
        flash_bytes=None if flash is None else parse_size(flash),
        ram_bytes=None if ram is None else parse_size(ram),
        instructions_per_second=None if mips is None else round(mips * 1e6),
        text=not phonemes_only,
        c_array=c_array,
    )
    source = load_voice(voice)
    with progress_bars() as progress:
        draft = export_draft(source, output, settings, progress)
    for note in draft.summary.notes:
        tell(note)
    if not (source.licence if licence is None else licence):
        tell("The export states no licence. Give one with --licence before you share it.")
    if as_json:
        show_json({"path": str(output), "format": settings.format, **to_plain(draft.summary)})
        return
    show(f"Wrote {output}, read it back and spoke with it.")
    facts = {**draft.summary.details, "Plays in": "; ".join(draft.summary.players)}
    for title, text in (facts | {"Try": draft.usage(output)}).items():
        show(f"  {title:10}{text}")
