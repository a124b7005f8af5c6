"""Utterances under a trajectory HMM: their likelihood, and their best state sequences."""

from dataclasses import replace

import numpy as np

from voicebuilder_core.arrays import Array
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.gaussians import log_presence
from voicebuilder_core.hmm.lattice import Windows
from voicebuilder_core.hmm.observations import STREAMS, tracks
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.methods.trajectory.likelihood import StreamFrames
from voicebuilder_core.methods.trajectory.search import DELAY, Track, delayed_decision_viterbi

_MARGIN_FRAMES = 6  # how far one search may move a state's edges


def stretch(model: AcousticModel, utterance: Aligned, stream: str) -> StreamFrames:
    alignment = utterance.alignment
    leaves = np.repeat(model.leaves(stream, alignment.contexts), alignment.state_durations.ravel())
    return StreamFrames.of(*tracks(utterance.features)[stream], leaves)


def joint_log_likelihood(model: AcousticModel, utterance: Aligned) -> float:
    """log P(c, q): of all streams, the voicing and the state durations, for the given alignment."""
    contexts, lengths = utterance.alignment.contexts, utterance.alignment.state_durations.ravel()
    states = np.repeat(np.arange(len(lengths)), lengths)
    total = _voicing(model, utterance)[states, utterance.features.voiced.astype(int)].sum()
    total += model.durations(contexts).log_probability(lengths).sum()
    for name in STREAMS:
        gaussians = model.gaussians(name, contexts).astype(float)
        own = StreamFrames.of(*tracks(utterance.features)[name], states)
        factor = own.factor(1 / gaussians.variances)
        total += own.log_likelihood(
            factor, own.mean(factor, gaussians.means / gaussians.variances)
        ).sum()
    return float(total)


def search(
    model: AcousticModel, utterance: Aligned, *, delay: int = DELAY
) -> tuple[Aligned, float]:
    """The delayed-decision search's alignment, near the given one, and its log P(c, q)."""
    alignment, frames = utterance.alignment, len(utterance.features)
    edges = np.concatenate([[0], np.cumsum(alignment.state_durations)])
    states = np.arange(len(edges) - 1)
    last_possible = frames - states[::-1]
    windows = Windows(
        np.maximum(edges[:-1] - _MARGIN_FRAMES, 0),
        np.minimum(edges[1:] + _MARGIN_FRAMES, last_possible),
        frames,
    )
    cell_states = np.repeat(states, windows.stop - windows.first)
    cell_frames = np.arange(len(cell_states)) + (windows.first - windows.offsets[:-1])[cell_states]
    voicing = _voicing(model, utterance)[
        cell_states, utterance.features.voiced[cell_frames].astype(int)
    ]
    streams = []
    for name, (static, active) in tracks(utterance.features).items():
        gaussians = model.gaussians(name, alignment.contexts).astype(float)
        streams.append(Track(static, active, gaussians.means, 1 / gaussians.variances))
    durations = model.durations(alignment.contexts)
    lengths, score = delayed_decision_viterbi(streams, durations, windows, voicing, delay=delay)
    moved = replace(alignment, state_durations=lengths.reshape(alignment.state_durations.shape))
    return replace(utterance, alignment=moved), score


def realign(model: AcousticModel, utterance: Aligned) -> tuple[Aligned, float]:
    """The search is not exact, so the alignment that it started from stays if that is better."""
    unmoved = (utterance, joint_log_likelihood(model, utterance))
    return max(unmoved, search(model, utterance), key=lambda candidate: candidate[1])


def _voicing(model: AcousticModel, utterance: Aligned) -> Array:
    """(states, 2): the log probability of an unvoiced and of a voiced frame."""
    voiced, unvoiced = log_presence(
        model.gaussians("f0", utterance.alignment.contexts).astype(float)
    )
    return np.stack([unvoiced, voiced], axis=1)
