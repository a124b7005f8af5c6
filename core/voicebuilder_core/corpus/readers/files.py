"""The files in a corpus folder, and which recording an id means.

Ids are only ever compared with the names found here. None is opened as a path.
"""

import difflib
import functools
import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES
from voicebuilder_core.corpus.readers.times import without_fragment
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.storage.text_files import composed

_AUDIO_FOLDERS = ("wavs", "wav", "audio", "clips", "flac")


@dataclass(frozen=True)
class File:
    """name: the path inside the corpus, printable and in NFC."""

    path: Path
    name: str

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @property
    def stem(self) -> str:
        return self.name.rpartition("/")[2].removesuffix(self.path.suffix)

    @functools.cached_property
    def folders(self) -> tuple[str, ...]:
        return tuple(self.name.split("/")[:-1])

    @property
    def plain(self) -> bool:
        """Whether it lies in the corpus folder itself or in one such as wavs/."""
        return not _telling(self.folders)


def file_in(root: Path, path: Path) -> File:
    name = path.relative_to(root).as_posix().encode(errors="backslashreplace").decode()
    return File(path, unicodedata.normalize("NFC", name))


def split_id(id: str) -> tuple[tuple[str, ...], str, str]:
    """The folders that tell recordings apart, the stem, and the audio suffix if there is one."""
    *folders, last = re.split(r"[/\\]+", without_fragment(id.strip()))
    stem, dot, suffix = last.rpartition(".")
    if f"{dot}{suffix}".lower() not in AUDIO_SUFFIXES:
        return _telling(tuple(folders)), last, ""
    return _telling(tuple(folders)), stem, f".{suffix.lower()}"


@functools.lru_cache(maxsize=4096)
def _telling(folders: tuple[str, ...]) -> tuple[str, ...]:
    folded = (folder.casefold() for folder in folders)
    return tuple(folder for folder in folded if folder not in ("", ".", *_AUDIO_FOLDERS))


def _key(stem: str) -> str:
    key = " ".join(composed(stem).casefold().split())
    return key.lstrip("0") if key.isdigit() else key  # spreadsheets drop leading zeros


class Folder:
    """Every visible file under `root`. unreadable: the folders that could not be listed."""

    def __init__(self, root: Path, task: Task = SILENT) -> None:
        self.root = root
        self.unreadable: list[str] = []
        self.files = sorted(self._walk(task), key=lambda file: file.name)
        self.recordings = [file for file in self.files if file.suffix in AUDIO_SUFFIXES]
        self._by_stem: dict[str, list[File]] = defaultdict(list)
        for file in self.recordings:
            self._by_stem[_key(file.stem)].append(file)
        self._folder_names = {name for file in self.recordings for name in _telling(file.folders)}
        homes = sorted({"/".join(file.folders) for file in self.recordings})
        named = 0 < len(homes) <= 3 and "" not in homes
        self.searched = ", ".join(f"{home}/" for home in homes) if named else "the corpus folder"

    def _walk(self, task: Task) -> Iterable[File]:
        seen = {os.path.realpath(self.root)}
        walk = os.walk(
            self.root, onerror=lambda e: self.unreadable.append(e.filename), followlinks=True
        )
        for parent, folders, names in walk:
            task.check()
            wanted, folders[:] = sorted(folders), []
            if "project.json" in names and "booth" in wanted:
                wanted.remove("booth")  # a project's own takes, which its builds add themselves
            for name in wanted:
                real = os.path.realpath(Path(parent, name))
                above = Path(real) in self.root.parents
                if not (name.startswith(".") or name == "__MACOSX" or real in seen or above):
                    seen.add(real)
                    folders.append(name)
            for name in names:
                if not name.startswith((".", "~$")):
                    yield file_in(self.root, Path(parent, name))

    def namesakes(self, id: str) -> list[File]:
        """The recordings with this id's stem, in any folder."""
        return self._by_stem.get(_key(split_id(id)[1]), [])

    def find(self, id: str) -> list[File]:
        """The recording that `id` means; several if it cannot tell them apart."""
        folders, stem, suffix = split_id(id)
        ranks = {}
        for file in self.namesakes(id):
            own = _telling(file.folders)
            shared = min(len(own), len(folders))
            if own[len(own) - shared :] != folders[len(folders) - shared :]:
                continue
            # Folders of another computer are ignored, but not one that this corpus has too.
            if len(folders) > shared and folders[-shared - 1] in self._folder_names:
                continue
            parent = file.folders[-1].casefold() if file.folders else ""
            ranks[file] = (
                own != folders,
                -shared,
                file.stem != stem,
                file.suffix != suffix,
                (*_AUDIO_FOLDERS, parent).index(parent),
                AUDIO_SUFFIXES.index(file.suffix) if own == folders else 0,
            )
        first = min(ranks.values(), default=None)
        best = [file for file, rank in ranks.items() if rank == first]
        if len({(file.folders, file.stem) for file in best}) == 1:
            return [min(best, key=lambda file: AUDIO_SUFFIXES.index(file.suffix))]
        return best

    def id_of(self, file: File) -> str:
        """The stem, with its folders where other recordings share it."""
        own = _telling(file.folders)
        if all(_telling(other.folders) == own for other in self._by_stem[_key(file.stem)]):
            return file.stem
        kept = [folder for folder in file.folders if folder.casefold() in own]
        return "/".join([*kept, file.stem])


def near_match(id: str, files: Iterable[File]) -> File | None:
    """The file whose name is most like `id`, if any is close."""
    stems = {_key(file.stem): file for file in files}
    close = difflib.get_close_matches(_key(split_id(id)[1]), stems, n=1, cutoff=0.75)
    return stems[close[0]] if close else None
