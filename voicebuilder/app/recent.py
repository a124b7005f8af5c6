"""The projects that were opened last."""

import json
import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from voicebuilder.app.builder import Builder
from voicebuilder.app.opener import Opener
from voicebuilder.app.preferences import preferences
from voicebuilder.app.session import Session
from voicebuilder.phrases import count
from voicebuilder_core.facade.building import PROJECT_FILE
from voicebuilder_core.facade.recording import is_booth_corpus

_KEY, _MOST = "recent", 8


@dataclass(frozen=True)
class RecentItem:
    """A project's folder is not made until it has something to keep, so the corpus is noted too.

    project: empty for takes that were never opened. recorded: how much was recorded in the app, in
    words; empty for recordings from elsewhere.
    """

    name: str
    project: str
    corpus: str
    speaker: str
    recorded: str = ""

    def is_same_voice(self, other: "RecentItem") -> bool:
        same_corpus = (self.corpus, self.speaker) == (other.corpus, other.speaker)
        return bool(self.project and self.project == other.project) or bool(
            self.corpus and same_corpus
        )


class Recent(QObject):
    changed = Signal()

    def __init__(self, session: Session, opener: Opener, builder: Builder, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._opener, self._builder = session, opener, builder
        opener.opened.connect(self._note)

    def entries(self) -> list[RecentItem]:
        """The latest first. None is looked for on disk: a drive may be asleep or unplugged."""
        try:
            stored = json.loads(str(preferences().value(_KEY, "[]")))
            return [RecentItem(**{key: str(text) for key, text in each.items()}) for each in stored]
        except (ValueError, TypeError, AttributeError):
            return []

    def reopen(self, entry: RecentItem) -> None:
        made = entry.project and os.path.lexists(Path(entry.project) / PROJECT_FILE)
        if made or not entry.corpus:
            self._opener.open(Path(entry.project))
        else:
            self._opener.open(Path(entry.corpus), speaker=entry.speaker or None)

    def add(self, entry: RecentItem) -> None:
        others = [each for each in self.entries() if not each.is_same_voice(entry)]
        self._store([entry, *others][:_MOST])

    def clear(self) -> None:
        self._store([])

    def _note(self) -> None:
        corpus, project = self._session.corpus, self._session.project
        if project is None:
            return
        source, speaker = (str(corpus.source), corpus.speaker or "") if corpus else ("", "")
        entry = RecentItem(self._builder.name, str(project.folder), source, speaker)
        if corpus and is_booth_corpus(corpus):
            entry = replace(entry, corpus=str(corpus.root.resolve()))
            earlier = (each.recorded for each in self.entries() if each.is_same_voice(entry))
            recorded = next(earlier, "") or count(len(corpus.utterances), "take")
            entry = replace(entry, recorded=recorded)
        self.add(entry)

    def _store(self, entries: list[RecentItem]) -> None:
        preferences().setValue(_KEY, json.dumps([asdict(entry) for entry in entries]))
        self.changed.emit()
