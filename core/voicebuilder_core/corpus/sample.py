"""A corpus to try the program on: the English prompts of the Asterisk telephone system."""

import gzip
import hashlib
import http.client
import re
import tarfile
import tempfile
import urllib.request
import zlib
from pathlib import Path, PurePosixPath

import platformdirs

from voicebuilder_core.corpus.readers.asterisk import asterisk_entries
from voicebuilder_core.corpus.readers.entries import without_notes
from voicebuilder_core.corpus.readers.prompt_lists import safe_file_name
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.storage.text_files import decode_text

SAMPLE_CREDIT = (
    "Asterisk Core Sounds in English, recorded by Allison Smith, with funding from Digium, Inc. "
    "Licence: CC BY-SA 3.0 (https://creativecommons.org/licenses/by-sa/3.0/)."
)

DEBIAN_SOUNDS = Path("/usr/share/asterisk/sounds/en_US_f_Allison")
DEBIAN_LIST = Path("/usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz")
ARCHIVE_URL = (
    "https://downloads.asterisk.org/pub/telephony/sounds/releases/"
    "asterisk-core-sounds-en-g722-1.6.1.tar.gz"
)
ARCHIVE_SHA256 = "59891033e764d9dffc5ccdd78e845a1c8ea6bed0b434128bb0199c63ef591770"
LARGEST_BYTES = 40_000_000  # packed or unpacked; the prompts take 12 MB

_LIST_NAME = "core-sounds-en.txt"
_MISSPELT = {
    "exclaimation": "exclamation",
    "fourtieth": "fortieth",
    "indentified": "identified",
    "represenatives": "representatives",
    "umute": "unmute",
    "witheld": "withheld",
    "xray": "x-ray",
}
_TIMEOUT_SECONDS = 15
_OTHER_WAY = (
    "On Debian and Ubuntu you can install asterisk-core-sounds-en and "
    "asterisk-core-sounds-en-g722 instead."
)


def sample_is_local(*, folder: Path | None = None) -> bool:
    """False if `sample_corpus` would have to download."""
    return _is_complete(folder or _default_folder()) or _debian_has_it()


def sample_corpus(*, folder: Path | None = None, progress: Progress | None = None) -> Path:
    """The folder of the sample corpus, for `load_corpus`. It is made once, whole or not at all."""
    folder = folder or _default_folder()
    progress = progress or Progress()
    progress.plan([Step("sample", "Fetching the sample recordings", 1)])
    task = Task(progress, "sample")
    try:
        if not _is_complete(folder):
            _make(folder, task)
    except OSError as error:
        raise CorpusError(
            f"{folder}: the sample corpus cannot be made ({error.strerror or error}). "
            "Check that you may write there and that there is free space."
        ) from error
    progress.update("sample", 1)
    return folder


def _default_folder() -> Path:
    return platformdirs.user_data_path("voicebuilder", appauthor=False) / "sample-corpus"


def _debian_has_it() -> bool:
    return DEBIAN_LIST.is_file() and any(DEBIAN_SOUNDS.glob("*.g722"))


def _is_complete(folder: Path) -> bool:
    return (folder / "metadata.csv").is_file()


def _make(folder: Path, task: Task) -> None:
    task.report(0)
    folder.parent.mkdir(parents=True, exist_ok=True)
    if folder.exists() and any(folder.iterdir()) and not _is_complete(folder):
        raise CorpusError(f"{folder}: holds other files. Move or delete it, and try again.")
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".sample-") as scratch:
        if _debian_has_it():
            listing, sounds = _from_debian()
        else:
            archive = Path(scratch, "sounds.tar.gz")
            _download(archive, task.part(0, 0.9))
            listing, sounds = _from_archive(archive)
        made = Path(scratch, "corpus")
        _write(made, listing, sounds, task.part(0.9, 1))
        try:
            if folder.exists():
                folder.rmdir()
            made.rename(folder)
        except OSError:
            if not _is_complete(folder):  # else another window made it meanwhile
                raise


def _from_debian() -> tuple[bytes, dict[str, bytes]]:
    sounds = {
        path.relative_to(DEBIAN_SOUNDS).with_suffix("").as_posix(): path.read_bytes()
        for path in DEBIAN_SOUNDS.rglob("*.g722")
    }
    return gzip.decompress(DEBIAN_LIST.read_bytes()), sounds


def _download(archive: Path, task: Task) -> None:
    digest, size = hashlib.sha256(), 0
    with archive.open("wb") as file:
        try:
            with urllib.request.urlopen(ARCHIVE_URL, timeout=_TIMEOUT_SECONDS) as response:
                expected = response.length or LARGEST_BYTES
                while size <= LARGEST_BYTES and (block := response.read1(1 << 16)):
                    size += file.write(block)
                    digest.update(block)
                    task.report(min(1, size / expected))
        except (OSError, http.client.HTTPException) as error:
            raise CorpusError(
                f"{ARCHIVE_URL}: cannot be downloaded ({getattr(error, 'reason', error)}). "
                f"Check your internet connection and try again. {_OTHER_WAY}"
            ) from error
    if size > LARGEST_BYTES or digest.hexdigest() != ARCHIVE_SHA256:
        raise _bad_archive("the download was cut short, or is not the expected file")


def _bad_archive(cause: str) -> CorpusError:
    return CorpusError(f"{ARCHIVE_URL}: {cause}. Try again later. {_OTHER_WAY}")


def _from_archive(archive: Path) -> tuple[bytes, dict[str, bytes]]:
    """Members are read into memory: no name in the archive is ever used as a path."""
    listing, sounds, size = b"", {}, 0
    try:
        with tarfile.open(archive, "r:gz") as tar:
            for member in tar:
                size += member.size
                if size > LARGEST_BYTES:
                    raise _bad_archive("the archive is too large")
                name = PurePosixPath(member.name)
                if not member.isfile() or not (file := tar.extractfile(member)):
                    continue
                if name.name == _LIST_NAME:
                    listing = file.read()
                elif name.suffix == ".g722":
                    sounds[str(name.with_suffix(""))] = file.read()
    except (tarfile.TarError, EOFError, zlib.error) as error:
        raise _bad_archive("the archive is damaged") from error
    if not listing or not sounds:
        raise _bad_archive("the archive lacks the prompts or their text")
    return listing, sounds


def _write(folder: Path, listing: bytes, sounds: dict[str, bytes], task: Task) -> None:
    (folder / "wavs").mkdir(parents=True)
    entries = asterisk_entries(decode_text(listing, name=_LIST_NAME), name=_LIST_NAME)
    lines, left_out = [], dict.fromkeys(sounds, "the list has no text for it.")
    for number, entry in enumerate(entries):
        task.report(number / len(entries))
        text, notes = without_notes(entry.text)
        if entry.id not in sounds:
            left_out[entry.id] = "there is no recording."
        elif not text or entry.fault:
            left_out[entry.id] = entry.fault if text else f"no speech: {' '.join(notes)}"
        elif left_out.pop(entry.id, None):
            name = safe_file_name(entry.id.replace("/", "_"))
            (folder / "wavs" / f"{name}.g722").write_bytes(sounds[entry.id])
            text = re.sub(r"\w+", lambda word: _MISSPELT.get(word[0], word[0]), text)
            lines.append(f"{name}|{text}\n")
    (folder / "metadata.csv").write_text("".join(lines), encoding="utf-8")
    reasons = "".join(f"- {id}: {reason}\n" for id, reason in sorted(left_out.items()))
    (folder / "README.md").write_text(
        f"# Sample corpus\n\n{SAMPLE_CREDIT}\n\nThe recordings are unchanged. The text was edited "
        f"to be what is said.\n\n## Prompts left out\n\n{reasons}",
        encoding="utf-8",
    )
