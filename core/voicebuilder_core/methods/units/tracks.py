"""One sentence's frames as unit selection makes them."""

from dataclasses import replace

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.generation.global_variance import GlobalVariance, fade_at_pauses, widen
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.tracks import Tracks
from voicebuilder_core.methods.units.inventory import Inventory
from voicebuilder_core.methods.units.splicing import Splice

# Units come from other words, and may be slurred for this one. Their spectra are filtered this far
# towards the HMM's. More is clearer still, but less like the speaker.
_GUIDANCE = 0.2


class UnitTracks(Tracks):
    def __init__(
        self,
        inventory: Inventory,
        acoustic: AcousticModel,
        spectrum_gv: GlobalVariance,
        plan: SentencePlan,
    ) -> None:
        if plan.units is None:
            raise ValueError("the plan has no units, as it has not been through the method's plan")
        super().__init__(acoustic, plan)
        self.splice = Splice(inventory, plan.units, plan.contexts, np.diff(plan.edges))
        self.source = self.splice.source
        fade = fade_at_pauses(plan.speech)
        has_joins = (np.diff(plan.units) != 1).any()
        self._guidance = _GUIDANCE * has_joins * fade
        self._guide = widen(generate(self.sequences["spectrum"]), spectrum_gv, weight=fade)

    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        """Recorded speech has its own variance, so `gv_strength` changes nothing."""
        frames = self.splice.features[start:stop]
        gap = self._guide[start:stop] - frames.mel_cepstrum
        guided = frames.mel_cepstrum + self._guidance[start:stop, None] * gap
        return replace(frames, mel_cepstrum=guided)
