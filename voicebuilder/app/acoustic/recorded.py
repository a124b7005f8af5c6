"""The recordings of a finished build, as its views offer and play them."""

from collections.abc import Sequence

from voicebuilder.app.widgets import Picker
from voicebuilder_core.facade.building import Build, Recording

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
