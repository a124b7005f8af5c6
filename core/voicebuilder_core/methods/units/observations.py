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
        start = inventory.part_edges[:-1]
        stop = np.maximum(inventory.part_edges[1:], start + 1)
        frames, voiced = (stop - start)[:, None].astype(np.float32), inventory.voiced

        def sums(values: Frames, dtype: type) -> Frames:
            """An empty part gets the frame that it starts at."""
            return np.add.reduceat(values, start, axis=0, dtype=dtype).astype(np.float32)

        codes, count = inventory.codes[:, :COEFFICIENTS], min(COEFFICIENTS, len(inventory.step))
        before, after = np.maximum(start - 1, 0), np.minimum(stop, len(codes) - 1)
        # The deltas of a run of frames add up to the difference between its ends.
        rise = codes[after].astype(np.float32) + codes[stop - 1] - codes[start] - codes[before]
        step = inventory.step[:count] / frames
        static = inventory.centre[:count] + step * sums(codes, np.int32)
        spectrum = np.hstack([static, 0.5 * step * rise])

        present = np.stack([voiced, has_dynamics(voiced)], axis=1)
        f0 = np.stack([inventory.log_f0, np.gradient(inventory.log_f0)], axis=1)
        counts = sums(present, np.int32)
        lengths = np.log(np.diff(inventory.edges), dtype=np.float32)
        units = len(inventory)
        self.targets = {
            "spectrum": _always(spectrum.reshape(units, PARTS, -1)),
            "f0": Seen(
                (sums(f0 * present, float) / np.maximum(counts, 1)).reshape(units, PARTS, -1),
                (counts[:, 0] / frames[:, 0]).reshape(units, PARTS),
            ),
            "duration": _always(lengths.reshape(units, 1, 1)),
        }
        self.firsts, self.lasts = (
            np.hstack([inventory.mel_cepstrum(ends, count), inventory.log_f0[ends, None]])
            for ends in (inventory.edges[:-1], inventory.edges[1:] - 1)
        )

    def along(self, units: Indices) -> dict[str, Seen]:
        """For a sequence. A join goes with the unit after it, so the first one means nothing."""
        first, last = self.firsts[units], self.lasts[np.roll(units, 1)]
        steps, in_turn = (first - last)[:, None], units == np.roll(units, 1) + 1
        voiced = (first[:, -1:] * last[:, -1:] != 0).astype(np.float32)
        return {
            **{name: seen[units] for name, seen in self.targets.items()},
            "spectrum_join": Seen(steps[:, :, :-1], np.ones_like(voiced), in_turn),
            "f0_join": Seen(steps[:, :, -1:] * voiced[:, :, None], voiced, in_turn),
        }


def _always(values: Array) -> Seen:
    return Seen(values, np.ones(values.shape[:2], np.float32))
