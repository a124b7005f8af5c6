"""Where a corpus's project goes, and what is found there. All of it may run in a worker."""

import hashlib
import os
from dataclasses import dataclass, field, replace
from pathlib import Path

import platformdirs

from voicebuilder.app.preferences import preferences
from voicebuilder_core import BuildSettings, FileFormatError, ProjectError
from voicebuilder_core.facade.building import Build, Project
from voicebuilder_core.facade.corpora import Corpus, Edits, corpus_place
from voicebuilder_core.facade.languages import Lexicon, safe_file_name
from voicebuilder_core.facade.recording import (
    copy_own_takes,
    has_own_takes,
    is_recording_folder,
    read_plan,
)
from voicebuilder_core.facade.transcribing import ListNotes, read_notes


@dataclass(frozen=True)
class Stored:
    """What a project folder holds. `warning` says what of it could not be read."""

    project: Project
    name: str
    settings: BuildSettings = field(default_factory=BuildSettings)
    build: Build | None = None
    edits: Edits = field(default_factory=Edits)
    lexicon: Lexicon = field(default_factory=dict)
    warning: str = ""


def projects_folder() -> Path:
    return platformdirs.user_data_path("voicebuilder", appauthor=False) / "projects"


def read_project(project: Project) -> Stored:
    recipe = project.recipe()
    stored, warnings = Stored(project, recipe.name, recipe.settings), []
    try:
        stored = replace(stored, edits=project.edits())
    except FileFormatError as error:
        warnings.append(str(error))
    try:
        stored = replace(stored, lexicon=project.lexicon())
        stored = replace(stored, build=project.last_build() if project.has_build() else None)
    except FileFormatError as error:
        warnings.append(str(error))
    return replace(stored, warning=" ".join(warnings))


def project_for(source: Path, speaker: str | None) -> Stored:
    """The same recordings always lead to the same project, so that a build resumes."""
    place = corpus_place(source)
    name = speaker or (place.name if place.is_dir() else place.stem) or "voice"
    key = _key(place, speaker)
    default = projects_folder() / f"{safe_file_name(name)}-{key}.project"
    chosen = preferences().value(f"projects/{key}")
    project = Project(Path(str(chosen)) if chosen else default)
    try:
        if project.exists():
            return read_project(project)
        if is_recording_folder(place):
            plan = read_plan(place)
            return Stored(project, plan.name or name, BuildSettings(language=plan.language))
        if language := read_notes(source, ListNotes).language:
            return Stored(project, name, BuildSettings(language=language))
        return Stored(project, name)
    except FileFormatError as error:
        return Stored(project, name, warning=str(error))


def choose_project(folder: Path, corpus: Corpus, current: Stored) -> Stored:
    """Use `folder` from now on or, if it holds other files, a new folder within it.

    The edits, the lexicon and the takes recorded in the app go along, unless it has its own.
    """
    folder, root = folder.resolve(), corpus.place.resolve()
    if folder.is_relative_to(root):
        raise ProjectError(
            f"{folder}: is among the recordings, which Voicebuilder never writes to. "
            "Choose a folder outside them."
        )
    project = Project(folder)
    if not project.exists() and folder.is_dir() and any(folder.iterdir()):
        project = Project(folder / f"{safe_file_name(current.name)}.project")
    stored = Stored(project, current.name, current.settings)
    if project.exists():
        own = project.corpus_path().resolve()
        ours = own.is_relative_to(root) or own == corpus.source.resolve()
        same = ours and project.recipe().speaker == corpus.speaker
        if own.exists() and not same:
            raise ProjectError(
                f"{project.folder}: is the project of other recordings ({own}). "
                "Choose an empty folder."
            )
        stored = read_project(project)
    if stored.edits == Edits() != current.edits:
        project.remember(stored.name, corpus, stored.settings)
        project.save_edits(current.edits)
        stored = replace(stored, edits=current.edits)
    if current.lexicon and not stored.lexicon:
        project.remember(stored.name, corpus, stored.settings)
        project.save_lexicon(current.lexicon)
        build = stored.build and stored.build.with_lexicon(current.lexicon)
        stored = replace(stored, lexicon=current.lexicon, build=build)
    if has_own_takes(current.project):
        project.remember(stored.name, corpus, stored.settings)
        copy_own_takes(current.project, project)
    preferences().setValue(f"projects/{_key(corpus.place, corpus.speaker)}", str(project.folder))
    return stored


def _key(place: Path, speaker: str | None) -> str:
    identity = os.fsencode(place.resolve()) + b"\0" + (speaker or "").encode()
    return hashlib.sha256(identity).hexdigest()[:8]
