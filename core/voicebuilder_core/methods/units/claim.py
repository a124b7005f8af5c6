"""When unit selection should be a voice's default.

Distortion cannot rank it beside the other methods: it favours an average over any real sound.
"""

from collections.abc import Sequence

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.corpus.checks.amounts import AMPLE_MINUTES
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.methods.interface import Claim
from voicebuilder_core.text.contexts import LARGEST, column

# With less speech, too many words are pieced together from sounds that never met. Coverage alone
# does not show that, as the validation sentences share the corpus's words.
LEAST_COVERAGE = 0.97


def claim_default(
    minutes: float, training: Sequence[Aligned], validation: Sequence[Aligned]
) -> Claim:
    if not validation:
        return Claim(False, f"Unit selection needs {AMPLE_MINUTES} minutes of speech.")
    coverage = float(np.isin(_diphones(validation), _diphones(training)).mean())
    facts = (
        f"The {minutes:.0f} minutes of speech hold {coverage:.1%} of the pairs of sounds "
        "in the validation sentences"
    )
    if minutes >= AMPLE_MINUTES and coverage >= LEAST_COVERAGE:
        return Claim(True, f"{facts}, which is enough to speak in the speaker's own sounds.")
    needed = f"{AMPLE_MINUTES} minutes and {LEAST_COVERAGE:.0%}"
    return Claim(False, f"{facts}; unit selection needs {needed}.")


def _diphones(utterances: Sequence[Aligned]) -> Indices:
    phones = [one.alignment.contexts[:, column("phone")].astype(int) for one in utterances]
    return np.concatenate([own[:-1] * (LARGEST + 1) + own[1:] for own in phones])
