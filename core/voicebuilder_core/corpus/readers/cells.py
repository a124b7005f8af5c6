"""What a column holds, by its header and by its cells."""

import re
from collections.abc import Sequence
from typing import Literal

from voicebuilder_core.corpus.readers.phone_text import holds_phones, is_pronunciation
from voicebuilder_core.corpus.readers.times import CLOCK

Role = Literal[
    "file", "id", "text", "normalised", "speaker", "tier", "start", "end", "duration", "other", ""
]
Kind = Literal["words", "phones", "figures", "codes", "empty"]

_UNIT = r"(time|stamp|sample|frame|sec(ond)?|msec|ms|s|in|hhmmss(ms|ff)?|ssmsec|pal|ntsc)*"
# For a header in lower case, without its spaces and punctuation. The first that fits counts.
_ROLES: dict[Role, str] = {
    "start": rf"(seg(ment)?|audio|time)?(start|begin|onset|offset|from|tmin|xmin){_UNIT}",
    "end": rf"(seg(ment)?|audio|time)?(end|stop|to|tmax|xmax){_UNIT}",
    "duration": rf"(audio|clip|wav)?(dur(ation)?|len(gth)?|seconds){_UNIT}",
    "other": (
        r".*(translat|gloss|phon|arpabet|sampa|pinyin|pronunc|g2p|descript|comment|übersetz|traduc)"
        r".*|(.*text)?ipa(text)?|notes?|remarks?|pred(icted|iction)?(text)?|ft|ge|mb|ref|"
        r"(sentence|prompt|text)(id|domain)|(spoken)?lang(uage)?|locale|gender|sex|age|accents?|"
        r"emotion|style|title|split|status"
    ),
    "normalised": r".*(normali[sz]ed|cleaned|spoken).*|(text)?norm(text)?",
    "text": (
        r"(raw|original|orig)?(text|txt|transcript|transcription|sentence|prompt|line|annotation|"
        r"orthography|tx|wrd)s?|text[eo]|testo|tekst|satz|frase|phrase|текст|文本|テキスト"
    ),
    "speaker": r"(speaker|spk|voice|client|narrator|reader|participant|sprecher)(id|name)?",
    "tier": r"tier(name)?",
    "file": (
        r"path|(file|audio|wav|mp3|flac|clip|recording|media)(file)?(name|id|path)?|"
        r"datei(name)?|fichier|archivo|файл"
    ),
    "id": r"id|name|key|(utt|utterance)(name|id)?",
}
_FIGURE = re.compile(rf"[-+]?({CLOCK}|\.\d+)([eE][-+]?\d\d?)? ?(s|ms|sec|Hz|dB|%)?")
# A hash, a serial number, a date, an address or a file's name.
_CODE = re.compile(r"(?=.*(\d|[/\\]|\w\.[a-z]{3,4}$))[!-~]{1,500}(?<![.!?])")
_WIDE_SIGNS = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"  # each is a syllable or more
_WORD = re.compile(rf"[{_WIDE_SIGNS}]|[^\W\d_{_WIDE_SIGNS}]+")
# Scripts from Thai on may write a whole sentence without a space.
_PROSE = re.compile(r"[^\W\d][,;:]? +[^\W\d]|[^\W\d][.!?]$|[\u0e00-\ud7a3]{4}")
_SAMPLE, _LONGEST_CELL = 500, 1000


def role_of(header: str) -> Role:
    """A nested JSON key, such as "audio.path", goes by its last part if the whole says nothing."""
    for name in (header, header.rpartition(".")[2]):
        bare = re.sub(r"[\W_]", "", name[:100].casefold())
        for role, pattern in _ROLES.items():
            if re.fullmatch(pattern, bare):
                return role
    return ""


def is_header(cells: Sequence[str]) -> bool:
    if len(cells) < 2 or any(len(cell.split()) > 4 or cell.endswith(".") for cell in cells):
        return False
    roles = {role_of(cell.replace(".", "")) for cell in cells}
    return bool(roles & {"file", "id", "text", "normalised"}) or {"start", "end"} <= roles


def is_figure(cell: str) -> bool:
    """A number or a time."""
    return bool(_FIGURE.fullmatch(cell.strip()))


def kind_of(values: Sequence[str]) -> Kind:
    sample = _sample(values)
    if not sample:
        return "empty"
    if _most(list(map(is_figure, sample))):
        return "figures"
    if holds_phones(sample) or _most(list(map(is_pronunciation, sample))):
        return "phones"
    return "codes" if _most([bool(_CODE.fullmatch(value)) for value in sample]) else "words"


def is_prose(values: Sequence[str]) -> bool:
    """Whether most are sentences or phrases, and not single words."""
    return _most([bool(_PROSE.search(value)) for value in _sample(values)])


def repeats(values: Sequence[str]) -> bool:
    """As names of speakers or of categories do."""
    filled = [value for value in values if value]
    return 2 * len(set(filled)) <= len(filled)


def counts_rows(values: Sequence[str]) -> bool:
    """Whether they run 0, 1, 2 or 1, 2, 3."""
    return any(
        all(value == str(number) for number, value in enumerate(values, first)) for first in (0, 1)
    )


def spoken_length(text: str) -> int:
    """About as many as the letters that English would need."""
    wide = len(re.findall(f"[{_WIDE_SIGNS}]", text))
    return sum(map(str.isalnum, text)) + 2 * wide + 3 * sum(map(str.isdigit, text))


def are_alike(firsts: Sequence[str], seconds: Sequence[str]) -> bool:
    """Whether most rows have the same words in both, numbers aside."""
    pairs = [pair for pair in zip(firsts, seconds, strict=True) if all(pair)][:_SAMPLE]
    distinct = sorted(len(set(side)) for side in zip(*pairs, strict=True))
    if len(pairs) > 3 and 2 * distinct[0] <= distinct[1]:
        return False
    verdicts = []
    for pair in pairs:
        first, second = (set(_WORD.findall(text[:_LONGEST_CELL].casefold())) for text in pair)
        fewer, more = sorted((len(first), len(second)))
        verdicts.append(fewer > 0 and len(first & second) >= max(fewer / 2, more / 4))
    return _most(verdicts)


def _sample(values: Sequence[str]) -> list[str]:
    filled = [value for value in values if value]
    return [value[:_LONGEST_CELL] for value in filled[:: 1 + len(filled) // _SAMPLE]]


def _most(verdicts: Sequence[bool]) -> bool:
    return 2 * sum(verdicts) > len(verdicts)
