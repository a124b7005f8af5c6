"""The project folder: which corpus, which settings, the edits, the cache, and the last build."""

import contextlib
import os
import shutil
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.corpus.choices import Choices
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.corpus.readers.archives import UNPACKED_FOLDER, corpus_in
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.project.cache import Cache
from voicebuilder_core.project.last_build import Build, Recording, read_build, write_build
from voicebuilder_core.project.settings import BuildSettings
from voicebuilder_core.project.tuning import TUNING_VERSION, Tuning
from voicebuilder_core.storage.archive import read_archive, write_archive
from voicebuilder_core.storage.atomic import PARTIAL_SUFFIX
from voicebuilder_core.storage.json_files import read_json, write_json
from voicebuilder_core.storage.records import SPARSE
from voicebuilder_core.text.lexicon_files import load_lexicon, save_lexicon
from voicebuilder_core.text.user_lexicon import Lexicon

PROJECT_VERSION = 1
PROJECT_FILE = "project.json"

_LOCK_FILE = "build.lock"
_BUILD_FILE = "last-build"
_EDITS_FILE = "edits.json"
_TUNING_FILE = "tuning"
_LEXICON_FILE = "lexicon.json"
_GIVEN_LEXICON_FILE = "given-lexicon.json"


@dataclass(frozen=True)
class Recipe:
    """What to build. The corpus is named twice, so that it is found if both or either move."""

    name: str
    corpus: str
    corpus_from_project: str
    settings: BuildSettings
    speaker: str | None = None
    raw_rate: int | None = None
    choices: Choices = field(default_factory=Choices, metadata=SPARSE)


@dataclass(frozen=True)
class Project:
    folder: Path

    @property
    def cache(self) -> Cache:
        return Cache(self.folder / "cache")

    def exists(self) -> bool:
        return (self.folder / PROJECT_FILE).is_file()

    def recipe(self) -> Recipe:
        path = self.folder / PROJECT_FILE
        if not self.exists():
            raise ProjectError(
                f"{self.folder}: not a project, as it has no {PROJECT_FILE}. "
                "Name the folder that a build made."
            )
        return read_json(path, Recipe, kind="project", version=PROJECT_VERSION)

    def corpus_path(self) -> Path:
        """If a ZIP is gone, its unpacked copy serves."""
        recipe = self.recipe()
        places = [Path(recipe.corpus), (self.folder / recipe.corpus_from_project).resolve()]
        if places[0].suffix.lower() == ".zip":
            copies = sorted(self._unpacked_copies("[!.]*"), key=lambda copy: -copy.stat().st_mtime)
            places += map(corpus_in, copies)
        return next((place for place in places if place.exists()), places[0])

    def remember(self, name: str, corpus: Corpus, settings: BuildSettings) -> None:
        """Make the folder a project if need be, and note what it builds."""
        self.claim_folder()
        source = corpus.source.resolve()
        nearby = self._relative(source)
        recipe = Recipe(
            name, str(source), nearby, settings, corpus.speaker, corpus.raw_rate, corpus.choices
        )
        write_json(self.folder / PROJECT_FILE, recipe, kind="project", version=PROJECT_VERSION)

    @contextlib.contextmanager
    def building(self, name: str, corpus: Corpus, settings: BuildSettings) -> Iterator[None]:
        """Keep other builds out, and note what is being built."""
        self.claim_folder()
        lock = FileLock(self.folder / _LOCK_FILE, timeout=0)
        try:
            lock.acquire()
        except Timeout as error:
            raise ProjectError(
                f"{self.folder}: another build is running in this project. "
                "Wait for it, or use another project folder."
            ) from error
        except OSError as error:
            raise self._unwritable(error) from error
        try:
            self._clear_wreckage()
            self.remember(name, corpus, settings)
            for copy in self._unpacked_copies("*") if corpus.archive else ():  # its older ones
                if not corpus.root.resolve().is_relative_to(copy.resolve()):
                    shutil.rmtree(copy, ignore_errors=True)
            yield
        finally:
            lock.release()

    def edits(self) -> Edits:
        path = self.folder / _EDITS_FILE
        if not os.path.lexists(path):
            return Edits()
        return read_json(path, Edits, kind="list of edits", version=PROJECT_VERSION)

    def save_edits(self, edits: Edits) -> None:
        self.recipe()
        self.edits()  # what cannot be read may yet be mended, so it is not written over
        write_json(self.folder / _EDITS_FILE, edits, kind="list of edits", version=PROJECT_VERSION)

    def has_begun(self) -> bool:
        return self.cache.folder.is_dir()

    def has_build(self) -> bool:
        return (self.folder / _BUILD_FILE).is_file()

    def last_build(self) -> Build:
        return self.stored_build().tuned(self.tuning()).with_lexicon(self.lexicon())

    def stored_build(self) -> Build:
        """As it finished, without what the user has changed since."""
        self.recipe()
        if not self.has_build():
            raise ProjectError(f"{self.folder}: no build has finished here. Build the voice first.")
        return read_build(self.folder / _BUILD_FILE)

    def lexicon(self) -> Lexicon:
        own, given = (load_lexicon(self.folder / f) for f in (_LEXICON_FILE, _GIVEN_LEXICON_FILE))
        return {**own, **given}

    def give_lexicon(self, lexicon: Lexicon) -> None:
        """Entries from a file that the user keeps, in place of those given before."""
        if lexicon:
            save_lexicon(self.folder / _GIVEN_LEXICON_FILE, lexicon)
        else:
            (self.folder / _GIVEN_LEXICON_FILE).unlink(missing_ok=True)

    def save_lexicon(self, lexicon: Lexicon) -> None:
        """From now on these are all of the entries, and the project's own."""
        self.recipe()
        self.lexicon()  # what cannot be read may yet be mended, so it is not written over
        save_lexicon(self.folder / _LEXICON_FILE, lexicon)
        self.give_lexicon({})

    def tuning(self) -> Tuning:
        if not (path := self.folder / _TUNING_FILE).is_file():
            return Tuning()
        return read_archive(path, Tuning, kind="tuning", version=TUNING_VERSION)

    def save_tuning(self, tuning: Tuning) -> None:
        write_archive(self.folder / _TUNING_FILE, tuning, kind="tuning", version=TUNING_VERSION)

    def save_build(self, build: Build) -> None:
        write_build(self.folder / _BUILD_FILE, build)

    def aligned(self, recording: Recording) -> Aligned:
        features = self.cache.get("analysis", recording.features, Features)
        if features is None:
            raise ProjectError(
                f'{self.folder}: the analysis of "{recording.alignment.id}" is no longer in the '
                "cache. Build again to restore it."
            )
        return Aligned(recording.alignment, features[recording.alignment.frames])

    def abandon(self) -> None:
        """Remove what was unpacked for a project that did not come about."""
        shutil.rmtree(self.folder / UNPACKED_FOLDER, ignore_errors=True)
        with contextlib.suppress(OSError):
            self.folder.rmdir()

    def _unpacked_copies(self, pattern: str) -> list[Path]:
        return [path for path in (self.folder / UNPACKED_FOLDER).glob(pattern) if path.is_dir()]

    def _clear_wreckage(self) -> None:
        """Files that a killed build left half written. A fresh one may be the app saving edits."""
        for path in self.folder.rglob(f".*{PARTIAL_SUFFIX}"):
            with contextlib.suppress(OSError):
                if path.parent != self.folder or time.time() - path.stat().st_mtime > 60:
                    path.unlink()

    def claim_folder(self) -> None:
        """Make the folder if need be. Raises ProjectError unless it may hold this project."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._refuse_foreign_folder()
        except OSError as error:
            raise self._unwritable(error) from error

    def _unwritable(self, error: OSError) -> ProjectError:
        return ProjectError(
            f"{self.folder}: cannot hold a project ({error.strerror or error}). "
            "Choose a folder that you may write to."
        )

    def _refuse_foreign_folder(self) -> None:
        """A build deletes old files from its cache, so it must own the folder."""
        if self.exists():
            self.recipe()
        elif any(
            path.name not in (_LOCK_FILE, UNPACKED_FOLDER)
            and not path.name.startswith(".")
            and path.suffix != PARTIAL_SUFFIX
            for path in self.folder.iterdir()
        ):
            raise ProjectError(
                f"{self.folder}: holds other files and is not a project. Choose an empty folder."
            )

    def _relative(self, corpus: Path) -> str:
        try:
            return Path(os.path.relpath(corpus, self.folder.resolve())).as_posix()
        except ValueError:  # on another drive
            return str(corpus)
