"""The recordings of a finished build, as its views offer and play them."""

from collections.abc import Sequence

from voicebuilder.app.widgets import Picker
from voicebuilder_core.arrays import Samples
from voicebuilder_core.build.levels import levelled_audio
from voicebuilder_core.build.project import Build, Recording
from voicebuilder_core.corpus.model import Corpus
from voicebuilder_core.errors import CorpusError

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
