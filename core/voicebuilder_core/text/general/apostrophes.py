"""Apostrophes, ʻokinas and middle dots that are letters or parts of letters.

People type each in several forms. `languages.json` has, for such a language, the patterns that
bring them to one, each of which keeps the text's length.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from voicebuilder_core.text.general import resources
from voicebuilder_core.text.general.syllables import Sound

_ANY_FORM = "['’‘ʻʼʽ`´ꞌꞋ]"
_STAND_IN = "p"  # a letter that has one sound, its own, in the languages that need it


class Apostrophes:
    def __init__(self, language: str) -> None:
        main, table = language.partition("-")[0], resources.table("languages")
        self._patterns = [
            (re.compile(rule["written"].replace("'", _ANY_FORM), re.IGNORECASE), rule["letter"])
            for rule in table["letter marks"]
            if main in rule["languages"].split()
        ]
        self._letter, self._phone = table["unread letters"].get(main, ("", ""))

    def unified(self, text: str) -> str:
        for pattern, letter in self._patterns:
            text = pattern.sub(letter, text)
        return text

    def for_espeak(self, text: str) -> str:
        """With a stand-in for the letter that eSpeak NG would pass over."""
        return re.sub(self._letter, _STAND_IN, text, flags=re.IGNORECASE) if self._letter else text

    def restored(self, word: str, sounds: Sequence[Sound]) -> list[Sound]:
        """The sounds of `for_espeak(word)`, with the letter's own in the stand-ins' places."""
        if not self._letter:
            return list(sounds)
        written = iter(re.findall(f"{self._letter}|{_STAND_IN}", word.lower()))
        return [
            replace(sound, phone=self._phone)
            if sound.phone == _STAND_IN and next(written, _STAND_IN) != _STAND_IN
            else sound
            for sound in sounds
        ]
