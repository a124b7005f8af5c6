"""A held-out sentence's F0: the recording's, the HMM's, and the GP's with its uncertainty."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsPathItem

from voicebuilder.app.acoustic.recorded import NO_AUDIO, RecordingPicker
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import legend, method_colour, pen
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot, plain_label
from voicebuilder.app.widgets import column, row
from voicebuilder_core.facade.building import Build
from voicebuilder_core.facade.inspecting import RECORDING, GpMethod, HmmMethod, Melodies, melodies

TITLES = {RECORDING: "Recording", HmmMethod.name: "HMM", GpMethod.name: "Gaussian process"}

_DEVIATIONS = 1.96
_EXPLANATION = (
    "Each method speaks with the recording's timing, and without GV on pitch. The band is where "
    "the Gaussian process expects 95% of a new recording to lie."
)


class MelodyView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._offered: tuple[str, ...] = ()
        self.shown: Melodies | None = None
        self.picker = RecordingPicker()
        self.buttons = {name: PlayButton(title) for name, title in TITLES.items()}
        self._plot = make_plot(left="Pitch, F0 (Hz)", bottom="Seconds")
        self._band, tint = QGraphicsPathItem(), pg.mkColor(method_colour(GpMethod.name))
        tint.setAlpha(55)
        self._band.setBrush(tint)
        self._band.setPen(pg.mkPen(None))
        self._plot.addItem(self._band)
        pens = {
            RECORDING: pen(COLOURS["recording"]),
            HmmMethod.name: pen(method_colour(HmmMethod.name), dashed=True),
            GpMethod.name: pen(method_colour(GpMethod.name)),
        }
        self._curves = {
            name: self._plot.plot(pen=line, connect="finite", antialias=True)
            for name, line in pens.items()
        }
        for each in self.buttons.values():
            each.follow_on(self._plot)
            each.failed.connect(self.status.complain)
        key = row(None, legend({TITLES[name]: line for name, line in pens.items()}), None)
        top, explanation = (
            row((self.picker, 1), *self.buttons.values()),
            plain_label(_EXPLANATION, "muted"),
        )
        self.setLayout(column(top, explanation, (self._plot, 1), key, self.status, margin=12))
        self.picker.activated.connect(self.invalidate)
        session.build_changed.connect(self.invalidate)

    def refresh(self) -> None:
        project, build, corpus = self._session.project, self._session.build, self._session.corpus
        self.shown = None
        self._band.hide()
        for name in TITLES:
            self._curves[name].setData([], [])
            self.buttons[name].set_clip(None)
        if project is None or build is None or not GpMethod.among(build.voice.models):
            return
        ids, line = build.held_out or build.split.training, self.picker.currentIndex()
        self.picker.offer(build, ids)
        self.picker.setCurrentIndex(line if ids == self._offered else 0)
        self._offered, recording = ids, self.picker.recording
        self.load(
            lambda _: melodies(project, build, corpus, recording),
            lambda found: self._show(found, build),
        )

    def _show(self, found: Melodies, build: Build) -> None:
        self.shown, f0 = found, found.f0_hz[GpMethod.name]
        times = np.arange(len(f0)) * build.frame_format.frame_shift_ms / 1000
        for name, own in found.f0_hz.items():
            if own.any():
                self._curves[name].setData(times, np.where(own > 0, own, np.nan))
            self.buttons[name].set_clip(found.samples[name], build.voice.rate)
        path, factor = pg.QtGui.QPainterPath(), np.exp(_DEVIATIONS * found.deviation)
        for start, stop in np.flatnonzero(np.diff(f0 > 0, prepend=0, append=0)).reshape(-1, 2):
            run = slice(start, stop)
            outline = np.append((f0 * factor)[run], (f0 / factor)[run][::-1])
            path.addPath(pg.arrayToQPath(np.append(times[run], times[run][::-1]), outline))
        self._band.setPath(path)
        self._band.show()
        self._plot.setXRange(0, times[-1], padding=0)
        self.status.say(NO_AUDIO if found.samples[RECORDING] is None else "")
