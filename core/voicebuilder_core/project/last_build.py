"""What a finished build leaves behind, and the file that holds it."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.corpus.cleaning import CleaningPlan
from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance
from voicebuilder_core.hmm.utterances import Alignment
from voicebuilder_core.methods.clarity import Clarity
from voicebuilder_core.project.settings import AUTO_BASE, NO_BASE, BuildSettings
from voicebuilder_core.project.splits import Split
from voicebuilder_core.project.tuning import Tuning
from voicebuilder_core.storage.archive import read_archive, write_archive
from voicebuilder_core.text.user_lexicon import Lexicon
from voicebuilder_core.voice.clarity_advice import shortcoming, what_to_record
from voicebuilder_core.voice.migrations import VOICE_MIGRATIONS
from voicebuilder_core.voice.voice import Voice

BUILD_VERSION = 2


@dataclass(frozen=True)
class StageReport:
    """curves: the learning curves that the stage drew, by name."""

    seconds: float
    cached: bool
    curves: Mapping[str, tuple[float, ...]]


@dataclass(frozen=True)
class Recording:
    """level_db: of the file, before levelling. features: the key of its analysis in the cache."""

    text: str
    level_db: float
    features: str
    alignment: Alignment


@dataclass(frozen=True)
class Build:
    """A finished build. `recordings` are those of `split`, as the HMM aligns them.

    sources: `source_of` each recording that it was given, used or not, with the edits made.
    key: stands for all that it was made from, and for the cache as it left it.
    lexicon: the one that it learned with. The voice has the project's present one.
    bases: the names of the base voices that it learned from. clarity: of each method.
    cleaning: what was done to the recordings.
    """

    voice: Voice
    settings: BuildSettings
    split: Split
    recordings: Mapping[str, Recording]
    problems: tuple[Problem, ...]
    stages: Mapping[str, StageReport]
    f0_range_hz: tuple[float, float]
    mdl_factors: Mapping[str, float]
    sources: Mapping[str, str] = field(default_factory=dict)
    chosen_method: str = ""
    why_chosen: str = ""
    lexicon: Lexicon = field(default_factory=dict)
    key: str = ""
    bases: tuple[str, ...] = ()
    clarity: Mapping[str, Clarity] = field(default_factory=dict)
    cleaning: CleaningPlan = field(default_factory=CleaningPlan)

    def with_lexicon(self, lexicon: Lexicon) -> "Build":
        return replace(self, voice=replace(self.voice, lexicon=lexicon))

    def tuned(self, tuning: Tuning) -> "Build":
        chosen = self.chosen_method or self.voice.default_method
        return replace(self, voice=tuning.applied(self.voice, chosen=chosen))

    @property
    def frame_format(self) -> FrameFormat:
        return self.voice.frame_format

    @property
    def used(self) -> int:
        return len(self.split.training) + len(self.split.validation)

    @property
    def excluded(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.severity == "error")

    @property
    def clarity_warning(self) -> str:
        """Empty unless the voice, as it speaks by default, will be hard to understand."""
        own = self.clarity.get(self.voice.default_method)
        if own is None or own.is_clear:
            return ""
        sentences = [shortcoming("The voice", own)]
        clearest = max(self.clarity, key=lambda method: self.clarity[method].percent)
        if self.clarity[clearest].is_clear:
            sentences.append(f'Let it speak with the method "{clearest}", which is clear.')
        elif self.settings.base == NO_BASE:
            sentences.append(f'Build it with the base "{AUTO_BASE}", which needs no more speech.')
        return " ".join([*sentences, what_to_record(self.voice, own)])

    @property
    def held_out(self) -> tuple[str, ...]:
        """The recordings to measure on: the test split, or else the validation split."""
        return self.split.test or self.split.validation


def source_of(utterance: Utterance) -> str:
    """It changes with the sound, the text, the labelled phones, and on becoming a phrase."""
    phones = " ".join(utterance.labels.phones) if utterance.labels else ""
    said = f"{utterance.text}\n{phones}".encode(errors="surrogatepass")
    return f"{utterance.digest[:12]}{zlib.crc32(said):08x}" + ("p" if utterance.is_phrase else "")


def sources_of(corpus: Corpus) -> dict[str, str]:
    return {utterance.id: source_of(utterance) for utterance in corpus.utterances}


def read_build(path: Path) -> Build:
    def from_version_1(build: Any) -> Any:
        return {**build, "voice": VOICE_MIGRATIONS[1](build["voice"])}

    migrations = {1: from_version_1}
    return read_archive(path, Build, kind="build", version=BUILD_VERSION, migrations=migrations)


def write_build(path: Path, build: Build) -> None:
    write_archive(path, build, kind="build", version=BUILD_VERSION)
