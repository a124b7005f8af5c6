"""Speech that nobody recorded, which models learn from beside a small corpus."""

from collections.abc import Mapping
from dataclasses import dataclass

from voicebuilder_core.arrays import Array
from voicebuilder_core.hmm.utterances import Aligned


@dataclass(frozen=True)
class Lessons:
    """utterances: what the speaker is expected to do, without the chance that real speech has.

    scatter: for each stream, (windows, dimensions), the variance of real speech about them.
    share: theirs of all the phones that are learned from. It falls to 0 as a corpus grows.
    """

    utterances: tuple[Aligned, ...]
    scatter: Mapping[str, Array]
    share: float
