"""A recorded phrase's frames, in the place of those that a method would make."""

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.methods.plan import RecordedSentence
from voicebuilder_core.methods.tracks import Tracks


class RecordedTracks(Tracks):
    def __init__(self, acoustic: AcousticModel, phrase: RecordedSentence) -> None:
        super().__init__(acoustic, phrase.plan)
        self._features = phrase.features

    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        """A copy, which the caller may change, as exact as generated frames are."""
        own = self._features[start:stop]
        tracks = (own.mel_cepstrum, own.log_f0, own.aperiodicity_db)
        return Features(*(track.astype(float) for track in tracks))
