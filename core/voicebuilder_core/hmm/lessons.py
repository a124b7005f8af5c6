"""Speech that nobody recorded, which models learn from beside a small corpus."""

from collections.abc import Mapping
from dataclasses import dataclass

from voicebuilder_core.arrays import Array
from voicebuilder_core.hmm.utterances import Aligned

# Of the timing that a few sentences show, only this much is taken over. They show which sounds the
# speaker hurried in those words, and in other words that makes them hard to catch.
TIMING_TRUST = 0.5


@dataclass(frozen=True)
class Lessons:
    """utterances: what the speaker is expected to do, without the chance that real speech has.

    scatter: for each stream, (windows, dimensions), the variance of real speech about them.
    share: theirs of all the phones that are learned from. It falls to 0 as a corpus grows.
    """

    utterances: tuple[Aligned, ...]
    scatter: Mapping[str, Array]
    share: float
