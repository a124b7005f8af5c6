"""MUSE's curves, the five weights, and their effect by ear."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QSlider

from voicebuilder.app.builder import Builder
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import legend, pen
from voicebuilder.app.session import Session
from voicebuilder.app.theme import SERIES, make_plot, plain_label
from voicebuilder.app.tuning import retune
from voicebuilder.app.widgets import button, caption, column, row
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.inspecting import (
    ERROR_CURVES,
    MODELS,
    WEIGHT_CURVES,
    UnitMethod,
    tuned_and_untuned,
    unit_model,
)

_WEIGHT_TITLES = ("Timbre", "Pitch", "Length", "Timbre at joins", "Pitch at joins")
_ERROR_TITLES = ("Sentences it tunes on", "Other stored sentences")
_STEPS = 100  # of a slider, for a weight of 1
_SETTLE_MS = 400
_NO_CURVES = "The curves appear while a voice is built, and stay with its project."


class WeightsView(LazyView):
    def __init__(self, session: Session, builder: Builder, text: Callable[[], str]) -> None:
        super().__init__()
        self._session, self._builder, self._text = session, builder, text
        self.curves: dict[str, Any] = {}
        self._plots: list[Any] = []
        self._note = ""
        self._no_curves = plain_label(_NO_CURVES, "muted")
        plots = row(
            (self._plot("Units not found again (%)", ERROR_CURVES, _ERROR_TITLES), 2),
            (self._plot("Weight", WEIGHT_CURVES, _WEIGHT_TITLES), 3),
        )
        self.sliders = [QSlider(Qt.Orientation.Horizontal) for _ in MODELS]
        self._readings = [caption("0.00") for _ in MODELS]
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._apply)
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for line, (title, slider) in enumerate(zip(_WEIGHT_TITLES, self.sliders, strict=True)):
            slider.setRange(0, len(MODELS) * _STEPS)
            slider.setSingleStep(5)
            slider.setPageStep(25)
            slider.setAccessibleName(f"Weight: {title}")
            slider.valueChanged.connect(self._moved)
            for place, widget in enumerate((caption(title), slider, self._readings[line])):
                grid.addWidget(widget, line, place)
        self.tuned_button = PlayButton("Play with these weights")
        self.untuned_button = PlayButton("Play untuned")
        self.reset_button = button("Reset to the tuned weights", lambda: self._set(None))
        for each in (self.tuned_button, self.untuned_button):
            each.failed.connect(self.status.complain)
        buttons = column(self.tuned_button, self.untuned_button, self.reset_button, None)
        controls = row((grid, 1), buttons, spacing=24)
        self.setLayout(column(self._no_curves, (plots, 1), controls, self.status, margin=12))
        builder.advanced.connect(self._draw)
        self._draw()

    def refresh(self) -> None:
        voice, text = self._session.voice, self._text()
        model = unit_model(voice)
        self._show_clips([None, None])
        self.reset_button.setEnabled(model is not None and model.weights != model.tuned.weights)
        for number, slider in enumerate(self.sliders):
            slider.setEnabled(model is not None)
            slider.setValue(round(_STEPS * (model.weights[number] if model else 1)))
        self._settle.stop()
        if voice and model:
            self.load(lambda _: tuned_and_untuned(voice, model, text), self._show_clips)

    def _plot(self, left: str, names: Sequence[str], titles: Sequence[str]) -> Any:
        plot = make_plot(left=left, bottom="Iteration")
        plot.showGrid(y=True, alpha=0.25)
        self._plots.append(plot)
        pens = {title: pen(SERIES[n], dashed=n % 2 == 1) for n, title in enumerate(titles)}
        for name, line in zip(names, pens.values(), strict=True):
            self.curves[name] = plot.plot(pen=line, antialias=True)
        return column((plot, 1), row(None, legend(pens), None), spacing=0)

    def _draw(self) -> None:
        found: Mapping[str, list[float]] = self._builder.curves.get(UnitMethod.step.name, {})
        self._no_curves.setVisible(not found)
        for name, curve in self.curves.items():
            shown, values = curve.getData()[1], found.get(name, [])
            if values != ([] if shown is None else shown.tolist()):
                curve.setData(values)
        iterations = max([2, *map(len, found.values())])
        for plot in self._plots:
            plot.getAxis("bottom").setTicks([[(n, str(n)) for n in range(iterations)]])

    def _show_clips(self, clips: Sequence[Samples | None]) -> None:
        rate = self._session.voice.rate if self._session.voice else 0
        self.tuned_button.set_clip(clips[0], rate)
        self.untuned_button.set_clip(clips[1], rate)
        self.status.say(self._note)

    def _moved(self) -> None:
        for slider, reading in zip(self.sliders, self._readings, strict=True):
            reading.setText(f"{slider.value() / _STEPS:.2f}")
        self._settle.start()

    def _apply(self) -> None:
        if any(slider.isSliderDown() for slider in self.sliders):
            self._settle.start()
        else:
            self._set(tuple(slider.value() / _STEPS for slider in self.sliders))

    def _set(self, weights: tuple[float, ...] | None) -> None:
        try:
            self._note = retune(self._session, weights=weights)
        except VoicebuilderError as error:
            self._note = str(error)
            self.invalidate()
