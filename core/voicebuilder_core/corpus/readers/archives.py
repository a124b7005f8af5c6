"""Unpacking a ZIP of a corpus, within limits, and never outside the folder that is meant for it."""

import atexit
import functools
import hashlib
import os
import re
import shutil
import stat
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from voicebuilder_core.corpus.readers.prompt_lists import safe_file_name
from voicebuilder_core.errors import CorpusError, TextError
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.storage.text_files import decode_text

UNPACKED_FOLDER = "unpacked-corpus"  # in a project
MOST_FILES = 200_000
LARGEST_BYTES = 20 * 10**9
MOST_EXPANSION = 100  # times the archive's size; speech packs to about a half
ANY_EXPANSION_BYTES = 100 * 10**6  # up to this size, the expansion does not matter

_UNPACK_YOURSELF = "Unpack it yourself, and open the folder."
_SKIPPED_FILE = ".skipped"  # the messages, for the next time that the copy is used
_DEEPEST = 32
_BLOCK_BYTES = 2**20
_ENCRYPTED, _NAME_IS_UTF8 = 0x1, 0x800  # an entry's flags
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*]|[. ]$|^(con|prn|aux|nul|(com|lpt)\d)(\.|$)', re.I)


@dataclass(frozen=True)
class Unpacked:
    """root: the corpus's folder. skipped: a message for each entry that was left out."""

    root: Path
    skipped: tuple[str, ...]


def is_archive(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and path.is_file()


def unpack(archive: Path, project: Path | None, task: Task) -> Unpacked:
    """Into the project, or else into a folder that lasts until Python exits.

    A copy is made whole or not at all, and serves again while the archive's content is the same.
    """
    try:
        with zipfile.ZipFile(archive) as opened:
            entries = opened.infolist()
            _check_limits(archive, entries)
            copy = (project / UNPACKED_FOLDER if project else _scratch()) / _key(entries)
            if not copy.is_dir():
                _make_copy(archive, opened, copy, task)
        skipped = (copy / _SKIPPED_FILE).read_text("utf-8").splitlines()
        return Unpacked(corpus_in(copy), tuple(f"{archive.name}, {each}" for each in skipped))
    except _DAMAGE as error:
        raise CorpusError(
            f"{archive}: is damaged or cut short, or is no ZIP archive. Copy or download it again."
        ) from error
    except OSError as error:
        raise CorpusError(
            f"{archive}: cannot be unpacked ({error.strerror or error}). Check that you may read "
            "it, and that the project's folder can be written to and has free space."
        ) from error


def corpus_in(copy: Path) -> Path:
    """The corpus's folder in an unpacked copy. Most archives hold just that folder."""
    root = copy
    for _ in range(2):
        inside = [path for path in root.iterdir() if not path.name.startswith(".")]
        if len(inside) == 1 and inside[0].is_dir():
            root = inside[0]
    return root


@functools.cache
def _scratch() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="voicebuilder-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _key(entries: list[zipfile.ZipInfo]) -> str:
    facts = [(entry.filename, entry.file_size, entry.CRC) for entry in entries]
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def _check_limits(archive: Path, entries: list[zipfile.ZipInfo]) -> None:
    """By the stated sizes. zipfile gives no byte more of an entry than is stated."""
    size = sum(entry.file_size for entry in entries)
    # Other methods are unpacked without a bound on memory, or not at all.
    methods = {entry.compress_type for entry in entries} - {
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    }
    if len(entries) > MOST_FILES:
        cause = f"holds more than {MOST_FILES:,} files"
    elif size > LARGEST_BYTES:
        cause = f"unpacks to more than {LARGEST_BYTES // 10**9} GB"
    elif size > max(ANY_EXPANSION_BYTES, MOST_EXPANSION * archive.stat().st_size):
        cause = f"unpacks to more than {MOST_EXPANSION} times its size, which no recordings do"
    elif any(entry.flag_bits & _ENCRYPTED for entry in entries):
        cause = "has a password"
    elif methods:
        cause = "is packed by another method than ZIP's usual one"
    else:
        return
    raise CorpusError(f"{archive}: {cause}. {_UNPACK_YOURSELF}")


def _make_copy(archive: Path, opened: zipfile.ZipFile, copy: Path, task: Task) -> None:
    entries = opened.infolist()
    copy.parent.mkdir(parents=True, exist_ok=True)
    size = sum(entry.file_size for entry in entries)
    if size > shutil.disk_usage(copy.parent).free:
        raise CorpusError(
            f"{archive}: needs {size / 10**6:,.0f} MB in {copy.parent}, which has less. "
            "Free some space, or keep the project on another disk."
        )
    partial = Path(tempfile.mkdtemp(prefix=".", dir=copy.parent))
    try:
        (root := partial / safe_file_name(archive.stem).lstrip(".")).mkdir(exist_ok=True)
        skipped = []
        for entry, name in zip(entries, _names(entries), strict=True):
            task.check()
            if why := _extract(opened, entry, name, root, task):
                shown = "".join(sign if sign.isprintable() else "?" for sign in name[:200])
                skipped.append(f"{shown}: was not unpacked, as {why}\n")
        (partial / _SKIPPED_FILE).write_text("".join(skipped), "utf-8")
        if not copy.is_dir():  # or another process was quicker
            partial.rename(copy)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _names(entries: list[zipfile.ZipInfo]) -> list[str]:
    """Many programs write names in UTF-8 or a local code page, and do not say which."""
    names = [entry.filename for entry in entries]
    unsure = [
        number
        for number, entry in enumerate(entries)
        if not entry.flag_bits & _NAME_IS_UTF8 and not entry.filename.isascii()
    ]
    try:
        decoded = decode_text("\n".join(names[n] for n in unsure).encode("cp437")).split("\n")
        for number, name in list(zip(unsure, decoded, strict=True)):
            names[number] = name
    except (TextError, ValueError):
        pass  # they stay as ZIP's own code page has them
    return names


def _extract(
    opened: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str, root: Path, task: Task
) -> str:
    """Gives the cause and the way out if the entry is left out. Only plain files are ever made."""
    parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".")]
    if not parts or name.endswith(("/", "\\")) or "__MACOSX" in parts:
        return ""
    if ".." in parts or re.match(r"[/\\]|[A-Za-z]:", name):
        return "its path leads out of the archive. Pack the corpus's folder again."
    if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG):
        return "it is a link or a device. Pack the file itself."
    too_long = len(parts) > _DEEPEST or any(len(os.fsencode(part)) > 255 for part in parts)
    if too_long or (os.name == "nt" and any(map(_NOT_ON_WINDOWS.search, parts))):
        return "no file can have that name here. Rename it."
    target = root.joinpath(*parts)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file, opened.open(entry) as packed:
            while block := packed.read(_BLOCK_BYTES):
                task.check()
                file.write(block)
    except (FileExistsError, NotADirectoryError, IsADirectoryError):
        return "the archive has that name twice. Rename one."
    except _DAMAGE:
        target.unlink(missing_ok=True)
        return "it is damaged. Copy or download the archive again."
    return ""
