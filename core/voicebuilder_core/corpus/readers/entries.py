"""A transcript's claim that a recording says something, and the notes that are no part of it."""

import html
import re
from dataclasses import dataclass, field

from voicebuilder_core.corpus.readers.annotations import Annotation, Interval

_SOUNDS = (
    r"silence|silent|pause|beeps?|tones?|noises?|music|static|applause|inaudible|unintelligible|"
    r"laugh(s|ing|ter)?|chuckles?|cough(s|ing)?|sigh(s|ing)?|breath(s|es|ing)?|sniffs?|gasps?|"
    r"clears (his |her )?throat|crosstalk|giggles|inhales|exhales|sneezes?|groans|smack|clicks?|"
    r"pauses|indistinct|mumbles|whisper(s|ing)|screaming|ringing"
)
_ABOUT_SOUNDS = (
    r"\d+|an?|of|long|short|brief|loud|soft|deep|simple|background|seconds?|sounds?|plays|"
    r"the|softly|loudly|quietly|nervously|audience|lip|phone|playing|ascending|descending|"
    r"one|two|three|four|five|ten"
)
# Round brackets mostly hold spoken words, so they count only if all they do is name a sound.
_NOTE = re.compile(
    r"\[[^\[\]]*\]|\{[^{}]*\}|</?[^\W\d][^<>]*>|\(note:[^()]*\)"
    rf"|\(\s*(({_ABOUT_SOUNDS}) )*({_SOUNDS})( ({_ABOUT_SOUNDS}|{_SOUNDS}))*\s*\)"
    rf"|\*({_SOUNDS})\*|\+\+\w{{1,30}}\+\+",
    re.IGNORECASE,
)

# What recognisers and aligners put among the words. Nobody says it, so it needs no warning.
_MARK = re.compile(
    r"</?s>|[<\[{(](?:sil|sp|eps)[>\]})]|(?<!\S)(?:!sil(?:ence)?|_+sil_+)(?!\S)"
    r"|(?-i:(?<!\S)SIL(?=$| [a-z])|^SIL )",
    re.IGNORECASE,
)
_HAN = "\u3400-\u9fff"
# Chinese corpora mark the depth of each break, or give each character's pinyin after it.
_CHINESE_MARK = re.compile(rf"(?<=[{_HAN}”）])(?: ?#[1-4]| [a-z]{{1,6}}[1-5](?: |$))")


@dataclass(frozen=True)
class TranscriptEntry:
    """place: file and line, for messages. fault: why the entry cannot be used, if so.

    segment: the stretch of the recording that says the text, if it is not the whole.
    home: the folders of its list, where the recording is looked for first.
    """

    id: str
    text: str
    place: str
    speaker: str = ""
    fault: str = ""
    annotation: Annotation | None = field(default=None, compare=False)
    segment: Interval | None = None
    home: tuple[str, ...] = ()


def without_notes(text: str) -> tuple[str, list[str]]:
    """The spoken text on one line, and the notes such as "[laughs]" that were taken out."""
    text = re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), text)
    text = " ".join(_CHINESE_MARK.sub("", _MARK.sub(" ", " ".join(text.split()))).split())
    notes = [match[0] for match in _NOTE.finditer(text)]
    if notes:
        text = re.sub(r" ?\0[ \0]*([,.;:!?]?)", lambda gap: gap[1] or " ", _NOTE.sub("\0", text))
    return " ".join(text.replace("\u200b", "").split()), notes
