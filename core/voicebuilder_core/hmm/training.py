"""Context-dependent training: cluster, re-estimate, cluster again, re-estimate."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.arrays import Array
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import DURATION, MARGIN_FRAMES, AcousticModel, StreamModel
from voicebuilder_core.hmm.aligner import Estimation, expectation
from voicebuilder_core.hmm.forest import Answers
from voicebuilder_core.hmm.gaussians import Layout
from voicebuilder_core.hmm.lattice import path_posterior
from voicebuilder_core.hmm.lessons import Lessons
from voicebuilder_core.hmm.observations import duration_layout, duration_statistics, observe
from voicebuilder_core.hmm.tying import PhoneStatistics, shortfall_of, tie, variance_floor
from voicebuilder_core.hmm.utterances import STATES, Aligned, Alignment
from voicebuilder_core.text.questions import Question

_PASSES = 2  # of re-estimation after each clustering
# The first trees only serve to improve the alignment, so their size is not searched for.
_FIRST_MDL_FACTOR = 2.0


@dataclass(frozen=True)
class TrainedModel:
    """mdl_factors: for each stream, the weight of the description length that sized its trees."""

    model: AcousticModel
    mdl_factors: Mapping[str, float]


@dataclass(frozen=True)
class _Expectation:
    alignment: Alignment
    log_likelihood: float
    statistics: Mapping[str, Array]


class _Pool:
    """Utterances, and the statistics of each of their phones under the latest model.

    Those of `lessons` follow. Their states are known, so they never change.
    """

    def __init__(
        self, utterances: Sequence[Aligned], name: str, lessons: Lessons | None = None
    ) -> None:
        self._utterances, self._name = list(utterances), name
        everything = [*utterances, *(lessons.utterances if lessons else ())]
        contexts = np.concatenate([utterance.alignment.contexts for utterance in everything])
        shapes = _expect(utterances[0], None, "viterbi").statistics
        streams = {
            stream: np.zeros((len(contexts), *rows.shape[1:]), np.float32)
            for stream, rows in shapes.items()
        }
        self.statistics = PhoneStatistics(contexts, streams)

    def take(
        self, lessons: Lessons, layouts: Mapping[str, Layout], jobs: int | None, task: Task
    ) -> None:
        phones = sum(len(utterance.alignment.contexts) for utterance in self._utterances)
        for result in ordered_map(
            lambda one: _expect(one, None, "viterbi"), lessons.utterances, jobs=jobs, task=task
        ):
            for stream, rows in result.statistics.items():
                layouts[stream].add_scatter(rows, lessons.scatter[stream])
                self.statistics.streams[stream][phones : phones + len(rows)] = rows
            phones += len(result.alignment.contexts)

    def update(
        self, model: AcousticModel | None, estimation: Estimation, jobs: int | None, task: Task
    ) -> None:
        """The E step. Without a model, the alignments are taken as they stand."""
        results: Iterator[_Expectation] = ordered_map(
            lambda u: _expect(u, model, estimation), tuple(self._utterances), jobs=jobs, task=task
        )
        phones, log_likelihood = 0, 0.0
        for number, result in enumerate(results):
            self._utterances[number] = replace(self._utterances[number], alignment=result.alignment)
            for stream, rows in result.statistics.items():
                self.statistics.streams[stream][phones : phones + len(rows)] = rows
            phones += len(result.alignment.contexts)
            log_likelihood += result.log_likelihood
        if model is not None:
            task.point(self._name, log_likelihood / sum(len(u.features) for u in self._utterances))


def train_model(
    training: Sequence[Aligned],
    validation: Sequence[Aligned],
    questions: tuple[Question, ...],
    *,
    lessons: Lessons | None = None,
    estimation: Estimation = "baum-welch",
    mdl_factor: float | None = None,
    jobs: int | None = None,
    task: Task = SILENT,
) -> TrainedModel:
    """`validation`, which may be empty, sizes the trees unless `mdl_factor` does."""
    seen = _Pool(training, "training", lessons)
    unseen = _Pool(validation, "validation") if validation else None
    layouts = {name: stream.layout for name, stream in observe(training[0].features).items()}
    layouts[DURATION] = duration_layout(STATES)
    answers = Answers.of(questions)

    def expect(model: AcousticModel | None, part: Task) -> None:
        seen.update(model, estimation, jobs, part.part(0, 0.95))
        if unseen:
            unseen.update(model, estimation, jobs, part.part(0.95, 1))

    def maximise() -> AcousticModel:
        streams = {}
        for name, tying in tyings.items():
            forest, statistics = tying.forest, seen.statistics
            gaussians = forest.node_gaussians(
                forest.leaf_statistics(statistics.contexts, statistics.streams[name], answers),
                layouts[name],
                prior_visits=tying.prior_visits,
                floor=variance_floor(statistics, name, layouts[name]),
            )
            streams[name] = StreamModel(forest, gaussians[forest.leaf_nodes].astype(np.float32))
        return AcousticModel(questions, streams)

    expect(None, task.part(0, 0.05))
    rounds = [(_FIRST_MDL_FACTOR, task.part(0.05, 0.45)), (mdl_factor, task.part(0.45, 1))]
    if lessons:  # the base has aligned the states in context, which is all that first trees do
        seen.take(lessons, layouts, jobs, task.part(0.05, 0.2))
        rounds = [(mdl_factor, task.part(0.2, 1))]
    for factor, part in rounds:
        tyings = tie(
            seen.statistics,
            unseen.statistics if unseen else None,
            layouts,
            answers,
            mdl_factor=factor,
            shortfall=shortfall_of(training),
            jobs=jobs,
            task=part.part(0, 0.5),
        )
        for one_pass in part.part(0.5, 1).parts(_PASSES):
            expect(maximise(), one_pass)
    return TrainedModel(maximise(), {name: tying.mdl_factor for name, tying in tyings.items()})


def _expect(
    utterance: Aligned, model: AcousticModel | None, estimation: Estimation
) -> _Expectation:
    alignment, observed = utterance.alignment, observe(utterance.features)
    windows = alignment.windows(MARGIN_FRAMES)
    posterior = None
    if model is not None:
        posterior = expectation(estimation)(model.lattice(alignment.contexts, observed, windows))
    if posterior is None:
        posterior = path_posterior(alignment.state_durations.ravel(), windows)
    statistics = {
        name: stream.statistics(posterior, windows).reshape(len(alignment.contexts), STATES, -1)
        for name, stream in observed.items()
    }
    statistics[DURATION] = duration_statistics(posterior, STATES)[:, None]
    return _Expectation(alignment.moved_to(posterior), posterior.log_likelihood, statistics)
