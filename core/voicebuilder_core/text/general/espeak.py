"""eSpeak NG's library. It has one voice and one buffer in a process, so calls take turns."""

import atexit
import ctypes
import functools
import os
import re
import shutil
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from voicebuilder_core.errors import TextError

_RETRIEVAL, _DO_NOT_EXIT = 2, 0x8000
_UTF8, _IPA = 1, 0x02
SEPARATOR = "\t"  # between the phonemes of a word; spaces part the words
_LONGEST_PATH = 130  # bytes. It holds 160, and adds the names of its files to some copies of them
# It drops what a clause has beyond 1,000 phonemes, and a word beyond some 200. A character gives
# at most some 25, if it is a digit or is named, so longer texts are given to it in parts.
_LONGEST_CLAUSE, _LONGEST_WORD, _HEAVY = 300, 48, 4

_turn = threading.Lock()


@dataclass(frozen=True)
class EspeakLanguage:
    tag: str
    name: str
    file: str


class _Voice(ctypes.Structure):
    """The first fields of espeak_VOICE. `languages` starts with a byte of priority."""

    _fields_ = tuple((name, ctypes.c_char_p) for name in ("name", "languages", "identifier"))


@functools.cache
def languages() -> dict[str, EspeakLanguage]:
    """By tag, in lower case."""
    found: dict[str, EspeakLanguage] = {}
    with _turn:
        voices, index = _library().espeak_ListVoices(None), 0
        while voices[index]:
            voice, index = voices[index][0], index + 1
            tag, file = voice.languages[1:].decode().lower(), voice.identifier.decode()
            if _has_dictionary(file):
                tag = Path(file).name.lower() if tag in found else tag
                found[tag] = EspeakLanguage(tag, voice.name.decode().strip(), file)
    return found


def phonemes(text: str, language: EspeakLanguage, *, ipa: bool = True) -> str:
    """In IPA, or else in eSpeak NG's own names."""
    with _turn:
        _choose(language)
        return " ".join(clause for part in _parts(text) for clause in _clauses(part, ipa))


def _parts(text: str) -> Iterator[str]:
    part, weight = "", 0
    for word in re.findall(rf"\s*\S{{1,{_LONGEST_WORD}}}", text):
        # A digit, a capital or a sign may be read as a whole word.
        own = sum(1 if one.islower() or one == " " else _HEAVY for one in word)
        if part and (weight + own > _LONGEST_CLAUSE or not word[0].isspace()):
            yield part
            part, weight = "", 0
        part, weight = part + word, weight + own
    yield part


def _clauses(text: str, ipa: bool) -> Iterator[str]:
    """To find a clause's end eSpeak NG reads one character ahead. If that is the text's last, it
    is kept for the next call, whatever text that has. So the last is always a space."""
    data = f"{text}  ".replace("\0", " ").encode("utf-8", "ignore")
    remaining = ctypes.c_char_p(data)
    while remaining.value is not None:
        clause = _library().espeak_TextToPhonemes(
            ctypes.byref(remaining), _UTF8, _IPA * ipa | ord(SEPARATOR) << 8
        )
        if clause:
            yield clause.decode("utf-8", "ignore")


@functools.lru_cache(maxsize=1)
def _choose(language: EspeakLanguage) -> None:
    if _library().espeak_SetVoiceByName(language.file.encode()):
        raise TextError(f"eSpeak NG cannot load {language.name}. Install espeakng-loader again.")


def _has_dictionary(file: str) -> bool:
    """A few languages are listed, but come without their rules."""
    definition = (_data() / "lang" / file).read_text(encoding="utf-8", errors="replace")
    names = re.findall(r"^(?:language|dictionary)\s+([a-z]+)", definition, re.MULTILINE)
    return any((_data() / f"{name}_dict").is_file() for name in names)


def _data() -> Path:
    import espeakng_loader

    return Path(espeakng_loader.get_data_path())


def _within_reach(data: Path) -> Path:
    """The data under a path that is short enough: a link to it, or else a copy."""
    if len(os.fsencode(data)) <= _LONGEST_PATH:
        return data
    folder = Path(tempfile.mkdtemp(prefix="espeak"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    near = folder / data.name
    if len(os.fsencode(near)) > _LONGEST_PATH:
        raise TextError(
            f"eSpeak NG cannot use a path as long as {data}, nor {near}. Set TMPDIR (on Windows, "
            "TEMP) to a folder with a shorter path, or move Voicebuilder to one."
        )
    try:
        near.symlink_to(data, target_is_directory=True)
    except OSError:  # Windows allows few users a link
        shutil.copytree(data, near)
    return near


@functools.cache
def _library() -> ctypes.CDLL:
    try:
        import espeakng_loader

        library = ctypes.CDLL(espeakng_loader.get_library_path())
        if (
            library.espeak_Initialize(
                _RETRIEVAL, 0, os.fsencode(_within_reach(_data())), _DO_NOT_EXIT
            )
            <= 0
        ):
            raise OSError("its data cannot be read")
    except (ImportError, OSError, RuntimeError) as error:
        raise TextError(
            f"eSpeak NG, which reads languages other than English, does not start ({error}). "
            "Install it with: pip install --force-reinstall espeakng-loader"
        ) from error
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    library.espeak_ListVoices.restype = ctypes.POINTER(ctypes.POINTER(_Voice))
    return library
