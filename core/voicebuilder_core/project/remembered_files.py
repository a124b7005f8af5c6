"""Loading a project's corpus without decoding again the files that have not changed."""

import contextlib
import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from voicebuilder_core.corpus.checks.inspection import inspect_pair
from voicebuilder_core.corpus.contents import Problem, Utterance
from voicebuilder_core.corpus.readers.pairing import PairedRecording
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.project.cache import content_key
from voicebuilder_core.project.folder import Project

_STAGE = "import"
_REVISION = 2  # raise it when the same file would give another `Utterance`


@dataclass(frozen=True)
class _Inspections:
    by_key: Mapping[str, tuple[tuple[Utterance, ...], tuple[Problem, ...]]]


class Inspector:
    """Takes the place of `inspect_pair` in `load_with`."""

    def __init__(self, project: Project) -> None:
        self._project, self._key = project, content_key(_STAGE, _REVISION)
        self._known = (
            project.cache.get(_STAGE, self._key, _Inspections) or _Inspections({})
        ).by_key
        self._seen: dict[str, tuple[tuple[Utterance, ...], tuple[Problem, ...]]] = {}

    def __call__(
        self, pair: PairedRecording, *, raw_rate: int | None = None, task: Task = SILENT
    ) -> tuple[list[Utterance], list[Problem]]:
        try:
            file = pair.file.path.stat()
        except OSError:
            return inspect_pair(pair, raw_rate=raw_rate, task=task)
        # The time of change also moves when a tool puts the old time of modification back.
        facts = (pair, raw_rate, file.st_size, file.st_mtime_ns, file.st_ctime_ns)
        key = hashlib.sha256(ascii(facts).encode()).hexdigest()[:32]
        usable, problems = self._known.get(key) or inspect_pair(pair, raw_rate=raw_rate, task=task)
        if usable:  # a file that failed may only have been locked
            self._seen[key] = (tuple(usable), tuple(problems))
        return list(usable), list(problems)

    def save(self) -> None:
        """Only into a folder that is a project, and only if it can: nothing depends on it."""
        if self._project.has_begun() and self._seen and self._seen.keys() != self._known.keys():
            with contextlib.suppress(ProjectError):
                self._project.cache.put(_STAGE, self._key, _Inspections(self._seen))


@contextlib.contextmanager
def remembered_files(project: Project) -> Iterator[Inspector]:
    inspector = Inspector(project)
    try:
        yield inspector
    finally:
        inspector.save()
