"""Looking into recordings, builds and speech: records that are ready to plot and to play.

The classes of methods are here for the views of what only one method has.
"""

from voicebuilder_core.evaluation.scores import VarianceProfile
from voicebuilder_core.evaluation.views.alignment import AlignmentPicture, Span, alignment_picture
from voicebuilder_core.evaluation.views.comparison import (
    CrossFader,
    HeldOut,
    SpeechVersion,
    differences,
    render,
)
from voicebuilder_core.evaluation.views.preview import Preview, cleaned_preview, preview
from voicebuilder_core.evaluation.views.prosody import (
    Melodies,
    PhoneLengths,
    melodies,
    phone_lengths,
    timing_methods,
)
from voicebuilder_core.evaluation.views.reading import Reading, ReadingOrder, skipped_note, warm_up
from voicebuilder_core.evaluation.views.recorded import RECORDING, measured_ids
from voicebuilder_core.evaluation.views.side_by_side import ComparedSpeech, side_by_side
from voicebuilder_core.evaluation.views.spectra import Spectra
from voicebuilder_core.evaluation.views.spoken import SpokenSentence
from voicebuilder_core.evaluation.views.trace import History, Trace
from voicebuilder_core.evaluation.views.tracer import blocks_in_use, dimensions
from voicebuilder_core.evaluation.views.trees import Trees
from voicebuilder_core.evaluation.views.units import (
    Chosen,
    chosen_units,
    source_of,
    tuned_and_untuned,
    unit_model,
)
from voicebuilder_core.evaluation.views.variance import (
    climbs,
    recorded_profiles,
    speak_three_ways,
    typed_profiles,
)
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.methods.gp.method import GpMethod
from voicebuilder_core.methods.hmm.method import HmmMethod
from voicebuilder_core.methods.units.method import UnitMethod
from voicebuilder_core.methods.units.muse import ERROR_CURVES, WEIGHT_CURVES
from voicebuilder_core.methods.units.observations import MODELS

__all__ = [
    "ERROR_CURVES",
    "MODELS",
    "RECORDING",
    "STATES",
    "WEIGHT_CURVES",
    "AlignmentPicture",
    "Chosen",
    "ComparedSpeech",
    "CrossFader",
    "GpMethod",
    "HeldOut",
    "History",
    "HmmMethod",
    "Melodies",
    "PhoneLengths",
    "Preview",
    "Reading",
    "ReadingOrder",
    "Span",
    "Spectra",
    "SpeechVersion",
    "SpokenSentence",
    "Trace",
    "Trees",
    "UnitMethod",
    "VarianceProfile",
    "alignment_picture",
    "blocks_in_use",
    "chosen_units",
    "cleaned_preview",
    "climbs",
    "differences",
    "dimensions",
    "measured_ids",
    "melodies",
    "phone_lengths",
    "preview",
    "recorded_profiles",
    "render",
    "side_by_side",
    "skipped_note",
    "source_of",
    "speak_three_ways",
    "timing_methods",
    "tuned_and_untuned",
    "typed_profiles",
    "unit_model",
    "warm_up",
]
