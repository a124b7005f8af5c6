"""What the booth needs to know of the open project, to add to it."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from voicebuilder.app.builder import Builder
from voicebuilder.app.recent import RecentItem
from voicebuilder.app.session import Session
from voicebuilder_core.facade.corpora import Utterance
from voicebuilder_core.facade.languages import Lexicon
from voicebuilder_core.facade.recording import Holdings, booth_folder, holdings_of


@dataclass(frozen=True)
class Addition:
    """folder: where the takes go. entry: opens the project again afterwards.

    imported: the project's recordings came from elsewhere, so the folder lies inside it.
    """

    folder: Path
    entry: RecentItem
    imported: bool
    language: str
    lexicon: Lexicon
    holdings: Holdings


def addition_to(
    session: Session, builder: Builder, usable: Collection[Utterance]
) -> Addition | None:
    """None if no recordings are open. Raises ProjectError if the project cannot be made."""
    corpus, project = session.corpus, session.project
    if corpus is None or project is None:
        return None
    folder = booth_folder(project, corpus)
    if imported := folder != corpus.root:
        builder.remember()
    entry = RecentItem(builder.name, str(project.folder), str(corpus.source), corpus.speaker or "")
    holdings = holdings_of(folder, corpus, session.edits, usable)
    return Addition(folder, entry, imported, builder.settings.language, session.lexicon, holdings)
