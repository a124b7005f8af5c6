"""Opening a corpus, correcting it, and finding out whether it will make a good voice."""

from voicebuilder_core.acoustics.pitch import WIDEST_RANGE, PitchRange
from voicebuilder_core.corpus.audio import RATES
from voicebuilder_core.corpus.checks.advice import Concern
from voicebuilder_core.corpus.checks.coverage import FEWEST_EXAMPLES, Coverage
from voicebuilder_core.corpus.checks.room_advice import (
    describe_cleaning,
    describe_echo_and_hum,
    with_findings,
)
from voicebuilder_core.corpus.checks.sound_quality import (
    QUIETEST_DB,
    above_noise_db,
    describe_clipping,
    describe_noise,
    noise_levels,
)
from voicebuilder_core.corpus.choices import ChoiceNeeded, Question, Subject, describe_readings
from voicebuilder_core.corpus.cleaning import CleaningPlan, survey_room, survey_sample
from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.corpus.loading import RateNeeded
from voicebuilder_core.corpus.readers.opening import corpus_place
from voicebuilder_core.corpus.readers.pairing import SpeakerNeeded
from voicebuilder_core.corpus.sample import SAMPLE_CREDIT, sample_corpus, sample_is_local
from voicebuilder_core.pipeline.review import (
    PitchSurvey,
    Review,
    review,
    sentences_to_record,
    survey_pitch,
    worst_by_recording,
)
from voicebuilder_core.pipeline.screening import screen, screen_for_build
from voicebuilder_core.pipeline.vocabulary import CountedWord, Vocabulary, vocabulary

__all__ = [
    "FEWEST_EXAMPLES",
    "QUIETEST_DB",
    "RATES",
    "SAMPLE_CREDIT",
    "WIDEST_RANGE",
    "ChoiceNeeded",
    "CleaningPlan",
    "Concern",
    "Corpus",
    "CountedWord",
    "Coverage",
    "Edits",
    "PitchRange",
    "PitchSurvey",
    "Problem",
    "Question",
    "RateNeeded",
    "Review",
    "SpeakerNeeded",
    "Subject",
    "Utterance",
    "Vocabulary",
    "above_noise_db",
    "corpus_place",
    "describe_cleaning",
    "describe_clipping",
    "describe_echo_and_hum",
    "describe_noise",
    "describe_readings",
    "noise_levels",
    "review",
    "sample_corpus",
    "sample_is_local",
    "screen",
    "screen_for_build",
    "sentences_to_record",
    "survey_pitch",
    "survey_room",
    "survey_sample",
    "vocabulary",
    "with_findings",
    "worst_by_recording",
]
