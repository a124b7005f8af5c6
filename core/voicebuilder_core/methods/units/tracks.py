"""One sentence's frames as unit selection makes them, and the choice between it and `Tracks`."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.generation.global_variance import fade_at_pauses
from voicebuilder_core.generation.states import StateSequence
from voicebuilder_core.hmm.parametric import ParametricModel
from voicebuilder_core.hmm.utterances import speech_frames
from voicebuilder_core.methods.gp.contour import Contours
from voicebuilder_core.methods.gp.processes import GpModel
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.tracks import Tracks
from voicebuilder_core.methods.units.catalogue import UnitModel
from voicebuilder_core.methods.units.splicing import Splice
from voicebuilder_core.voice.settings import Synthesis

# Units come from other words, and may be slurred for this one. Their spectra are filtered this far
# towards the HMM's. More is clearer still, but less like the speaker.
_GUIDANCE = 0.2


class UnitTracks:
    """A plan that has no units gets those that suit its timing and the pitch of `prosody`."""

    solved: tuple[str, ...] = ()

    def __init__(
        self, model: UnitModel, plan: SentencePlan, *, prosody: GpModel | None = None
    ) -> None:
        self._plan = plan
        contexts, durations, units = plan.contexts, plan.state_durations, plan.units
        if units is None:
            log_f0 = None
            if prosody is not None:
                contours = Contours(prosody.processes, prosody.acoustic, contexts, durations)
                log_f0 = contours.mean("f0", slice(0, len(self)))[:, 0]
            units = model.select(
                contexts, without=plan.recording, state_durations=durations, log_f0=log_f0
            )
        self.splice = Splice(model.inventory, units, contexts, durations.sum(axis=1))
        spliced = (np.diff(units) != 1).any()
        self._guidance = _GUIDANCE * spliced * fade_at_pauses(speech_frames(contexts, durations))
        self._guide = Tracks(model, contexts, durations, Synthesis(blocks=None))

    def __len__(self) -> int:
        return int(self._plan.edges[-1])

    @property
    def sequences(self) -> Mapping[str, StateSequence]:
        """The HMM's Gaussians, frame by frame."""
        return self._guide.sequences

    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        """Recorded speech has its own variance, so `gv_strength` changes nothing."""
        frames = self.splice.features[start:stop]
        gap = self._guide.frames(start, stop).mel_cepstrum - frames.mel_cepstrum
        guided = frames.mel_cepstrum + self._guidance[start:stop, None] * gap
        return replace(frames, mel_cepstrum=guided)


def open_tracks(
    model: ParametricModel,
    plan: SentencePlan,
    synthesis: Synthesis,
    *,
    prosody: GpModel | None = None,
) -> Tracks | UnitTracks:
    if isinstance(model, UnitModel):
        return UnitTracks(model, plan, prosody=prosody)
    return Tracks(model, plan.contexts, plan.state_durations, synthesis, prosody=prosody)
