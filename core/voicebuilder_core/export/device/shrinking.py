"""Bringing the trees and Gaussians down to a size: first fewer bits, then fewer leaves."""

import bisect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from voicebuilder_core.export.device.acoustic import question_record
from voicebuilder_core.export.device.pruning import Merges
from voicebuilder_core.export.device.sections import join_list
from voicebuilder_core.export.device.streams import MOST_NODES, Bits, leaf_bytes, stream_bytes
from voicebuilder_core.hmm.acoustic_model import DURATION
from voicebuilder_core.methods.interface import Method

# The spectrum holds nine tenths of the values, so only its bits are worth saving. Finest first.
_SPECTRUM_BITS = (Bits(7, 4), Bits(6, 4), Bits(6, 3), Bits(5, 3))
_OTHER_BITS = {"f0": Bits(10, 5), "aperiodicity": Bits(6, 3), DURATION: Bits(12, 0)}
_WEIGHTS = {"spectrum": 1.0, "f0": 1.0, "aperiodicity": 0.25, DURATION: 1.0}
_FEWEST_SPECTRA = 200  # about one for each state of each phone


class Shrinker:
    """A threshold is the least weighted gain in log likelihood that a byte must bring."""

    def __init__(self, model: Method) -> None:
        self._model, streams = model, model.acoustic.streams
        self._records = [question_record(question) for question in model.acoustic.questions]
        self._merges = {
            name: Merges.of(stream, has_voicing=name == "f0") for name, stream in streams.items()
        }
        self._prices = {
            name: leaf_bytes(streams[name], bits) / _WEIGHTS[name]
            for name, bits in _bits(_SPECTRUM_BITS[-1]).items()
        }
        gains = [own.gains / self._prices[name] for name, own in self._merges.items()]
        thresholds = [-np.inf, *np.unique(np.concatenate(gains)).tolist()]
        fewest = min(_FEWEST_SPECTRA, len(streams["spectrum"].gaussians))
        first = _first(thresholds, self._is_addressable)
        stop = _first(thresholds, lambda t: self._leaves("spectrum", t) < fewest)
        self._thresholds = thresholds[first : max(stop, first + 1)]

    @property
    def least_bytes(self) -> int:
        return self._bytes(self._thresholds[-1], _SPECTRUM_BITS[-1])

    @property
    def whole_bytes(self) -> int:
        """With every leaf, at the fewest bits."""
        return self._bytes(self._thresholds[0], _SPECTRUM_BITS[-1])

    def within(self, size: int) -> tuple[Method, Mapping[str, Bits]]:
        """For `tree_sections`. `size` is at least `least_bytes`."""
        fitting = (b for b in _SPECTRUM_BITS if self._bytes(self._thresholds[0], b) <= size)
        bits = next(fitting, _SPECTRUM_BITS[-1])
        at = _first(self._thresholds, lambda t: self._bytes(t, bits) <= size)
        streams = {
            name: merges.pruned(self._thresholds[at] * self._prices[name])
            for name, merges in self._merges.items()
        }
        acoustic = replace(self._model.acoustic, streams=streams)
        return replace(self._model, acoustic=acoustic), _bits(bits)

    def _leaves(self, name: str, threshold: float) -> int:
        merges = self._merges[name]
        return len(merges.forest.roots) + int(merges.splits(threshold * self._prices[name]).sum())

    def _is_addressable(self, threshold: float) -> bool:
        return all(2 * self._leaves(name, threshold) <= MOST_NODES for name in self._merges)

    def _bytes(self, threshold: float, spectrum_bits: Bits) -> int:
        streams, asked, total = self._model.acoustic.streams, set[int](), 0
        for name, bits in _bits(spectrum_bits).items():
            splits = self._merges[name].splits(threshold * self._prices[name])
            asked.update(streams[name].forest.question[splits].tolist())
            total += stream_bytes(streams[name], bits, leaves=self._leaves(name, threshold))
        return total + len(join_list([self._records[number] for number in asked]))


def _first(thresholds: Sequence[float], holds: Callable[[float], bool]) -> int:
    """The index of the first for which it holds, given that it then holds for all the rest."""
    return bisect.bisect_left(thresholds, True, key=holds)


def _bits(spectrum: Bits) -> dict[str, Bits]:
    return {"spectrum": spectrum, **_OTHER_BITS}
