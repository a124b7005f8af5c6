"""Utterances under a trajectory HMM: their likelihood, and their best state sequences."""

from dataclasses import replace

import numpy as np

from voicebuilder_core.arrays import Array, Vector
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.gaussians import log_presence
from voicebuilder_core.hmm.lattice import Windows
from voicebuilder_core.hmm.observations import STREAMS, tracks
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.methods.trajectory.likelihood import StreamFrames
from voicebuilder_core.methods.trajectory.search import DELAY, Track, delayed_decision_viterbi

_MARGIN_FRAMES = 6  # how far one search may move a state's edges


def stretch(model: AcousticModel, utterance: Aligned, stream: str) -> StreamFrames:
    """One stream's frames of the utterance, each with the leaf of the state that it lies in."""
    alignment = utterance.alignment
    leaves = np.repeat(model.leaves(stream, alignment.contexts), alignment.state_durations.ravel())
    return StreamFrames.of(*tracks(utterance.features)[stream], leaves)


def joint_log_likelihood(model: AcousticModel, utterance: Aligned) -> float:
    """log P(c, q): of all streams, the voicing and the state durations, for the given alignment."""
    contexts = utterance.alignment.contexts
    lengths = utterance.alignment.state_durations.ravel()
    states = np.repeat(np.arange(len(lengths)), lengths)
    total = _voicing(model, utterance)[states, utterance.features.voiced.astype(int)].sum()
    total += model.durations(contexts).log_probability(lengths).sum()
    for name in STREAMS:
        gaussians = model.gaussians(name, contexts).astype(float)
        own = StreamFrames.of(*tracks(utterance.features)[name], states)
        factor = own.factor(1 / gaussians.variances)
        generated = own.mean(factor, gaussians.means / gaussians.variances)
        total += own.log_likelihood(factor, generated).sum()
    return float(total)


def search(
    model: AcousticModel, utterance: Aligned, *, delay: int = DELAY
) -> tuple[Aligned, float]:
    """The delayed-decision search's alignment, near the given one, and its log P(c, q)."""
    alignment = utterance.alignment
    windows = _windows_near(utterance)
    voicing = _voicing_of_cells(model, utterance, windows)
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


def _windows_near(utterance: Aligned) -> Windows:
    """The frames that each state may take: its own, and a margin to either side."""
    frames = len(utterance.features)
    edges = np.concatenate([[0], np.cumsum(utterance.alignment.state_durations)])
    states_after = np.arange(len(edges) - 1)[::-1]  # each of which needs a frame
    first = np.maximum(edges[:-1] - _MARGIN_FRAMES, 0)
    stop = np.minimum(edges[1:] + _MARGIN_FRAMES, frames - states_after)
    return Windows(first, stop, frames)


def _voicing_of_cells(model: AcousticModel, utterance: Aligned, windows: Windows) -> Vector:
    """For each state and each frame of its window, the log probability of the frame's voicing."""
    states = np.repeat(np.arange(len(windows.first)), windows.stop - windows.first)
    place_in_window = np.arange(len(states)) - windows.offsets[states]
    voiced = utterance.features.voiced[windows.first[states] + place_in_window]
    return _voicing(model, utterance)[states, voiced.astype(int)]


def _voicing(model: AcousticModel, utterance: Aligned) -> Array:
    """(states, 2): the log probability of an unvoiced and of a voiced frame."""
    voiced, unvoiced = log_presence(
        model.gaussians("f0", utterance.alignment.contexts).astype(float)
    )
    return np.stack([unvoiced, voiced], axis=1)
