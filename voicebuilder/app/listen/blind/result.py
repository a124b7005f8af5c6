"""The outcome of a blind test: who was preferred, and whether chance could explain it."""

from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.plots import legend, pen
from voicebuilder.app.theme import COLOURS, make_plot, plain_label
from voicebuilder.app.widgets import Status, button, column, row
from voicebuilder.app.workers import run_in_background
from voicebuilder.phrases import count
from voicebuilder_core.facade.judging import CONFIDENCE, BlindTest

_LETTERS = "AB"
_SCOPE = "This holds for you, on sentences like these; other listeners may differ."


class ResultView(QWidget):
    again_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._trial: BlindTest | None = None
        self.verdict, self.reason = plain_label(role="heading"), plain_label(role="muted")
        self.scores = (plain_label(), plain_label())
        for label in (self.verdict, *self.scores):
            label.setMinimumWidth(1)
        self.plot = make_plot(bottom="Preference (% of the decided pairs)")
        self.plot.setAccessibleName("Preference for each side, with its confidence interval")
        self.plot.setRange(xRange=(0, 100), yRange=(-1.6, 0.6), padding=0.02)
        self.plot.getAxis("left").setTicks([[(-n, letter) for n, letter in enumerate(_LETTERS)]])
        self.save_button = button("Save the answers…", self._ask_where_to_save)
        self.again_button = button("Another test", self.again_wanted.emit, primary=True)
        self.status = Status()
        self._interval_pen = pen(COLOURS["highlight"], width=3)
        self._chance_pen = pen(COLOURS["recording"], dashed=True)
        pens = {
            f"{CONFIDENCE:.0%} confidence interval": self._interval_pen,
            "No difference": self._chance_pen,
        }
        footer = row(self.again_button, self.save_button, (self.status, 1))
        parts = (self.verdict, self.reason, *self.scores, (self.plot, 1))
        self.setLayout(column(*parts, row(None, legend(pens), None), footer, margin=12))

    def show_trial(self, trial: BlindTest) -> None:
        self._trial = trial
        self.status.say()
        self._tell(trial)
        self.plot.clear()
        sides = (trial.preference, trial.preference.reversed())
        for number, (side, contender) in enumerate(zip(sides, trial.contenders, strict=True)):
            text = f"{_LETTERS[number]}.  {contender.title}"
            if side.share is not None:
                low, high = side.interval
                text += (
                    f":  {side.wins} of {side.decided}, or {side.share:.0%} "
                    f"({CONFIDENCE:.0%} interval: {low:.0%} to {high:.0%})"
                )
                self._draw(number, 100 * side.share, 100 * low, 100 * high)
            self.scores[number].setText(text)
        self.plot.addItem(pg.InfiniteLine(50, pen=self._chance_pen))

    def save(self, path: Path) -> None:
        if trial := self._trial:
            run_in_background(
                lambda _: trial.save_answers(path),
                on_result=lambda _: self.status.say(f"Saved the answers as {path}"),
                on_error=self.status.complain,
                parent=self,
            )

    def _tell(self, trial: BlindTest) -> None:
        preference = trial.preference
        if preference.is_significant:
            winner = trial.contenders[preference.losses > preference.wins]
            self.verdict.setText(f"You prefer {winner.title}")
            meaning = "Chance is unlikely to give so uneven a result"
        else:
            self.verdict.setText("No clear preference")
            meaning = "Chance could give this result, though more pairs might show a difference"
        p_value = "p < 0.001" if preference.p_value < 0.001 else f"p = {preference.p_value:.3f}"
        sentences = [f"{meaning} (sign test, {p_value})."]
        if preference.ties:
            sentences.append(f"Left out: {count(preference.ties, 'pair')} with no preference.")
        if not trial.is_over:
            sentences.append(f"You ended after {len(trial.answers)} of {len(trial.pairs)} pairs.")
        self.reason.setText(" ".join([*sentences, _SCOPE]))

    def _draw(self, number: int, share: float, low: float, high: float) -> None:
        bar = pg.BarGraphItem(
            x0=0,
            width=[share],
            y=[-number],
            height=0.55,
            brush=COLOURS["accent"],
            pen=pg.mkPen(None),
        )
        whisker = pg.ErrorBarItem(
            x=np.array([share]),
            y=np.array([-number]),
            left=share - low,
            right=high - share,
            beam=0.2,
            pen=self._interval_pen,
        )
        self.plot.addItem(bar)
        self.plot.addItem(whisker)

    def _ask_where_to_save(self) -> None:
        kinds, name = "Tables (*.csv)", "listening test.csv"
        if path := file_dialogs.ask_new_file(self, "Save the answers", kinds, name):
            self.save(path)
