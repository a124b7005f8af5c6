"""The Sound tab: the room and its cleaning, clipping, and the speaker's pitch range."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QSpinBox

from voicebuilder.app.builder import Builder
from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot, plain_label, tint
from voicebuilder.app.widgets import caption, column, row
from voicebuilder_core import SettingsError
from voicebuilder_core.facade.basics import Task, Vector
from voicebuilder_core.facade.building import F0_LIMITS_HZ
from voicebuilder_core.facade.corpora import (
    QUIETEST_DB,
    WIDEST_RANGE,
    PitchRange,
    PitchSurvey,
    Utterance,
    describe_cleaning,
    describe_clipping,
    describe_echo_and_hum,
    describe_noise,
    noise_levels,
    survey_pitch,
    survey_sample,
)

_NOISE_EDGES_DB = np.arange(0, QUIETEST_DB + 3, 2)
_F0_EDGES = np.log2(np.geomspace(*F0_LIMITS_HZ, 128))  # in octaves, half a semitone apart
_F0_TICKS_HZ = (50, 100, 200, 400, 800)
_CLEAN_TITLES = {"auto": "If they need it", "on": "Always", "off": "Never"}


class SoundTab(LazyView):
    range_changed = Signal(object)

    def __init__(self, session: Session, reviewer: Reviewer, builder: Builder) -> None:
        super().__init__()
        self._session, self._reviewer, self._builder = session, reviewer, builder
        self._survey: PitchSurvey | None = None
        self._surveyed: list[Utterance] = []
        self.noise, self.clipping, self.pitch = plain_label(), plain_label(), plain_label()
        noise_plot, self._noise_bars = _histogram("Recordings", "Speech above the background (dB)")
        f0_plot, self._f0_bars = _histogram("Frames", "Pitch (Hz)")
        f0_plot.getAxis("bottom").setTicks([[(np.log2(hz), str(hz)) for hz in _F0_TICKS_HZ]])
        self._band = pg.LinearRegionItem(
            movable=False, brush=tint("accent", 0.18), pen=pg.mkPen(None)
        )
        self._band.setZValue(-1)
        f0_plot.addItem(self._band, ignoreBounds=True)
        self.automatic = QCheckBox("Find it from the recordings")
        self.lowest, self.highest = _hertz("Lowest pitch"), _hertz("Highest pitch")
        for signal in (self.automatic.toggled, self.lowest.valueChanged, self.highest.valueChanged):
            signal.connect(self._choose_range)
        choice = row(self.automatic, self.lowest, caption("to"), self.highest, None)
        self.clean, self.cleaning = QComboBox(), plain_label()
        self.clean.setAccessibleName("Clean the recordings")
        for mode, title in _CLEAN_TITLES.items():
            self.clean.addItem(title, mode)
        self.clean.activated.connect(self._choose_cleaning)
        left = column(
            *(caption("Room", "heading"), self.noise, (noise_plot, 1)),
            *(row(caption("Clean the recordings"), self.clean, None), self.cleaning),
            *(caption("Clipping", "heading"), self.clipping),
        )
        right = column(
            caption("Pitch range (F0)", "heading"), self.pitch, (f0_plot, 1), choice, self.status
        )
        self.setLayout(row((left, 1), (right, 1), margin=10, spacing=24))
        session.corpus_changed.connect(self._forget_survey)
        reviewer.changed.connect(self.invalidate)
        builder.state_changed.connect(self._show_range)
        builder.state_changed.connect(self._show_cleaning)

    @property
    def pitch_range(self) -> PitchRange:
        """The next build's, as far as it is known."""
        build, chosen = self._session.build, self._builder.settings.f0_range_hz
        if chosen:
            return PitchRange(*chosen)
        if self._survey:
            return self._survey.estimate
        return PitchRange(*build.f0_range_hz) if build else WIDEST_RANGE

    def refresh(self) -> None:
        review, screened = self._reviewer.review, self._session.screened
        usable, levels_db = (
            review.usable if review else (),
            noise_levels(review.usable if review else ()),
        )
        cleaning = self._reviewer.cleaning
        room = f"{describe_noise(levels_db)} {describe_echo_and_hum(cleaning.survey.room)}"
        self.noise.setText(room if usable else "")
        self.cleaning.setText(describe_cleaning(cleaning) if usable else "")
        self._show_cleaning()
        self.clipping.setText(describe_clipping(usable) if usable else "")
        _fill(self._noise_bars, levels_db, _NOISE_EDGES_DB)
        own = screened.utterances if review and screened else ()
        sample = survey_sample(own, self._builder.settings.test_ids)
        if sample and sample != self._surveyed:

            def take(survey: PitchSurvey) -> None:
                self._survey, self._surveyed = survey, sample
                self._show_range()

            self.load(
                lambda p: survey_pitch(sample, cleaning, task=Task(p, "")),
                take,
                "Measuring the pitch…",
            )

    def _show_cleaning(self) -> None:
        self.clean.setCurrentIndex(self.clean.findData(self._builder.settings.clean))
        self.clean.setEnabled(not self._builder.running)

    def _choose_cleaning(self) -> None:
        self._surveyed = []
        self._builder.set_settings(replace(self._builder.settings, clean=self.clean.currentData()))

    def _forget_survey(self) -> None:
        self._survey, self._surveyed = None, []

    def _show_range(self) -> None:
        survey, pitch_range, builder = self._survey, self.pitch_range, self._builder
        low, high = pitch_range.floor_hz, pitch_range.ceiling_hz
        automatic, f0_hz = (
            builder.settings.f0_range_hz is None,
            survey.f0_hz if survey else np.zeros(0),
        )
        with QSignalBlocker(self.automatic):
            self.automatic.setChecked(automatic)
        self.automatic.setEnabled(not builder.running)
        for box, hz in ((self.lowest, low), (self.highest, high)):
            with QSignalBlocker(box):
                box.setValue(round(hz))
            box.setEnabled(not automatic and not builder.running)
        self._band.setRegion(np.log2([low, high]))
        _fill(self._f0_bars, np.log2(f0_hz), _F0_EDGES)
        self.pitch.setText(
            f"The voice is typically at {np.median(f0_hz):.0f} Hz. A build looks from {low:.0f} to "
            f"{high:.0f} Hz, which leaves out {survey.share_outside(pitch_range):.1%} of what was "
            "measured. The range should hold the main hill, with room on both sides."
            if survey and len(f0_hz)
            else ""
        )
        self.range_changed.emit(pitch_range)

    def _choose_range(self) -> None:
        typed = (float(self.lowest.value()), float(self.highest.value()))
        f0_range_hz = None if self.automatic.isChecked() else typed
        try:
            self._builder.set_settings(replace(self._builder.settings, f0_range_hz=f0_range_hz))
            self.status.say()
        except SettingsError as error:
            self._show_range()
            self.status.complain(str(error))


def _hertz(name: str) -> QSpinBox:
    box = QSpinBox(suffix=" Hz", singleStep=5)
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    box.setRange(*map(round, F0_LIMITS_HZ))
    return box


def _histogram(left: str, bottom: str) -> tuple[Any, Any]:
    plot = make_plot(left=left, bottom=bottom)
    bars = pg.PlotCurveItem(
        [0, 1], [0], stepMode="center", fillLevel=0, brush=COLOURS["accent"], pen=None
    )
    plot.addItem(bars)
    return plot, bars


def _fill(bars: Any, values: Vector, edges: Vector) -> None:
    bars.setData(edges, np.histogram(values, edges)[0])
