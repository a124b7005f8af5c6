"""A build's recordings, found again in the corpus and brought to the voice's level."""

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.contents import Corpus, Utterance
from voicebuilder_core.corpus.levels import levelled_audio
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.project.last_build import Build, Recording

RECORDING = "recording"  # stands among the names of methods, for the speaker's own

_MOST_MEASURED = 40


def measured_ids(build: Build) -> tuple[str, ...]:
    """Held-out recordings if there are any, and few enough to measure while the user waits."""
    return (build.held_out or build.split.training)[:_MOST_MEASURED]


def utterance_of(corpus: Corpus | None, recording: Recording) -> Utterance | None:
    utterances = corpus.utterances if corpus else ()
    return next((each for each in utterances if each.id == recording.alignment.id), None)


def aligned_audio(utterance: Utterance, recording: Recording, frame_format: FrameFormat) -> Samples:
    """The part that the alignment covers. Raises CorpusError if the file cannot be read."""
    frames, hop = recording.alignment.frames, frame_format.hop
    return levelled_audio(utterance, rate=frame_format.rate)[frames.start * hop : frames.stop * hop]


def recorded_span(
    corpus: Corpus | None, recording: Recording, frame_format: FrameFormat
) -> Samples | None:
    """`aligned_audio`, or None if the file is gone."""
    found = utterance_of(corpus, recording)
    try:
        return aligned_audio(found, recording, frame_format) if found else None
    except CorpusError:
        return None


def recorded_audio(corpus: Corpus | None, recording: Recording, *, rate: int) -> Samples | None:
    """With the silence at either end. None if the file is gone."""
    found = utterance_of(corpus, recording)
    try:
        return levelled_audio(found, rate=rate) if found else None
    except CorpusError:
        return None
