"""One recording of a corpus before any build: its waveform, its spectra and its pitch."""

from dataclasses import dataclass, replace

import numpy as np
import soxr

from voicebuilder_core.acoustics.cleaning.cleaner import NO_CLEANING
from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.acoustics.pitch import PitchRange, track_f0
from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.cleaning import CleaningPlan
from voicebuilder_core.corpus.contents import Utterance
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB
from voicebuilder_core.evaluation.views.spectra import Spectra

_COLUMNS = 2000
_FORMAT = FrameFormat.for_rate(16000)


@dataclass(frozen=True)
class Preview:
    """outline: the waveform in few points. f0_hz: for each frame of `spectra`; 0 is no pitch."""

    samples: Samples
    rate: int
    outline: Vector
    spectra: Spectra
    f0_hz: Vector


def preview(utterance: Utterance, pitch_range: PitchRange) -> Preview:
    return _preview(*utterance_audio(utterance), pitch_range)


def cleaned_preview(utterance: Utterance, pitch_range: PitchRange, plan: CleaningPlan) -> Preview:
    """As loud as the file. Where `plan` would leave it alone, it shows what cleaning could do."""
    if plan.of(utterance) == NO_CLEANING:
        plan = replace(plan, mode="on")
    samples = plan.audio(utterance, utterance.rate)
    gain = 10 ** ((utterance.level_db - SPEECH_LEVEL_DB) / 20)
    return _preview((gain * samples).astype(np.float32), utterance.rate, pitch_range)


def _preview(samples: Samples, rate: int, pitch_range: PitchRange) -> Preview:
    shown = soxr.resample(samples, rate, _FORMAT.rate)
    f0_hz = track_f0(shown, rate=_FORMAT.rate, hop=_FORMAT.hop, pitch_range=pitch_range)
    return Preview(samples, rate, _outline(samples), Spectra.of_samples(shown, _FORMAT), f0_hz)


def _outline(samples: Samples) -> Vector:
    """The lowest and the highest sample of each stretch in turn, with the peak at 1."""
    starts = np.arange(0, len(samples), max(1, len(samples) // _COLUMNS))
    extremes = [np.minimum.reduceat(samples, starts), np.maximum.reduceat(samples, starts)]
    heights = np.column_stack(extremes).ravel()
    return heights / max(np.abs(heights).max(initial=0), 1e-6)
