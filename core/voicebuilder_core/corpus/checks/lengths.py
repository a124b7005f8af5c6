"""Whether the texts are as long as their recordings, as they are if the two are rightly paired."""

import statistics
from collections.abc import Sequence

from voicebuilder_core.corpus.contents import Problem, Utterance
from voicebuilder_core.corpus.readers.cells import spoken_length
from voicebuilder_core.corpus.readers.weighing import agreement

_FEWEST_RECORDINGS = 12
_LEAST_SPREAD = 0.2  # of the mean; where all are about as long, lengths tell nothing
_POOR_AGREEMENT, _GOOD_AGREEMENT = 0.3, 0.7  # correlations; read speech has about 0.9


def unlike_lengths(utterances: Sequence[Utterance]) -> list[Problem]:
    """A warning if long texts do not go with long recordings. utterances: in the list's order."""
    lengths = [spoken_length(each.text) for each in utterances if each.text]
    seconds = [each.seconds for each in utterances if each.text]
    if len(lengths) < _FEWEST_RECORDINGS or agreement(lengths, seconds) >= _POOR_AGREEMENT:
        return []
    if any(statistics.pstdev(v) <= _LEAST_SPREAD * statistics.fmean(v) for v in (lengths, seconds)):
        return []
    way_out = "Listen to a few, and check the list's ids and columns."
    for neighbour, pairs in (
        ("next", (lengths[:-1], seconds[1:])),
        ("previous", (lengths[1:], seconds[:-1])),
    ):
        if agreement(*pairs) >= _GOOD_AGREEMENT:
            way_out = f"Each text fits the {neighbour} line's recording. Check the numbering."
    message = (
        "Long texts do not go with long recordings, so they are probably paired wrongly. " + way_out
    )
    return [Problem("", "warning", message, "pairing")]
