"""What every importer yields."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from voicebuilder_core.corpus.choices import Choices, Question, Reading
from voicebuilder_core.storage.records import SPARSE

VOICE_RATES = (8000, 16000, 22050, 24000, 32000, 44100, 48000)

_SUPPORTING_SHARE = 0.75  # of the corpus's duration
_EDGE_TOLERANCE = 1.06  # a resampler's skirt reaches a little past the old Nyquist frequency
_FILLED_SHARE = 0.75  # of a rate's band, for that rate to be worth having


def piece_id(recording: str, start_seconds: float) -> str:
    """By its time, which tells the user where it is and outlasts changes to other pieces."""
    minutes, tenths = divmod(int(10 * start_seconds), 600)
    return f"{recording}@{minutes:03}m{tenths // 10:02}s{tenths % 10}"


def recording_id(id: str) -> str:
    """Of the long recording that a piece is from. Any other id is its own."""
    return re.sub(r"@\d+m\d\ds\d$", "", id)


@dataclass(frozen=True)
class LabelledWord:
    """It is said by the phones from `first` up to `stop`."""

    text: str
    first: int
    stop: int


@dataclass(frozen=True)
class CorpusLabels:
    """The phones that came with a recording, named as in their file, but for the pause, "pau".

    edges: one more than the phones, rising, in seconds from the utterance's start; empty if the
    file has no times. contexts: each phone's full-context label, if the file has those.
    """

    phones: tuple[str, ...]
    edges: tuple[float, ...] = ()
    contexts: tuple[str, ...] = ()
    words: tuple[LabelledWord, ...] = ()


@dataclass(frozen=True)
class Utterance:
    """One usable recording, or a piece of a long one, and its text.

    rate: the file's. bandwidth_hz: where a filter cut the spectrum off, else half the rate.
    level_db: active speech level, relative to full scale. digest: SHA-256 that stands for the
    audio. span: a piece's first sample in the file and the one after its last. The text is empty
    only if there are labels. noise_db: of the quietest stretch, relative to full scale; None in a
    clip too short to have a pause. clipped: the share of samples. silent_seconds: of `seconds`,
    those before, between and after the speech. is_phrase: the voice is to play it as recorded.
    """

    id: str
    text: str
    path: Path
    seconds: float
    rate: int
    bandwidth_hz: float
    level_db: float
    digest: str
    span: tuple[int, int] | None = None
    labels: CorpusLabels | None = None
    noise_db: float | None = None
    clipped: float = 0.0
    silent_seconds: float = field(default=0.0, metadata=SPARSE)
    is_phrase: bool = field(default=False, metadata=SPARSE)

    @property
    def speech_seconds(self) -> float:
        return self.seconds - self.silent_seconds

    @property
    def supported_rate(self) -> int:
        """The lowest voice rate that keeps what this recording holds."""
        best = VOICE_RATES[0]
        for rate in VOICE_RATES[1:]:
            adds_sound = self.bandwidth_hz > _EDGE_TOLERANCE * best / 2
            if rate <= self.rate and adds_sound and self.bandwidth_hz >= _FILLED_SHARE * rate / 2:
                best = rate
        return best


@dataclass(frozen=True)
class Problem:
    """An error leaves recording `id` out; a warning does not. An empty id means the corpus.

    kind: a word by which alike problems can be grouped, such as "noisy" or "mismatch".
    """

    id: str
    severity: Literal["error", "warning"]
    message: str
    kind: str = ""

    @property
    def in_build(self) -> str:
        """As a build reports it."""
        return ("Left out: " if self.severity == "error" else "") + self.message


@dataclass(frozen=True)
class Corpus:
    """utterances: the usable ones, in the order of the transcript, or else of their names.

    source, speaker, raw_rate and choices are what `load_corpus` needs to read it again.
    question_file: the HTS questions that came with full-context labels. readings: the lists and
    columns that were taken. questions: how else it could be read. archive: the ZIP that
    `root` was unpacked from.
    """

    root: Path
    layout: str
    utterances: tuple[Utterance, ...]
    problems: tuple[Problem, ...]
    source: Path
    speaker: str | None = None
    raw_rate: int | None = None
    question_file: Path | None = None
    choices: Choices = field(default_factory=Choices)
    readings: tuple[Reading, ...] = ()
    questions: tuple[Question, ...] = ()
    archive: Path | None = None

    @property
    def place(self) -> Path:
        """Where the user keeps it."""
        return self.archive or self.root

    @property
    def seconds(self) -> float:
        return sum(utterance.seconds for utterance in self.utterances)

    @property
    def speech_seconds(self) -> float:
        return sum(utterance.speech_seconds for utterance in self.utterances)

    def best_rate(self, limit: int = 24000) -> int:
        """The highest voice rate, up to `limit`, that three quarters of the speech supports."""
        supported = [(each.supported_rate, each.seconds) for each in self.utterances]
        needed = _SUPPORTING_SHARE * self.seconds
        return max(
            (
                rate
                for rate in VOICE_RATES
                if rate <= limit and sum(s for best, s in supported if best >= rate) >= needed
            ),
            default=VOICE_RATES[0],
        )
