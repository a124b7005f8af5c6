"""The Prosody page's plots: one sentence, the variance of many, and the climb towards it."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QSpinBox

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import legend, pen
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot, plain_label, set_plot_title
from voicebuilder.app.widgets import caption, column, row
from voicebuilder.phrases import count
from voicebuilder_core import Synthesis
from voicebuilder_core.facade.basics import Vector
from voicebuilder_core.facade.inspecting import (
    SpokenSentence,
    VarianceProfile,
    climbs,
    measured_ids,
    recorded_profiles,
    speak_three_ways,
    typed_profiles,
)

# The text to speak, and the method to speak it with.
Request = Callable[[], tuple[str, str | None]]

_NATURAL, _WITHOUT, _WITH = "The speaker", "Without GV", "With GV"
_COLOURS = {_NATURAL: COLOURS["recording"], _WITHOUT: COLOURS["highlight"], _WITH: COLOURS["blue"]}
_GRADIENT_METHODS = {"newton": "Newton-Raphson", "steepest": "Steepest ascent"}
_SPECTRUM, _F0 = "Timbre (spectrum)", "Pitch (F0)"
_SEMITONES = 12 / np.log(2)


def _pen(name: str) -> Any:
    return pen(_COLOURS[name], dashed=name == _WITHOUT)


def _curve(name: str) -> Any:
    return pg.PlotCurveItem(pen=_pen(name), connect="finite", antialias=True)


class SentenceView(LazyView):
    def __init__(self, session: Session, request: Request) -> None:
        super().__init__()
        self._session, self._request = session, request
        self.spoken: dict[str, SpokenSentence] = {}
        self._play_when_loaded = False
        self.play_button, self.plain_button = PlayButton(), PlayButton("Play without GV")
        self.coefficient = QSpinBox(minimum=1, value=4)
        self.coefficient.setAccessibleName("Coefficient to plot")
        self.f0_plot = make_plot(_F0, left="Hz")
        self.coefficient_plot = make_plot(_SPECTRUM, left="Coefficient", bottom="Seconds")
        for plot in (self.f0_plot, self.coefficient_plot):
            plot.getAxis("left").setWidth(56)
        self._curves = {name: [_curve(name), _curve(name)] for name in (_WITHOUT, _WITH)}
        for place, plot in enumerate((self.f0_plot, self.coefficient_plot)):
            for curves in self._curves.values():
                plot.addItem(curves[place])
            self.play_button.follow_on(plot)
            self.plain_button.follow_on(plot)
        top = row(
            self.play_button,
            self.plain_button,
            None,
            legend({name: _pen(name) for name in self._curves}),
            None,
            caption("Coefficient"),
            self.coefficient,
        )
        plots = (self.f0_plot, 1), (self.coefficient_plot, 1)
        self.setLayout(column(top, *plots, self.status, margin=12, spacing=2))
        for each in (self.play_button, self.plain_button):
            each.failed.connect(self.status.complain)
        self.coefficient.valueChanged.connect(self._draw)
        session.gv_changed.connect(self.invalidate)

    def play(self) -> None:
        self._play_when_loaded = self.loading
        self.play_button.play()

    def refresh(self) -> None:
        session, (text, method) = self._session, self._request()
        self.spoken, self._play_when_loaded = {}, False
        self.play_button.set_clip(None)
        self.plain_button.set_clip(None)
        self._draw()
        if (voice := session.voice) is None:
            return
        self.coefficient.setMaximum(voice.frame_format.order)
        synthesis = Synthesis(method=method, gv_spectrum=session.gv_spectrum, gv_f0=session.gv_f0)
        self.load(
            lambda progress: speak_three_ways(voice, text, synthesis, progress),
            lambda spoken: self._show(*spoken, rate=voice.rate),
        )

    def _show(
        self,
        plain: SpokenSentence,
        full: SpokenSentence,
        chosen: SpokenSentence,
        *,
        rate: int,
    ) -> None:
        self.spoken = {_WITHOUT: plain, _WITH: full}
        self.play_button.set_clip(chosen.samples, rate)
        self.plain_button.set_clip(plain.samples, rate)
        self._draw()
        for plot in (self.f0_plot, self.coefficient_plot):
            plot.setXRange(0, len(plain.samples) / rate, padding=0)
        if self._play_when_loaded:
            self.play_button.play()

    def _draw(self) -> None:
        session, number = self._session, self.coefficient.value()
        for plot, title, on in (
            (self.f0_plot, _F0, session.gv_f0),
            (self.coefficient_plot, f"{_SPECTRUM}, coefficient {number}", session.gv_spectrum),
        ):
            set_plot_title(plot, f"{title}: heard {'with' if on else 'without'} GV")
        for name, (f0, coefficient) in self._curves.items():
            if (spoken := self.spoken.get(name)) is None or session.voice is None:
                f0.setData([], [])
                coefficient.setData([], [])
                continue
            times = (
                np.arange(len(spoken.melody_hz)) * session.voice.frame_format.frame_shift_ms / 1000
            )
            voiced = len(times) * bool(np.isfinite(spoken.melody_hz).any())
            f0.setData(times[:voiced], spoken.melody_hz[:voiced])
            coefficient.setData(times, spoken.mel_cepstrum[:, number])


class VarianceView(LazyView):
    def __init__(self, session: Session, request: Request) -> None:
        super().__init__()
        self._session, self._request = session, request
        self.profiles: dict[str, VarianceProfile] = {}
        self._explanation = plain_label(role="muted")
        self._spectrum = make_plot(_SPECTRUM, "Variance (GV)", "Mel-cepstral coefficient")
        self._spectrum.setLogMode(y=True)
        decades = [(power, f"{10.0**power:g}") for power in range(-6, 3)]
        self._spectrum.getAxis("left").setTicks([decades])
        self._spectrum.showGrid(y=True, alpha=0.25)
        self._f0 = make_plot(_F0, "Variance (semitones²)", " ")
        self._f0.getAxis("bottom").setTicks([list(enumerate(_COLOURS))])
        self._f0.setXRange(-0.6, 2.6, padding=0)
        key = row(None, legend({name: _pen(name) for name in _COLOURS}), None)
        plots = row((self._spectrum, 3), (self._f0, 2))
        self.setLayout(column(self._explanation, (plots, 1), key, self.status, margin=12))

    def refresh(self) -> None:
        session, (text, method) = self._session, self._request()
        project, build, voice = session.project, session.build, session.voice
        self._show({})
        if project and build:
            sentences = count(len(measured_ids(build)), "sentence")
            source = f"a sentence, averaged over {sentences}" + (
                " held out" if build.held_out else ""
            )
            self.load(
                lambda progress: recorded_profiles(project, build, method, progress),
                self._show,
            )
        elif voice:
            source = "the sentence above, beside the speaker's average"
            self.load(lambda _: typed_profiles(voice, text, method), self._show)
        else:
            return
        self._explanation.setText(
            f"How much the speech varies within {source}. "
            "With GV, the voice should come close to the speaker."
        )

    def _show(self, profiles: dict[str, VarianceProfile]) -> None:
        self.profiles = profiles
        self._spectrum.clear()
        self._f0.clear()
        if spectrum := profiles.get("spectrum"):
            for name, values in _by_name(spectrum).items():
                heights = np.maximum(values[1:], 1e-9)  # coefficient 0 is loudness
                self._spectrum.plot(range(1, len(values)), heights, pen=_pen(name), antialias=True)
        if f0 := profiles.get("f0"):
            heights = np.array([values[0] for values in _by_name(f0).values()]) * _SEMITONES**2
            brushes = list(_COLOURS.values())
            bars = pg.BarGraphItem(x=np.arange(3), height=heights, width=0.6, brushes=brushes)
            self._f0.addItem(bars)


def _by_name(profile: VarianceProfile) -> dict[str, Vector]:
    return {_NATURAL: profile.natural, _WITHOUT: profile.without_gv, _WITH: profile.with_gv}


class ConvergenceView(LazyView):
    def __init__(self, session: Session, request: Request) -> None:
        super().__init__()
        self._session, self._request = session, request
        self.plots = {
            name: make_plot(title, "Gain in log likelihood", "Step")
            for name, title in (("spectrum", _SPECTRUM), ("f0", _F0))
        }
        self._pens = {
            "newton": pen(COLOURS["blue"]),
            "steepest": pen(COLOURS["vermilion"], dashed=True),
        }
        explanation = plain_label(
            "Given a whole sentence, speech can be improved step by step until it both fits the "
            "model and varies like the speaker. These are the two ways of stepping (gradient "
            "methods), on the sentence above. The one that rises sooner needs less work.",
            "muted",
        )
        key = legend({_GRADIENT_METHODS[name]: line for name, line in self._pens.items()})
        plots = row(*((plot, 1) for plot in self.plots.values()))
        self.setLayout(
            column(explanation, (plots, 1), row(None, key, None), self.status, margin=12)
        )

    def refresh(self) -> None:
        text, method = self._request()
        for plot in self.plots.values():
            plot.clear()
        if voice := self._session.voice:
            self.load(lambda _: climbs(voice, text, method), self._show)

    def _show(self, climbs: dict[str, dict[str, Vector]]) -> None:
        for stream, histories in climbs.items():
            for name, history in histories.items():
                self.plots[stream].plot(history, pen=self._pens[name], antialias=True)
