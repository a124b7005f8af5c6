"""`voicebuilder evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import JobsOption, JsonOption, progress_bars, show, show_json
from voicebuilder.phrases import count
from voicebuilder_core.storage.records import to_plain

_ROWS = {
    "mcd_db": ("Mel-cepstral distortion, dB", 2),
    "f0_rmse_cents": ("F0 RMSE, cents", 1),
    "vuv_f_score": ("Voicing F-score", 3),
    "duration_rmse_ms": ("Phone duration RMSE, ms", 1),
    "gv_ratio": ("Spectrum GV / natural", 2),
    "gv_ratio_without_gv": ("  without GV", 2),
    "f0_gv_ratio": ("F0 GV / natural", 2),
    "f0_gv_ratio_without_gv": ("  without GV", 2),
}


def evaluate(
    project: Annotated[
        Path, typer.Argument(metavar="PROJECT", help="The folder that a build made.")
    ],
    jobs: JobsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Measure each method against recordings that it was not trained on."""
    from voicebuilder_core.evaluation import scores as evaluation

    with progress_bars() as progress:
        result = to_plain(evaluation.evaluate(project, jobs=jobs, progress=progress))
    if as_json:
        show_json(result)
        return
    show(f"On {count(result['recordings'], result['split'] + ' recording')}:")
    if result["split"] == "validation":
        show("These guided the build's choices. Build with --test-ids for unbiased figures.")
    show(" " * 28 + "".join(f"{name:>12}" for name in result["methods"]))
    for key, (title, digits) in _ROWS.items():
        values = (scores[key] for scores in result["methods"].values())
        cells = ("-" if value is None else f"{value:.{digits}f}" for value in values)
        show(f"{title:28}" + "".join(f"{cell:>12}" for cell in cells))
