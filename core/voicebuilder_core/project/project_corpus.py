"""Loading a corpus for a project, which remembers how it is read and holds it if it is a ZIP."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.corpus.choices import Choices, Subject
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.corpus.loading import load_with
from voicebuilder_core.corpus.readers.archives import is_archive
from voicebuilder_core.corpus.readers.opening import corpus_place
from voicebuilder_core.corpus.readers.transcripts import Hints
from voicebuilder_core.corpus.readers.written_lists import has_notes
from voicebuilder_core.errors import FileFormatError
from voicebuilder_core.execution.progress import Progress
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.remembered_files import remembered_files
from voicebuilder_core.project.settings import BuildSettings


def load_for_project(
    project: Project,
    path: Path,
    settings: BuildSettings,
    *,
    speaker: str | None = None,
    raw_rate: int | None = None,
    answers: Mapping[Subject, str | None] | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Corpus:
    """As `load_corpus`. The project need not exist yet.

    answers: changes to the choices that the project has for this corpus. None keeps a choice, and
    an empty string forgets it.
    """
    given = {str(subject): said for subject, said in (answers or {}).items() if said is not None}
    choices = replace(_remembered(project, path.expanduser()), **given)
    if is_archive(path.expanduser()):
        project.claim_folder()
    try:
        with remembered_files(project) as inspect:
            return load_with(
                inspect,
                path,
                speaker=speaker,
                raw_rate=raw_rate,
                hints=Hints(choices, settings.language, settings.phones == "letters"),
                project=project.folder,
                jobs=jobs,
                progress=progress,
            )
    except BaseException:
        if is_archive(path.expanduser()) and not project.exists():
            project.abandon()
        raise


def _remembered(project: Project, path: Path) -> Choices:
    """A list of texts that were added to a corpus counts as that corpus."""
    with contextlib.suppress(FileFormatError):  # whoever uses the project will name it
        if project.exists():
            own = project.corpus_path()
            is_addition = (
                has_notes(path) and corpus_place(path).resolve() == corpus_place(own).resolve()
            )
            if is_addition or own.resolve() == path.resolve():
                return project.recipe().choices
    return Choices()
