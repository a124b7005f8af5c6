"""The units that speak a sentence: their costs, their sources, and banning one."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QHeaderView, QListWidget, QTableWidget, QTableWidgetItem

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import legend, method_colour, pen
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot
from voicebuilder.app.tuning import current_tuning, retune
from voicebuilder.app.widgets import ElidedLabel, button, caption, column, plain_table, row
from voicebuilder.phrases import count
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.inspecting import (
    Chosen,
    UnitMethod,
    chosen_units,
    source_of,
    unit_model,
)

_COLUMNS = ("Word", "Sound", "From recording", "Misfit", "Join cost")
_HALVES = ("start", "end")
_HINT = "Click a unit to hear it in its recording."


def _region(plot: Any) -> Any:
    colour = pg.mkColor(COLOURS["highlight"])
    colour.setAlpha(90)
    region = pg.LinearRegionItem(movable=False, brush=colour, pen=pg.mkPen(None))
    region.hide()
    plot.addItem(region, ignoreBounds=True)
    return region


class ChosenView(LazyView):
    def __init__(self, session: Session, text: Callable[[], str]) -> None:
        super().__init__()
        self._session, self._text, self._note = session, text, ""
        self.chosen: Chosen | None = None
        self.play_button, self.source_button = PlayButton(), PlayButton("Play in its recording")
        self.ban_button = button("Ban this unit", self._ban)
        self.allow_button = button("Allow again", self._allow)
        self._summary = ElidedLabel("muted")
        self._plot = make_plot(left="Join cost", bottom="Seconds")
        self._source_plot = make_plot(bottom="Seconds")
        self._source_plot.hideAxis("left")
        self._source_plot.setAccessibleName("The unit in its recording")
        pens = {
            "Join": pen(method_colour(UnitMethod.name)),
            "As recorded": pen(COLOURS["disabled"]),
        }
        self._stems = [self._plot.plot(pen=line, connect="pairs") for line in pens.values()]
        self._wave = self._source_plot.plot(pen=pen(COLOURS["recording"], width=1))
        self._wave.setDownsampling(auto=True, method="peak")
        self._regions = _region(self._plot), _region(self._source_plot)
        self.play_button.follow_on(self._plot)
        self.source_button.follow_on(self._source_plot)
        self.table, self.bans = QTableWidget(0, len(_COLUMNS)), QListWidget()
        plain_table(self.table, "Chosen units")
        self.table.setHorizontalHeaderLabels(_COLUMNS)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.bans.setAccessibleName("Banned units")
        self.bans.setMaximumHeight(3 * self.fontMetrics().lineSpacing() + 12)
        side = column(
            row(self.source_button, self.ban_button, None),
            (self._source_plot, 1),
            row(caption("Banned"), (self.bans, 1), self.allow_button),
        )
        top = row(self.play_button, (self._summary, 1), legend(pens))
        lower = row((self.table, 4), (side, 3), spacing=12)
        self.setLayout(column(top, (self._plot, 2), (lower, 3), self.status, margin=12, spacing=4))
        for each in (self.play_button, self.source_button):
            each.failed.connect(self.status.complain)
        self.table.itemSelectionChanged.connect(self._show_source)
        self.table.clicked.connect(self.source_button.play)
        self.table.activated.connect(self.source_button.play)
        self.bans.currentRowChanged.connect(lambda line: self.allow_button.setEnabled(line >= 0))
        self._plot.scene().sigMouseClicked.connect(self._plot_clicked)

    def refresh(self) -> None:
        voice, text = self._session.voice, self._text()
        self.chosen = None
        self.table.setRowCount(0)
        self.play_button.set_clip(None)
        self.bans.clear()
        self.allow_button.setEnabled(False)
        self._summary.setText("")
        for stems in self._stems:
            stems.setData([], [])
        self._show_source()
        if voice and (model := unit_model(voice)):
            seconds = voice.frame_format.frame_shift_ms / 1000
            places = map(model.inventory.place_of, model.banned)
            self.bans.addItems([f"{name} at {frame * seconds:.2f} s" for name, frame in places])
            self.load(
                lambda _: chosen_units(voice, model, text),
                lambda chosen: self._show(chosen, voice.rate),
            )

    def _show(self, chosen: Chosen, rate: int) -> None:
        self.chosen = chosen
        self.play_button.set_clip(chosen.samples, rate)
        joins = count(len(chosen.joined), "join")
        self._summary.setText(f"{count(len(chosen.units), 'unit')}, {joins}. {_HINT}")
        self.status.say(self._note)
        unbroken = np.setdiff1d(np.arange(1, len(chosen.units)), chosen.joined)
        for stems, places in zip(self._stems, (chosen.joined, unbroken), strict=True):
            heights = np.outer(chosen.join_costs[places], [0, 1]).ravel()
            stems.setData(np.repeat(chosen.seconds[places], 2), heights)
        self._plot.setXRange(0, chosen.seconds[-1], padding=0)
        self.table.setRowCount(len(chosen.units))
        for place in range(len(chosen.units)):
            cells = (
                chosen.words[place],
                f"{chosen.phones[place]}, {_HALVES[chosen.halves[place]]}",
                chosen.recordings[place],
                f"{chosen.target_costs[place]:.1f}",
                f"{chosen.join_costs[place]:.1f}" if place in chosen.joined else "–",
            )
            for number, cell in enumerate(cells):
                self.table.setItem(place, number, QTableWidgetItem(cell))

    def _place(self) -> int | None:
        rows = self.table.selectionModel().selectedRows()
        return rows[0].row() if rows and self.chosen else None

    def _plot_clicked(self, event: Any) -> None:
        if self.chosen:
            seconds = self._plot.getViewBox().mapSceneToView(event.scenePos()).x()
            self.table.selectRow(int(np.searchsorted(self.chosen.seconds[1:-1], seconds)))
            self.source_button.play()

    def _show_source(self) -> None:
        place, model = self._place(), unit_model(self._session.voice)
        self.ban_button.setEnabled(place is not None)
        self.source_button.set_clip(None)
        self._wave.setData([], [])
        for region in self._regions:
            region.setVisible(place is not None)
        if place is None or model is None or self.chosen is None:
            return
        try:
            source = source_of(model, int(self.chosen.units[place]))
        except VoicebuilderError as error:
            self.status.complain(str(error))
            return
        rate = model.inventory.frame_format.rate
        self.source_button.set_clip(source.samples, rate)
        self._wave.setData(np.arange(len(source.samples)) / rate, source.samples)
        self._regions[0].setRegion(self.chosen.seconds[place : place + 2].tolist())
        self._regions[1].setRegion(source.span)

    def _ban(self) -> None:
        place, model = self._place(), unit_model(self._session.voice)
        if place is not None and model and self.chosen:
            where = model.inventory.place_of(int(self.chosen.units[place]))
            self._change(lambda banned: (*banned, where))

    def _allow(self) -> None:
        if (model := unit_model(self._session.voice)) and self.bans.currentRow() >= 0:
            unit, unit_at = model.banned[self.bans.currentRow()], model.inventory.unit_at
            self._change(lambda banned: tuple(one for one in banned if unit_at(*one) != unit))

    def _change(self, edit: Callable[[tuple[tuple[str, int], ...]], object]) -> None:
        try:
            self._note = retune(self._session, banned=edit(current_tuning(self._session).banned))
        except VoicebuilderError as error:
            self.status.complain(str(error))
