"""Speaking any text, with plots of it being made."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from voicebuilder.app.audio.output import AHEAD_SECONDS
from voicebuilder.app.listen.expert_panel import ExpertPanel
from voicebuilder.app.listen.fields import Sliders, SynthesisFields
from voicebuilder.app.listen.labels_button import LabelsButton
from voicebuilder.app.listen.plots import Plots
from voicebuilder.app.listen.text_box import TextBox
from voicebuilder.app.listen.transport import Transport
from voicebuilder.app.session import Session
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder.phrases import duration
from voicebuilder_core import Cancelled, Progress
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.inspecting import (
    History,
    Reading,
    ReadingOrder,
    blocks_in_use,
    dimensions,
    skipped_note,
)
from voicebuilder_core.facade.speaking import write_wav

_GREETING = "Hello! Type anything here and press Play. You can move the sliders while I speak."
_SAVE, _CANCEL_SAVE = "Save as WAV…", "Cancel saving"
_SIDE_WIDTH = 310
_SEARCH_AHEAD_SECONDS = 2.0  # covers the GV search over a long sentence


class SpeakTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._take: Reading | None = None
        self._history = History()
        self._saving: Job | None = None
        self._save_path = Path.home() / "speech.wav"

        self.text_box, self.sliders = TextBox(_GREETING), Sliders()
        self.fields = SynthesisFields(self)
        self.phrases = QCheckBox("Play my own phrases as recorded")
        self.phrases.setChecked(True)
        self.phrases.setToolTip("Unless the speed, the pitch or its range is changed")
        self.expert = ExpertPanel(self.fields)
        self.expert_button = QToolButton(autoRaise=True)
        self.expert_button.setText("Expert")
        self.expert_button.setCheckable(True)
        self.expert_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.transport, self.plots = Transport(), Plots()
        self.save_button = QPushButton(_SAVE)
        self.transport.add(self.save_button)
        self.labels_button = LabelsButton(session)
        self.labels_button.opened.connect(self.text_box.setPlainText)
        self.labels_button.told.connect(self.transport.tell)
        self._lay_out()
        self._unfold(False)

        self.expert_button.toggled.connect(self._unfold)
        self.save_button.clicked.connect(self._ask_to_save)
        self.sliders.changed.connect(self._sliders_moved)
        self.phrases.toggled.connect(self._settings_changed)
        self.fields.changed.connect(self._settings_changed)
        self.transport.play_requested.connect(self.play)
        self.transport.frame.connect(self._draw)
        self.transport.rested.connect(self._rest)
        self.transport.player.failed.connect(self.text_box.point_at)
        session.voice_changed.connect(self._voice_changed)
        session.gv_changed.connect(self._settings_changed)
        self._voice_changed()

    def play(self) -> None:
        if (script := self._script()) is None:
            return
        self._take, self._history = Reading(script, self.sliders.controls), History()
        searches = script.synthesis.gv_method != "streaming"
        self.transport.player.start(
            self._take.perform(),
            script.voice.rate,
            ahead_seconds=_SEARCH_AHEAD_SECONDS if searches else AHEAD_SECONDS,
            or_silently=True,
        )
        self.plots.set_histories(
            [self._history], blocks=blocks_in_use(script.voice, script.synthesis)
        )
        self.expert.forget_distortion()
        self.transport.tell(skipped_note(script.voice, script.text), "warning")
        self.transport.began()

    def save(self, path: Path) -> None:
        """What was last played, with every move of the sliders, unless something was set since."""
        if (script := self._script()) is None:
            return
        take, controls = self._take, self.sliders.controls
        if take is None or (take.script, take.controls) != (script, controls):
            take = Reading(script, controls)
        blocks = take.replay()

        def pieces(progress: Progress) -> Iterator[Samples]:
            for block in blocks:
                if progress.cancelled():
                    raise Cancelled
                yield block.samples

        self._saving = run_in_background(
            lambda progress: write_wav(path, pieces(progress), script.voice.rate),
            on_result=lambda seconds: self._saved(f"Saved {duration(seconds)} as {path}"),
            on_error=self._not_saved,
            on_cancelled=lambda: self._saved("Saving was cancelled. Nothing was written."),
            parent=self,
        )
        self.save_button.setText(_CANCEL_SAVE)
        self.transport.tell(f"Saving {path}…")

    def shutdown(self) -> None:
        self.transport.shutdown()
        if self._saving:
            self._saving.cancel()

    def _lay_out(self) -> None:
        method, buttons = QHBoxLayout(), QHBoxLayout()
        method.addWidget(QLabel("Method"))
        method.addWidget(self.fields.method, 1)
        buttons.addWidget(self.expert_button)
        buttons.addStretch()
        buttons.addWidget(self.sliders.reset_button)
        side = QWidget()
        side.setFixedWidth(max(_SIDE_WIDTH, self.fontMetrics().averageCharWidth() * 44))
        left = QVBoxLayout(side)
        left.setContentsMargins(0, 0, 0, 0)
        left.addWidget(self.text_box, 1)
        left.addWidget(self.labels_button)
        left.addLayout(method)
        left.addWidget(self.fields.lenders)
        left.addWidget(self.phrases)
        left.addWidget(self.sliders)
        left.addLayout(buttons)
        left.addWidget(self.expert)
        right = QVBoxLayout()
        right.addWidget(self.transport)
        right.addWidget(self.plots, 1)
        row = QHBoxLayout(self)
        row.addWidget(side)
        row.addSpacing(10)
        row.addLayout(right, 1)

    def _unfold(self, unfolded: bool) -> None:
        arrows = Qt.ArrowType
        self.expert_button.setArrowType(arrows.DownArrow if unfolded else arrows.RightArrow)
        self.expert.setVisible(unfolded)
        self.plots.set_expert(unfolded)

    def _script(self) -> ReadingOrder | None:
        if (voice := self._session.voice) is None:
            return None
        synthesis = replace(self.fields.synthesis(self._session), phrases=self.phrases.isChecked())
        return ReadingOrder(voice, self.text_box.text_to_speak(), synthesis)

    def _voice_changed(self) -> None:
        self.transport.stop()
        self.transport.tell()
        self.transport.status.clear()
        self._take, self._history = None, History()
        self.plots.set_histories([])
        self.expert.forget_distortion()
        self.labels_button.show_voice()
        self.fields.set_voice(voice := self._session.voice)
        self.phrases.setVisible(bool(voice and voice.phrases))
        if voice:
            self.plots.set_order(voice.frame_format.order)
        self._settings_changed()

    def _settings_changed(self) -> None:
        session = self._session
        has_gv = self.fields.is_parametric and (session.gv_spectrum or session.gv_f0)
        self.sliders.sliders["gv_strength"].setEnabled(has_gv)
        if session.voice:
            blocks = blocks_in_use(session.voice, self.fields.synthesis(session))
            self.expert.show_cost(blocks, dimensions(session.voice.frame_format))
        if self.transport.player.playing:
            self.transport.tell("This setting takes effect at the next Play.")

    def _sliders_moved(self) -> None:
        if self._take and self.transport.player.playing:
            self._take.controls = self.sliders.controls

    def _draw(self) -> None:
        while self._take and self._take.traces:
            self._history.add(trace := self._take.traces.popleft())
            self.expert.add_distortion(trace)
        position = self.transport.player.position_seconds
        self.plots.follow(position)
        word = self._history.word_at(position)
        self.text_box.mark(word.span if word else None)

    def _rest(self) -> None:
        paused = self.transport.player.paused
        self.plots.rest(keep_playhead=paused)
        if not paused:
            self.text_box.mark(None)

    def _ask_to_save(self) -> None:
        if self._saving:
            self._saving.cancel()
            return
        dialog = QFileDialog(self, "Save the speech", str(self._save_path), "WAV files (*.wav)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("wav")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._save_as)
        dialog.open()

    def _save_as(self, name: str) -> None:
        self._save_path = Path(name)
        self.save(self._save_path)

    def _saved(self, message: str, role: str = "muted") -> None:
        self._saving = None
        self.save_button.setText(_SAVE)
        self.transport.tell(message, role)

    def _not_saved(self, message: str) -> None:
        self._saved(message, "error")
        self.text_box.point_at(message)
