"""How good a voice is: its measures, blind listening tests and the report."""

from pathlib import Path

from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.evaluation.listening.blind_test import BlindTest, Contender
from voicebuilder_core.evaluation.listening.preference import CONFIDENCE
from voicebuilder_core.evaluation.listening.sentences import (
    learnt_from,
    new_sentences,
    speakable_lines,
)
from voicebuilder_core.evaluation.measure_titles import MEASURES
from voicebuilder_core.evaluation.scores import Evaluation, evaluate
from voicebuilder_core.execution.progress import Progress
from voicebuilder_core.project.folder import Project

__all__ = [
    "CONFIDENCE",
    "MEASURES",
    "BlindTest",
    "Contender",
    "Evaluation",
    "evaluate",
    "learnt_from",
    "new_sentences",
    "speakable_lines",
    "write_report",
]


def write_report(
    project: Project,
    path: Path,
    *,
    corpus: Corpus | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> None:
    """One HTML page on the last build. Without `corpus`, none of the recordings can be played."""
    from voicebuilder_core.evaluation.report import page  # few runs need it, so none waits for it

    page.write_report(project, path, corpus=corpus, jobs=jobs, progress=progress)
