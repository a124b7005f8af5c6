"""Which list the app writes for which recordings. It is kept apart from the user's files."""

import hashlib
import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from voicebuilder.app.projects import projects_folder
from voicebuilder_core.facade.corpora import Corpus
from voicebuilder_core.facade.languages import ENGLISH, safe_file_name
from voicebuilder_core.facade.transcribing import ListNotes, has_notes, lacking_text, read_notes


@dataclass(frozen=True)
class Assignment:
    """The arguments of `list_recordings`, and the language to offer if the list has none."""

    folder: Path
    path: Path
    adds_to: Path | None = None
    only: Collection[str] | None = None
    language: str = ENGLISH


def for_folder(folder: Path) -> Assignment:
    """All of its recordings."""
    return Assignment(folder, _list_for(folder))


def for_corpus(corpus: Corpus, language: str) -> Assignment:
    """The list that it was read from if Voicebuilder wrote that, or else one for what it lacks."""
    root, source, lacking = corpus.root, corpus.source, lacking_text(corpus)
    if not has_notes(source):
        return Assignment(root, _list_for(source), source, lacking, language)
    if own := read_notes(source, ListNotes).adds_to:
        return Assignment(root, source, root / own, lacking, language)
    return Assignment(root, source, language=language)


def with_added_text(source: Path) -> Path:
    """What to load for the user's corpus at `source`, so that it has the texts added here."""
    added = _list_for(source)
    return added if source.exists() and read_notes(added, ListNotes).adds_to else source


def _list_for(source: Path) -> Path:
    """The same recordings always lead to the same list, so that the work resumes."""
    source = Path(os.path.realpath(source))
    key = hashlib.sha256(os.fsencode(source)).hexdigest()[:8]
    return projects_folder().parent / "transcripts" / f"{safe_file_name(source.stem)}-{key}.csv"
