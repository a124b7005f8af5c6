"""A/B: two versions of one sentence, overlaid, with a switch that works while it plays."""

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from voicebuilder.app.listen.fields import SynthesisFields, choice_box
from voicebuilder.app.listen.plots import Plots
from voicebuilder.app.listen.transport import Transport
from voicebuilder.app.session import Session
from voicebuilder.app.theme import SERIES, plain_label
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import Controls
from voicebuilder_core.facade.inspecting import (
    CrossFader,
    HeldOut,
    History,
    SpeechVersion,
    Trace,
    differences,
    render,
    skipped_note,
)
from voicebuilder_core.facade.speaking import CONTROL_RANGES

_SENTENCE = "Which of these two voices would you rather listen to all day?"
_TITLES = (
    "",
    "Method",
    "",
    "Crispness (GV)",
    "GV method",
    "Vocoder",
    "Schedule",
    "Keep L",
    "Discard D",
)
_SETTLE_MS = 250
_LONGEST_ITEM = 70


class ComparedSide(SynthesisFields):
    borrowing = "{} melody"

    def __init__(self, letter: str, colour: str, parent: QObject) -> None:
        super().__init__(parent)
        self.button = QPushButton(f"Hear {letter}")
        self.button.setCheckable(True)
        self.button.setToolTip(f"Alt+{letter}")
        self.button.setShortcut(f"Alt+{letter}")
        self.button.setStyleSheet(
            f"QPushButton {{ color: {colour}; border-color: {colour}; font-weight: 600; }}"
            f"QPushButton:checked {{ color: white; background: {colour}; }}"
        )
        most = round(100 * CONTROL_RANGES["gv_strength"][1])
        self.gv_strength = QSpinBox(maximum=most, singleStep=25, suffix="%")
        self.gv_strength.setKeyboardTracking(False)
        self.gv_strength.setValue(100)
        self.gv_strength.setAccessibleName("GV strength")
        self.gv_strength.valueChanged.connect(self.changed)

    @property
    def widgets(self) -> tuple[QWidget, ...]:
        generation = (self.gv_method, self.vocoder, self.schedule, self.length, self.discarded)
        return (self.button, self.method, self.lenders, self.gv_strength, *generation)

    def refresh(self) -> None:
        super().refresh()
        self.gv_strength.setEnabled(self.is_parametric)

    def offer_recording(self, offered: bool) -> None:
        index = self.method.findText("The recording")
        if offered and index < 0:
            self.method.addItem("The recording", None)
        elif not offered and index >= 0:
            self.method.removeItem(index)

    def version(self, session: Session) -> SpeechVersion | None:
        if self.method.currentData() is None:
            return None
        return SpeechVersion(
            self.synthesis(session), Controls(gv_strength=self.gv_strength.value() / 100)
        )


class CompareTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._switch: CrossFader | None = None
        self._job: Job | None = None
        self._stale = True
        self._play_when_ready = False
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)

        self.sentence_box = choice_box("Sentence", characters=28)
        self.text_edit = QLineEdit(_SENTENCE, placeholderText="A sentence to compare")
        self.text_edit.setAccessibleName("Sentence to compare")
        self.sides = (ComparedSide("A", SERIES[0], self), ComparedSide("B", SERIES[1], self))
        self._heard = QButtonGroup(self)
        for number, side in enumerate(self.sides):
            self._heard.addButton(side.button, number)
            side.changed.connect(self._changed)
        self.sides[0].button.setChecked(True)
        self.transport, self.plots = Transport(), Plots()
        self.repeat_box = QCheckBox("Repeat")
        self.repeat_box.setChecked(True)
        self.difference = plain_label(role="muted")
        self.difference.setWordWrap(False)
        self.transport.add(self.repeat_box)
        self.transport.add(self.difference)
        self._own_text = _SENTENCE
        self._lay_out()

        self._settle.timeout.connect(self._render)
        self._heard.idToggled.connect(self._switched)
        self.repeat_box.toggled.connect(self._switched)
        self.sentence_box.currentIndexChanged.connect(self._sentence_chosen)
        self.text_edit.textEdited.connect(self._typed)
        self.text_edit.returnPressed.connect(self.play)
        self.transport.play_requested.connect(self.play)
        self.transport.frame.connect(self._draw)
        self.transport.rested.connect(self._rest)
        session.voice_changed.connect(self._voice_changed)
        session.build_changed.connect(self._voice_changed)
        session.corpus_changed.connect(self._changed)
        session.gv_changed.connect(self._changed)
        self._voice_changed()

    @property
    def traces(self) -> tuple[Trace, Trace] | None:
        """None while they are being made."""
        return self._switch.sides if self._switch and not (self._stale or self._job) else None

    def play(self) -> None:
        if self._switch is None or self.traces is None:
            self._play_when_ready = True
            if not self._job:
                self._render()
            return
        rate = self._switch.sides[0].frame_format.rate
        self.transport.player.start(self._switch.pieces(), rate, or_silently=True)
        self._tell_skipped()
        self.transport.began()

    def shutdown(self) -> None:
        self._settle.stop()
        self._abandon()
        self.transport.shutdown()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._render()

    def hideEvent(self, event: QHideEvent) -> None:
        self._play_when_ready = False

    def _lay_out(self) -> None:
        sentence = QHBoxLayout()
        sentence.addWidget(QLabel("Sentence"))
        sentence.addWidget(self.sentence_box)
        sentence.addWidget(self.text_edit, 1)
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        for place, title in enumerate(_TITLES):
            label = plain_label(title, "muted")
            label.setWordWrap(False)
            grid.addWidget(label, 0, place, Qt.AlignmentFlag.AlignBottom)
            for row, side in enumerate(self.sides, 1):
                grid.addWidget(side.widgets[place], row, place)
        column = QVBoxLayout(self)
        column.addLayout(sentence)
        column.addLayout(grid)
        column.addWidget(self.transport)
        column.addWidget(self.plots, 1)

    def _voice_changed(self) -> None:
        voice, build = self._session.voice, self._session.build
        self._forget()
        for side in self.sides:
            side.set_voice(voice)
        if voice:
            self.plots.set_order(voice.frame_format.order)
            # B starts as another method or, failing that, as the same one without GV.
            other = self.sides[1]
            other.method.setCurrentIndex((other.method.currentIndex() + 1) % len(voice.methods))
            other.gv_strength.setValue(100 if len(voice.methods) > 1 else 0)
        self.sentence_box.blockSignals(True)
        self.sentence_box.clear()
        self.sentence_box.addItem("Your own", None)
        for name in build.held_out if build else ():
            self.sentence_box.addItem(f"Held-out recording {name}"[:_LONGEST_ITEM], name)
        self.sentence_box.blockSignals(False)
        self._sentence_chosen()

    def _sentence_chosen(self) -> None:
        name, build = self.sentence_box.currentData(), self._session.build
        recorded = name is not None and build is not None
        self._forget()
        self.text_edit.setReadOnly(recorded)
        self.text_edit.setText(
            build.recordings[name].text if build and recorded else self._own_text
        )
        self.text_edit.setCursorPosition(0)
        other = self.sides[1].method
        offered_before = other.findText("The recording") >= 0
        for side in self.sides:
            side.offer_recording(recorded)
        if recorded and not offered_before:
            other.setCurrentIndex(other.count() - 1)
        self._changed()

    def _typed(self, text: str) -> None:
        self._own_text = text
        self.transport.stop()
        self._changed()

    def _sentence(self) -> str | HeldOut:
        session, name = self._session, self.sentence_box.currentData()
        if name is None or session.build is None or session.project is None:
            return self.text_edit.text()
        return HeldOut(session.project, session.build.recordings[name], session.corpus)

    def _changed(self) -> None:
        self._abandon()
        self._stale = True
        if self.isVisible():
            self._settle.start()

    def _abandon(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None

    def _forget(self) -> None:
        self.transport.stop()
        self._switch, self._play_when_ready = None, False
        self.plots.set_histories([])
        self.difference.clear()

    def _render(self) -> None:
        self._settle.stop()
        self._abandon()
        if (voice := self._session.voice) is None:
            return
        sentence, (one, other) = self._sentence(), self.sides
        versions = one.version(self._session), other.version(self._session)
        self._stale = False
        self.difference.setText("Preparing both versions…")
        self._job = run_in_background(
            lambda _: render(voice, sentence, versions),
            on_result=self._rendered,
            on_error=self._failed,
            parent=self,
        )

    def _rendered(self, traces: tuple[Trace, Trace]) -> None:
        self._job, player = None, self.transport.player
        if self._switch and len(self._switch.sides[0].samples) == len(traces[0].samples):
            self._switch.sides = traces
        else:
            self._play_when_ready |= player.playing and not player.paused
            self.transport.stop()
            self._switch = CrossFader(traces, 0, repeat=False)
            self.plots.fit(traces[0].end_seconds)
        histories = [History(), History()]
        for history, trace in zip(histories, traces, strict=True):
            history.add(trace)
        self.plots.set_histories(histories)
        self._switched()
        mcd_db, cents = differences(*traces)
        pitch = "" if cents is None else f", {cents:.0f} cents in pitch"
        self.difference.setText(f"A and B differ by {mcd_db:.2f} dB in timbre (MCD){pitch}")
        self._tell_skipped()
        if self._play_when_ready:
            self._play_when_ready = False
            self.play()

    def _failed(self, message: str) -> None:
        self._job = None
        self._forget()
        self.transport.tell(message, "error")

    def _tell_skipped(self) -> None:
        if voice := self._session.voice:
            self.transport.tell(skipped_note(voice, self.text_edit.text()), "warning")

    def _switched(self) -> None:
        if self._switch:
            self._switch.heard = self._heard.checkedId()
            self._switch.repeat = self.repeat_box.isChecked()
            self.plots.set_front(self._switch.heard)

    def _draw(self) -> None:
        if self._switch:
            self.plots.follow(
                self.transport.player.position_seconds % self._switch.sides[0].end_seconds
            )

    def _rest(self) -> None:
        self.plots.rest(keep_playhead=self.transport.player.paused)
