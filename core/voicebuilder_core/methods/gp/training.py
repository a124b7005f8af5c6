"""Training the five processes of the paper's figure 1 from aligned recordings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from voicebuilder_core.arrays import Frames, Indices, Mask, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.hmm.observations import tracks
from voicebuilder_core.hmm.utterances import STATES, Aligned, is_speech, speech_frames, whole_frames
from voicebuilder_core.hmm.variances import measure_global_variance
from voicebuilder_core.methods.gp.contour import Predictions
from voicebuilder_core.methods.gp.events import Events, Points
from voicebuilder_core.methods.gp.kernel import Kernel
from voicebuilder_core.methods.gp.learning import first_kernel, learn_kernel
from voicebuilder_core.methods.gp.pic import fit_classification, fit_regression
from voicebuilder_core.methods.gp.processes import (
    OUTPUTS,
    VOICING,
    Processes,
    ProcessOutput,
    frame_points,
    parts_of_states,
    phone_points,
    prior_means,
)
from voicebuilder_core.methods.material import Material
from voicebuilder_core.methods.trajectory.pitch import pitch_offsets
from voicebuilder_core.text.phones import PhoneSet

_STRIDE = 3  # neighbouring frames say nearly the same, so every third is enough
_MOST_POINTS = 300_000  # from 75 minutes on frames are taken more thinly, which bounds the size
_POINTS_PER_PSEUDO_POINT = 8
_KEPT_VARIANCE = 0.99
_TRIM_POINTS = 4000
_LEARNING_SHARE = 0.45  # of the time
_LOG_ODDS_VARIANCE = 12.0  # of the classifier's process, for each unit of the labels' variance


@dataclass(frozen=True)
class Sizes:
    """tree: the HMM's stream whose trees make the blocks. share: of the training's time.

    parts: how many pieces of a phone have blocks of their own. The start of a phone depends on
    other contexts than its end, and a block of one piece holds more examples of that piece.
    """

    tree: str
    pseudo_points: int
    block: int
    share: float
    stride: int = 1
    parts: int = 1


SIZES = {
    DURATION: Sizes(DURATION, 512, 1024, 0.08),
    VOICING: Sizes("spectrum", 128, 300, 0.25, parts=3),
    "f0": Sizes("f0", 1024, 512, 0.27, parts=5),
    "spectrum": Sizes("spectrum", 512, 1024, 0.3, parts=5),
    "aperiodicity": Sizes("spectrum", 128, 256, 0.1, stride=3, parts=3),
}


@dataclass(frozen=True)
class _Examples:
    """targets, used: for each of `points`."""

    points: Points
    targets: Frames
    used: Mask


class _Learned(NamedTuple):
    """targets: for each row of each block in turn, less `centre` and over `scale`."""

    tree: Forest
    blocks: list[Indices]
    kernel: Kernel
    targets: Frames
    centre: Vector
    scale: Vector


def gp_global_variance(
    processes: Processes, hmm: AcousticModel, material: Material, *, jobs: int | None, task: Task
) -> dict[str, GlobalVariance]:
    """A process partly remembers its training sentences, and would say them with too much variance.

    So it says unheard or validation sentences. No recording of those is used.
    """

    def speak(contexts: Indices) -> dict[str, Frames]:
        durations = whole_frames(processes.durations(hmm, contexts))
        predictions = Predictions(processes, hmm, contexts, durations)
        speech = speech_frames(contexts, durations)
        whole = slice(0, len(speech))
        return {
            "spectrum": predictions.mean("spectrum", whole)[speech],
            "f0": predictions.mean("f0", whole)[speech & predictions.voiced(whole)],
        }

    recorded = material.validation or material.training
    sentences = material.unheard or [one.alignment.contexts for one in recorded]
    return measure_global_variance(hmm, speak, sentences, material.training, jobs=jobs, task=task)


def train_processes(
    hmm: AcousticModel,
    utterances: Sequence[Aligned],
    phone_set: PhoneSet,
    *,
    frame_seconds: float,
    outputs: Sequence[str] = OUTPUTS,
    interactions: bool = True,
    prior_weight: float = 0.0,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Processes:
    """Without `interactions` the kernel is the paper's alone."""
    events = Events.of(phone_set)
    contexts = np.concatenate([one.alignment.contexts for one in utterances])
    examples = _examples(hmm, utterances, events, frame_seconds, prior_weight, task)
    start = first_kernel(events, interactions=interactions)

    # Learning a kernel is a chain of steps, so the cores share the outputs. Fitting shares blocks.
    reached = dict.fromkeys(outputs, 0.0)

    def learn(name: str) -> _Learned:
        def report(fraction: float) -> None:
            reached[name] = fraction
            task.report(_LEARNING_SHARE * sum(reached.values()) / len(reached))

        return _learn(name, examples[name], hmm, contexts, start, report)

    by_cost = sorted(outputs, key=lambda name: -SIZES[name].share)
    results = ordered_map(learn, by_cost, jobs=jobs)
    learned = dict(zip(by_cost, list(results), strict=True))
    trained, done, fitting = {}, 0.0, task.part(_LEARNING_SHARE, 1)
    for name in outputs:
        share = SIZES[name].share / sum(SIZES[output].share for output in outputs)
        part = fitting.part(done, done + share)
        trained[name] = _fit(name, examples[name].points, learned[name], jobs, part)
        done += share
    frames, phones = examples["spectrum"].points, examples[DURATION].points
    return Processes(events, frames, phones, trained, frame_seconds, prior_weight)


def _examples(
    hmm: AcousticModel,
    utterances: Sequence[Aligned],
    events: Events,
    frame_seconds: float,
    prior_weight: float,
    task: Task,
) -> dict[str, _Examples]:
    frames, phones, chosen = [], [], []
    stride = max(_STRIDE, -(-sum(len(one.features) for one in utterances) // _MOST_POINTS))
    for number, one in enumerate(utterances):
        task.check()
        alignment = one.alignment
        chosen.append(np.arange(number % stride, len(one.features), stride))
        frames.append(
            frame_points(
                events, alignment.contexts, alignment.state_durations, chosen[-1], frame_seconds
            )
        )
        phones.append(phone_points(events, alignment.contexts))
    points = Points.join(frames)
    streams = [_less_prior(hmm, one, prior_weight) for one in utterances]
    examples = {}
    for name in streams[0]:
        values, active = (
            np.concatenate(
                [own[name][part][rows] for own, rows in zip(streams, chosen, strict=True)]
            )
            for part in (0, 1)
        )
        examples[name] = _Examples(points, values, active)
    f0 = examples["f0"]
    examples["f0"] = replace(
        f0, targets=f0.targets - pitch_offsets(hmm, utterances)[points.recording, None]
    )
    examples[VOICING] = _Examples(
        points, f0.used[:, None].astype(float), np.ones(len(points), bool)
    )
    lengths = np.concatenate([one.alignment.state_durations.sum(axis=1) for one in utterances])
    speech = np.concatenate([is_speech(one.alignment.contexts) for one in utterances])
    examples[DURATION] = _Examples(Points.join(phones), lengths[:, None].astype(float), speech)
    return examples


def _less_prior(hmm: AcousticModel, one: Aligned, weight: float) -> dict[str, tuple[Frames, Mask]]:
    """Each stream's values less `weight` times the HMM's, and the frames that have any."""
    streams = tracks(one.features)
    if not weight:
        return streams
    means = prior_means(hmm, one.alignment.contexts, one.alignment.state_durations)
    return {name: (own - weight * means[name], used) for name, (own, used) in streams.items()}


def _learn(
    name: str,
    examples: _Examples,
    hmm: AcousticModel,
    contexts: Indices,
    kernel: Kernel,
    report: Callable[[float], None],
) -> _Learned:
    sizes, points = SIZES[name], examples.points
    # With nothing voiced, F0 and aperiodicity are never asked for, and any data will do.
    rows = np.flatnonzero(examples.used | ~examples.used.any())[:: sizes.stride]
    forest, trees, blocks = hmm.streams[sizes.tree].forest, [], []
    part_of_row = parts_of_states(sizes.parts)[points.states(STATES)[rows]]
    for part in range(sizes.parts):
        tree = forest.tree(int((part + 0.5) * len(forest.roots) / sizes.parts))
        tree, own = _blocks(tree, hmm, contexts, points, rows[part_of_row == part], sizes.block)
        trees.append(tree)
        blocks += own
    tree = Forest.join(trees)
    rows = np.concatenate(blocks)
    values = examples.targets[rows].astype(float)
    centre, scale = values.mean(axis=0), _scale(name, values)
    targets = (values - centre) / scale

    kernel = learn_kernel(kernel, points, blocks, targets, report=report)
    kernel = kernel.trimmed(points, rows[:: -(-len(rows) // _TRIM_POINTS)], share=_KEPT_VARIANCE)
    return _Learned(tree, blocks, kernel, targets, centre, scale)


def _fit(
    name: str, points: Points, learned: _Learned, jobs: int | None, task: Task
) -> ProcessOutput:
    tree, blocks, kernel, targets, centre, scale = learned
    rows = np.concatenate(blocks)
    count = min(SIZES[name].pseudo_points, -(-len(rows) // _POINTS_PER_PSEUDO_POINT))
    pseudo_rows = rows[np.linspace(0, len(rows) - 1, count).astype(int)]
    if name == VOICING:
        process = fit_classification(
            _for_log_odds(kernel),
            points,
            blocks,
            centre[0] + scale[0] * targets[:, 0] > 0.5,
            pseudo_rows,
            jobs=jobs,
            task=task,
        )
        return ProcessOutput(tree, process, np.zeros(1), np.ones(1))
    stored_as = np.float16 if name == "spectrum" else np.float32  # its weights are the bulk
    process = fit_regression(
        kernel, points, blocks, targets, pseudo_rows, stored_as=stored_as, jobs=jobs, task=task
    )
    return ProcessOutput(
        tree, process if name == "f0" else replace(process, spread=None), centre, scale
    )


def _scale(name: str, values: Frames) -> Frames:
    """Gives the columns a total variance of 1, in the proportions that the distortion has."""
    spread = values.std(axis=0) + 1e-6
    weights = np.ones(len(spread))
    if name == "spectrum":  # the level would outweigh the shape
        weights[0] = spread[1:4].mean() / spread[0]
    return np.linalg.norm(weights * spread) / weights


def _for_log_odds(kernel: Kernel) -> Kernel:
    """The classifier takes the kernel that regression on the labels learns, at a larger scale."""
    scaled = {
        name: _LOG_ODDS_VARIANCE * getattr(kernel, name)
        for name in ("additive", "product", "drift", "offset")
    }
    return replace(kernel, **scaled)


def _blocks(
    tree: Forest, hmm: AcousticModel, contexts: Indices, points: Points, rows: Indices, largest: int
) -> tuple[Forest, list[Indices]]:
    """Cut the tree where its nodes have at most `largest` points. A larger leaf is thinned out."""
    counts = np.bincount(
        tree.leaves(contexts, hmm.answers)[points.phone[rows], 0], minlength=len(tree.leaf_nodes)
    )
    tree, _ = tree.pruned(
        (tree.node_statistics(counts[:, None])[:, 0] > largest) & (tree.question != LEAF)
    )
    block_of_row = tree.leaves(contexts, hmm.answers)[points.phone[rows], 0]
    ends = np.cumsum(np.bincount(block_of_row, minlength=len(tree.leaf_nodes)))
    blocks = np.split(rows[np.argsort(block_of_row, kind="stable")], ends[:-1])
    return tree, [
        own[np.linspace(0, len(own) - 1, largest).astype(int)] if len(own) > largest else own
        for own in blocks
    ]
