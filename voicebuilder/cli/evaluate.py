"""`voicebuilder evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import JobsOption, JsonOption, progress_bars, show, show_json
from voicebuilder.phrases import count
from voicebuilder_core.facade.basics import to_plain


def evaluate(
    project: Annotated[
        Path, typer.Argument(metavar="PROJECT", help="The folder that a build made.")
    ],
    jobs: JobsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Measure each method against recordings that it was not trained on."""
    from voicebuilder_core.facade import judging

    with progress_bars() as progress:
        result = to_plain(judging.evaluate(project, jobs=jobs, progress=progress))
    if as_json:
        show_json(result)
        return
    show(f"On {count(result['recordings'], result['split'] + ' recording')}:")
    if result["split"] == "validation":
        show("These guided the build's choices. Build with --test-ids for unbiased figures.")
    show(" " * 28 + "".join(f"{name:>12}" for name in result["methods"]))
    for measure in judging.MEASURES:
        values = (scores[measure.field] for scores in result["methods"].values())
        cells = ("-" if value is None else f"{value:.{measure.digits}f}" for value in values)
        show(f"{measure.term:28}" + "".join(f"{cell:>12}" for cell in cells))
