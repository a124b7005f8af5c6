"""The takes that were recorded into a project, beside recordings that came from elsewhere."""

import shutil
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.corpus.contents import Corpus, Utterance
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.project.folder import Project
from voicebuilder_core.recording.folder import (
    TAKES,
    inspect_takes,
    is_recording_folder,
    read_plan,
    writing,
)
from voicebuilder_core.recording.takes import Holdings

_FOLDER = "booth"
_ID_PREFIX = "booth+"  # the sign keeps them apart from an imported "booth/take_0001"


def is_booth_corpus(corpus: Corpus) -> bool:
    """The booth made it, and so may write to it. A copy that was unpacked from a ZIP is not."""
    return is_recording_folder(corpus.root) and corpus.source.is_relative_to(corpus.root)


def booth_folder(project: Project, corpus: Corpus) -> Path:
    """Where more is recorded."""
    return corpus.root if is_booth_corpus(corpus) else project.folder / _FOLDER


def has_own_takes(project: Project) -> bool:
    return is_recording_folder(project.folder / _FOLDER)


def is_own_take(utterance: Utterance) -> bool:
    return utterance.id.startswith(_ID_PREFIX) and utterance.path.parent.match(f"{_FOLDER}/{TAKES}")


def with_own_takes(project: Project, corpus: Corpus, *, task: Task = SILENT) -> Corpus:
    """With the project's takes as they are now, and the phrases marked. Twice is as once."""
    utterances = [one for one in corpus.utterances if not is_own_take(one)]
    problems = [one for one in corpus.problems if not one.id.startswith(_ID_PREFIX)]
    if is_recording_folder(corpus.root):
        utterances = _with_phrases_marked(utterances, corpus.root)
    if is_recording_folder(folder := project.folder / _FOLDER):
        takes, found = inspect_takes(folder, id_prefix=_ID_PREFIX, task=task)
        utterances += _with_phrases_marked(takes, folder)
        problems += found
    return replace(corpus, utterances=tuple(utterances), problems=tuple(problems))


def holdings_of(
    folder: Path, corpus: Corpus, edits: Edits, usable: Collection[Utterance]
) -> Holdings:
    """For recording into `folder`. usable: those of `corpus` that a build learns from."""
    home, learned = folder / TAKES, {one.id for one in usable}
    others = [one for one in usable if one.path.parent != home]
    left_out = frozenset(
        one.path.name
        for one in corpus.utterances
        if one.path.parent == home and one.id not in learned
        if not one.is_phrase or edits.excludes(one)  # a phrase is played, learned from or not
    )
    seconds = sum(one.speech_seconds for one in others)
    return Holdings(tuple(one.text for one in others), seconds, left_out)


def copy_own_takes(source: Project, target: Project) -> None:
    """Unless `target` has takes of its own. It must be a project already."""
    old, new = source.folder / _FOLDER, target.folder / _FOLDER
    if not new.exists():
        unfinished = new.with_name(f".{_FOLDER}")
        with writing(new):
            shutil.copytree(old, unfinished, dirs_exist_ok=True)
            unfinished.rename(new)


def _with_phrases_marked(takes: Iterable[Utterance], folder: Path) -> list[Utterance]:
    phrases = set(read_plan(folder).phrases)
    return [replace(one, is_phrase=one.text in phrases) for one in takes]
