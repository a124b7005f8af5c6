"""Asterisk's prompt lists: `name: text`. They describe the prompts more than transcribe them."""

import re
from collections.abc import Callable

from voicebuilder_core.corpus.readers.entries import TranscriptEntry

_ENTRY = re.compile(r"([^\s:;|,][^\s:|,]*):\s*(.*)")
_KEYS = {"*": "star", "#": "pound"}
_SOUND_IN_RECORDING = re.compile(r"\((?=[^()]*\))[^()]*\b(tone|beep|music)\b")
# "H.323", "3D", "8500" and a lone "IAX" can be read in several ways; the list does not say which.
_CODE = re.compile(r"\b\w*(?:[A-Za-z]\.?\d|\d[A-Za-z])\w*|\d{3,}|^[A-Z]{2,}$|www\.\S*\w")
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)")


def is_asterisk(text: str, *, is_id: Callable[[str], bool]) -> bool:
    lines = [line for line in map(str.strip, text.split("\n")) if line and line[0] != ";"]
    matches = [match for match in map(_ENTRY.fullmatch, lines) if match]
    return 2 * len(matches) >= len(lines) and any(is_id(match[1]) for match in matches)


def asterisk_entries(text: str, *, name: str) -> list[TranscriptEntry]:
    entries = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        place = f"{name}, line {number}"
        if match := _ENTRY.fullmatch(line):
            entries.append(
                TranscriptEntry(match[1], _as_spoken(match[2]), place, fault=_fault(match[2]))
            )
        elif line and line[0] not in ";#" and entries:
            fault = 'expected "name: text". Mend the line.'
            entries.append(TranscriptEntry(line.split()[0], "", place, fault=fault))
    return entries


def _as_spoken(text: str) -> str:
    text = " ".join(text.split())
    text = re.sub(r" ?\[[\W_]\]", "", text)  # the sign that the prompt names: "dash [-]"
    text = re.sub(r"(?<!\S)[*#](?![^\s.,])", lambda match: _KEYS[match[0]], text)
    text = re.sub(r"^\s*\.\.\.|\.\.\.\s*$", "", text)  # marks a piece of a longer sentence
    text = text.strip()
    return f"{text.upper()}." if len(text) == 1 and text.isalpha() else text  # a letter's name


def _fault(text: str) -> str:
    if _SOUND_IN_RECORDING.search(text):
        return "the recording holds a tone as well as speech. Cut the tone and its note out."
    if "(note:" in text.lower():
        return "a note says that the text is not quite what is said. Write down what is."
    for code in _CODE.findall(text):
        if not _ORDINAL.fullmatch(code):
            return f'"{code}" can be read in several ways. Write it as it is said.'
    return ""
