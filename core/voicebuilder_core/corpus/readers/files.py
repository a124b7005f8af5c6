"""The files in a corpus folder, and which recording an id means.

Ids are only ever compared with the names found here. None is opened as a path.
"""

import contextlib
import difflib
import functools
import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES, stated_length
from voicebuilder_core.corpus.readers.times import without_fragment
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.storage.text_files import composed

_AUDIO_FOLDERS = ("wavs", "wav", "audio", "clips", "flac")
_ID_SUFFIXES = (*AUDIO_SUFFIXES, ".eaf")  # ELAN lists its own files, named as their recordings are
# What a corpus may add to the names of its recordings and not of their texts: "_mic1", "-16k".
_ENDING = re.compile(r"[_.-](?:(mic[_-]?\d)|\d\dk(?:hz)?|[^\W\d_]{2,20})$", re.IGNORECASE)
_PROJECT_FILE, _OUR_OWN_START = "project.json", b'{\n "format": "voicebuilder '
_COMMON_ENDING = 0.4  # of the recordings


@dataclass(frozen=True)
class File:
    """name: the path inside the corpus, printable and in NFC."""

    path: Path
    name: str

    @functools.cached_property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @functools.cached_property
    def stem(self) -> str:
        return self.name.rpartition("/")[2].removesuffix(self.path.suffix)

    @functools.cached_property
    def folders(self) -> tuple[str, ...]:
        return tuple(self.name.split("/")[:-1])

    @functools.cached_property
    def plain(self) -> bool:
        """Whether it lies in the corpus folder itself or in one such as wavs/."""
        return not _telling(self.folders)


@dataclass(frozen=True)
class Length:
    """A recording's, by its header."""

    seconds: float
    rate: int | None


def kinship(text: File, recording: File) -> tuple[bool, int, bool]:
    """Larger for a recording that a text file is likelier to belong to."""
    shared = len(set(text.folders) & set(recording.folders))
    return text.folders == recording.folders, shared, text.stem == recording.stem


def file_in(root: Path, path: Path) -> File:
    name = path.relative_to(root).as_posix().encode(errors="backslashreplace").decode()
    return File(path, unicodedata.normalize("NFC", name))


def split_id(id: str) -> tuple[tuple[str, ...], str, str]:
    """The folders that tell recordings apart, the stem, and the audio suffix if there is one."""
    *folders, last = re.split(r"[/\\]+", without_fragment(id.strip()))
    stem, dot, suffix = last.rpartition(".")
    if f"{dot}{suffix}".lower() not in _ID_SUFFIXES:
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
    """Every visible file under `root`. unreadable: the folders that could not be listed.

    title: how messages call it, which is the archive if it was unpacked from one.
    """

    def __init__(self, root: Path, task: Task = SILENT, *, title: Path | None = None) -> None:
        self.root, self.title = root, title or root
        self.unreadable: list[str] = []
        self.files = sorted(self._walk(task), key=lambda file: file.name)
        self.recordings = [file for file in self.files if file.suffix in AUDIO_SUFFIXES]
        self._by_stem: dict[str, list[File]] = defaultdict(list)
        for file in self.recordings:
            self._by_stem[_key(file.stem)].append(file)
        self._by_short_stem = _without_endings(self.recordings)
        self._by_folder: dict[tuple[str, ...], list[File]] = defaultdict(list)
        for file in self.files:
            self._by_folder[file.folders].append(file)
        self._lengths: dict[File, Length | None] = {}
        self._homes = {_telling(file.folders) for file in self.recordings}
        self._reuses_names = any(
            len({_telling(file.folders) for file in files}) > 1 for files in self._by_stem.values()
        )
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
                if _is_our_own(Path(parent, name, _PROJECT_FILE)):
                    continue  # a project that was built inside its corpus
                if not (name.startswith(".") or name == "__MACOSX" or real in seen or above):
                    seen.add(real)
                    folders.append(name)
            for name in names:
                path = Path(parent, name)
                if not name.startswith((".", "~$")) and not _is_our_own(path):
                    yield file_in(self.root, path)

    def within(self, folders: tuple[str, ...]) -> list[File]:
        """The files of one folder, without those of the folders in it."""
        return self._by_folder.get(folders, [])

    def length(self, recording: File) -> Length | None:
        if recording not in self._lengths:
            stated = stated_length(recording.path)
            self._lengths[recording] = Length(*stated) if stated else None
        return self._lengths[recording]

    def namesakes(self, id: str) -> list[File]:
        """The recordings with this id's stem, in any folder; or else with that and an ending."""
        key = _key(split_id(id)[1])
        return self._by_stem.get(key) or self._by_short_stem.get(key, [])

    def other_forms(self, recording: File) -> list[File]:
        """Its namesakes, and the same take through another microphone."""
        return self.namesakes(recording.stem) + self.namesakes(_take(recording))

    def find(self, id: str, home: tuple[str, ...] = ()) -> list[File]:
        """The recording that `id` means; several if it cannot tell them apart.

        home: the folders of the list that has the id.
        """
        folders, stem, suffix = split_id(id)
        namesakes = self.namesakes(id)
        if len(namesakes) == 1 and namesakes[0].plain and not folders and not home:
            return namesakes[:]  # the usual case, and by far the quickest
        if home := _telling(home[:-1] if home[-1:] == ("etc",) else home):
            inside = [file for file in namesakes if _telling(file.folders)[: len(home)] == home]
            for path in (home + folders, folders) if inside else ():
                if found := self._likeliest(inside, path, stem, suffix):
                    return found
            if self._reuses_names and home in self._homes and not folders:
                return []  # train/2.wav is missing, and test/2.wav is another recording
        return self._likeliest(namesakes, folders, stem, suffix)

    def _likeliest(
        self, namesakes: list[File], folders: tuple[str, ...], stem: str, suffix: str
    ) -> list[File]:
        ranks = {}
        for file in namesakes:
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
        if len({(file.folders, _take(file)) for file in best}) == 1:
            return [min(best, key=lambda file: (file.stem, AUDIO_SUFFIXES.index(file.suffix)))]
        return best

    def id_of(self, file: File) -> str:
        """The stem, with its folders where other recordings share it."""
        own = _telling(file.folders)
        if all(_telling(other.folders) == own for other in self._by_stem[_key(file.stem)]):
            return file.stem
        kept = [folder for folder in file.folders if folder.casefold() in own]
        return "/".join([*kept, file.stem])


def _is_our_own(path: Path) -> bool:
    """Voicebuilder's JSON files hold ids and texts too, but are no transcripts."""
    with contextlib.suppress(OSError):
        if path.suffix == ".json" and path.is_file():
            with path.open("rb") as file:
                return file.read(len(_OUR_OWN_START)) == _OUR_OWN_START
    return False


def _take(recording: File) -> str:
    """Its stem without the microphone's number."""
    ending = _ENDING.search(recording.stem)
    return recording.stem[: ending.start()] if ending and ending[1] else recording.stem


def _without_endings(recordings: list[File]) -> dict[str, list[File]]:
    """By their stems less a microphone's number, or an ending that many of them have."""
    endings = {file: ending for file in recordings if (ending := _ENDING.search(file.stem))}
    counts = Counter(ending[0].casefold() for ending in endings.values())
    shortened = defaultdict(list)
    for file, ending in endings.items():
        is_common = counts[ending[0].casefold()] >= max(2, _COMMON_ENDING * len(recordings))
        if ending.start() and (ending[1] or is_common):
            shortened[_key(file.stem[: ending.start()])].append(file)
    return shortened


def lacks_ending(id: str, recording: File) -> str:
    """The part of a recording's name, other than a microphone's number, that its id leaves out."""
    ending = _ENDING.search(recording.stem)
    is_short = ending and not ending[1] and _key(split_id(id)[1]) != _key(recording.stem)
    return ending[0] if ending and is_short else ""


def near_match(id: str, files: Iterable[File]) -> File | None:
    """The file whose name is most like `id`, if any is close."""
    stems = {_key(file.stem): file for file in files}
    close = difflib.get_close_matches(_key(split_id(id)[1]), stems, n=1, cutoff=0.75)
    return stems[close[0]] if close else None
