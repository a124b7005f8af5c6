"""eSpeak NG's library. It has one voice and one buffer in a process, so calls take turns."""

import ctypes
import functools
import os
import re
import threading
from dataclasses import dataclass
from pathlib import Path

from voicebuilder_core.errors import TextError

_RETRIEVAL, _DO_NOT_EXIT = 2, 0x8000
_UTF8, _IPA = 1, 0x02
SEPARATOR = "\t"  # between the phonemes of a word; spaces part the words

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
    data = text.encode("utf-8", "ignore")
    remaining, clauses = ctypes.c_char_p(data), []
    with _turn:
        _choose(language)
        while remaining.value:
            clause = _library().espeak_TextToPhonemes(
                ctypes.byref(remaining), _UTF8, _IPA * ipa | ord(SEPARATOR) << 8
            )
            clauses.append((clause or b"").decode("utf-8", "ignore"))
    return " ".join(clauses)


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


@functools.cache
def _library() -> ctypes.CDLL:
    try:
        import espeakng_loader

        library = ctypes.CDLL(espeakng_loader.get_library_path())
        if library.espeak_Initialize(_RETRIEVAL, 0, os.fsencode(_data()), _DO_NOT_EXIT) <= 0:
            raise OSError("its data cannot be read")
    except (ImportError, OSError, RuntimeError) as error:
        raise TextError(
            f"eSpeak NG, which reads languages other than English, does not start ({error}). "
            "Install it with: pip install --force-reinstall espeakng-loader"
        ) from error
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    library.espeak_ListVoices.restype = ctypes.POINTER(ctypes.POINTER(_Voice))
    return library
