"""Mandarin's changes of tone before another tone, which eSpeak NG makes only in part."""

from collections.abc import Sequence
from dataclasses import replace

from voicebuilder_core.text.general.syllables import Sound

_RISING, _FALLING, _DIPPING = "35", "51", ("21", "214")
_NUMERALS = "〇零一二三四五六七八九十第初点"
_NAMED_BY_NUMBER = "月号日点"  # after which 一 is "first", and keeps its tone


def with_sandhi(texts: Sequence[str], words: Sequence[Sequence[Sound]]) -> list[list[Sound]]:
    """The words of a phrase, each of one character. From the end, as each looks to the next."""
    changed: list[list[Sound]] = []
    following = ""
    for index in reversed(range(len(words))):
        tones = [sound.tone for sound in words[index] if sound.tone]
        tone = _tone(texts, index, tones[0], following) if len(tones) == 1 else ""
        changed.append([replace(s, tone=tone) if s.tone and tone else s for s in words[index]])
        following = tone
    return changed[::-1]


def _tone(texts: Sequence[str], index: int, own: str, following: str) -> str:
    if own in _DIPPING and following in _DIPPING:
        return _RISING
    if texts[index] == "不" and own == following == _FALLING:
        return _RISING
    if texts[index] == "一" and following:
        before, after = texts[index - 1] if index else " ", texts[index + 1]
        if before not in _NUMERALS and after not in _NUMERALS + _NAMED_BY_NUMBER:
            return _RISING if following == _FALLING or after == "个" else _FALLING
    return own
