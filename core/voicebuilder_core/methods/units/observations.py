"""What the five models see of units: X(U, m) in the paper's eq. 1."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask
from voicebuilder_core.generation.states import has_dynamics
from voicebuilder_core.methods.units.inventory import PARTS, Inventory

TARGETS = ("spectrum", "f0", "duration")
JOINS = ("spectrum_join", "f0_join")
MODELS = (*TARGETS, *JOINS)

COEFFICIENTS = 20  # the rest of the mel-cepstrum is detail that varies at random


@dataclass(frozen=True)
class Seen:
    """values: (units, parts, dimensions). presence: (units, parts), the share that has a value.

    flawless: (units,), true for a join between units that were spoken in turn. Nothing can be
    heard there, so it counts as lying at its model's mean.
    """

    values: Array
    presence: Array
    flawless: Mask | None = None

    def errors(self, means: Array) -> Array:
        errors = self.values - means
        return errors if self.flawless is None else errors * ~self.flawless[:, None, None]

    def __getitem__(self, units: Array) -> "Seen":
        return Seen(self.values[units], self.presence[units])


class Observations:
    """targets: each part's mean static and delta features, and each unit's log length.

    firsts, lasts: (units, coefficients + 1), the mel-cepstrum and log F0 of the frames at its ends.
    """

    def __init__(self, inventory: Inventory) -> None:
        log_lengths = np.log(np.diff(inventory.edges), dtype=np.float32)
        self.targets = {
            "spectrum": _mean_spectra(inventory),
            "f0": _mean_f0(inventory),
            "duration": _always(log_lengths.reshape(len(inventory), 1, 1)),
        }
        self.firsts = _spectrum_and_f0(inventory, inventory.edges[:-1])
        self.lasts = _spectrum_and_f0(inventory, inventory.edges[1:] - 1)

    def along(self, units: Indices) -> dict[str, Seen]:
        """For a sequence. A join goes with the unit after it, so the first one means nothing."""
        previous = np.roll(units, 1)
        first, last = self.firsts[units], self.lasts[previous]
        steps = (first - last)[:, None]
        in_turn = units == previous + 1
        voiced = (first[:, -1:] * last[:, -1:] != 0).astype(np.float32)
        return {
            **{name: seen[units] for name, seen in self.targets.items()},
            "spectrum_join": Seen(steps[:, :, :-1], np.ones_like(voiced), in_turn),
            "f0_join": Seen(steps[:, :, -1:] * voiced[:, :, None], voiced, in_turn),
        }


def _parts(inventory: Inventory) -> tuple[Indices, Indices]:
    """Each part's first frame and the one after its last. An empty part gets one frame."""
    start = inventory.part_edges[:-1]
    return start, np.maximum(inventory.part_edges[1:], start + 1)


def _sums(values: Frames, start: Indices, dtype: type) -> Frames:
    """Over the frames of each part."""
    return np.add.reduceat(values, start, axis=0, dtype=dtype).astype(np.float32)


def _mean_spectra(inventory: Inventory) -> Seen:
    """Each part's mean mel-cepstrum, and then its mean delta."""
    start, stop = _parts(inventory)
    frames = (stop - start)[:, None].astype(np.float32)
    codes = inventory.codes[:, :COEFFICIENTS]
    step = inventory.step[:COEFFICIENTS] / frames
    static = inventory.centre[:COEFFICIENTS] + step * _sums(codes, start, np.int32)
    # The deltas of a run of frames add up to the difference between its ends.
    before, after = np.maximum(start - 1, 0), np.minimum(stop, len(codes) - 1)
    rise = codes[after].astype(np.float32) + codes[stop - 1] - codes[start] - codes[before]
    return _always(np.hstack([static, 0.5 * step * rise]).reshape(len(inventory), PARTS, -1))


def _mean_f0(inventory: Inventory) -> Seen:
    """Each part's mean log F0 and its mean delta, over the frames that have them."""
    start, stop = _parts(inventory)
    f0 = np.stack([inventory.log_f0, np.gradient(inventory.log_f0)], axis=1)
    present = np.stack([inventory.voiced, has_dynamics(inventory.voiced)], axis=1)
    counts = _sums(present, start, np.int32)
    means = _sums(f0 * present, start, float) / np.maximum(counts, 1)
    voiced_share = counts[:, 0] / (stop - start).astype(np.float32)
    return Seen(means.reshape(len(inventory), PARTS, -1), voiced_share.reshape(-1, PARTS))


def _spectrum_and_f0(inventory: Inventory, frames: Indices) -> Frames:
    return np.hstack([inventory.mel_cepstrum(frames, COEFFICIENTS), inventory.log_f0[frames, None]])


def _always(values: Array) -> Seen:
    return Seen(values, np.ones(values.shape[:2], np.float32))
