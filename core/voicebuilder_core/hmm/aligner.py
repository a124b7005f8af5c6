"""From audio and text alone to aligned phones, with context-independent models.

The models start flat, or from a base voice's sketch of each phone. They are first trained as plain
HMMs, which can search a whole utterance cheaply. Once the words are placed they become semi-Markov,
and choose pauses and pronunciations.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.gaussians import Gaussians, Layout, add_rows
from voicebuilder_core.hmm.lattice import Durations, Lattice, Posterior
from voicebuilder_core.hmm.observations import Observed, duration_layout, duration_statistics
from voicebuilder_core.hmm.utterances import STATES, Alignment, Transcribed
from voicebuilder_core.hmm.word_graph import WordGraph
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Pronunciation, Sentence

Estimation = Literal["baum-welch", "viterbi"]

_COEFFICIENTS = 13  # the outline of the spectrum tells phones apart; its detail only adds noise
_LAYOUT = Layout(1, _COEFFICIENTS)
_DURATION_LAYOUT = duration_layout(1)
_PRIOR_VISITS = 1.0
# Scores are scaled by these in the first passes (deterministic annealing), so that the models
# do not commit to their first guess.
_ANNEALING = (0.1, 0.2, 0.3, 0.5, 1.0, 1.0, 1.0)
# A phone's states first share one Gaussian. Left free from the start, they settle with each phone
# holding the beginning of the next, about 10 ms late. Dynamic features pull the same way, and
# are not used.
_SHARED_STATE_PASSES = 5
_SKETCH_ANNEALING = (0.3, 0.5, 1.0)
_SKETCH_VISITS = 3.0  # what a sketch of a state is worth
_FLAT_START_FRAMES = 100_000
_SEMI_MARKOV_PASSES = 2
_WORD_MARGIN_FRAMES = 20
_SHORTEST_PAUSE_FRAMES = 10  # anything shorter is the closure of a stop, or a glottal catch
_KEPT_SILENCE_FRAMES = 60
_SPEECH_RANGE = 4.0  # of c0, below the loud frames: 35 dB


@dataclass(frozen=True)
class Monophones:
    """A row for each state of each phone."""

    spectrum: Gaussians
    duration: Gaussians


@dataclass(frozen=True)
class Sketch:
    """Another speaker's mean mel-cepstrum for each state, and the frames and visits it is from."""

    means: Array
    frames: Vector
    visits: Vector


@dataclass(frozen=True)
class Found:
    """An alignment, and which pronunciation of each word was heard."""

    alignment: Alignment
    variants: tuple[int, ...]


def spoken_part(features: Features) -> slice:
    """The frames that remain when long silence is cut from both ends."""
    level = features.mel_cepstrum[:, 0]
    loud = np.flatnonzero(level >= np.percentile(level, 98) - _SPEECH_RANGE)
    first = max(0, int(loud[0]) - _KEPT_SILENCE_FRAMES)
    return slice(first, min(len(level), int(loud[-1]) + 1 + _KEPT_SILENCE_FRAMES))


class _Search:
    """One recording, and where its states are looked for."""

    def __init__(self, recording: Transcribed, phone_set: PhoneSet, *, plain: bool = False):
        self.recording = recording
        self.part = spoken_part(recording.features)
        self.frames = self.part.stop - self.part.start
        self.words = WordGraph.of(recording.sentence, phone_set, plain=plain)
        self.windows = self.words.wide_windows(self.frames)
        self.placed = False

    def observed(self) -> Observed:
        static = self.recording.features.mel_cepstrum[self.part, :_COEFFICIENTS]
        return Observed(
            np.ascontiguousarray(static[:, None]), np.ones((self.frames, 1), np.float32)
        )

    def lattice(self, observed: Observed, models: Monophones, *, scale: float = 1.0) -> Lattice:
        rows = self.words.models
        scores = np.zeros(self.windows.offsets[-1])
        observed.add_scores(scores, models.spectrum[rows], self.windows)
        means, variances = models.duration.means[rows, 0, 0], models.duration.variances[rows, 0, 0]
        durations = (
            Durations.gaussian(means, variances) if self.placed else Durations.geometric(means)
        )
        return Lattice(self.words.graph, self.windows, durations, scale * scores)

    def best_lengths(self, models: Monophones) -> Indices | None:
        best = self.lattice(self.observed(), models).viterbi()
        return None if best is None else best.duration_moments[:, 1].astype(np.int64)

    def narrow(self, models: Monophones) -> bool:
        """Place the words, and from now on look only near them. False if they do not fit."""
        lengths = self.best_lengths(models)
        if lengths is not None:
            slot_frames = self.words.slot_frames(lengths)
            self.windows = self.words.windows(slot_frames, margin=_WORD_MARGIN_FRAMES)
            self.placed = True
        return lengths is not None


def expectation(estimation: Estimation) -> Callable[[Lattice], Posterior | None]:
    return Lattice.viterbi if estimation == "viterbi" else Lattice.forward_backward


def train_monophones(
    recordings: Sequence[Transcribed],
    phone_set: PhoneSet,
    *,
    sketch: Sketch | None = None,
    estimation: Estimation = "baum-welch",
    jobs: int | None = None,
    task: Task = SILENT,
) -> Monophones:
    shortest = sorted(recordings, key=lambda recording: len(recording.features))
    count = np.searchsorted(np.cumsum([len(r.features) for r in shortest]), _FLAT_START_FRAMES) + 1
    searches = [_Search(recording, phone_set, plain=True) for recording in shortest[:count]]
    models = _flat_start(searches, len(phone_set.names))
    prior = _sketched(models, sketch, searches) if sketch else None
    models, annealing = (prior, _SKETCH_ANNEALING) if prior else (models, _ANNEALING)
    parts = task.part(0, 0.3).parts(len(annealing))
    for number, (scale, part) in enumerate(zip(annealing, parts, strict=True)):
        shared = prior is None and number < _SHARED_STATE_PASSES
        # From a flat start all paths are equal, and the best of them means nothing.
        models = _reestimate(
            searches, models, prior, "baum-welch", jobs, part, scale=scale, shared=shared
        )

    searches = [_Search(recording, phone_set) for recording in recordings]
    fits = ordered_map(lambda s: s.narrow(models), searches, jobs=jobs, task=task.part(0.3, 0.45))
    searches = [search for search, fit in zip(searches, list(fits), strict=True) if fit]
    for part in task.part(0.45, 1).parts(_SEMI_MARKOV_PASSES):
        models = _reestimate(searches, models, prior, estimation, jobs, part)
    return models


def align_words(recording: Transcribed, models: Monophones, phone_set: PhoneSet) -> Found | None:
    """None if the recording is too short for its text."""
    search = _Search(recording, phone_set)
    lengths = search.best_lengths(models) if search.narrow(models) else None
    if lengths is None:
        return None
    words, durations = search.words, lengths.reshape(-1, STATES)
    slot_frames = words.slot_frames(lengths)
    taken = durations[:, 0] > 0
    inner_pause = (words.slots % 2 == 0) & (words.slots > 0) & (words.slots < words.slots[-1])
    for short in np.flatnonzero(
        taken & inner_pause & (slot_frames[words.slots] < _SHORTEST_PAUSE_FRAMES)
    ):
        taken[short] = False
        durations[short + np.argmax(taken[short:]), 0] += durations[short].sum()
    variants = np.zeros(len(slot_frames), dtype=int)
    variants[words.slots[taken]] = words.variants[taken]
    pauses = slot_frames[2::2] >= _SHORTEST_PAUSE_FRAMES
    pauses[-1] = True
    spoken = recording.sentence.as_spoken(variants[1::2].tolist(), pauses.tolist())
    # A recording may start or end in mid-speech, and then has no frames for that pause.
    heard = slice(0 if slot_frames[0] else 1, None if slot_frames[-1] else -1)
    alignment = Alignment(
        recording.id,
        search.part.start,
        tuple(word.text for word in spoken.words),
        np.array([word for _, word in spoken.phones()])[heard],
        contexts(spoken, phone_set)[heard],
        durations[taken],
    )
    return Found(alignment, tuple(variants[1::2].tolist()))


def usual_pronunciations(heard: Sequence[tuple[Sentence, Found]]) -> Mapping[str, Pronunciation]:
    """The words that this speaker mostly says otherwise than the lexicon's first entry."""
    counts: defaultdict[str, Counter[Pronunciation]] = defaultdict(Counter)
    listed: dict[str, Pronunciation] = {}
    for sentence, found in heard:
        for word, variant in zip(sentence.words, found.variants, strict=True):
            if not word.by_context:
                counts[word.text][word.pronunciations[variant]] += 1
                listed[word.text] = word.pronunciations[0]
    usual = {}
    for text, tally in sorted(counts.items()):
        pronunciation, count = tally.most_common(1)[0]
        if count >= tally[listed[text]] + 2:
            usual[text] = pronunciation
    return usual


def _flat_start(searches: Sequence[_Search], phones: int) -> Monophones:
    """Every state gets the Gaussian of all frames, but the pause gets that of the quietest."""
    frames = np.concatenate([search.observed().values for search in searches])
    quiet = frames[frames[:, 0, 0] <= np.percentile(frames[:, 0, 0], 10)]
    means = np.stack([part.mean(axis=0, dtype=float) for part in (quiet, frames)])
    variances = np.stack([part.var(axis=0, dtype=float) for part in (quiet, frames)])
    rows = (np.arange(phones * STATES) >= STATES).astype(int)
    spectrum = Gaussians(means, variances + _LAYOUT.least_variance, np.ones(2))
    duration = Gaussians(np.array([[[8.0]], [[3.0]]]), np.array([[[64.0]], [[9.0]]]), np.ones(2))
    return Monophones(spectrum[rows], duration[rows])


def _sketched(flat: Monophones, sketch: Sketch, searches: Sequence[_Search]) -> Monophones:
    """The flat start, with the sketch's phones moved to where this speaker's speech lies."""
    frames = np.concatenate([search.observed().values[:, 0] for search in searches])
    speech = frames[frames[:, 0] >= np.percentile(frames[:, 0], 98) - _SPEECH_RANGE]
    known = np.flatnonzero(sketch.visits[STATES:]) + STATES
    outlines, weights = sketch.means[known, :_COEFFICIENTS], sketch.frames[known]
    loud = outlines[:, 0] >= outlines[:, 0].max() - _SPEECH_RANGE
    shift = speech.mean(axis=0) - np.average(outlines[loud], axis=0, weights=weights[loud])
    spectra, lengths = flat.spectrum.means.copy(), flat.duration.means.copy()
    spectra[known, 0] = outlines + shift
    lengths[known, 0, 0] = weights / sketch.visits[known]
    return Monophones(replace(flat.spectrum, means=spectra), replace(flat.duration, means=lengths))


def _reestimate(
    searches: Sequence[_Search],
    models: Monophones,
    prior: Monophones | None,
    estimation: Estimation,
    jobs: int | None,
    task: Task,
    *,
    scale: float = 1.0,
    shared: bool = False,
) -> Monophones:
    def expect(search: _Search) -> tuple[Posterior, Array] | None:
        observed = search.observed()
        posterior = expectation(estimation)(search.lattice(observed, models, scale=scale))
        if posterior is None:
            return None
        return posterior, observed.statistics(posterior, search.windows)

    spectrum = np.zeros((len(models.spectrum), _LAYOUT.width))
    duration = np.zeros((len(models.spectrum), _DURATION_LAYOUT.width))
    log_likelihood, frames = 0.0, 0
    results = ordered_map(expect, searches, jobs=jobs, task=task)
    for result, search in zip(results, searches, strict=True):
        if result is not None:
            posterior, statistics = result
            add_rows(spectrum, search.words.models, statistics)
            add_rows(duration, search.words.models, duration_statistics(posterior, 1))
            log_likelihood += posterior.log_likelihood
            frames += search.frames
    if frames == 0:
        return models
    task.point("training", log_likelihood / frames / scale)
    if shared:
        spectrum, duration = (
            np.repeat(rows.reshape(-1, STATES, rows.shape[1]).sum(axis=1), STATES, axis=0)
            for rows in (spectrum, duration)
        )
    return Monophones(
        _estimate(spectrum, _LAYOUT, prior.spectrum if prior else None),
        _estimate(duration, _DURATION_LAYOUT, prior.duration if prior else None),
    )


def _estimate(statistics: Array, layout: Layout, sketched: Gaussians | None) -> Gaussians:
    pooled = layout.pooled(statistics[STATES:])
    prior, visits = (pooled, _PRIOR_VISITS) if sketched is None else (sketched, _SKETCH_VISITS)
    floor = layout.variance_floor(pooled)
    return layout.estimate(statistics, prior=prior, prior_visits=visits, floor=floor)
