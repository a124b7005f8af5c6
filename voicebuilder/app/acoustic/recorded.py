"""The recordings of a finished build, as its views offer and play them."""

from collections.abc import Sequence

from voicebuilder.app.widgets import Picker
from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.corpus.levels import levelled_audio
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.project.last_build import Build, Recording

NO_AUDIO = "The recording's file is missing, so it cannot be played. This is its stored analysis."


class RecordingPicker(Picker):
    def __init__(self) -> None:
        super().__init__("Recording")
        self._recordings: list[Recording] = []

    @property
    def recording(self) -> Recording:
        return self._recordings[self.currentIndex()]

    def offer(self, build: Build, ids: Sequence[str]) -> None:
        self._recordings = [build.recordings[name] for name in ids]
        self.set_lines([f"{one.alignment.id}:  {one.text}" for one in self._recordings])


def recorded_audio(corpus: Corpus | None, recording: Recording, *, rate: int) -> Samples | None:
    """At the voice's level. None if the file is gone."""
    utterances = corpus.utterances if corpus else ()
    found = next((each for each in utterances if each.id == recording.alignment.id), None)
    try:
        return levelled_audio(found, rate=rate) if found else None
    except CorpusError:
        return None


def recorded_span(
    corpus: Corpus | None, recording: Recording, frame_format: FrameFormat
) -> Samples | None:
    """The part of `recorded_audio` that the alignment covers."""
    samples, frames = (
        recorded_audio(corpus, recording, rate=frame_format.rate),
        recording.alignment.frames,
    )
    if samples is None:
        return None
    return samples[frames.start * frame_format.hop : frames.stop * frame_format.hop]
