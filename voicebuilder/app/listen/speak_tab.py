"""Speaking any text, with plots of it being made."""

import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QMenu,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from voicebuilder.app.audio.output import AHEAD_SECONDS
from voicebuilder.app.listen.expert_panel import ExpertPanel
from voicebuilder.app.listen.fields import Sliders, SynthesisFields
from voicebuilder.app.listen.labels_button import LabelsButton
from voicebuilder.app.listen.plots import Plots
from voicebuilder.app.listen.saving import SaveButton
from voicebuilder.app.listen.signs_box import SignsBox
from voicebuilder.app.listen.text_box import TextBox
from voicebuilder.app.listen.transport import Transport
from voicebuilder.app.listen.words import add_mend_action, word_around
from voicebuilder.app.session import Session
from voicebuilder_core import Voice
from voicebuilder_core.facade.inspecting import (
    History,
    Reading,
    ReadingOrder,
    blocks_in_use,
    dimensions,
)

_GREETING = "Hello! Type anything here and press Play. You can move the sliders while I speak."
_SIDE_WIDTH = 310
_SEARCH_AHEAD_SECONDS = 2.0  # covers the GV search over a long sentence


class SpeakTab(QWidget):
    mend_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._take: Reading | None = None
        self._history = History()
        self._voice: Voice | None = None
        self._remarks_shown = ""

        self.text_box, self.sliders = TextBox(_GREETING), Sliders()
        self.signs = SignsBox()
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
        self.save_button = SaveButton()
        self.transport.add(self.save_button)
        self.labels_button = LabelsButton(session)
        self.labels_button.opened.connect(self.text_box.setPlainText)
        self.labels_button.told.connect(self.transport.tell)
        self._lay_out()
        self._unfold(False)

        self.expert_button.toggled.connect(self._unfold)
        self.save_button.chosen.connect(self.save)
        self.save_button.told.connect(self.transport.tell)
        self.save_button.failed.connect(self.text_box.point_at)
        self.text_box.mend_wanted.connect(self._mend)
        self.plots.menu_wanted.connect(self._offer_to_mend)
        self.signs.currentIndexChanged.connect(self._settings_changed)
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
        self._remarks_shown = ""
        self.transport.tell()
        self.transport.began()

    def save(self, path: Path) -> None:
        """What was last played, with every move of the sliders, unless something was set since."""
        if (script := self._script()) is None:
            return
        take, controls = self._take, self.sliders.controls
        if take is None or (take.script, take.controls) != (script, controls):
            take = Reading(script, controls)
        self.save_button.save(take, path)

    def shutdown(self) -> None:
        self.transport.shutdown()
        self.save_button.cancel()

    def _lay_out(self) -> None:
        choices, buttons = QFormLayout(), QHBoxLayout()
        choices.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        choices.addRow("Read", self.signs)
        choices.addRow("Method", self.fields.method)
        buttons.addWidget(self.expert_button)
        buttons.addStretch()
        buttons.addWidget(self.sliders.reset_button)
        side = QWidget()
        side.setFixedWidth(max(_SIDE_WIDTH, self.fontMetrics().averageCharWidth() * 44))
        left = QVBoxLayout(side)
        left.setContentsMargins(0, 0, 0, 0)
        left.addWidget(self.text_box, 1)
        left.addWidget(self.labels_button)
        left.addLayout(choices)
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
        return ReadingOrder(voice, self.text_box.text_to_speak(), synthesis, self.signs.options)

    def _voice_changed(self) -> None:
        self.transport.stop()
        self.transport.tell()
        self.transport.status.clear()
        self._take, self._history = None, History()
        self.plots.set_histories([])
        self.expert.forget_distortion()
        self.labels_button.show_voice()
        voice = self._session.voice
        before, self._voice = self._voice, voice
        is_mended = (
            voice and before and voice.lexicon != before.lexicon and voice.models is before.models
        )
        if not is_mended:  # which leaves the chosen method as it is
            self.fields.set_voice(voice)
        self.text_box.can_mend = bool(voice and not voice.labels_only)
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
        if self._take and (remarks := self._take.remarks.summary()) != self._remarks_shown:
            self._remarks_shown = remarks
            self.transport.tell(remarks, "warning")
        position = self.transport.player.position_seconds
        self.plots.follow(position)
        word = self._history.word_at(position)
        self.text_box.mark(word.span if word else None)

    def _rest(self) -> None:
        paused = self.transport.player.paused
        self.plots.rest(keep_playhead=paused)
        if not paused:
            self.text_box.mark(None)

    def _offer_to_mend(self, seconds: float, place: QPoint) -> None:
        spoken = self._history.word_at(seconds) if seconds < self._history.end_seconds else None
        if not (self._take and spoken and spoken.span and self.text_box.can_mend):
            return
        text, (start, end) = self._take.script.text, spoken.span
        # "Dr." or "SQL" is mended as written, but one of the words for "$5" or an emoji as spoken.
        written = word_around(text, start)
        word = written if text[start:end].rstrip(".") in written else spoken.text
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        add_mend_action(menu, word, self._mend)
        menu.popup(place)

    def _mend(self, word: str) -> None:
        if (voice := self._session.voice) and self.text_box.can_mend:
            stem = re.sub("['’]s$", "", word)
            # The English rules make the possessive of an entry, which then serves for both.
            self.mend_wanted.emit(
                stem if voice.reads_english and stem.isascii() and stem.isalpha() else word
            )
