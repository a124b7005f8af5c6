"""The analysis stage. Each recording is cached by itself, so that it is analysed only once."""

import contextlib
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.acoustics.analysis import analyse
from voicebuilder_core.acoustics.features import Features, FrameFormat
from voicebuilder_core.acoustics.pitch import (
    WIDEST_RANGE,
    PitchRange,
    estimate_pitch_range,
    track_f0,
)
from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.cleaning import survey_sample
from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.pipeline.cleaning import CleanedAudio
from voicebuilder_core.pipeline.dask_cluster import connect
from voicebuilder_core.project.cache import Cache, content_key
from voicebuilder_core.project.last_build import StageReport
from voicebuilder_core.project.settings import BuildSettings

_SENDERS = (4, 256)
_SURVEY_FORMAT = FrameFormat.for_rate(16000)


@dataclass(frozen=True)
class Analysis:
    """features and keys are by recording id; those that could not be read are in `problems`."""

    frame_format: FrameFormat
    pitch_range: PitchRange
    audio: CleanedAudio
    features: Mapping[str, Features]
    keys: Mapping[str, str]
    problems: tuple[Problem, ...]
    report: StageReport


def analyse_corpus(
    corpus: Corpus,
    test_ids: Collection[str],
    settings: BuildSettings,
    audio: CleanedAudio,
    cache: Cache,
    *,
    jobs: int | None = None,
    dask: str | None = None,
    task: Task = SILENT,
) -> Analysis:
    started = time.monotonic()
    own = replace(corpus, utterances=tuple(u for u in corpus.utterances if u.id not in test_ids))
    frame_format = FrameFormat.for_rate(own.best_rate(settings.highest_rate), order=settings.order)
    if settings.f0_range_hz:
        pitch_range = PitchRange(*settings.f0_range_hz)
    else:
        pitch_range = _survey_pitch(survey_sample(own.utterances), audio, cache, jobs, task)
    keys = {
        one.id: content_key(audio.key(one), frame_format, pitch_range) for one in corpus.utterances
    }

    features, problems, missing = {}, [], []
    for utterance in corpus.utterances:
        task.check()
        if (found := cache.get("analysis", keys[utterance.id], Features)) is not None:
            features[utterance.id] = found
        else:
            missing.append(utterance)

    def work(utterance: Utterance) -> Features | CorpusError:
        try:
            samples = audio.read(utterance, frame_format.rate)
        except CorpusError as error:
            return error
        if cluster:
            made = cluster.analyse(samples, frame_format, pitch_range, task)
        else:
            made = analyse(samples, frame_format, pitch_range=pitch_range)
        cache.put("analysis", keys[utterance.id], made)
        return made

    remainder = task.part(len(features) / len(keys), 1)
    remainder.report(0)
    with connect(dask) if dask and missing else contextlib.nullcontext() as cluster:
        if cluster:  # twice as many, so that no worker waits while audio is decoded and sent
            jobs = int(np.clip(2 * cluster.threads, *_SENDERS))
        results = list(ordered_map(work, missing, jobs=jobs, task=remainder))
    for result, utterance in zip(results, missing, strict=True):
        if isinstance(result, CorpusError):
            problems.append(Problem(utterance.id, "error", str(result)))
        else:
            features[utterance.id] = result
    audio.keep_only(corpus.utterances, frame_format.rate)
    report = StageReport(time.monotonic() - started, not missing, {})
    return Analysis(frame_format, pitch_range, audio, features, keys, tuple(problems), report)


def pitch_tracks(
    sample: Sequence[Utterance],
    read: Callable[[Utterance, int], Samples],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> list[Vector]:
    def track(utterance: Utterance) -> Vector | None:
        task.check()
        rate, hop = _SURVEY_FORMAT.rate, _SURVEY_FORMAT.hop
        try:
            samples = read(utterance, rate)
        except CorpusError:
            return None  # the analysis proper names it
        return track_f0(samples, rate=rate, hop=hop, pitch_range=WIDEST_RANGE)

    sample = sorted(sample, key=lambda utterance: utterance.path)  # a chapter is decoded only once
    return [track for track in ordered_map(track, sample, jobs=jobs) if track is not None]


def _survey_pitch(
    sample: Sequence[Utterance], audio: CleanedAudio, cache: Cache, jobs: int | None, task: Task
) -> PitchRange:
    key = content_key([audio.key(utterance) for utterance in sample])
    if found := cache.get("pitch", key, PitchRange):
        return found
    tracks = pitch_tracks(sample, audio.read, jobs=jobs, task=task)
    pitch_range = estimate_pitch_range(tracks) if tracks else WIDEST_RANGE
    cache.put("pitch", key, pitch_range)
    return pitch_range
