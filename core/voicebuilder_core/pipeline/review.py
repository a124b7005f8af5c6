"""What a build would make of a corpus, found without building."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.acoustics.pitch import PitchRange, estimate_pitch_range
from voicebuilder_core.arrays import Vector
from voicebuilder_core.corpus.checks.advice import Concern, Verdict, is_it_enough, ranked
from voicebuilder_core.corpus.checks.amounts import sentence_count
from voicebuilder_core.corpus.checks.coverage import Candidates, Coverage
from voicebuilder_core.corpus.cleaning import CleaningPlan
from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.pipeline.analysis import pitch_tracks
from voicebuilder_core.pipeline.screening import Screened
from voicebuilder_core.project.last_build import Build, source_of
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.sentence import Sentence


@dataclass(frozen=True)
class Review:
    """usable: what is left once the last build's findings are taken into account too."""

    usable: tuple[Utterance, ...]
    left_out: int
    concerns: tuple[Concern, ...]
    coverage: Coverage
    verdict: Verdict

    @property
    def seconds(self) -> float:
        """Of speech, without silence."""
        return sum(utterance.speech_seconds for utterance in self.usable)


def review(screened: Screened, build: Build | None) -> Review:
    corpus = screened.corpus
    late = _still_flagged(corpus, build) if build else []
    problems = [*corpus.problems, *late]
    left_out = {problem.id for problem in problems if problem.severity == "error"}
    flagged = {problem.id for problem in late if problem.severity == "error"}
    usable = tuple(utterance for utterance in corpus.utterances if utterance.id not in flagged)
    sentences = [screened.sentences[utterance.id] for utterance in usable]
    coverage = Coverage.of(sentences, screened.phone_set.names)
    if screened.spelling is None:  # or the script would be read with other phones
        examples = {
            **Coverage.of(_script(screened.language).values()).examples,
            **coverage.examples,
        }
        coverage = replace(coverage, examples=examples)
    seconds = sum(utterance.speech_seconds for utterance in usable)
    return Review(
        usable,
        len(left_out),
        tuple(ranked(problems, len(usable) + len(left_out))),
        coverage,
        is_it_enough(sentence_count(sentences), seconds, coverage),
    )


def _still_flagged(corpus: Corpus, build: Build) -> list[Problem]:
    """What only a build finds, in recordings whose sound and text are as they were then."""
    same = {u.id for u in corpus.utterances if build.sources.get(u.id) == source_of(u)}
    known = set(corpus.problems)
    return [problem for problem in build.problems if problem.id in same and problem not in known]


def sentences_to_record(coverage: Coverage, language: str, count: int) -> list[str]:
    """Those of the built-in script that add most. There are none for most languages."""
    script = _script(language)
    prompts = list(script)
    return [prompts[number] for number in Candidates(script.values()).best(coverage, count)]


@functools.lru_cache(maxsize=1)
def _script(language: str) -> Mapping[str, Sentence]:
    if (script := built_in_script(language)) is None:
        return {}
    return dict(zip(script.prompts, map(front_end(language).read, script.prompts), strict=True))


@dataclass(frozen=True)
class PitchSurvey:
    """f0_hz: of every voiced frame. estimate: the range that a build would choose."""

    f0_hz: Vector
    estimate: PitchRange

    def share_outside(self, pitch_range: PitchRange) -> float:
        outside = (self.f0_hz < pitch_range.floor_hz) | (self.f0_hz > pitch_range.ceiling_hz)
        return float(outside.mean()) if len(outside) else 0.0


def survey_pitch(
    sample: Sequence[Utterance], cleaning: CleaningPlan, *, task: Task = SILENT
) -> PitchSurvey:
    tracks = pitch_tracks(sample, cleaning.audio, task=task) or [np.zeros(0)]
    return PitchSurvey(np.concatenate([t[t > 0] for t in tracks]), estimate_pitch_range(tracks))


def worst_by_recording(concerns: Sequence[Concern]) -> Mapping[str, tuple[Concern, Problem]]:
    """What leaves it out, or else its most harmful problem."""
    pairs = [(concern, problem) for concern in concerns for problem in concern.problems]
    pairs.sort(key=lambda pair: pair[1].severity != "error")
    return {problem.id: (concern, problem) for concern, problem in reversed(pairs)}
