"""`voicebuilder report`."""

from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import JobsOption, progress_bars, tell
from voicebuilder_core import CorpusError


def report(
    project: Annotated[
        Path, typer.Argument(metavar="PROJECT", help="The folder that a build made.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The file to write.")
    ],
    recordings: Annotated[
        bool, typer.Option(help="Include three of the speaker's own recordings.")
    ] = True,
    jobs: JobsOption = None,
) -> None:
    """Write the last build's sound, figures and problems as one HTML file."""
    from voicebuilder_core.facade.building import Project, load_for_project
    from voicebuilder_core.facade.judging import write_report

    home, corpus = Project(project), None
    recipe = home.recipe()
    if recordings and home.has_build():
        try:
            with progress_bars() as progress:
                corpus = load_for_project(
                    home,
                    home.corpus_path(),
                    recipe.settings,
                    speaker=recipe.speaker,
                    raw_rate=recipe.raw_rate,
                    jobs=jobs,
                    progress=progress,
                )
        except CorpusError as error:
            tell(f"The report goes without the speaker's recordings. {error}")
    with progress_bars() as progress:
        write_report(home, output, corpus=corpus, jobs=jobs, progress=progress)
    tell(f"Wrote {output}. Open it in a web browser.")
