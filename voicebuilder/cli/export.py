"""`voicebuilder export`."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from voicebuilder.cli.terminal import JsonOption, progress_bars, show, show_json, tell
from voicebuilder_core import ProjectError
from voicebuilder_core.facade.basics import to_plain


class ExportCommand(TyperCommand):
    """Takes on the formats' options only when it is run, since the formats load the engine.

    What is typed for them reaches `export` as the context's `obj`, by their names.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        from voicebuilder.cli.export_options import format_parameters

        parameters = format_parameters()
        self.params.extend(parameters)
        rest = super().parse_args(ctx, args)
        ctx.obj = {one.name: ctx.params.pop(one.name) for one in parameters}
        return rest


def _option(help_text: str, metavar: str) -> Any:
    return typer.Option(help=help_text, metavar=metavar)


def export(
    context: typer.Context,
    voice: Annotated[Path, typer.Argument(metavar="VOICE", help="A .voice or .htsvoice file.")],
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="PATH", help="The file, or the folder, to write."),
    ],
    name: Annotated[str | None, _option("[default: the voice's own]", "TEXT")] = None,
    credit: Annotated[str | None, _option("Who the speaker is.", "TEXT")] = None,
    licence: Annotated[
        str | None,
        typer.Option("--licence", "--license", metavar="TEXT", help="Its terms of use."),
    ] = None,
    method: Annotated[
        str | None, _option("[default: the best that the format can hold]", "NAME")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Write a voice for another player or for a device, and check that it speaks."""
    from voicebuilder.cli.export_options import format_name, given_settings
    from voicebuilder_core import load_voice
    from voicebuilder_core.facade.exporting import ExportRequest, chosen_format, draft_and_write

    asked = format_name(context.obj, output)
    if output.resolve() == voice.resolve():
        raise ProjectError(f"{output}: writing it would replace the voice. Choose another name.")
    export_format, values = chosen_format(asked, given_settings(context.obj))
    request = ExportRequest(export_format, values, name, credit, licence, method)
    source = load_voice(voice)
    with progress_bars() as progress:
        draft = draft_and_write(source, output, request, progress)
    for note in draft.summary.notes:
        tell(note)
    if not (source.licence if licence is None else licence):
        tell("The export states no licence. Give one with --licence before you share it.")
    if as_json:
        show_json({"path": str(output), "format": asked, **to_plain(draft.summary)})
        return
    show(f"Wrote {output}, read it back and spoke with it.")
    facts = {**draft.summary.details, "Plays in": "; ".join(draft.summary.players)}
    for title, text in (facts | {"Try": draft.usage(output)}).items():
        show(f"  {title:10}{text}")
