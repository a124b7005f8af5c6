"""One sentence as recorded and as each method says it, side by side."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from voicebuilder.app.acoustic.recorded import NO_AUDIO, RecordingPicker
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import SpectraImage
from voicebuilder.app.session import Session
from voicebuilder.app.theme import make_plot, plain_label
from voicebuilder.app.widgets import ElidedLabel, column, row
from voicebuilder_core.facade.building import Build
from voicebuilder_core.facade.inspecting import ComparedSpeech, side_by_side

_PANELS_IN_A_ROW = 3
_HELD_OUT = "A sentence that the voice did not learn from, spoken with the recording's timing."
_TRAINED_ON = (
    "The corpus was too small to hold a sentence back, so the voice learned from this one."
)
_READING = "Brighter is louder. The nearer a picture is to the recording's, the better."


class Panel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.play_button, self.title = PlayButton(), ElidedLabel()
        plot = make_plot(left="Frequency (kHz)", bottom="Seconds")
        self._image = SpectraImage(plot)
        self.play_button.follow_on(plot)
        self.play_button.setText("")
        self.setLayout(column(row(self.play_button, (self.title, 1)), (plot, 1), spacing=6))

    def clear(self) -> None:
        self._image.clear()
        self.play_button.set_clip(None)

    def show_version(self, version: ComparedSpeech, *, top_db: float) -> None:
        self.title.setText(version.title)
        self.play_button.setAccessibleName(f"Play: {version.title}")
        self.play_button.set_clip(version.samples, version.spectra.frame_format.rate)
        self._image.show(version.spectra, top_db=top_db)


class ComparisonView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._offered: Build | None = None
        self.panels: list[Panel] = []
        self.picker = RecordingPicker()
        self._gv = QCheckBox("With natural variation (GV)")
        self._gv.setChecked(True)
        self._explanation, self._grid = plain_label(role="muted"), QGridLayout()
        top = row((self.picker, 1), self._gv)
        self.setLayout(column(top, self._explanation, (self._grid, 1), self.status, margin=12))
        for signal in (self.picker.activated, self._gv.toggled, session.build_changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        project, build, corpus = self._session.project, self._session.build, self._session.corpus
        for panel in self.panels:
            panel.clear()
        if project is None or build is None:
            return
        if build is not self._offered:
            self._offered = build
            self.picker.offer(build, build.held_out or build.split.training)
            self._explanation.setText(f"{_HELD_OUT if build.held_out else _TRAINED_ON} {_READING}")
            self._make_panels(1 + len(build.voice.methods))
        recording, gv = self.picker.recording, self._gv.isChecked()
        self.load(lambda _: side_by_side(project, build, corpus, recording, gv=gv), self._show)

    def _make_panels(self, count: int) -> None:
        while len(self.panels) < count:
            panel = Panel()
            panel.play_button.failed.connect(self.status.complain)
            self._grid.addWidget(panel, *divmod(len(self.panels), _PANELS_IN_A_ROW))
            self.panels.append(panel)
        for number, panel in enumerate(self.panels):
            panel.setVisible(number < count)

    def _show(self, shown: list[ComparedSpeech]) -> None:
        top_db = shown[0].spectra.top_db
        for panel, version in zip(self.panels, shown, strict=False):
            panel.show_version(version, top_db=top_db)
        self.status.say(NO_AUDIO if shown[0].samples is None else "")
