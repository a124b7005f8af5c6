"""The Coverage tab: the sounds and pairs of sounds that were recorded, and what to add."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Signal
from PySide6.QtWidgets import QPlainTextEdit, QTableWidget, QTableWidgetItem

from voicebuilder.app import file_dialogs
from voicebuilder.app.builder import Builder
from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.theme import icon, make_plot, plain_label, tint
from voicebuilder.app.widgets import ElidedLabel, button, caption, column, plain_table, row
from voicebuilder.phrases import count
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.corpora import FEWEST_EXAMPLES, Coverage, sentences_to_record
from voicebuilder_core.facade.languages import PAUSE
from voicebuilder_core.facade.recording import write_script

_SUGGESTIONS = 30
_HOW_TO_READ = "Blank pairs never occur. Point at one."
_NO_SCRIPT = (
    "There is no built-in script for this language. Press Record more and choose any text: its "
    "sentences are put in the order that adds most to these recordings."
)


class CoverageTab(LazyView):
    recording_wanted = Signal()

    def __init__(self, reviewer: Reviewer, builder: Builder) -> None:
        super().__init__()
        self._reviewer, self._builder = reviewer, builder
        self._names: list[str] = []
        self.summary, self.pair = plain_label(), ElidedLabel("muted")
        self.phones = QTableWidget(0, 3)
        plain_table(self.phones, "Sounds, the rarest first")
        self.phones.setHorizontalHeaderLabels(["Sound", "Times", "As in"])
        self.phones.horizontalHeader().setDefaultSectionSize(62)
        self.phones.horizontalHeader().setStretchLastSection(True)
        self.phones.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.phones.setFixedWidth(250)
        self._plot = make_plot(left="First sound", bottom="Second sound")
        self._plot.invertY()
        self._image = pg.ImageItem(axisOrder="row-major")
        self._image.setColorMap(pg.ColorMap([0, 1], [tint("accent", 0), tint("accent", 1)]))
        self._plot.addItem(self._image)
        self._plot.scene().sigMouseMoved.connect(self._point_at)
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setTicks([[]])
        self.sentences = QPlainTextEdit(readOnly=True, placeholderText=_NO_SCRIPT)
        self.sentences.setAccessibleName("Sentences to record next")
        self.record_button = button("Record more", self.recording_wanted.emit)
        self.save_button = button("Save as a script…", self._save_sentences)
        columns = (
            column(caption("Sounds (phones), the rarest first", "muted"), self.phones),
            (column(caption("Pairs of sounds (diphones)", "muted"), (self._plot, 1), self.pair), 4),
            (
                column(
                    caption("Record these next, the most useful first", "muted"),
                    self.sentences,
                    row(self.record_button, self.save_button, (self.status, 1)),
                ),
                5,
            ),
        )
        self.setLayout(column(self.summary, (row(*columns, spacing=14), 1), margin=10))
        reviewer.changed.connect(self.invalidate)

    def refresh(self) -> None:
        review, language = self._reviewer.review, self._builder.settings.language
        coverage = review.coverage if review else Coverage.of(())
        heard = sum(times > 0 for times in coverage.phones.values())
        self.summary.setText(
            f"The recordings hold {heard} of {count(len(coverage.phones), 'sound')}, and "
            f"{count(len(coverage.diphones), 'different pair')} of sounds. That covers about "
            f"{coverage.expected_share:.1%} of the pairs that come up in new text of this kind."
        )
        self._show_phones(coverage)
        self._show_diphones(coverage)
        self._show_sentences([])
        if review:
            self.load(
                lambda _: sentences_to_record(coverage, language, _SUGGESTIONS),
                self._show_sentences,
            )

    def _show_phones(self, coverage: Coverage) -> None:
        self.phones.setRowCount(len(coverage.phones))
        for line, (phone, times) in enumerate(coverage.phones.items()):
            for place, text in enumerate((phone, f"{times:,}", coverage.examples.get(phone, ""))):
                item = QTableWidgetItem(text)
                if place == 0 and times < FEWEST_EXAMPLES:
                    item.setIcon(icon("warning"))
                self.phones.setItem(line, place, item)

    def _show_diphones(self, coverage: Coverage) -> None:
        self._names = names = [PAUSE, *reversed(list(coverage.phones))]
        self._counts = np.array([[coverage.diphones.get((a, b), 0) for b in names] for a in names])
        shades = np.where(self._counts, 1 + np.log1p(self._counts), 0)
        self._image.setImage(shades, levels=(0, max(shades.max(), 1)))
        self._plot.setRange(xRange=(0, len(names)), yRange=(0, len(names)), padding=0)
        self.pair.setText(_HOW_TO_READ)

    def _point_at(self, position: QPointF) -> None:
        point, size = self._image.mapFromScene(position), len(self._names)
        if 0 <= point.x() < size and 0 <= point.y() < size:
            first, second = int(point.y()), int(point.x())
            times = count(int(self._counts[first, second]), "time")
            self.pair.setText(f"{self._names[first]}, then {self._names[second]}: {times}")
        else:
            self.pair.setText(_HOW_TO_READ)

    def _show_sentences(self, sentences: list[str]) -> None:
        self.sentences.setPlainText("\n".join(sentences))
        self.save_button.setEnabled(bool(sentences))

    def _save_sentences(self) -> None:
        if path := file_dialogs.ask_new_file(self, "Save the script", "Text (*.txt)", "script.txt"):
            try:
                write_script(path, self.sentences.toPlainText())
                self.status.say("Saved.")
            except VoicebuilderError as error:
                self.status.complain(str(error))
